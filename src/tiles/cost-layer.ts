// Implements the `CostLayer` that `TileWorld.layer` returns.

import { readCost, readTile } from './checks.js';
import { TileMap } from './tile-map.js';
import type { CostLayer, Tile } from './types.js';

export class Layer implements CostLayer {
  /** The world's map of kinds, which tells whose layer this is, and whether the world has been disposed. */
  readonly #kinds: TileMap;
  readonly #extras = new TileMap(8);

  constructor(kinds: TileMap) {
    this.#kinds = kinds;
  }

  /** Returns the map of `layer`, if that is a layer of the world with these kinds. */
  static mapOf(layer: unknown, kinds: TileMap): TileMap | undefined {
    return layer instanceof Layer && layer.#kinds === kinds ? layer.#extras : undefined;
  }

  /** A custom tag keeps reactive frameworks from wrapping this in a proxy, which could not reach its private fields. */
  get [Symbol.toStringTag](): string {
    return 'CostLayer';
  }

  get(at: Tile): number {
    const tile = readTile('CostLayer.get', 'at', at);
    return this.#map.get(tile);
  }

  set(at: Tile, extra: number): this {
    const method = 'CostLayer.set';
    const tile = readTile(method, 'at', at);
    this.#map.set(method, tile, readCost(method, 'extra', extra));
    return this;
  }

  clear(): void {
    // A layer that is cleared is mostly filled again, so it keeps its memory.
    this.#map.clear(this.#extras.bytes);
  }

  get #map(): TileMap {
    this.#kinds.locate();
    return this.#extras;
  }
}
