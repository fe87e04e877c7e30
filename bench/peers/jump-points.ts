// Jump point search (Harabor and Grastien) on a grid of one cost, in JavaScript that is tuned for speed. No diagonal
// step cuts a corner.

import FlatQueue from 'flatqueue';
import type { Point } from 'keyheap/path';
import { DIAGONAL, STEPS_X, STEPS_Y, TIE_BREAK, type CostMap } from './astar.js';

const ALL_DIRECTIONS = 0xff;
const NO_CELL = -1;

/**
 * All state is in typed arrays, the map has a border of walls, and straight jumps scan 32 cells at a time. Directions
 * are numbered as in astar.ts.
 */
export class TunedJumpPoints {
  readonly #width: number;
  readonly #height: number;
  readonly #isOpen: Uint8Array;
  /** For each direction, what a step adds to the index of a cell. */
  readonly #offsets: Int32Array;
  /**
   * For each straight direction, a bit for each cell at which a jump stops: a wall, or a cell with a forced neighbour.
   * The bits lie in the order of `#bitOf`, so that every jump scans upwards.
   */
  readonly #stops: Int32Array[] = [];
  readonly #costs: Float64Array;
  readonly #parents: Int32Array;
  /** For each cell, the direction of the jump that reached it. */
  readonly #arrivals: Uint8Array;
  /** As in `TunedAStar`, a stamp is `#generation` for an open cell, and one more for an expanded one. */
  readonly #stamps: Int32Array;
  readonly #open: FlatQueue<number>;
  #generation = 0;
  #goalX = 0;
  #goalY = 0;

