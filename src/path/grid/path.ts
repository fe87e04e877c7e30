// Defines a request for a path on a grid, and builds the `GridPath` that answers it.

import { runtime } from '../kernel.js';
import { ONE_CELL, type CheckedPathOptions } from './options.js';
import { positionsCovering, type Extent, type Point } from './points.js';
import type { GridPath } from './types.js';

/** A checked request for a path. `from` and `goals` are cell numbers. */
export interface Query {
  from: number;
  goals: number[];
  options: CheckedPathOptions;
}

/** A path as it lies in Wasm memory. */
export interface StoredPath extends Pick<GridPath, 'cost' | 'reached' | 'expanded'> {
  /** The address of an x and a y for each point, followed by the index of each waypoint. */
  points: number;
  pointCount: number;
  waypointCount: number;
}

/**
 * Returns the goals for the unit's top left cell. When distance is measured from the whole body, each goal becomes all
 * the positions at which the body would cover it.
 */
export function goalPositions(goals: number[], { shape, measuresFromBody }: CheckedPathOptions, map: Extent): number[] {
  return measuresFromBody ? positionsCovering(goals, shape, map) : goals;
}

/** Returns the position in the query of the goal that is closest to a unit at `end`, or the first of several. */
function goalNearest({ x, y }: Point, { goals, options }: Query, { width }: Extent): number {
  const unit = options.measuresFromBody ? options.shape : ONE_CELL;
  let nearest = options.measuresFromBody ? -1 : goals.indexOf(y * width + x);
  if (nearest >= 0) return nearest;
  let least = Infinity;
  goals.forEach((goal, position) => {
    const [across, down] = [(goal % width) - x, Math.floor(goal / width) - y];
    const squaredDistance =
      Math.max(-across, across - unit.width + 1, 0) ** 2 + Math.max(-down, down - unit.height + 1, 0) ** 2;
    if (squaredDistance < least) [least, nearest] = [squaredDistance, position];
  });
  return nearest;
}

export function readPath(query: Query, map: Extent, stored: StoredPath): GridPath {
  const { words } = runtime;
  const { cost, reached, expanded, pointCount } = stored;
  const points = new Array<Point>(pointCount);
  let word = stored.points >>> 2;
  for (let index = 0; index < pointCount; index++, word += 2) points[index] = { x: words[word], y: words[word + 1] };
  const goal = query.goals.length === 1 ? 0 : goalNearest(points[pointCount - 1], query, map);
  const path: GridPath = { cost, points, goal, reached, expanded };
  if (query.options.smooth) {
    path.waypoints = Array.from({ length: stored.waypointCount }, (_, waypoint) => points[words[word + waypoint]]);
  }
  return path;
}
