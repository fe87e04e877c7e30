// Declares the public option and result types of `Grid`.

import type { Preparing } from '../preparing.js';
import type { Point } from './points.js';

/** The options of a new grid. */
export interface GridOptions {
  /**
   * When a diagonal step is allowed. The rule cannot be changed later.
   *
   * - `'no-corner-cutting'` (the default): if both cells beside the step are open.
   * - `'one-corner'`: if at least one of them is open.
   * - `'always'`: even between two walls.
   * - `'never'`: units move only horizontally and vertically.
   */
  diagonal?: 'never' | 'no-corner-cutting' | 'one-corner' | 'always';
}

/** The options of `Grid.from` and `Grid.parse`. `C` is the type of a cell in the input. */
export interface GridCellOptions<C> extends GridOptions {
  /**
   * Returns the cost of a cell of the input: a number above 0, or Infinity for a wall. Without it, `Grid.from` takes
   * each cell as its own cost, and `Grid.parse` expects the characters of the Moving AI format.
   */
  cost?: (cell: C) => number;
}

/** The options of `Grid.prepare`. */
export interface GridPrepareOptions extends Preparing {
  /**
   * The most memory that the preparation may use, in bytes. Passing it allows a contraction hierarchy, which needs
   * about 500 to 1,000 bytes for each open cell. Without it, only landmarks are built.
   */
  maxBytes?: number;
}

/**
 * Describes the unit that moves: how many cells it covers, and which cells it must keep off. By default it covers one
 * cell and avoids only walls. The position of a larger unit is its top left cell.
 */
export interface Agent {
  /**
   * The side of a square unit, in cells. The unit can stand only where its whole square is on the grid and open. It
   * pays the cost of its top left cell, and `within` and `nearest` measure from that cell. Use `body` to make the whole
   * unit count. Passing both is a `TypeError`.
   *
   * The first call with each size takes O(cells) to build a map for it, which then follows the edits of the grid.
   */
  size?: number;
  /**
   * The side of a square unit, or the width and height of a rectangular one, in cells. It differs from `size` in that
   * the whole unit counts:
   *
   * - A position costs as much as the costliest cell under the unit.
   * - `within` and `nearest` measure from the unit's cell that is closest to a goal. Without those options, a goal is a
   *   position for its top left cell.
   * - The unit overlaps no wall along a shortcut between waypoints, even with `body: 1`.
   *
   * The first call with each body builds a map for it, as for `size`. If the costs of the cells differ, that takes
   * O(cells × (width + height)), for the width and height of the body.
   */
  body?:
    | number
    | {
        /** How many columns the unit covers. */
        width: number;
        /** How many rows the unit covers. */
        height: number;
      };
  /**
   * Cells that count as walls for this call only, such as those of other units. A large unit may not cover any of them.
   *
   * Leave out the cells of the moving unit, or it will treat them as obstacles. A unit of one cell may be in the list
   * if you pass `leaveWall`. Each avoided cell near the search takes time in proportion to the area of the unit, again
   * at every step of a sliced search. The others are only read.
   */
  avoid?: readonly Point[];
}

/** The options of `Grid.findPath` and `Grid.startSearch`. They can be combined. */
export interface PathOptions extends Agent {
  /**
   * The search algorithm. Each of them finds a cheapest path. The default, `'auto'`, uses jump point search (`'jps'`),
   * or A* (`'astar'`) if walls or changes of cost are scattered all over the grid. Only `'auto'` uses a hierarchy from
   * `prepare`.
   */
  algorithm?: 'auto' | 'astar' | 'jps' | 'dijkstra';
  /**
   * If no goal can be reached, returns a path to the cell that is closest to a goal in a straight line, among those
   * reachable within `maxCost`. Of equally close cells, it takes the cheapest. The path's `reached` is then `false`.
   * The default is `false`.
   */
  nearest?: boolean;
  /**
   * Ends the path at any cell within this straight-line distance of a goal, which may then be a wall. The distance is
   * in cells and inclusive. Without it, the path ends on a goal.
   *
   * With `body`, 0 is not the same as leaving it out: the path then ends once any cell of the unit covers a goal, and
   * not only once its top left cell does.
   */
  within?: number;
  /** The highest cost that a path may have, inclusive. The default is Infinity. */
  maxCost?: number;
  /**
   * Treats the start cell as open, even if it is a wall, is avoided, or has no room for the unit. The default is
   * `false`, with which such a start has no path.
   */
  leaveWall?: boolean;
  /** Adds `waypoints` to the path, which a unit can join by straight lines. The default is `false`. */
  smooth?: boolean;
}

/** The options of `Grid.startSearch`. */
export interface GridSearchOptions extends PathOptions {
  /**
   * What the search does if the grid is edited between its steps. With `'throw'` (the default), its next step throws.
   *
   * With `'continue'`, it carries on. Its path can be walked on the grid as it is when `step` returns `'done'`, and has
   * its true cost there. That cost is no more than that of any path which no edit has touched since the search began.
   * If it gives no path, none was open all that time. An edit makes it start again only by blocking the path that it
   * found, or by making that dearer. Such a search never jumps, whatever the `algorithm`.
   */
  onEdit?: 'throw' | 'continue';
}