  constructor(map: CostMap) {
    const width = (this.#width = map.width + 2);
    const cells = width * (this.#height = map.height + 2);
    this.#offsets = Int32Array.from(STEPS_X, (stepX, direction) => STEPS_Y[direction] * width + stepX);
    this.#isOpen = new Uint8Array(cells);
    for (let y = 0; y < map.height; y++) {
      for (let x = 0; x < map.width; x++) this.#isOpen[(y + 1) * width + x + 1] = +(map.getCost(x, y) < Infinity);
    }
    for (let direction = 0; direction < 8; direction += 2) {
      const stops = (this.#stops[direction >> 1] = new Int32Array(Math.ceil(cells / 32)));
      for (let cell = 0; cell < cells; cell++) {
        const bit = this.#bitOf(cell % width, Math.floor(cell / width), direction);
        if (!this.#isOpen[cell] || this.#forcedAt(cell, direction) !== 0) stops[bit >> 5] |= 1 << bit;
      }
    }
    this.#costs = new Float64Array(cells);
    this.#parents = new Int32Array(cells);
    this.#arrivals = new Uint8Array(cells);
    this.#stamps = new Int32Array(cells);
    this.#open = new FlatQueue(8 * cells, Float64Array, Int32Array);
  }

  findPath(from: Point, to: Point): Point[] | undefined {
    const [width, costs, stamps, open] = [this.#width, this.#costs, this.#stamps, this.#open];
    const generation = (this.#generation += 2);
    const start = (from.y + 1) * width + from.x + 1;
    const goal = (this.#goalY = to.y + 1) * width + (this.#goalX = to.x + 1);
    costs[start] = 0;
    this.#parents[start] = NO_CELL;
    open.clear();
    open.push(start, 0);
    while (open.length > 0) {
      const cell = open.pop()! | 0;
      if (cell === goal) return this.#pathTo(goal);
      if (stamps[cell] > generation) continue;
      stamps[cell] = generation + 1;
      const y = (cell / width) | 0;
      const x = cell - y * width;
      for (let rest = cell === start ? ALL_DIRECTIONS : this.#directionsFrom(cell); rest !== 0; rest &= rest - 1) {
        const direction = 31 - Math.clz32(rest & -rest);
        const steps = direction & 1 ? this.#jumpDiagonally(x, y, direction) : this.#jumpStraight(x, y, direction);
        const next = cell + steps * this.#offsets[direction];
        const cost = costs[cell] + (direction & 1 ? steps * DIAGONAL : steps);
        if (steps === 0 || (stamps[next] >= generation && cost >= costs[next])) continue;
        stamps[next] = generation;
        costs[next] = cost;
        this.#parents[next] = cell;
        this.#arrivals[next] = direction;
        const dx = Math.abs(x + steps * STEPS_X[direction] - this.#goalX);
        const dy = Math.abs(y + steps * STEPS_Y[direction] - this.#goalY);
        open.push(next, cost + (dx + dy + (DIAGONAL - 2) * Math.min(dx, dy)) * TIE_BREAK);
      }
    }
    return undefined;
  }

  /** Numbers the cells by rows or by columns, and backwards for west and north. */
  #bitOf(x: number, y: number, direction: number): number {
    const forwards = direction & 2 ? x * this.#height + y : y * this.#width + x;
    return direction & 4 ? this.#width * this.#height - 1 - forwards : forwards;
  }

  /** Returns the mask of the further directions that a wall forces on a cell that was entered by a straight step. */
  #forcedAt(cell: number, direction: number): number {
    const isOpen = this.#isOpen;
    const offsets = this.#offsets;
    const left = isOpen[cell + offsets[(direction + 6) & 7]] & ~isOpen[cell + offsets[(direction + 5) & 7]];
    const right = isOpen[cell + offsets[(direction + 2) & 7]] & ~isOpen[cell + offsets[(direction + 3) & 7]];
    return ((3 * left) << ((direction + 6) & 7)) | (right << (direction + 1)) | (right << ((direction + 2) & 7));
  }

  #directionsFrom(cell: number): number {
    const direction = this.#arrivals[cell];
    const others =
      direction & 1 ? (1 << (direction - 1)) | (1 << ((direction + 1) & 7)) : this.#forcedAt(cell, direction);
    return (1 << direction) | others;
  }

  /** Returns the number of steps to the goal or the next jump point, or 0 if a wall comes first. */
  #jumpStraight(x: number, y: number, direction: number): number {
    const stops = this.#stops[direction >> 1];
    const first = this.#bitOf(x, y, direction);
    let word = (first + 1) >> 5;
    let bits = stops[word] & (-1 << (first + 1));
    while (bits === 0) bits = stops[++word];
    const steps = 32 * word + 31 - Math.clz32(bits & -bits) - first;
    const toGoal = this.#bitOf(this.#goalX, this.#goalY, direction) - first;
    if (toGoal > 0 && toGoal <= steps) return toGoal;
    return steps * this.#isOpen[y * this.#width + x + steps * this.#offsets[direction]];
  }

  #jumpDiagonally(x: number, y: number, direction: number): number {
    const isOpen = this.#isOpen;
    const width = this.#width;
    const stepX = STEPS_X[direction];
    const stepY = STEPS_Y[direction];
    for (let steps = 1; ; steps++) {
      const cell = y * width + x;
      if ((isOpen[cell + stepX] & isOpen[cell + stepY * width] & isOpen[cell + stepY * width + stepX]) === 0) return 0;
      x += stepX;
      y += stepY;
      if (x === this.#goalX && y === this.#goalY) return steps;
      if (this.#jumpStraight(x, y, direction - 1) > 0 || this.#jumpStraight(x, y, (direction + 1) & 7) > 0) {
        return steps;
      }
    }
  }

  /** Returns every cell of the path, as `Grid.findPath` does. */
  #pathTo(goal: number): Point[] {
    const points: Point[] = [];
    let y = ((goal / this.#width) | 0) - 1;
    let x = (goal % this.#width) - 1;
    for (let cell = goal; this.#parents[cell] !== NO_CELL;) {
      const direction = this.#arrivals[cell];
      for (const parent = this.#parents[cell]; cell !== parent; cell -= this.#offsets[direction]) {
        points.push({ x, y });
        x -= STEPS_X[direction];
        y -= STEPS_Y[direction];
      }
    }
    points.push({ x, y });
    return points.reverse();
  }
}
