// Holds all that one world owns, and makes its edits. Each edit that can change a walker's moves is noted by page.

import { Block } from '../runtime/arena.js';
import type { Point } from './checks.js';
import { ENTRANCE_BIT, EXIT_BIT, REVISIONS_BYTES, kernel, runtime, type RevisionsAddress } from './kernel.js';
import { Links } from './links.js';
import { TileMap, type Size } from './tile-map.js';

const ONE_TILE: Size = { width: 1, height: 1, depth: 1 };

/** Returns the bit that closes the step with this offset, or 0 if the offset leads to no tile that touches. */
export function stepBitOf({ x, y, z }: Point): number {
  return Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) === 1 ? 1 << (x + 3 * y + 9 * z + 13) : 0;
}

/** Its methods do not check their arguments. `method` names the caller in an error. */
export class WorldState {
  readonly kinds = new TileMap(1);
  /** For each tile, the bits of its closed steps, with `ENTRANCE_BIT` and `EXIT_BIT`. */
  readonly steps = new TileMap(8);
  /** See assembly/tiles/revisions.ts. Only changes of its counters matter, so they may start at anything. */
  readonly revisions = new Block<RevisionsAddress>();
  links = new Links();

  constructor() {
    runtime.resize(this.revisions, REVISIONS_BYTES);
  }

  /** Throws if the world has been disposed. */
  check(): void {
    this.kinds.locate();
  }

  /** Notes that a box is about to change. Noting it first is harmless if the edit then fails. */
  touch({ x, y, z }: Point, { width, height, depth }: Size = ONE_TILE): void {
    this.check();
    kernel.touch(runtime.locate(this.revisions), x, y, z, width, height, depth);
  }

  /** Turns bits of a tile in `steps` on or off. */
  mark(method: string, tile: Point, bits: number, isOn: boolean): void {
    this.touch(tile);
    const before = this.steps.get(tile);
    this.steps.set(method, tile, isOn ? before | bits : before & ~bits);
  }

  setLink(method: string, from: Point, to: Point, cost: number): void {
    // With room for both ends, neither mark can fail.
    this.steps.reserve(method, 2, 2, 2, cost === Infinity);
    const [isEntrance, isExit] = this.links.set(method, from, to, cost);
    this.mark(method, from, ENTRANCE_BIT, isEntrance);
    this.mark(method, to, EXIT_BIT, isExit);
  }

  dispose(): void {
    for (const block of [this.kinds, this.steps, this.revisions]) runtime.release(block);
    this.links = new Links();
  }
}
