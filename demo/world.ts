import { Grid, type GridOptions, type GridPath, type PathOptions, type Point } from 'keyheap/path';

export type Rule = NonNullable<GridOptions['diagonal']>;

export function samePoint(a: Point, b: Point): boolean {
  return a.x === b.x && a.y === b.y;
}

/** The map, and the query on it. */
export class World {
  grid = new Grid(1, 1);
  rule: Rule = 'no-corner-cutting';
  algorithm: PathOptions['algorithm'] = 'auto';
  start: Point = { x: 0, y: 0 };
  goal: Point = { x: 0, y: 0 };
  /** Counts the changes to all of the above. */
  version = 0;

  pointAt(cell: number): Point {
    return { x: cell % this.grid.width, y: Math.floor(cell / this.grid.width) };
  }

  isOpen({ x, y }: Point): boolean {
    return x < this.grid.width && y < this.grid.height && this.grid.getCost(x, y) < Infinity;
  }

  /** The cells that can be reached from `from`, with their costs. */
  reachable(from: Point): { cells: number[]; costs: Float64Array } {
    const costs = this.grid.distances(from);
    return { cells: [...costs.keys()].filter((cell) => costs[cell] < Infinity), costs };
  }

  /** Takes a new map, and puts the ends far apart in its largest region, as far as a few samples tell. */
  load(grid: Grid): void {
    this.#replace(grid);
    const open = Array.from({ length: grid.width * grid.height }, (_, cell) => cell).filter((cell) =>
      this.isOpen(this.pointAt(cell)),
    );
    const samples = [0.3, 0.5, 0.7].map(
      (share) => this.reachable(this.pointAt(open[Math.floor(share * open.length)] ?? 0)).cells,
    );
    const region = samples.reduce((a, b) => (b.length > a.length ? b : a));
    const nearestTo = (across: number, down: number): Point => {
      const gap = ({ x, y }: Point): number => Math.hypot(x - across * grid.width, y - down * grid.height);
      return region
        .map((cell) => this.pointAt(cell))
        .reduce((a, b) => (gap(b) < gap(a) ? b : a), this.pointAt(region[0] ?? 0));
    };
    this.start = nearestTo(0.08, 0.75);
    this.goal = nearestTo(0.92, 0.25);
  }

  setRule(rule: Rule): void {
    const { grid } = this;
    const rows = Array.from({ length: grid.height }, (_, y) =>
      Float64Array.from({ length: grid.width }, (_, x) => grid.getCost(x, y)),
    );
    this.rule = rule;
    this.#replace(Grid.from(rows, { diagonal: rule }));
  }

  setAlgorithm(algorithm: PathOptions['algorithm']): void {
    this.algorithm = algorithm;
    this.version++;
  }

  paint(point: Point, cost: number): void {
    if (this.grid.getCost(point.x, point.y) === cost || samePoint(point, this.start) || samePoint(point, this.goal)) {
      return;
    }
    this.grid.setCost(point.x, point.y, cost);
    this.version++;
  }

  place(end: 'start' | 'goal', point: Point): void {
    if (!this.isOpen(point) || samePoint(point, this[end])) return;
    this[end] = point;
    this.version++;
  }

  /** Throws where the chosen algorithm cannot be exact. */
  findPath(from: Point, to: Point): GridPath | undefined {
    return this.grid.findPath(from, to, { algorithm: this.algorithm });
  }

  #replace(grid: Grid): void {
    this.grid.dispose();
    this.grid = grid;
    this.version++;
  }
}