/** The options of `Grid.costs`. */
export interface GridCostsOptions extends Agent {
  /** A query whose path would cost more than this gets Infinity. The default is Infinity. */
  maxCost?: number;
}

/** The options of `Grid.distances`. */
export interface GridDistancesOptions extends Agent {
  /** A cell that costs more than this to reach gets Infinity. The default is Infinity. */
  maxCost?: number;
  /** Treats the sources as open, even if they are walls or avoided. The default is `false`, which ignores those. */
  leaveWall?: boolean;
}

/** The options of `Grid.reach`. */
export interface GridReachOptions extends GridDistancesOptions {
  /** The highest cost of a cell that is listed, inclusive. It is required. */
  maxCost: number;
}

/** The options of `Grid.flowField`. */
export interface FlowFieldOptions extends Agent {
  /** A cell whose path to a goal would cost more than this counts as having none. The default is Infinity. */
  maxCost?: number;
  /**
   * Makes every open cell within this straight-line distance of a goal a goal too, so that a crowd can walk up to a
   * building. The distance is in cells and inclusive. With `body`, it is measured from the unit's closest cell, so 0
   * differs from leaving it out, as it does in `findPath`.
   */
  within?: number;
  /**
   * The cost at which each goal starts, in the order of the goals. A goal with a higher one draws units from less far
   * away, and a unit passes over it if another goal is cheaper even from there. Each is finite and from 0 up, and
   * counts towards `maxCost`. By default all are 0.
   */
  goalCosts?: ArrayLike<number>;
}

/** The options of `Grid.liveFlowField`. */
export type LiveFlowFieldOptions = Omit<FlowFieldOptions, 'avoid'>;

/** A cheapest path on a grid. Which of several equally cheap paths is returned may differ between releases. */
export interface GridPath {
  /** The sum of the costs of the steps. The start cell costs nothing, since no step enters it. */
  cost: number;
  /** Every cell of the path in order, including the start and the end. */
  points: Point[];
  /**
   * The position in `to` of the goal that the path serves, which is 0 for a single goal. It is the goal closest to the
   * end of the path, or the first of several that are equally close.
   */
  goal: number;
  /** Whether the path reaches a goal. It is `false` only if `nearest` chose another cell to end at. */
  reached: boolean;
  /** How many cells the search expanded, or 0 if a hierarchy gave the path. It may differ between releases. */
  expanded: number;
  /**
   * A subset of `points` that includes both ends, present only with the option `smooth`. The straight line from the
   * centre of each to the next passes no wall, and no corner that the diagonal rule forbids. A line that skips points
   * crosses cells of one cost only.
   */
  waypoints?: Point[];
}

/** The result of `Grid.reach`: three arrays with an entry for each reachable cell. */
export type GridReach = {
  /** Each reachable cell as `y * width + x`, cheapest first. */
  cells: Int32Array;
  /** The cost of reaching each cell from the source that is cheapest for it. */
  costs: Float64Array;
  /** For each cell, the index in these arrays of the cell before it on its path, or -1 for a source. */
  parents: Int32Array;
};

/** The result of `Grid.flowField`: two arrays with an entry for each cell of the grid, at `y * width + x`. */
export type FlowField = {
  /** The cost of the cheapest path from each cell to a goal, or Infinity if there is none. */
  costs: Float64Array;
  /** The cell to step to from each cell, as `y * width + x`. It is -1 where a path ends, and where there is none. */
  next: Int32Array;
};

/** A flow field that can follow the edits of its grid. `Grid.liveFlowField` returns one. */
export interface LiveFlowField {
  /** The cost from each cell to a goal, as in a `FlowField`. It stays the same array, and only `update` changes it. */
  readonly costs: Float64Array;
  /** The cell to step to from each cell, as in a `FlowField`. It stays the same array, and only `update` changes it. */
  readonly next: Int32Array;
  /**
   * Takes in the edits that the grid has had since the last update. It takes time for the cells whose paths led through
   * an edited cell or now do, and for every cell after more edits than a sixteenth of the cells, or fewer for a unit of
   * over 16 cells.
   * @returns The number of cells whose cost or next step has changed.
   * @throws Error if the field or its grid has been disposed.
   */
  update(): number;
  /** Frees the field's memory for reuse at once. Calling it is optional. The two arrays stay as they are. */
  dispose(): void;
  /** Calls `dispose`, so that a field can be declared with `using`. */
  [Symbol.dispose](): void;
}

/** A search that runs a slice at a time, such as one slice per frame. `Grid.startSearch` returns one. */
export interface Search {
  /**
   * Continues the search for at most `maxExpansions` expansions of a cell.
   * @returns `'running'` if it needs more steps, and otherwise `'done'`, as do all later calls.
   * @throws ConcurrentModificationError if the grid has changed since the search started, and it is not yet done,
   * unless it was started with `onEdit: 'continue'`.
   */
  step(maxExpansions: number): 'running' | 'done';
  /** The path that was found. It is `undefined` until the search is done, and stays so if there is no path. */
  readonly path: GridPath | undefined;
}
