// Defines the public `TileWorld` class, which checks its arguments and hands the work to the other files of this folder.
//
//     TileWorld          the public API
//       WorldState         all that one world owns
//         TileMap            the kinds, and the closed steps, in Wasm memory
//         Links              the links, and their LinkBounds
//       Layer              extra costs, in a TileMap of their own
//       TileWalker         the searches by one RulesBlock
//         PathSearch         one path, which a Workspace has the kernel find

import { checkCount, wrongType, wrongValue } from '../support/checks.js';
import { DISPOSE } from '../support/dispose.js';
import { checkArrayLike } from '../support/numbers.js';
import { readOptions } from '../support/options.js';
import { MAX_COORDINATE, MAX_KIND, readCost, readTile } from './checks.js';
import { Layer } from './cost-layer.js';
import { RulesBlock } from './rules.js';
import type { CostLayer, Rules, Tile, Walker } from './types.js';
import { TileWalker } from './walker.js';
import { WorldState, stepBitOf } from './world-state.js';

/** The most kinds that one array may hold, 2^30. More would not fit into a world. */
const MAX_BOX_KINDS = 0x4000_0000;

/** Checks the kinds of a box of `count` tiles. Reading the result runs none of the user's code. */
function readKinds(method: string, kinds: number | ArrayLike<number>, count: number): number | Uint8Array {
  if (typeof kinds !== 'object') {
    checkCount(method, 'kinds', kinds, MAX_KIND);
    return kinds;
  }
  checkArrayLike(method, 'kinds', kinds, MAX_BOX_KINDS);
  if (kinds.length !== count) {
    throw wrongValue(method, 'kinds.length', kinds.length, `${count} kinds, one for each tile`);
  }
  if (kinds instanceof Uint8Array) return kinds;
  const bytes = new Uint8Array(count);
  for (let index = 0; index < count; index++) {
    const kind = kinds[index];
    if (typeof kind !== 'number' || (kind & MAX_KIND) !== kind) checkCount(method, `kinds[${index}]`, kind, MAX_KIND);
    bytes[index] = kind;
  }
  return bytes;
}

/**
 * A world of tiles without an edge, in which units of many kinds find cheapest paths while it keeps changing. It may
 * have floors, voxels or hexes, one-way steps and portals.
 *
 * Each tile has a kind from 0 to 255, which is 0 until it is set. Kind 0 is the unknown: it is never open, and never
 * solid. A {@link Walker} gives the kinds their meaning. There is nothing to prepare, and the edit of a tile, a step or
 * a link takes constant time, amortized. Memory is freed automatically.
 *
 * Every method throws a `RangeError` for a coordinate that is not a whole number from -2^25 to 2^25, and a `TypeError`
 * for an argument of the wrong type or an unknown option. An edit throws a `RangeError` if the kinds, the steps or a
 * layer would take more than 1 GiB. A call that throws changes nothing.
 *
 * @example
 * ```ts
 * import { TileWorld } from 'keyheap/tiles';
 *
 * const FLOOR = 1;
 * const world = new TileWorld().setKinds({ x: 0, y: 0 }, { width: 4, height: 4, depth: 2 }, FLOOR);
 * world.setLink({ x: 3, y: 0, z: 0 }, { x: 3, y: 0, z: 1 }, 2);
 * const walker = world.walker({ costs: { [FLOOR]: 1 }, moves: 'square4' });
 * walker.findPath({ x: 0, y: 0, z: 0 }, { x: 0, y: 0, z: 1 })?.cost; // => 8
 * ```
 */
export class TileWorld {
  readonly #state = new WorldState();

  /** Always `'TileWorld'`. A custom tag keeps reactive frameworks from wrapping a world in a proxy. */
  get [Symbol.toStringTag](): string {
    return 'TileWorld';
  }

  /** Returns the kind of a tile. */
  getKind(at: Tile): number {
    return this.#state.kinds.get(readTile('TileWorld.getKind', 'at', at));
  }

