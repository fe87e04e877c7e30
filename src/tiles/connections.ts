// The closed steps and the links of a world. The kernel knows which tiles have links, and asks here where those lead.

import type { Point } from './checks.js';
import { ENTRANCE_BIT, EXIT_BIT } from './kernel.js';
import { LinkBounds } from './link-bounds.js';
import { TileMap } from './tile-map.js';

export interface Link {
  readonly from: Point;
  readonly to: Point;
  readonly cost: number;
}

/** For the key of each tile, its links by the key of their other end. */
type LinkIndex = Map<string, Map<string, Link>>;

/** The most links of a world. At this number they take about 1 GiB of the JavaScript heap. */
const MAX_LINKS = 0x10_0000;

function keyOf({ x, y, z }: Point): string {
  return `${x},${y},${z}`;
}

/** Returns the bit that closes the step with this offset, or 0 if the offset leads to no tile that touches. */
export function stepBitOf({ x, y, z }: Point): number {
  return Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) === 1 ? 1 << (x + 3 * y + 9 * z + 13) : 0;
}

export class Connections {
  /** For each tile, the bits of its closed steps, with `ENTRANCE_BIT` and `EXIT_BIT`. */
  readonly steps = new TileMap(8);
  readonly #outgoing: LinkIndex = new Map();
  readonly #incoming: LinkIndex = new Map();
  #count = 0;
  /** They still hold when a link goes or gets dearer, but may then be needlessly low. */
  bounds = new LinkBounds();
  /** How many links have gone or changed since the bounds were last worked out anew. */
  #outdated = 0;

  /** Turns bits of a tile in `steps` on or off. */
  mark(method: string, tile: Point, bits: number, isOn: boolean): void {
    const before = this.steps.get(tile);
    this.steps.set(method, tile, isOn ? before | bits : before & ~bits);
  }

  linksFrom(tile: Point): Iterable<Link> {
    return this.#outgoing.get(keyOf(tile))?.values() ?? [];
  }

  linksTo(tile: Point): Iterable<Link> {
    return this.#incoming.get(keyOf(tile))?.values() ?? [];
  }

  /** Returns Infinity if there is no such link. */
  costOf(from: Point, to: Point): number {
    return this.#outgoing.get(keyOf(from))?.get(keyOf(to))?.cost ?? Infinity;
  }

  /** Adds, changes or, with a cost of Infinity, removes a link. Constant time, amortized. */
  setLink(method: string, from: Point, to: Point, cost: number): void {
    const link = cost < Infinity ? { from, to, cost } : undefined;
    // With room for both ends, neither mark can fail.
    this.steps.reserve(method, 2, 2, 2, !link);
    const before = this.costOf(from, to);
    if (cost === before) return;
    if (before === Infinity && this.#count === MAX_LINKS) {
      throw new RangeError(`${method}: a world has at most ${MAX_LINKS} links. Remove some, or use a Graph.`);
    }
    this.mark(method, from, ENTRANCE_BIT, file(this.#outgoing, from, to, link));
    this.mark(method, to, EXIT_BIT, file(this.#incoming, to, from, link));
    if (link) this.bounds.add(from, to, cost);
    this.#count += Number(cost < Infinity) - Number(before < Infinity);
    if (cost > before && ++this.#outdated > this.#count / 4) this.#renewBounds();
  }

  clearLinks(): void {
    this.#outgoing.clear();
    this.#incoming.clear();
  }

  #renewBounds(): void {
    this.bounds = new LinkBounds();
    this.#outdated = 0;
    for (const links of this.#outgoing.values()) {
      for (const { from, to, cost } of links.values()) this.bounds.add(from, to, cost);
    }
  }
}

/** Enters or removes the link between two tiles, and returns whether the first has any links left in this index. */
function file(index: LinkIndex, tile: Point, other: Point, link: Link | undefined): boolean {
  const key = keyOf(tile);
  const links = index.get(key) ?? new Map<string, Link>();
  if (link) links.set(keyOf(other), link);
  else links.delete(keyOf(other));
  if (links.size > 0) index.set(key, links);
  else index.delete(key);
  return links.size > 0;
}
