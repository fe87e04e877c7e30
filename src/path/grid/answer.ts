// Answers a path query in one call: by the hierarchy if that can, and otherwise by a query in the kernel.

import { QueryFlag, Status, kernel } from '../kernel.js';
import { Workspace, sharedWorkspace } from '../workspace.js';
import type { GridBlock } from './grid-block.js';
import type { GridState } from './grid-state.js';
import type { GridHierarchy } from './grid-hierarchy.js';
import { KernelQuery } from './kernel-query.js';
import type { Landmarks } from './landmarks.js';
import { readPath, type Query } from './path.js';
import { squaredRadiusOn } from './points.js';
import type { GridPath } from './types.js';

/** Up to this many cells, allocating a search record for every cell takes only a few milliseconds. */
const SMALL_MAP_CELLS = 2 ** 20;
/** Once a search expands this share of a larger map, a record for every cell is worth allocating, for its speed. */
const LONG_SEARCH_SHARE = 1 / 256;

const sparseWorkspace: Workspace = /* @__PURE__ */ new Workspace(true);

/** The cost is Infinity if there is no path. The path is there only if it was wanted. */
export interface Answer {
  cost: number;
  path?: GridPath | undefined;
  /** An estimate of the time that it took, in the unit of `Hierarchy.work`. */
  work: number;
}

export function answer(state: GridState, query: Query, wantsPath: boolean): Answer {
  const map = state.mapFor(query.options.shape);
  const landmarks = state.landmarksFor(query.options);
  const hierarchy = map === state.map && state.hierarchy && suitsHierarchy(query, map) ? state.hierarchy : undefined;
  if (landmarks) state.repairSome();
  const found = hierarchy && askHierarchy(hierarchy, query, map, wantsPath);
  const answered = found ?? search(query, map, landmarks, wantsPath ? QueryFlag.Points : 0);
  if (landmarks) {
    state.upkeep.runAfter(answered.work, landmarks);
    state.upkeep.noteSearch(answered.work, true);
  }
  return answered;
}

function suitsHierarchy({ from, goals, options }: Query, map: GridBlock): boolean {
  if (goals.length !== 1 || options.avoid.length > 0 || options.algorithm !== 'auto') return false;
  return squaredRadiusOn(map, options.within) === 0 && map.costOf(from) < Infinity && map.costOf(goals[0]) < Infinity;
}

/** Returns `undefined` if the query needs a search after all. */
function askHierarchy(hierarchy: GridHierarchy, query: Query, map: GridBlock, wantsPath: boolean): Answer | undefined {
  const { maxCost, nearest, smooth, shape } = query.options;
  const workBefore = hierarchy.hierarchy.work;
  const found = hierarchy.find(query.from, query.goals[0], maxCost);
  if (found === undefined) return undefined;
  const work = hierarchy.hierarchy.work - workBefore;
  if (found === Status.NoPath || !kernel.isWithinLimit(found.cost, maxCost)) {
    return nearest ? undefined : { cost: Infinity, work };
  }
  const { cost, points, count } = found;
  if (!wantsPath) return { cost, work };
  kernel.toCoordinates(map.address, points, count);
  const waypointCount = smooth ? kernel.smooth(map.address, points, count, points + 8 * count, +shape.isBody) : 0;
  const stored = { cost, points, pointCount: count, waypointCount, reached: true, expanded: 0 };
  return { cost, path: readPath(query, map, stored), work };
}

/**
 * Runs a query to its end. On a large map it first keeps its nodes in a sparse table, so that a short search takes no
 * time or memory for the rest of the map. If it turns out to be long, it starts again with a record for every cell.
 */
export function search(query: Query, map: GridBlock, landmarks: Landmarks | undefined, flags: number): KernelQuery {
  const { cells } = map;
  if (cells > SMALL_MAP_CELLS && sharedWorkspace.recordCount < cells) {
    const attempt = new KernelQuery(query, map, landmarks, sparseWorkspace, flags);
    const status = attempt.step(map, Math.floor(LONG_SEARCH_SHARE * cells), Infinity, false);
    sparseWorkspace.releaseIfLarge();
    if (status !== Status.Paused) return attempt;
  }
  const whole = new KernelQuery(query, map, landmarks, sharedWorkspace, flags);
  whole.step(map, Infinity, Infinity, false);
  return whole;
}
