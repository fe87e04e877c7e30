// Defines the public `Grid` class, which checks its arguments and hands the work to the other files of this folder.
//
//     Grid                 the public API
//       GridState          all that one grid owns, kept in step with its edits
//         GridBlock          the cells and costs in Wasm memory; there is one more for each shape of large unit
//         Landmarks        the distances that `prepare` computes to guide searches
//         GridHierarchy    the contraction hierarchy that `prepare` may add
//         EditLog          the latest edits
//       CellArrays         cells in JavaScript arrays, on their way into or out of a GridBlock
//       answer             one path, from the hierarchy or from a KernelQuery
//       SlicedSearch       a KernelQuery that runs a slice at a time
//       LiveField          a flow field that follows the grid's EditLog

import { wrongValue } from '../../support/checks.js';
import { DISPOSE } from '../../support/dispose.js';
import { toNumberArray } from '../../support/numbers.js';
import { checkHasMaxCost, readChoice, readOptions } from '../../support/options.js';
import { readPrepareOptions, type Preparation } from '../preparing.js';
import { answer } from './answer.js';
import { badCost, checkExtent, isCost, readCellRows, readFlatCells } from './cell-arrays.js';
import { distancesFrom, flowFieldTo, positionsAt, type Sources } from './fields.js';
import { readGridBytes, writeGridBytes } from './grid-bytes.js';
import { GridBlock } from './grid-block.js';
import { GridState } from './grid-state.js';
import { LiveField } from './live-field.js';
import {
  AGENT_OPTIONS,
  PATH_OPTIONS,
  readGoalCosts,
  readPathOptions,
  readRule,
  type AnyOptions,
  type CheckedPathOptions,
} from './options.js';
import { parseMap } from './parse-map.js';
import type { Query } from './path.js';
import { cellAt, cellOf, cellsOf, throwBadCoordinate, type Point } from './points.js';
import { prepare } from './prepare.js';
import { rangeOf } from './range.js';
import { SlicedSearch } from './sliced-search.js';
import type {
  FlowField,
  FlowFieldOptions,
  GridCellOptions,
  GridCostsOptions,
  GridDistancesOptions,
  GridOptions,
  GridPath,
  GridPrepareOptions,
  GridReach,
  GridReachOptions,
  GridSearchOptions,
  LiveFlowField,
  LiveFlowFieldOptions,
  PathOptions,
  Search,
} from './types.js';

const SEARCH_OPTIONS = [...PATH_OPTIONS, 'onEdit'] as const;
/** The option names of `reach` and `distances`, which spread out from their sources. */
const FROM_OPTIONS = [...AGENT_OPTIONS, 'leaveWall'] as const;
/** The option names of the flow fields, which spread backwards from their goals. */
const LIVE_FIELD_OPTIONS = ['size', 'body', 'maxCost', 'within', 'goalCosts'] as const;
const FIELD_OPTIONS = [...LIVE_FIELD_OPTIONS, 'avoid'] as const;

/**
 * Wraps an existing state in a `Grid`. The state is passed in place of the options, so that the public signature of the
 * constructor does not mention it.
 */
function gridOf(state: GridState): Grid {
  return new Grid(state.map.width, state.map.height, state as GridOptions);
}

/**
 * A rectangular map of up to 2^26 cells on which to find cheapest paths.
 *
 * Each cell has a cost above 0, and a cost of Infinity makes it a wall. A step costs as much as the cell that it
 * enters, times √2 if it is diagonal. The time of a search depends on the cells that it explores, not on the size of
 * the grid. Memory is freed automatically.
 *
 * Every method throws a `RangeError` for a coordinate that is off the grid or not a whole number, and a `TypeError` for
 * an argument of the wrong type or an unknown option.
 *
 * @example
 * ```ts
 * import { Grid } from 'keyheap/path';
 *
 * const grid = Grid.parse('...\n##.', { diagonal: 'never' });
 * grid.findPath({ x: 0, y: 0 }, { x: 2, y: 1 })?.cost; // => 3
 * ```
 */
export class Grid {
  readonly #state: GridState;

