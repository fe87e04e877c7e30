// Holds what the visitor can change: the map, the start, the goal and the settings of the search.

import { Grid, type GridOptions, type PathOptions, type Point } from 'keyheap/path';
import { finiteCells, readCosts } from './terrain.js';
import type { State } from './undo.js';

export type DiagonalRule = NonNullable<GridOptions['diagonal']>;
export type Endpoint = 'start' | 'goal';
export type Settings = Required<Pick<PathOptions, 'algorithm' | 'size' | 'smooth'>>;

/** The letter on each endpoint's marker. */
export const MARKER_LETTERS: Record<Endpoint, string> = { start: 'S', goal: 'G' };
export const ENDPOINTS = ['start', 'goal'] as const;

/** What another thread needs to make a copy of the world. */
export type Snapshot = Pick<World, 'costs' | 'diagonalRule' | 'settings' | 'start' | 'gridVersion'> & { width: number };

/** What Undo brings back. The unit's size is part of it, because the endpoints must fit the unit. */
export type Edits = State<{ width: number; size: number; start: Point; goal: Point }>;

function gridOf(costs: Float64Array | Float32Array, width: number, diagonal: DiagonalRule): Grid {
  const rows = Array.from({ length: costs.length / width }, (_, y) => costs.subarray(y * width, (y + 1) * width));
  return Grid.from(rows, { diagonal });
}

/**
 * The state of the demo that the visitor can change. The "unit" is the square of `settings.size` cells a side that
 * travels from the start to the goal. A cell is given either as a point or as the index `y * width + x`.
 */
export class World {
  grid = new Grid(1, 1);
  /** A copy of the grid's costs, for the code that reads them all in a frame. */
  costs = readCosts(this.grid);
  diagonalRule: DiagonalRule = 'no-corner-cutting';
  settings: Settings = { algorithm: 'auto', size: 1, smooth: true };
  /** Each endpoint is the top left cell of the unit that stands there. */
  start: Point = { x: 0, y: 0 };
  goal: Point = { x: 0, y: 0 };
  /** Rises with every change to the fields above, so that other code can tell when its results are out of date. */
  version = 0;
  /** Rises with every change to the costs or to the diagonal rule. */
  gridVersion = 0;
  /** Rises when a map is loaded, and when Undo brings back one of another shape. */
  loadCount = 0;

  pointAt(cell: number): Point {
    const { width } = this.grid;
    return { x: cell % width, y: Math.floor(cell / width) };
  }

  /** Whether the unit can stand with its top left on this cell. */
  fits({ x, y }: Point): boolean {
    const { width, height } = this.grid;
    const { size } = this.settings;
    if (x + size > width || y + size > height) return false;
    for (let row = y; row < y + size; row++) {
      for (let column = x; column < x + size; column++) if (this.costs[row * width + column] === Infinity) return false;
    }
    return true;
  }

  /** The cells at which the unit fits. */
  fittingCells(): number[] {
    return finiteCells(this.costs).filter((cell) => this.fits(this.pointAt(cell)));
  }

  /** The cells that the unit can reach from `from`. */
  reachable(from: Point): number[] {
    return finiteCells(this.grid.distances(from, { size: this.settings.size }));
  }

  /** Replaces the map, and puts the endpoints far apart in the largest of the regions around three sample cells. */
  load(grid: Grid): void {
    this.#replace(grid);
    this.loadCount++;
    const fittingCells = this.fittingCells();
    const region = [0.3, 0.5, 0.7]
      .map((share) => this.reachable(this.pointAt(fittingCells[Math.floor(share * fittingCells.length)] ?? 0)))
      .reduce((a, b) => (b.length > a.length ? b : a));
    this.start = this.#nearest(region, { x: 0.08 * grid.width, y: 0.75 * grid.height });
    this.goal = this.#nearest(region, { x: 0.92 * grid.width, y: 0.25 * grid.height });
  }

  setDiagonalRule(diagonalRule: DiagonalRule): void {
    this.diagonalRule = diagonalRule;
    this.#replace(gridOf(this.costs, this.grid.width, diagonalRule));
  }

  /**
   * Changes the settings. An endpoint at which the unit no longer fits moves to the nearest cell where it does. Returns
   * the endpoints that moved.
   */
  configure(changes: Partial<Settings>): Endpoint[] {
    this.settings = { ...this.settings, ...changes };
    const blocked = ENDPOINTS.filter((endpoint) => !this.fits(this[endpoint]));
    const fittingCells = blocked.length > 0 ? this.fittingCells() : [];
    const moved = fittingCells.length > 0 ? blocked : [];
    for (const endpoint of moved) this[endpoint] = this.#nearest(fittingCells, this[endpoint]);
    this.version++;
    return moved;
  }

  /** Returns the endpoint at which the unit covers this cell, if there is one. */
  endpointAt({ x, y }: Point): Endpoint | undefined {
    const { size } = this.settings;
    const covers = (endpoint: Point): boolean =>
      x >= endpoint.x && x < endpoint.x + size && y >= endpoint.y && y < endpoint.y + size;
    return ENDPOINTS.find((endpoint) => covers(this[endpoint]));
  }

  paint({ x, y }: Point, cost: number): void {
    const cell = y * this.grid.width + x;
    if (this.costs[cell] === cost) return;
    this.grid.setCost(x, y, cost);
    this.costs[cell] = cost;
    this.gridVersion++;
    this.version++;
  }

  /** Moves an endpoint. Precondition: the unit fits at `point`. */
  place(endpoint: Endpoint, point: Point): void {
    if (point.x === this[endpoint].x && point.y === this[endpoint].y) return;
    this[endpoint] = point;
    this.version++;
  }

  saveEdits(): Edits {
    const { costs, grid, settings, start, goal } = this;
    return { cells: new Float32Array(costs), details: { width: grid.width, size: settings.size, start, goal } };
  }

  restoreEdits({ cells, details: { width, size, start, goal } }: Edits): void {
    if (width !== this.grid.width || cells.length !== this.costs.length) this.loadCount++;
    this.#replace(gridOf(cells, width, this.diagonalRule));
    this.settings = { ...this.settings, size };
    this.start = start;
    this.goal = goal;
  }

  snapshot(): Snapshot {
    const { costs, diagonalRule, settings, start, gridVersion } = this;
    return { costs, diagonalRule, settings, start, gridVersion, width: this.grid.width };
  }

  /** Makes this world a copy of the snapshot's, and returns whether the grid had to be replaced. */
  restore({ width, ...fields }: Snapshot): boolean {
    const hasNewGrid = fields.gridVersion !== this.gridVersion;
    if (hasNewGrid) this.#replace(gridOf(fields.costs, width, fields.diagonalRule));
    Object.assign(this, fields);
    return hasNewGrid;
  }

  /** Swaps the grid for a prepared one with the same costs and rule. */
  usePreparedGrid(bytes: Uint8Array): void {
    this.grid.dispose();
    this.grid = Grid.fromBytes(bytes);
  }

  /** Without any cells to choose from, it returns the cell of the target. */
  #nearest(cells: number[], target: Point): Point {
    if (cells.length === 0) return { x: Math.floor(target.x), y: Math.floor(target.y) };
    const squaredDistance = ({ x, y }: Point): number => (x - target.x) ** 2 + (y - target.y) ** 2;
    return cells.map((cell) => this.pointAt(cell)).reduce((a, b) => (squaredDistance(b) < squaredDistance(a) ? b : a));
  }

  #replace(grid: Grid): void {
    this.grid.dispose();
    this.grid = grid;
    this.costs = readCosts(grid);
    this.gridVersion++;
    this.version++;
  }
}
