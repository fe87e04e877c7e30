import { ok } from 'node:assert';

export const RULES = ['never', 'no-corner-cutting', 'one-corner', 'always'] as const;

export function isClose(a: number, b: number) {
  return a === b || Math.abs(a - b) <= 1e-11 * Math.min(a, b);
}

/** Distances by Dijkstra with no heap. `arcsOf` gives [node, weight] pairs. */
export function plainDistances(count: number, sources: number[], arcsOf: (node: number) => number[][]) {
  const distances = Array(count).fill(Infinity);
  const open = new Set(sources);
  for (const source of sources) distances[source] = 0;
  while (open.size > 0) {
    const node = [...open].reduce((a, b) => (distances[b] < distances[a] ? b : a));
    open.delete(node);
    for (const [next, weight] of arcsOf(node)) {
      if (!(distances[node] + weight < distances[next])) continue;
      distances[next] = distances[node] + weight;
      open.add(next);
    }
  }
  return distances;
}

/** The rules of movement, written out. */
export class PlainGrid {
  constructor(
    readonly rows: number[][],
    readonly diagonal: string,
  ) {}

  get width() {
    return this.rows[0].length;
  }

  costAt(x: number, y: number) {
    return this.rows[y]?.[x] ?? Infinity;
  }

  /** Infinity if the step is not allowed. */
  stepCost(x: number, y: number, toX: number, toY: number) {
    if (Math.max(Math.abs(toX - x), Math.abs(toY - y)) !== 1) return Infinity;
    if (toX === x || toY === y) return this.costAt(toX, toY);
    const corners = +(this.costAt(toX, y) < Infinity) + +(this.costAt(x, toY) < Infinity);
    const needed = { never: 3, 'no-corner-cutting': 2, 'one-corner': 1, always: 0 }[this.diagonal];
    return corners >= needed ? this.costAt(toX, toY) * Math.SQRT2 : Infinity;
  }

  distances(sources: { x: number; y: number }[]) {
    const { width } = this;
    const cells = sources.filter(({ x, y }) => this.costAt(x, y) < Infinity).map(({ x, y }) => y * width + x);
    return plainDistances(width * this.rows.length, cells, (cell) => {
      const [x, y] = [cell % width, Math.floor(cell / width)];
      return [-1, 0, 1].flatMap((dy) =>
        [-1, 0, 1].map((dx) => [cell + dy * width + dx, this.stepCost(x, y, x + dx, y + dy)]),
      );
    });
  }

  /** Checks that a path starts at `from`, is legal step by step, and costs what it says. */
  checkPath({ points, cost }, from: { x: number; y: number }) {
    ok(points[0].x === from.x && points[0].y === from.y, 'the path starts at the start');
    let sum = 0;
    for (let step = 1; step < points.length; step++) {
      sum += this.stepCost(points[step - 1].x, points[step - 1].y, points[step].x, points[step].y);
    }
    ok(sum < Infinity && isClose(sum, cost), `the steps cost ${sum}, and the path says ${cost}`);
  }
}
