// A* and Dijkstra's algorithm on a grid, in JavaScript that is tuned for speed. `Grid` is compared with them.

import FlatQueue from 'flatqueue';
import type { Point } from 'keyheap/path';

// The eight directions are numbered clockwise from east, so the odd ones are diagonal. A set of directions is a byte
// with one bit for each, which is called a mask.
export const STEPS_X = Int8Array.of(1, 1, 0, -1, -1, -1, 0, 1);
export const STEPS_Y = Int8Array.of(0, 1, 1, 1, 0, -1, -1, -1);
/**
 * √2, rounded to 36 binary places. Sums of it are exact, so rounding never makes one of two equal paths look shorter.
 */
export const DIAGONAL = Math.round(Math.SQRT2 * 2 ** 36) / 2 ** 36;
const LENGTHS = Float64Array.from(STEPS_X, (_, direction) => (direction % 2 ? DIAGONAL : 1));
/**
 * The heuristic is multiplied by this, so that ties go to the cell nearer the goal. It is too small to change a cost.
 */
export const TIE_BREAK = 1 + 2 ** -36;

/** More expansions than any search makes. It is a small integer, which the engine counts faster than Infinity. */
const NO_LIMIT = 2 ** 30 - 1;

/** For each rule on diagonal steps, how many of the two cells beside the step must be open. 3 forbids the step. */
const CORNERS_NEEDED = { never: 3, 'no-corner-cutting': 2, 'one-corner': 1, always: 0 };

export interface CostMap {
  width: number;
  height: number;
  getCost(x: number, y: number): number;
}

/** The cells within some cost of a start, in the form that `Grid.reach` returns. The arrays may be plain or typed. */
export interface Range {
  cells: ArrayLike<number>;
  costs: ArrayLike<number>;
  parents: ArrayLike<number>;
}

/**
 * Builds a table that maps the mask of a cell's open neighbours to the mask of the moves that `rule` allows from it.
 */
function movesByNeighbours(rule: keyof typeof CORNERS_NEEDED): Uint8Array {
  return new Uint8Array(256).map((_, open) => {
    const isOpen = (direction: number): number => (open >> (direction & 7)) & 1;
    return STEPS_X.reduce((moves, _, direction) => {
      const hasRoom = direction % 2 === 0 || isOpen(direction - 1) + isOpen(direction + 1) >= CORNERS_NEEDED[rule];
      return moves | ((isOpen(direction) & +hasRoom) << direction);
    }, 0);
  });
}

/**
 * A* as fast as we can write it in JavaScript. All state is in typed arrays indexed by cell, the legal moves are worked
 * out beforehand, nothing is cleared between searches, and the open list is a flatqueue.
 */
export class TunedAStar {
  readonly #width: number;
  /** The distance to a diagonal neighbour, for the heuristic: √2, or 2 if diagonal steps are forbidden. */
  readonly #diagonal: number;
  /** For each direction, what a step adds to the index of a cell. */
  readonly #offsets: Int32Array;
  /** For each cell, the mask of its legal moves. */
  readonly #moves: Uint8Array;
  /** For each cell, the mask of its open neighbours. */
  readonly #neighbours: Uint8Array;
  readonly #movesByNeighbours: Uint8Array;
  /**
   * The cost of entering each cell, or undefined if all open cells cost 1. It uses 32-bit floats when they are exact,
   * so that more of it fits in the cache.
   */
  readonly #terrain: Float32Array | Float64Array | undefined;
  /** The lowest cost of any cell. The heuristic is scaled by it, since a larger factor could overestimate. */
  readonly #cheapest: number;
  /** For each cell that the current search has reached, the cost of the best path to it so far. */
  readonly #costs: Float64Array;
  readonly #parents: Int32Array;
  /**
   * A cell's stamp is `#generation` while it is in the open list, and one more once it has been expanded. A lower stamp
   * is left from an earlier search, and means that the cell has not been reached.
   */
  readonly #stamps: Int32Array;
  readonly #open: FlatQueue<number>;
  /** It grows by 2 with each search. */
  #generation = 0;
  #goal: Point = { x: 0, y: 0 };

