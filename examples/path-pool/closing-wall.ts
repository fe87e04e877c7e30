// A small use of the pool, which is the same on Node and in a browser.

import { Grid } from 'keyheap/path';
import { PathPool, type StartWorker } from './pool.js';

const SIDE = 64;
const WALL_X = 32;
const CELLS_PER_STAGE = 16;

/** Builds a wall across a field in stages. It asks for a path after each, without waiting for the answer before. */
export async function crossClosingWall(workers: number, startWorker: StartWorker): Promise<string[]> {
  const pool = new PathPool(new Grid(SIDE, SIDE, { diagonal: 'never' }), workers, startWorker);
  const paths = [];
  for (let length = 1; length <= SIDE; length++) {
    pool.setCost(WALL_X, length - 1, Infinity);
    if (length % CELLS_PER_STAGE === 0) paths.push(pool.findPath({ x: 0, y: 0 }, { x: SIDE - 1, y: 0 }));
  }
  try {
    return (await Promise.all(paths)).map((path, stage) => {
      const outcome = path ? `${path.cells.length} cells at a cost of ${path.cost}` : 'no path';
      return `A wall of ${(stage + 1) * CELLS_PER_STAGE}: ${outcome}.`;
    });
  } finally {
    pool.close();
  }
}
