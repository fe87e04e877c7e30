// Times examples/path-pool with one worker and with two, against the same searches on the main thread.

import { Grid, type Point } from 'keyheap/path';
import { startWorker } from '../../examples/path-pool/on-node.js';
import { PathPool } from '../../examples/path-pool/pool.js';
import { seededRandom } from '../../workloads/random.js';
import { each, type Case, type Trial } from '../harness/case.js';
import { chebyshevDistance, paint, randomCells } from '../inputs/terrain.js';

const SIDE = 512;
const TRIPS = 100;

type Found = { cost: number } | undefined;

interface Pathfinder {
  setCost(x: number, y: number, cost: number): unknown;
  findPath(from: Point, to: Point): Found | Promise<Found>;
}

const PATHFINDERS: Record<string, (grid: Grid) => Pathfinder> = {
  '2 workers': (grid) => new PathPool(grid, 2, startWorker),
  '1 worker': (grid) => new PathPool(grid, 1, startWorker),
  'main thread': (grid) => grid,
};

/** Each trip has a wall of its own, which stands while the trip is asked for. No trip waits for the one before. */
function tripsTrial(maxDistance: number, pathfinderOn: (grid: Grid) => Pathfinder): Trial {
  const grid = paint(new Grid(SIDE, SIDE), 'noise');
  const random = seededRandom(11);
  const trips = randomCells(grid, TRIPS, random, () => true).map((from) => {
    const isNear = (cell: Point): boolean => chebyshevDistance(cell, from) <= maxDistance;
    const [to, wall] = randomCells(grid, 2, random, (cell) => isNear(cell) && cell.x !== from.x);
    return { from, to, wall, ground: grid.getCost(wall.x, wall.y) };
  });
  const pathfinder = pathfinderOn(grid);
  return {
    units: TRIPS,
    async run() {
      const paths = trips.map(({ from, to, wall, ground }) => {
        pathfinder.setCost(wall.x, wall.y, Infinity);
        const path = pathfinder.findPath(from, to);
        pathfinder.setCost(wall.x, wall.y, ground);
        return path;
      });
      return (await Promise.all(paths)).reduce((sum, path) => sum + path!.cost, 0);
    },
  };
}

export const cases: Case[] = [Infinity, 30].map((maxDistance) => ({
  table: `A pool of workers on ${SIDE} × ${SIDE} of noise, with two edits for each path`,
  name: maxDistance === Infinity ? 'destinations anywhere' : `destinations within ${maxDistance} cells`,
  unit: 'µs per path',
  usesThreads: true,
  contenders: each(PATHFINDERS, (pathfinderOn) => tripsTrial(maxDistance, pathfinderOn)),
  ratios: ['2 workers', '1 worker'].map((ours) => ({ ours, against: ['main thread'] })),
}));
