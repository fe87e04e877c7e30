// Works out which cells a textbook A* or Dijkstra expands, and in what order, so that the map can shade them.

import type { GridPath } from 'keyheap/path';
import { leastCost } from './terrain.js';
import type { World } from './world.js';

/** Costs that are closer than this count as equal. */
const TOLERANCE = 1e-9;

/**
 * Returns when each cell is expanded, from 0 to 1, or Infinity if it never is.
 *
 * To find a path, a textbook search expands the cells of that path, and every cell whose distance plus estimate is less
 * than the path's cost. So one distance field gives them all, without running that search.
 */
function expansionTimes(
  { grid, costs, start, goal, diagonalRule, settings }: World,
  { cost, points }: GridPath,
): Float64Array {
  const { width, height } = grid;
  const scale = settings.algorithm === 'dijkstra' ? 0 : leastCost(costs);
  const diagonalSaving = diagonalRule === 'never' ? 0 : 2 - Math.SQRT2;
  // A* estimates by the octile distance, or by the Manhattan distance if there are no diagonal steps.
  const estimate = (x: number, y: number): number => {
    const across = Math.abs(x - goal.x);
    const down = Math.abs(y - goal.y);
    return scale * (across + down - diagonalSaving * Math.min(across, down));
  };
  const startEstimate = estimate(start.x, start.y);
  const times = grid.distances(start, { size: settings.size, maxCost: cost });
  for (let y = 0, cell = 0; y < height; y++) {
    for (let x = 0; x < width; x++, cell++) {
      const total = times[cell] + estimate(x, y);
      times[cell] = total < cost - TOLERANCE ? Math.max((total - startEstimate) / (cost - startEstimate), 0) : Infinity;
    }
  }
  // Where the estimate is exact from the start, the search only walks along the path.
  const isEstimateExact = startEstimate >= cost - TOLERANCE;
  points.forEach(({ x, y }, index) => {
    const cell = y * width + x;
    times[cell] = Math.min(times[cell], isEstimateExact ? (index + 1) / points.length : 1);
  });
  return times;
}

/** The cells that a search without any of keyheap's shortcuts would expand to find the same path. */
export class TextbookSearch {
  /** What the page calls this search. */
  readonly name: string;
  /** When each cell is expanded, from 0 to 1, or Infinity if it never is. It is empty if there is no path. */
  readonly times: Float64Array;
  /** How many cells are expanded in the whole search. */
  readonly total: number;

  constructor(world: World, path: GridPath | undefined) {
    this.name = world.settings.algorithm === 'dijkstra' ? 'textbook Dijkstra' : 'textbook A*';
    this.times = path ? expansionTimes(world, path) : new Float64Array();
    this.total = this.expandedAt(1);
  }

  /** How many cells have been expanded at a progress from 0 to 1. */
  expandedAt(progress: number): number {
    const { times } = this;
    let count = 0;
    for (let cell = 0; cell < times.length; cell++) if (times[cell] <= progress) count++;
    return count;
  }
}