  /** Sets the kind of a tile to a whole number from 0 to 255. */
  setKind(at: Tile, kind: number): this {
    const method = 'TileWorld.setKind';
    const tile = readTile(method, 'at', at);
    checkCount(method, 'kind', kind, MAX_KIND);
    this.#state.touch(tile);
    this.#state.kinds.set(method, tile, kind);
    return this;
  }

  /**
   * Sets a box of tiles, which reaches from `corner` towards higher x, y and z. `kinds` is one kind for all, or a kind
   * for each: x runs fastest, then y, then z. The default `depth` is 1.
   *
   * Large stretches of one kind take next to no memory or time, and kind 0 gives memory back for other tiles. The steps
   * and links of the tiles stay as they are.
   *
   * @throws RangeError if the box meets more than 2^22 squares of 64 by 64 tiles, counting each level.
   */
  setKinds(
    corner: Tile,
    size: {
      /** The number of tiles along x. */
      width: number;
      /** The number of tiles along y. */
      height: number;
      /** The number of levels. */
      depth?: number;
    },
    kinds: number | ArrayLike<number>,
  ): this {
    const method = 'TileWorld.setKinds';
    const first = readTile(method, 'corner', corner);
    if (typeof size !== 'object' || size === null) throw wrongType(method, 'size', size, '{ width, height, depth }');
    const { width, height, depth = 1 } = readOptions(method, size, ['width', 'height', 'depth']);
    checkCount(method, 'size.width', width, MAX_COORDINATE + 1 - first.x);
    checkCount(method, 'size.height', height, MAX_COORDINATE + 1 - first.y);
    checkCount(method, 'size.depth', depth, MAX_COORDINATE + 1 - first.z);
    const count = width * height * depth;
    const values = readKinds(method, kinds, count);
    const box = { width, height, depth };
    this.#state.touch(first, box);
    if (count > 0) this.#state.kinds.setBox(method, first, box, values);
    return this;
  }

  /**
   * Closes or reopens every move from one tile to another that touches it, by a side, an edge or a corner. It does so in
   * that direction alone, and for every walker. Longer moves that pass over the two tiles, and links, stay open.
   * @throws RangeError if the tiles do not touch.
   */
  setStep(from: Tile, to: Tile, isOpen: boolean): this {
    const method = 'TileWorld.setStep';
    const [start, end] = [readTile(method, 'from', from), readTile(method, 'to', to)];
    if (typeof isOpen !== 'boolean') throw wrongType(method, 'isOpen', isOpen, 'true or false');
    const bit = stepBitOf({ x: end.x - start.x, y: end.y - start.y, z: end.z - start.z });
    if (bit === 0) throw new RangeError(`${method}: the tiles do not touch. Pass two that are one step apart.`);
    this.#state.mark(method, start, bit, !isOpen);
    return this;
  }

  /**
   * Sets a one-way link, such as stairs or a portal, which every walker can take if its end is open to it. `cost` is
   * the whole cost of taking it, from 0 up, and Infinity removes the link.
   * @throws RangeError past 2^20 links.
   */
  setLink(from: Tile, to: Tile, cost: number): this {
    const method = 'TileWorld.setLink';
    const [start, end] = [readTile(method, 'from', from), readTile(method, 'to', to)];
    this.#state.setLink(method, start, end, readCost(method, 'cost', cost));
    return this;
  }

  /** Returns a new layer of extra costs, all 0, for the rules of walkers to list. */
  layer(): CostLayer {
    this.#state.check();
    return new Layer(this.#state);
  }

  /** Returns a walker that finds paths by these rules. One walker serves all the units that share them. */
  walker(rules: Rules): Walker {
    this.#state.check();
    return new TileWalker(this.#state, new RulesBlock(rules, this.#state));
  }

  /**
   * Frees the memory of the tiles and links for reuse at once, without waiting for garbage collection. Calling it is
   * optional. Any later call on the world, its layers or its walkers throws an `Error`.
   */
  dispose(): void {
    this.#state.dispose();
  }

  /** Calls `dispose`, so that a world can be declared with `using`. */
  [DISPOSE](): void {
    this.dispose();
  }
}
