// Lists the suites of the benchmark in the order in which they run. Each is imported only when it is needed.

import type { Case } from '../harness/case.js';

/** The suites that time single calls of the three queue classes, and the one that measures the timing noise. */
export const QUEUE_SUITES = ['timing-noise', 'programs', 'indexed-heap', 'priority-maps', 'queue-sizes'];

export const SUITES: Record<string, () => Promise<{ cases: Case[] }>> = {
  'timing-noise': () => import('./timing-noise.js'),
  programs: () => import('./programs.js'),
  'indexed-heap': () => import('./indexed-heap.js'),
  bulk: () => import('./bulk.js'),
  'priority-maps': () => import('./priority-maps.js'),
  'map-limits': () => import('./map-limits.js'),
  'queue-sizes': () => import('./queue-sizes.js'),
  scoring: () => import('./scoring.js'),
  rows: () => import('./rows.js'),
  groups: () => import('./groups.js'),
  vectors: () => import('./vectors.js'),
  'vector-batches': () => import('./vector-batches.js'),
  grids: () => import('./grids.js'),
  terrain: () => import('./terrain.js'),
  'grid-preparing': () => import('./grid-preparing.js'),
  'grid-options': () => import('./grid-options.js'),
  ranges: () => import('./ranges.js'),
  'moving-world': () => import('./moving-world.js'),
  'game-frame': () => import('./game-frame.js'),
  'sliced-frames': () => import('./sliced-frames.js'),
  'path-pool': () => import('./path-pool.js'),
  tiles: () => import('./tiles.js'),
  voxels: () => import('./voxels.js'),
  roads: () => import('./roads.js'),
  'road-preparing': () => import('./road-preparing.js'),
  'road-edits': () => import('./road-edits.js'),
  'road-search': () => import('./road-search.js'),
  geojson: () => import('./geojson.js'),
  concurrency: () => import('./concurrency.js'),
  'first-use': () => import('./first-use.js'),
};
