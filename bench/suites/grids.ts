// Times paths on the Moving AI maps, where all open cells cost the same, against tuned searches and libraries.

import { Grid, type GridOptions } from 'keyheap/path';
import PF from 'pathfinding';
import { seededRandom } from '../../workloads/random.js';
import { COST_TOLERANCE } from '../../workloads/scenarios.js';
import { each, unchecked, type Case, type Trial } from '../harness/case.js';
import { format } from '../harness/format.js';
import { searches } from '../harness/searches.js';
import { MAPS, readMap, readQueries } from '../inputs/grid-maps.js';
import {
  easyStar,
  fastAStar,
  keyheap,
  l1PathFinder,
  pathfindingJs,
  prepared,
  tunedAStar,
  tunedJumpPoints,
  type MakePlanner,
} from '../peers/planners.js';

/** The published libraries run on only these maps. */
const MAPS_FOR_LIBRARIES = ['arena', 'den520d'];

/**
 * Times the queries of a map. Its remark says how many of the paths were not the shortest, if any, and otherwise how
 * long l1-path-finder takes to prepare.
 */
async function searchTrial(map: string, diagonal: GridOptions['diagonal'], makePlanner: MakePlanner): Promise<Trial> {
  const grid = await readMap(map, 'uniform', { diagonal });
  const queries = await readQueries(map);
  const trial = searches(grid, queries, makePlanner(grid));
  return {
    ...trial,
    remark() {
      // The published costs hold only for the default rule on diagonal steps.
      const shortest = queries.map(({ from, to, cost }) =>
        diagonal ? grid.findPath(from, to, { algorithm: 'dijkstra' })!.cost : cost,
      );
      const wrong = trial.costs.filter((length, index) => Math.abs(length - shortest[index]) > COST_TOLERANCE).length;
      if (wrong > 0) return `${wrong} of ${queries.length} not optimal`;
      if (makePlanner !== l1PathFinder) return undefined;
      // This is timed again here because the real set-up ran while other contenders were using the processor.
      const start = performance.now();
      makePlanner(grid);
      return `after ${format(performance.now() - start)} ms to prepare`;
    },
  };
}

/**
 * Compares `findPath` with published libraries. Some return paths that are not the shortest, so their checksums are not
 * compared.
 */
function libraryCases(table: string, diagonal: GridOptions['diagonal'], peers: Record<string, MakePlanner>): Case[] {
  return MAPS_FOR_LIBRARIES.map((map) => ({
    table,
    name: map,
    unit: 'µs per path',
    needsData: true,
    sharesProcesses: true,
    contenders: {
      findPath: () => searchTrial(map, diagonal, keyheap()),
      ...Object.fromEntries(
        Object.entries(peers).map(([name, peer]) => [name, unchecked(() => searchTrial(map, diagonal, peer))]),
      ),
    },
    ratios: Object.keys(peers).map((name) => ({ ours: 'findPath', against: [name] })),
  }));
}

const PLANNERS: Record<string, MakePlanner> = {
  findPath: keyheap(),
  prepared,
  "algorithm: 'astar'": keyheap({ algorithm: 'astar' }),
  'tuned A*': tunedAStar,
  'tuned JPS': tunedJumpPoints,
};

/** Turns 10,000 random cells into walls, and then opens them again. */
function setCostTrial(): Trial {
  const grid = new Grid(1024, 1024);
  const random = seededRandom(1);
  const coordinates = Int32Array.from({ length: 20_000 }, () => 1024 * random());
  return {
    units: coordinates.length,
    run() {
      for (const cost of [Infinity, 1]) {
        for (let index = 0; index < coordinates.length; index += 2) {
          grid.setCost(coordinates[index], coordinates[index + 1], cost);
        }
      }
      return grid.getCost(coordinates[0], coordinates[1]);
    },
  };
}

export const cases: Case[] = [
  ...MAPS.map((map) => ({
    table: 'Grid paths',
    name: map,
    unit: 'µs per path',
    needsData: true,
    sharesProcesses: true,
    headline: ['findPath', 'tuned JPS'],
    contenders: each(PLANNERS, (makePlanner) => searchTrial(map, undefined, makePlanner)),
    ratios: [
      { ours: "algorithm: 'astar'", against: ['tuned A*'], mean: { atLeast: 2.5 } },
      { ours: 'findPath', against: ['tuned JPS'], mean: {} },
      { ours: 'findPath', against: ['tuned A*'], mean: { atLeast: 15 } },
      { ours: 'prepared', against: ['findPath'], atLeast: 0.9, mean: {} },
    ],
  })),
  ...libraryCases('Grid paths, no corner cutting', undefined, {
    easystarjs: easyStar,
    'pathfinding A*': pathfindingJs(PF.AStarFinder),
    'pathfinding JPS': pathfindingJs(PF.JumpPointFinder),
  }),
  ...libraryCases('Grid paths, always cutting corners', 'always', { 'fast-astar': fastAStar }),
  ...libraryCases('Grid paths, four directions', 'never', { 'l1-path-finder': l1PathFinder }),
  {
    table: 'Grid.setCost',
    name: 'adding or removing a wall, 1024 × 1024',
    unit: 'ns',
    contenders: { keyheap: setCostTrial },
  },
];