  /**
   * Creates a grid on which every cell costs 1. It takes O(cells).
   * @throws RangeError unless `width` and `height` are whole numbers from 1 up, with a product of at most 2^26.
   */
  constructor(width: number, height: number, options?: GridOptions) {
    // Only `gridOf` passes a state.
    if (options instanceof GridState) {
      this.#state = options;
      return;
    }
    checkExtent('Grid', width, height);
    const rule = readRule('Grid', readOptions('Grid', options, ['diagonal']));
    this.#state = new GridState(GridBlock.of({ width, height, open: new Uint8Array(width * height).fill(1) }, rule));
  }

  /**
   * Creates a grid from rows of cells, indexed as `rows[y][x]`. Each cell is a cost, unless the option `cost` converts
   * it to one. A row may be a string, with a cell for each character. It takes O(cells).
   * @throws RangeError if the rows differ in length, or a cost is not above 0. A cost of 0 is refused because libraries
   * disagree on whether it means a wall.
   *
   * @example
   * ```ts
   * import { Grid } from 'keyheap/path';
   *
   * Grid.from([[1, 5, Infinity]]).getCost(1, 0); // => 5
   * Grid.from(['.~'], { cost: (cell) => (cell === '~' ? 3 : 1) }).getCost(1, 0); // => 3
   * ```
   */
  static from<C>(rows: ArrayLike<ArrayLike<C>>, options?: GridCellOptions<C>): Grid;
  /**
   * Creates a grid from one flat array that holds row after row of `width` cells, such as a layer of a Tiled map. Each
   * cell is a cost, unless the option `cost` converts it to one. It takes O(cells).
   * @throws RangeError if the last row is incomplete, or a cost is not above 0.
   *
   * @example
   * ```ts
   * import { Grid } from 'keyheap/path';
   *
   * const grid = Grid.from([0, 0, 7, 0], { width: 2, cost: (tile) => (tile === 0 ? 1 : Infinity) });
   * grid.getCost(0, 1); // => Infinity
   * ```
   */
  static from<C>(cells: ArrayLike<C>, options: GridCellOptions<C> & { width: number }): Grid;
  static from<C>(
    given: ArrayLike<ArrayLike<C>> | ArrayLike<C>,
    options?: GridCellOptions<C> & { width?: number },
  ): Grid {
    const method = 'Grid.from';
    const known = readOptions(method, options, ['diagonal', 'cost', 'width']);
    const rule = readRule(method, known);
    const arrays =
      known.width === undefined
        ? readCellRows(method, given as ArrayLike<ArrayLike<C>>, known.cost)
        : readFlatCells(method, given as ArrayLike<C>, known.width, known.cost);
    return gridOf(new GridState(GridBlock.of(arrays, rule)));
  }

  /**
   * Creates a grid from a map in the Moving AI format, or from rows of characters without a header. `source` is text,
   * or UTF-8 or UTF-16 bytes. It takes O(cells).
   *
   * By default `.`, `G`, `S` and `E` cost 1, and `#`, `@`, `O`, `T` and `W` are walls, in either case. With the option
   * `cost`, every character of a row is a cell, including spaces.
   * @throws RangeError if the map is malformed. The message gives the line number.
   *
   * @example
   * ```ts
   * import { Grid } from 'keyheap/path';
   *
   * const grid = Grid.parse('..#\n...');
   * [grid.width, grid.height, grid.getCost(2, 0)]; // => [3, 2, Infinity]
   * ```
   */
  static parse(source: string | Uint8Array, options?: GridCellOptions<string>): Grid {
    const method = 'Grid.parse';
    const known = readOptions(method, options, ['diagonal', 'cost']);
    const rule = readRule(method, known);
    return gridOf(new GridState(GridBlock.of(parseMap(method, source, known.cost), rule)));
  }

  /**
   * Restores a grid from the output of `toBytes`, and keeps no reference to the bytes. It takes O(cells), and is far
   * faster than calling `prepare` again.
   * @throws TypeError if the bytes are not those of a grid.
   * @throws RangeError if the bytes are truncated, damaged or of a newer format version.
   */
  static fromBytes(bytes: Uint8Array): Grid {
    return gridOf(readGridBytes(bytes));
  }

  /** The name that `Object.prototype.toString` shows, which is `'Grid'`. */
  get [Symbol.toStringTag](): string {
    return 'Grid';
  }

  /** The number of columns. */
  get width(): number {
    return this.#state.map.width;
  }

  /** The number of rows. */
  get height(): number {
    return this.#state.map.height;
  }

