// Implements the `CostLayer` that `TileWorld.layer` returns.

import { MAX_COORDINATE, readCost, readTile } from './checks.js';
import { TileMap } from './tile-map.js';
import type { CostLayer, Tile } from './types.js';
import type { WorldState } from './world-state.js';

const ORIGIN = { x: 0, y: 0, z: 0 };
/** Revisions wrap around, so a box of this size meets every one. */
const EVERYWHERE = { width: MAX_COORDINATE, height: MAX_COORDINATE, depth: MAX_COORDINATE };

export class Layer implements CostLayer {
  readonly #world: WorldState;
  readonly #extras = new TileMap(8);
  /** Whether it may have closed a tile. Searches read other extra costs anew each time, so those need no revision. */
  #closes = false;

  constructor(world: WorldState) {
    this.#world = world;
  }

  /** Returns the map of `layer`, if that is a layer of this world. */
  static mapOf(layer: unknown, world: WorldState): TileMap | undefined {
    return layer instanceof Layer && layer.#world === world ? layer.#extras : undefined;
  }

  /** A custom tag keeps reactive frameworks from wrapping this in a proxy, which could not reach its private fields. */
  get [Symbol.toStringTag](): string {
    return 'CostLayer';
  }

  get(at: Tile): number {
    const tile = readTile('CostLayer.get', 'at', at);
    this.#world.check();
    return this.#extras.get(tile);
  }

  set(at: Tile, extra: number): this {
    const method = 'CostLayer.set';
    const tile = readTile(method, 'at', at);
    const cost = readCost(method, 'extra', extra);
    this.#world.check();
    this.#closes ||= cost === Infinity;
    if (this.#closes && (cost === Infinity) !== (this.#extras.get(tile) === Infinity)) this.#world.touch(tile);
    this.#extras.set(method, tile, cost);
    return this;
  }

  clear(): void {
    this.#world.check();
    if (this.#closes) this.#world.touch(ORIGIN, EVERYWHERE);
    // A layer that is cleared is mostly filled again, so it keeps its memory.
    this.#extras.clear(this.#extras.bytes);
    this.#closes = false;
  }
}
