// Declares the public types of keyheap/tiles.

/** The coordinates of a tile, or an offset between two tiles. Each is a whole number from -2^25 to 2^25. */
export interface Tile {
  /** The column. */
  x: number;
  /** The row. */
  y: number;
  /** The level, which counts upwards. The default is 0. */
  z?: number;
}

/** One way to get from a tile to another. Its own offset, and those that it lists, lie from -8 to 8 along each axis. */
export interface Move extends Tile {
  /** The move costs this many times the cost of the tile that it enters. By default it is the straight length. */
  length?: number;
  /** The offsets, from where the move starts, of tiles that must be open to the walker too. */
  open?: readonly Tile[];
  /** The offsets, from where the move starts, of tiles that must be solid. */
  solid?: readonly Tile[];
}

/** The options of `walkingMoves`. */
export interface WalkingOptions {
  /** How many tiles tall the walker is. The default is 2. */
  height?: number;
  /** How many levels one move can climb. The default is 1. */
  jump?: number;
  /** How many levels one move can drop. The default is 3. */
  fall?: number;
  /** Whether it also moves diagonally, where it cuts no corner. The default is `false`. */
  diagonal?: boolean;
}

/** How one kind of unit moves. `TileWorld.walker` copies the rules, so later changes to this object have no effect. */
export interface Rules {
  /** The cost of entering a tile, by its kind, above 0. A kind that is left out, or costs Infinity, is closed. */
  costs: Record<number, number>;
  /**
   * The name of a shape, or a list of up to 64 moves. The squares and the hexes stay on their level. Hexes have axial
   * coordinates. No diagonal cuts a corner: every tile of the box that it spans must be open.
   */
  moves: 'square4' | 'square8' | 'hex' | 'cube6' | 'cube26' | readonly Move[];
  /** The kinds that count as solid for the `solid` of a move. By default there are none. */
  solid?: readonly number[];
  /** Up to 64 layers of the same world, whose extra costs are added to the cost of each tile. */
  layers?: readonly CostLayer[];
  /**
   * What a move costs extra if it goes another way, in x and y, than the last move that had a way. There is none to pay
   * at the start, nor after a link. It is finite, and the default is 0.
   */
  turnCost?: number;
}

/** Extra costs for tiles, such as danger or crowds, which count for the walkers whose rules list the layer. */
export interface CostLayer {
  /** Returns the extra cost of a tile, which is 0 until it is set. */
  get(at: Tile): number;
  /** Sets the extra cost of a tile to a number from 0 up, in constant time. Infinity closes the tile. */
  set(at: Tile, extra: number): this;
  /** Sets every extra cost to 0, in constant time. */
  clear(): void;
}

/** The options of `Walker.findPath` and `Walker.startSearch`. They can be combined. */
export interface TilePathOptions {
  /** The highest cost that a path may have, inclusive and up to rounding. The default is Infinity. */
  maxCost?: number;
  /**
   * Ends the path at any tile within this straight-line distance of a goal, which may then be closed. The distance is
   * in tiles and inclusive. Under `'hex'`, the six neighbours of a hex are 1 away. The default is 0.
   */
  within?: number;
  /**
   * If no goal can be reached, returns a path to the tile that is closest to a goal in a straight line, among those
   * reachable within `maxCost`. Of equally close tiles, it takes the cheapest. The path's `reached` is then `false`.
   */
  nearest?: boolean;
  /** Tiles that are closed for this call only, such as those of other units. Leave out that of the moving unit. */
  avoid?: readonly Tile[];
  /**
   * The most expansions that the search may make in all. One that needs more throws a `RangeError` or, with `nearest`,
   * gives the way to the closest tile so far. The default is Infinity.
   */
  maxExpansions?: number;
}

/** The options of `Walker.reach`. */
export interface TileReachOptions {
  /** The highest cost of a tile that is listed, inclusive. It is required. */
  maxCost: number;
  /** Tiles that are closed for this call only. */
  avoid?: readonly Tile[];
}

/** A cheapest path, up to rounding. Which of several equally cheap paths is returned may differ between releases. */
export interface TilePath {
  /** The sum of the costs of its moves, turns and links. The start costs nothing, since no move enters it. */
  cost: number;
  /** The start, and then the tile at which each move or link ends. */
  points: Required<Tile>[];
  /** The position in `to` of the goal closest to the end of the path, or of the first of several. */
  goal: number;
  /** Whether the path reaches a goal. It is `false` only if `nearest` chose another tile to end at. */
  reached: boolean;
  /** How many expansions the search made. It may differ between releases. */
  expanded: number;
}

/** The result of `Walker.reach`. It lists each reachable tile once, cheapest first. */
export type TileReach = {
  /** The x, y and z of each tile, end to end. */
  tiles: Int32Array;
  /** The cost of reaching each tile from the start that is cheapest for it. */
  costs: Float64Array;
  /**
   * For each tile, the position in the list of the tile before it on its path, or -1 for a start. With a turn cost, the
   * cheapest way to that earlier tile may arrive from another side, so a chain of parents can cost more than `costs`.
   */
  parents: Int32Array;
};

/** A search that runs a slice at a time, such as one slice per frame. `Walker.startSearch` returns one. */
export interface TileSearch {
  /**
   * Continues the search for at most `maxExpansions` expansions.
   * @returns `'running'` if it needs more steps, and otherwise `'done'`, as do all later calls.
   * @throws RangeError as `Walker.findPath` does.
   */
  step(maxExpansions: number): 'running' | 'done';
  /** The path that was found. It is `undefined` until the search is done, and stays so if there is no path. */
  readonly path: TilePath | undefined;
}

/**
 * Finds paths by one set of rules. It follows every edit of its world and its layers, and edits take no longer for it.
 *
 * A move costs its length times the cost of the tile that it enters, which is that of its kind plus the layers. That
 * tile must be open to the walker, and so must the end of a link, and the start of a path.
 */
export interface Walker {
  /**
   * Returns a cheapest path to a goal, or `undefined` if there is none. Of equally cheap paths on open ground, it gives
   * one that stays near the straight line.
   * @throws RangeError if the search needs more than `maxExpansions` expansions, or more than 512 MiB.
   */
  findPath(from: Tile, to: Tile | readonly Tile[], options?: TilePathOptions): TilePath | undefined;
  /**
   * Starts the search of `findPath`, to be run a slice at a time. The world may be edited between the slices.
   *
   * Its path can be walked in the world as it is when `step` returns `'done'`, and has its true cost there. That cost is
   * no more than that of any path which no edit has touched since the search began. If it gives no path, none was open
   * all that time. An edit makes it start again only by blocking the path that it found, or by making that dearer.
   * So a cost that keeps rising on every path keeps it running, up to `maxExpansions`.
   */
  startSearch(from: Tile, to: Tile | readonly Tile[], options?: TilePathOptions): TileSearch;
  /**
   * Lists the tiles that can be reached within a cost from any of the starts, such as the range of a unit.
   * @throws RangeError if the search needs more than 512 MiB.
   */
  reach(from: Tile | readonly Tile[], options: TileReachOptions): TileReach;
  /** Frees the walker's memory, up to 8 MiB, for reuse at once. Calling it is optional. Any later search throws an `Error`. */
  dispose(): void;
  /** Calls `dispose`, so that a walker can be declared with `using`. */
  [Symbol.dispose](): void;
}
