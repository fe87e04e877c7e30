// Times paths on the Moving AI maps after their open cells have been given different costs (see inputs/terrain.ts).

import { each, type Case, type Ratio } from '../harness/case.js';
import { searches } from '../harness/searches.js';
import { MAPS, QUERIES_PER_MAP, readMap, readQueries } from '../inputs/grid-maps.js';
import type { Terrain } from '../inputs/terrain.js';
import { keyheap, prepared, tunedAStar, withMaxBytes } from '../peers/planners.js';

const PLANNERS = { findPath: keyheap(), prepared, maxBytes: withMaxBytes, 'tuned A*': tunedAStar };

/** This map is left out, because with terrain it takes as long as most of the others together. */
const LARGEST_MAP = 'Boston_0_1024';

/** The keyheap contenders of a table, each with the settings for the geometric mean of its ratios. */
type Means = Partial<Record<'findPath' | 'prepared' | 'maxBytes', Ratio['mean']>>;

/** Makes one case for each map, which compares the contenders named in `means` with the tuned A*. */
function terrainCases(terrain: Terrain, means: Means): Case[] {
  const planners = Object.entries(PLANNERS).filter(([name]) => name in means || name === 'tuned A*');
  return MAPS.filter((map) => map !== LARGEST_MAP).map((map) => ({
    table: `Grid paths over ${terrain}`,
    name: map,
    unit: 'µs per path',
    needsData: true,
    sharesProcesses: true,
    contenders: each(Object.fromEntries(planners), async (makePlanner) => {
      const grid = await readMap(map, terrain);
      return searches(grid, await readQueries(map, QUERIES_PER_MAP / 2), makePlanner(grid));
    }),
    ratios: [
      ...Object.entries(means).map(([ours, mean]) => ({ ours, against: ['tuned A*'], mean })),
      ...(means.maxBytes ? [{ ours: 'maxBytes', against: ['prepared'], atLeast: 1 }] : []),
    ],
  }));
}

export const cases: Case[] = [
  ...terrainCases('biomes', { findPath: {}, prepared: { atLeast: 7 }, maxBytes: { atLeast: 20 } }),
  ...terrainCases('noise', { findPath: {}, prepared: { atLeast: 6 }, maxBytes: { atLeast: 20 } }),
];
