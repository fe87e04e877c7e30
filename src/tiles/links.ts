// The links of a world. The kernel knows which tiles have links, and asks here where those lead.

import type { Point } from './checks.js';
import { LinkBounds, areSameStairs } from './link-bounds.js';

export interface Link {
  readonly from: Point;
  readonly to: Point;
  readonly cost: number;
}

/** For the key of each tile, its links by the key of their other end. */
type LinkIndex = Map<string, Map<string, Link>>;

/** The most links of a world. At this number they take over 600 MiB of the JavaScript heap. */
const MAX_LINKS = 0x10_0000;

function keyOf({ x, y, z }: Point): string {
  return `${x},${y},${z}`;
}

export class Links {
  readonly #outgoing: LinkIndex = new Map();
  readonly #incoming: LinkIndex = new Map();
  #count = 0;
  /** They still hold when a link goes or gets dearer, but may then be needlessly low. */
  bounds = new LinkBounds();
  /** How many links have gone or changed since the bounds were last worked out anew. */
  #outdated = 0;

  from(tile: Point): Iterable<Link> {
    return this.#outgoing.get(keyOf(tile))?.values() ?? [];
  }

  to(tile: Point): Iterable<Link> {
    return this.#incoming.get(keyOf(tile))?.values() ?? [];
  }

  /** Returns Infinity if there is no such link. */
  costOf(from: Point, to: Point): number {
    return this.#outgoing.get(keyOf(from))?.get(keyOf(to))?.cost ?? Infinity;
  }

  /**
   * Adds, changes or, with a cost of Infinity, removes a link. Returns whether any link then leads from its first tile,
   * and whether any leads to its second. Constant time, amortized.
   */
  set(method: string, from: Point, to: Point, cost: number): [isEntrance: boolean, isExit: boolean] {
    const link = cost < Infinity ? { from, to, cost } : undefined;
    const before = this.costOf(from, to);
    const count = this.#count + Number(cost < Infinity) - Number(before < Infinity);
    if (count > MAX_LINKS) {
      throw new RangeError(`${method}: a world has at most ${MAX_LINKS} links. Remove some, or use a Graph.`);
    }
    this.#count = count;
    const [isEntrance, isExit] = [file(this.#outgoing, from, to, link), file(this.#incoming, to, from, link)];
    if (cost < before) this.bounds.add(from, to, cost);
    if (cost > before && ++this.#outdated > count / 4) this.#renewBounds();
    return [isEntrance, isExit];
  }

  #renewBounds(): void {
    const { stairs } = this.bounds;
    this.bounds = new LinkBounds();
    this.#outdated = 0;
    for (const links of this.#outgoing.values()) {
      for (const { from, to, cost } of links.values()) this.bounds.add(from, to, cost);
    }
    // Walkers work out their faces again for any other array of stairs.
    if (areSameStairs(stairs, this.bounds.stairs)) this.bounds.stairs = stairs;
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