  /**
   * What speeds up the searches of this grid: `'none'`, `'landmarks'`, or `'hierarchy'`, which includes landmarks. It
   * is set by `prepare`, and restored by `fromBytes`.
   */
  get preparation(): Preparation {
    return this.#state.preparation;
  }

  /** Returns the cost of entering the cell in column `x` and row `y`, or Infinity for a wall. It takes O(1). */
  getCost(x: number, y: number): number {
    return this.#state.map.costOf(this.#cellAt('Grid.getCost', x, y));
  }

  /**
   * Sets the cost of the cell in column `x` and row `y`, and returns this grid. Infinity makes the cell a wall. It
   * takes amortized O(1).
   *
   * A change makes every unfinished search from `startSearch` throw at its next step, unless it was started with
   * `onEdit: 'continue'`. Setting the cost that the cell already has is not a change.
   * @throws RangeError if `cost` is not above 0.
   *
   * @example
   * ```ts
   * import { Grid } from 'keyheap/path';
   *
   * const grid = new Grid(3, 1).setCost(1, 0, 5);
   * grid.findPath({ x: 0, y: 0 }, { x: 2, y: 0 })?.cost; // => 6
   * ```
   */
  setCost(x: number, y: number, cost: number): this {
    const cell = this.#cellAt('Grid.setCost', x, y);
    if (!isCost(cost)) throw badCost('Grid.setCost', 'cost', cost);
    this.#state.setCost(cell, cost);
    return this;
  }

