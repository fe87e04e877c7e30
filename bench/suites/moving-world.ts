// Times the small, frequent jobs of a game: a live field after one wall, a very short path, and the nearest of many
// scattered goals.

import { Grid, type Point } from 'keyheap/path';
import { seededRandom } from '../../workloads/random.js';
import { count, each, type Case, type Trial } from '../harness/case.js';
import { median } from '../harness/statistics.js';
import { CITY_MAP, readMap } from '../inputs/grid-maps.js';
import { isOpen, paint, randomCells, type Terrain } from '../inputs/terrain.js';
import { TunedAStar } from '../peers/astar.js';

const WALLS = 40;
const GOALS = 2000;
const STARTS = 200;

/** Each is given a grid and a goal, and returns a function that brings the costs to the goal up to date. */
const FIELDS: Record<string, (grid: Grid, goal: Point) => () => Float64Array> = {
  update(grid, goal) {
    const field = grid.liveFlowField(goal);
    return () => (field.update(), field.costs);
  },
  'a new field': (grid, goal) => () => grid.flowField(goal).costs,
};

/** Builds random walls one at a time. The figure is the median time of the field after one, in microseconds. */
async function wallTrial(terrain: Terrain, fieldOn: (typeof FIELDS)[string]): Promise<Trial> {
  const grid = await readMap(CITY_MAP, terrain);
  const [goal, probe, ...walls] = randomCells(grid, 2 + WALLS, seededRandom(7), (cell) => isOpen(grid, cell));
  const costs = walls.map(({ x, y }) => grid.getCost(x, y));
  const refresh = fieldOn(grid, goal);
  const times: number[] = [];
  return {
    units: 1,
    reset() {
      walls.forEach(({ x, y }, wall) => grid.setCost(x, y, costs[wall]));
      refresh();
    },
    run() {
      let checksum = 0;
      walls.forEach(({ x, y }, wall) => {
        grid.setCost(x, y, Infinity);
        const start = performance.now();
        checksum += refresh()[probe.y * grid.width + probe.x];
        times[wall] = 1000 * (performance.now() - start);
      });
      return checksum;
    },
    figure: () => median(times),
  };
}

function fiveStepsCase(side: number): Case {
  return {
    table: 'A path of five steps on open ground',
    name: `${side} × ${side}`,
    unit: 'µs per path',
    contenders: {
      findPath() {
        const grid = new Grid(side, side);
        const starts = randomCells(new Grid(50, 50), STARTS, seededRandom(8), () => true);
        const trips = starts.map((from) => [from, { x: from.x + 5, y: from.y + 2 }]);
        return { units: STARTS, run: () => trips.reduce((sum, [from, to]) => sum + grid.findPath(from, to)!.cost, 0) };
      },
    },
  };
}

/** Each returns a function that gives the cost of the path to the nearest goal. */
const FINDERS: Record<string, (grid: Grid, goals: Point[]) => (from: Point) => number> = {
  findPath: (grid, goals) => (from) => grid.findPath(from, goals)!.cost,
  prepared: (grid, goals) => FINDERS.findPath(grid.prepare(), goals),
  'tuned Dijkstra'(grid, goals) {
    const tuned = new TunedAStar(grid, 'no-corner-cutting');
    const isGoal = new Uint8Array(grid.width * grid.height);
    for (const { x, y } of goals) isGoal[y * grid.width + x] = 1;
    return (from) => tuned.findNearest(from, isGoal).cost;
  },
};

function nearestGoalCase(terrain: Terrain): Case {
  return {
    table: `The nearest of ${count(GOALS)} scattered goals on 512 × 512`,
    name: terrain,
    unit: 'µs per path',
    contenders: each(FINDERS, (finderOn) => {
      const grid = paint(new Grid(512, 512), terrain);
      const cells = randomCells(grid, GOALS + STARTS, seededRandom(9), () => true);
      const [starts, costFrom] = [cells.slice(GOALS), finderOn(grid, cells.slice(0, GOALS))];
      return { units: STARTS, run: () => starts.reduce((sum, from) => sum + costFrom(from), 0) };
    }),
    ratios: ['findPath', 'prepared'].map((ours) => ({ ours, against: ['tuned Dijkstra'], atLeast: 0.6 })),
  };
}

export const cases: Case[] = [
  ...(['uniform', 'noise'] as const).map((terrain) => ({
    table: `A flow field after one new wall, on ${CITY_MAP}`,
    name: terrain,
    unit: 'µs',
    needsData: true,
    contenders: each(FIELDS, (fieldOn) => wallTrial(terrain, fieldOn)),
    ratios: [{ ours: 'update', against: ['a new field'], atLeast: 20 }],
  })),
  ...[64, 4096].map(fiveStepsCase),
  ...(['uniform', 'noise'] as const).map(nearestGoalCase),
];