  constructor(map: CostMap, rule: keyof typeof CORNERS_NEEDED) {
    const { width, height } = map;
    const terrain = new Float64Array(width * height).map((_, cell) =>
      map.getCost(cell % width, Math.floor(cell / width)),
    );
    const isOpen = (x: number, y: number): boolean => x >= 0 && x < width && terrain[y * width + x] < Infinity;
    this.#width = width;
    this.#diagonal = rule === 'never' ? 2 : DIAGONAL;
    this.#offsets = Int32Array.from(STEPS_X, (stepX, direction) => STEPS_Y[direction] * width + stepX);
    this.#neighbours = new Uint8Array(width * height).map((_, cell) => {
      const [x, y] = [cell % width, Math.floor(cell / width)];
      return STEPS_X.reduce(
        (open, stepX, direction) => open | (+isOpen(x + stepX, y + STEPS_Y[direction]) << direction),
        0,
      );
    });
    this.#movesByNeighbours = movesByNeighbours(rule);
    this.#moves = this.#neighbours.map((open) => this.#movesByNeighbours[open]);
    const narrowed = terrain.every((cost) => Math.fround(cost) === cost) ? new Float32Array(terrain) : terrain;
    this.#terrain = terrain.some((cost) => cost !== 1 && cost < Infinity) ? narrowed : undefined;
    this.#cheapest = terrain.reduce((least, cost) => Math.min(least, cost));
    this.#costs = new Float64Array(width * height);
    this.#parents = new Int32Array(width * height);
    this.#stamps = new Int32Array(width * height);
    this.#open = new FlatQueue(8 * width * height, Float64Array, Int32Array);
  }

  findPath(from: Point, to: Point): Point[] | undefined {
    this.begin(from, to);
    return this.step(NO_LIMIT);
  }

  /** Starts a search, and ends the one before it. */
  begin(from: Point, to: Point): void {
    const start = from.y * this.#width + from.x;
    this.#generation += 2;
    this.#goal = to;
    this.#costs[start] = 0;
    this.#parents[start] = -1;
    this.#open.clear();
    this.#open.push(start, 0);
  }

  /** Expands up to `count` cells, and returns the path if that has found it. */
  step(count: number): Point[] | undefined {
    const [width, offsets, moves, terrain] = [this.#width, this.#offsets, this.#moves, this.#terrain];
    const [costs, parents, stamps, open] = [this.#costs, this.#parents, this.#stamps, this.#open];
    const diagonalAdjustment = this.#diagonal - 2;
    const scale = this.#cheapest * TIE_BREAK;
    const generation = this.#generation;
    const [goalX, goalY] = [this.#goal.x, this.#goal.y];
    const goal = goalY * width + goalX;
    while (open.length > 0 && count > 0) {
      const cell = open.pop()! | 0;
      if (cell === goal) return this.#pathTo(goal);
      if (stamps[cell] > generation) continue;
      stamps[cell] = generation + 1;
      count--;
      const y = (cell / width) | 0;
      const x = cell - y * width;
      const cost = costs[cell];
      // This visits each set bit of the mask: `rest & -rest` is the lowest one, and `rest &= rest - 1` clears it.
      for (let rest = moves[cell]; rest !== 0; rest &= rest - 1) {
        const direction = 31 - Math.clz32(rest & -rest);
        const next = cell + offsets[direction];
        const newCost = cost + (terrain === undefined ? LENGTHS[direction] : LENGTHS[direction] * terrain[next]);
        if (stamps[next] >= generation && newCost >= costs[next]) continue;
        stamps[next] = generation;
        costs[next] = newCost;
        parents[next] = cell;
        const dx = Math.abs(x + STEPS_X[direction] - goalX);
        const dy = Math.abs(y + STEPS_Y[direction] - goalY);
        // The heuristic is the octile distance: each diagonal step replaces two straight ones.
        open.push(next, newCost + (dx + dy + diagonalAdjustment * Math.min(dx, dy)) * scale);
      }
    }
    return undefined;
  }

  /** Precondition: the map had terrain when this object was made, and `cost` is no lower than its cheapest cell. */
  setCost(cell: Point, cost: number): void {
    const wasOpen = this.isOpen(cell);
    this.#terrain![cell.y * this.#width + cell.x] = cost;
    if (wasOpen !== cost < Infinity) this.setOpen(cell, !wasOpen);
  }

  isOpen({ x, y }: Point): boolean {
    return this.#terrain![y * this.#width + x] < Infinity;
  }

  /** Puts a wall on a cell, or removes it again. The cell must have been open when this object was made. */
  setOpen({ x, y }: Point, isOpen: boolean): void {
    const [width, neighbours] = [this.#width, this.#neighbours];
    for (let direction = 0; direction < 8; direction++) {
      const next = y * width + x + this.#offsets[direction];
      if (x + STEPS_X[direction] < 0 || x + STEPS_X[direction] >= width || next < 0 || next >= neighbours.length) {
        continue;
      }
      // `direction ^ 4` is the opposite direction, which leads from the neighbour back to this cell.
      const backBit = 1 << (direction ^ 4);
      neighbours[next] = isOpen ? neighbours[next] | backBit : neighbours[next] & ~backBit;
      this.#moves[next] = this.#movesByNeighbours[neighbours[next]];
    }
  }

  /**
   * Finds all cells within `maxCost` by Dijkstra's algorithm, in the same arrays as `findPath`. Here `#parents` holds
   * indexes into the result, not cells. It stops early at a cell that is marked in `isGoal`.
   */
  reach(from: Point, maxCost: number, isGoal?: Uint8Array): Range {
    const [offsets, moves, terrain] = [this.#offsets, this.#moves, this.#terrain];
    const [costs, parents, stamps, open] = [this.#costs, this.#parents, this.#stamps, this.#open];
    const range = { cells: [] as number[], costs: [] as number[], parents: [] as number[] };
    const generation = (this.#generation += 2);
    const start = from.y * this.#width + from.x;
    costs[start] = 0;
    parents[start] = -1;
    open.clear();
    open.push(start, 0);
    while (open.length > 0) {
      const cell = open.pop()! | 0;
      if (stamps[cell] > generation) continue;
      stamps[cell] = generation + 1;
      const cost = costs[cell];
      const position = range.cells.push(cell) - 1;
      range.costs.push(cost);
      range.parents.push(parents[cell]);
      if (isGoal !== undefined && isGoal[cell] === 1) break;
      for (let rest = moves[cell]; rest !== 0; rest &= rest - 1) {
        const direction = 31 - Math.clz32(rest & -rest);
        const next = cell + offsets[direction];
        const newCost = cost + (terrain === undefined ? LENGTHS[direction] : LENGTHS[direction] * terrain[next]);
        if (newCost > maxCost || (stamps[next] >= generation && newCost >= costs[next])) continue;
        stamps[next] = generation;
        costs[next] = newCost;
        parents[next] = position;
        open.push(next, newCost);
      }
    }
    return range;
  }

  /** Finds the path to the nearest cell that is marked in `isGoal`. Precondition: one can be reached. */
  findNearest(from: Point, isGoal: Uint8Array): { cost: number; points: Point[] } {
    const { cells, costs, parents } = this.reach(from, Infinity, isGoal);
    const points: Point[] = [];
    for (let at = cells.length - 1; at >= 0; at = parents[at]) {
      points.push({ x: cells[at] % this.#width, y: (cells[at] / this.#width) | 0 });
    }
    return { cost: costs[costs.length - 1], points: points.reverse() };
  }

  #pathTo(goal: number): Point[] {
    const points: Point[] = [];
    for (let cell = goal; cell >= 0; cell = this.#parents[cell]) {
      points.push({ x: cell % this.#width, y: (cell / this.#width) | 0 });
    }
    return points.reverse();
  }
}