  /**
   * Finds the cheapest path from `from` to `to`. If `to` is an array, the path leads to the goal that is cheapest to
   * reach. If walls or `avoid` cut the goal off, the time depends on the smaller of the two separated areas.
   * @returns The path, or `undefined` if there is none within `maxCost`. A start on a wall has no path, unless you pass
   * `leaveWall`.
   *
   * @example
   * ```ts
   * import { Grid } from 'keyheap/path';
   *
   * const grid = Grid.parse('..#.');
   * const start = { x: 0, y: 0 };
   * grid.findPath(start, { x: 1, y: 0 })?.points; // => [start, { x: 1, y: 0 }]
   * grid.findPath(start, { x: 3, y: 0 }); // => undefined
   * grid.findPath(start, { x: 3, y: 0 }, { nearest: true })?.reached; // => false
   * ```
   */
  findPath(from: Point, to: Point | readonly Point[], options?: PathOptions): GridPath | undefined {
    return answer(this.#state, this.#query('Grid.findPath', from, to, options, PATH_OPTIONS), true).path;
  }

  /**
   * Starts a search like that of `findPath`, which you then run a slice at a time by calling its `step`. Any number of
   * searches may be in progress, and an unfinished one needs no cleanup. It never uses a hierarchy.
   *
   * @example
   * ```ts
   * import { Grid } from 'keyheap/path';
   *
   * const search = new Grid(100, 1).startSearch({ x: 0, y: 0 }, { x: 99, y: 0 }, { algorithm: 'astar' });
   * search.step(10); // => 'running'
   * search.step(1000); // => 'done'
   * search.path?.cost; // => 99
   * ```
   */
  startSearch(from: Point, to: Point | readonly Point[], options?: GridSearchOptions): Search {
    const method = 'Grid.startSearch';
    const query = this.#query(method, from, to, options, SEARCH_OPTIONS);
    const onEdit = readChoice(method, 'onEdit', options?.onEdit, ['throw', 'continue']);
    return new SlicedSearch(this.#state, query, onEdit === 'continue');
  }

  /**
   * Returns the cost of the cheapest path for each of many queries, without building the paths. `queries` holds four
   * numbers for each: fromX, fromY, toX and toY. A cost is Infinity if there is no path within `maxCost`, or if either
   * end is a wall or avoided.
   * @throws RangeError if the length of `queries` is not a multiple of 4.
   *
   * @example
   * ```ts
   * import { Grid } from 'keyheap/path';
   *
   * const grid = Grid.parse('...#.');
   * Array.from(grid.costs([0, 0, 2, 0, 0, 0, 4, 0])); // => [2, Infinity]
   * ```
   */
  costs(queries: ArrayLike<number>, options?: GridCostsOptions): Float64Array {
    const method = 'Grid.costs';
    const state = this.#state;
    const numbers = toNumberArray(method, 'queries', queries);
    if (numbers.length % 4 !== 0) {
      throw wrongValue(method, 'queries.length', numbers.length, 'fromX, fromY, toX and toY for each query');
    }
    const cells = new Int32Array(numbers.length / 2).map((_, point) => {
      const [x, y] = [numbers[2 * point], numbers[2 * point + 1]];
      const cell = cellAt(x, y, state.map);
      return cell >= 0 ? cell : throwBadCoordinate(method, `query ${point >> 1}: `, x, y, state.map);
    });
    const checked = readPathOptions(method, options, AGENT_OPTIONS, state.map);
    state.map.locate();
    return new Float64Array(cells.length / 2).map((_, query) => {
      return answer(state, { from: cells[2 * query], goals: [cells[2 * query + 1]], options: checked }, false).cost;
    });
  }

  /**
   * Lists the cells that can be reached within `maxCost` from any of the sources, cheapest first, such as the movement
   * range of a unit. Its time and memory depend on the number of those cells, not on the size of the grid.
   * @throws TypeError if `maxCost` is missing.
   *
   * @example
   * ```ts
   * import { Grid } from 'keyheap/path';
   *
   * const { cells, parents } = new Grid(9, 1).reach({ x: 0, y: 0 }, { maxCost: 2 });
   * Array.from(cells); // => [0, 1, 2]
   * Array.from(parents); // => [-1, 0, 1]
   * ```
   */
  reach(from: Point | readonly Point[], options: GridReachOptions): GridReach {
    const [sources, checked] = this.#readSources('Grid.reach', 'from', from, options, FROM_OPTIONS);
    checkHasMaxCost('Grid.reach', options);
    const { ids, costs, parents } = rangeOf(this.#state.mapFor(checked.shape), sources, checked);
    return { cells: ids, costs, parents };
  }

  /**
   * Returns the cost of the cheapest path from any of the sources to each cell, at index `y * width + x`. It is
   * Infinity for a cell that is a wall, is avoided, or cannot be reached within `maxCost`.
   *
   * It takes time for every cell of the grid, so use `reach` for a small range. To move towards a place, use
   * `flowField`: where cells differ in cost, a path and its reverse do too.
   *
   * @example
   * ```ts
   * import { Grid } from 'keyheap/path';
   *
   * Array.from(Grid.from([[1, 5, 1, Infinity]]).distances({ x: 0, y: 0 })); // => [0, 5, 6, Infinity]
   * ```
   */
  distances(from: Point | readonly Point[], options?: GridDistancesOptions): Float64Array {
    const [sources, checked] = this.#readSources('Grid.distances', 'from', from, options, FROM_OPTIONS);
    return distancesFrom(this.#state.mapFor(checked.shape), sources, checked);
  }

  /**
   * Computes, for every cell, the cost of the cheapest path to any of the goals and the next step of that path. One
   * call can thus steer any number of units. No path leads from or to a cell that is a wall or avoided. It takes time
   * for every cell of the grid.
   *
   * @example
   * ```ts
   * import { Grid } from 'keyheap/path';
   *
   * const { costs, next } = new Grid(3, 1).flowField({ x: 2, y: 0 });
   * Array.from(costs); // => [2, 1, 0]
   * Array.from(next); // => [1, 2, -1]
   * ```
   */
  flowField(to: Point | readonly Point[], options?: FlowFieldOptions): FlowField {
    const [goals, checked] = this.#readGoals('Grid.flowField', to, options, FIELD_OPTIONS);
    return flowFieldTo(this.#state.mapFor(checked.shape), goals, checked);
  }

  /**
   * Computes a flow field that can follow the edits of this grid. Its `update` takes them in, in time for the cells
   * whose paths they change. Making it takes time for every cell of the grid.
   *
   * @example
   * ```ts
   * import { Grid } from 'keyheap/path';
   *
   * const grid = new Grid(3, 1);
   * const field = grid.liveFlowField({ x: 2, y: 0 });
   * grid.setCost(1, 0, 5);
   * field.update(); // => 1
   * Array.from(field.costs); // => [6, 1, 0]
   * ```
   */
  liveFlowField(to: Point | readonly Point[], options?: LiveFlowFieldOptions): LiveFlowField {
    const [goals, checked] = this.#readGoals('Grid.liveFlowField', to, options, LIVE_FIELD_OPTIONS);
    this.#state.map.locate();
    return new LiveField(this.#state, goals, checked);
  }

  /**
   * Precomputes data that speeds up searches in mazes, among scattered walls and where costs vary, and returns this
   * grid. Paths remain the cheapest after any `setCost`. Each call replaces the previous preparation.
   *
   * By default it builds landmarks, which are the distances between every cell and a few chosen ones. They take 48
   * bytes per cell, and about as long as 20 calls of `distances`. A new wall or a higher cost needs no repair. After a
   * wall is removed or a cost is lowered, later searches repair them a little at a time. Large units use the same
   * landmarks, which help less where such a unit must go around a narrow gap.
   *
   * With `maxBytes`, it also builds a contraction hierarchy, if one fits and trial searches show that it is faster. If
   * not even the landmarks fit, it builds nothing. `preparation` tells the outcome. A hierarchy serves `findPath` and
   * `costs` for one goal and a unit of one cell, without `avoid`, `within` or an `algorithm` other than `'auto'`. Later
   * searches repair it after an edit, a little at a time. It is not used while any cell that was a wall during this
   * call is open, so prepare a map with its doors open.
   * @throws ConcurrentModificationError if `onProgress` changes the grid.
   *
   * @example
   * ```ts
   * import { Grid } from 'keyheap/path';
   *
   * new Grid(64, 64).prepare().preparation; // => 'landmarks'
   * ```
   */
  prepare(options?: GridPrepareOptions): this {
    const { report, maxBytes } = readPrepareOptions('Grid.prepare', options, ['onProgress', 'maxBytes']);
    this.#state.prepare(report, (map, checkedReport) => prepare(map, maxBytes, checkedReport));
    return this;
  }

  /**
   * Serializes the grid for `fromBytes`, with its diagonal rule, its current costs and its preparation. The format is
   * versioned, so the bytes can be stored or sent to a worker. It first finishes any repair of the preparation, and
   * otherwise takes O(cells).
   *
   * @example
   * ```ts
   * import { Grid } from 'keyheap/path';
   *
   * const bytes = new Grid(4, 4).setCost(1, 0, 9).toBytes();
   * Grid.fromBytes(bytes).getCost(1, 0); // => 9
   * ```
   */
  toBytes(): Uint8Array {
    return writeGridBytes(this.#state);
  }

  /**
   * Frees the grid's memory for reuse at once, without waiting for garbage collection. Calling it is optional. Any
   * later search or edit throws an `Error`.
   */
  dispose(): void {
    this.#state.dispose();
  }

  /** Calls `dispose`, so that a grid can be declared with `using`. */
  [DISPOSE](): void {
    this.dispose();
  }

  #cellAt(method: string, x: number, y: number): number {
    const cell = cellAt(x, y, this.#state.map);
    return cell >= 0 ? cell : throwBadCoordinate(method, '', x, y, this.#state.map);
  }

  /** Checks the arguments of a query. Here and below, `names` are the options that the method takes. */
  #query(
    method: string,
    from: Point,
    to: Point | readonly Point[],
    options: AnyOptions | undefined,
    names: readonly (keyof AnyOptions)[],
  ): Query {
    const { map } = this.#state;
    return {
      from: cellOf(method, 'from', from, map),
      goals: cellsOf(method, 'to', to, map),
      options: readPathOptions(method, options, names, map),
    };
  }

  /** Checks the arguments of a range or a field. `name` is what errors call `points`. */
  #readSources(
    method: string,
    name: string,
    points: Point | readonly Point[],
    options: AnyOptions | undefined,
    names: readonly (keyof AnyOptions)[],
  ): [cells: number[], options: CheckedPathOptions] {
    const { map } = this.#state;
    return [cellsOf(method, name, points, map), readPathOptions(method, options, names, map)];
  }

  /** Checks the arguments of a flow field, and returns the positions at which a unit has arrived. */
  #readGoals(
    method: string,
    to: Point | readonly Point[],
    options: FlowFieldOptions | undefined,
    names: readonly (keyof AnyOptions)[],
  ): [goals: Sources, options: CheckedPathOptions] {
    const [cells, checked] = this.#readSources(method, 'to', to, options, names);
    const given = options?.goalCosts;
    const costs = given === undefined ? undefined : readGoalCosts(method, given, cells.length);
    return [positionsAt({ cells, costs }, checked, this.#state.map), checked];
  }
}
