// Times paths on the Moving AI maps after their open cells have been given different costs (see inputs/terrain.ts).

import { each, type Case, type Ratio } from '../harness/case.js';
import { searches } from '../harness/searches.js';
import { MAPS, QUERIES_PER_MAP, readMap, readQueries } from '../inputs/grid-maps.js';
import type { Terrain } from '../inputs/terrain.js';
import { keyheap, prepared, tunedAStar, withMaxBytes } from '../peers/planners.js';

const PLANNERS = { findPath: keyheap(), prepared, maxBytes: withMaxBytes, 'tuned A*': tunedAStar };

/** Most tables leave this map out, because with terrain it takes as long as most of the others together. */
const LARGEST_MAP = 'Boston_0_1024';

/** The keyheap contenders of a table, each with the settings for the geometric mean of its ratios. */
type Means = Partial<Record<'findPath' | 'prepared' | 'maxBytes', Ratio['mean']>>;

/** Makes one case for each map, which compares the contenders named in `means` with the tuned A*. */
function terrainCases(terrain: Terrain, means: Means): Case[] {
  const planners = Object.entries(PLANNERS).filter(([name]) => name in means || name === 'tuned A*');
  // Specks are compared with the uniform maps of grids.ts, so they need the same maps and queries. The other terrains
  // are several times as slow to search, and get fewer.
  const queries = terrain === 'specks' ? QUERIES_PER_MAP : QUERIES_PER_MAP / 2;
  const maps = terrain === 'specks' ? MAPS : MAPS.filter((map) => map !== LARGEST_MAP);
  return maps.map((map) => ({
    table: `Grid paths over ${terrain}`,
    name: map,
    unit: 'µs per path',
    needsData: true,
    sharesProcesses: true,
    contenders: each(Object.fromEntries(planners), async (makePlanner) => {
      const grid = await readMap(map, terrain);
      return searches(grid, await readQueries(map, queries), makePlanner(grid));
    }),
    ratios: [
      ...Object.entries(means).map(([ours, mean]) => ({ ours, against: ['tuned A*'], mean })),
      ...(means.maxBytes ? [{ ours: 'maxBytes', against: ['prepared'], atLeast: 1 }] : []),
    ],
  }));
}

export const cases: Case[] = [
  ...terrainCases('specks', { findPath: { atLeast: 0.5, timesThatOf: 'Grid paths' } }),
  ...terrainCases('biomes', { findPath: {}, prepared: { atLeast: 7 }, maxBytes: { atLeast: 20 } }),
  ...terrainCases('roads', { findPath: {}, prepared: { atLeast: 7 }, maxBytes: { atLeast: 20 } }),
  ...terrainCases('noise', { findPath: {}, prepared: { atLeast: 6 }, maxBytes: { atLeast: 20 } }),
];
