// Parses the scenario files of the Moving AI pathfinding benchmarks, which list queries with their optimal costs.

import type { Point } from 'keyheap/path';
import { linesOf } from './text.js';

/** The costs in scenario files are rounded, so a correct cost may differ from them by up to this much. */
export const COST_TOLERANCE = 0.006;

/** One query of a scenario file. */
export interface Scenario {
  /** The name of the map that the query is meant for. `width` and `height` give that map's size. */
  map: string;
  width: number;
  height: number;
  from: Point;
  to: Point;
  /** The optimal cost, for moves in eight directions with no corner cutting. A cost of 0 may also mean no path. */
  cost: number;
}

/** Matches a query's line, and captures the name of the map, which may contain spaces, six integers, and the cost. */
const QUERY = /^\S+\s+(\S.*?)((?:\s+\d+){6})\s+((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)$/i;

function parseQuery(line: string, number: number): Scenario {
  const [, map, integers, cost] = QUERY.exec(line) ?? [];
  if (!map) {
    throw new RangeError(
      `Scenario line ${number} is not "bucket map width height startX startY goalX goalY cost", with whole numbers but for a cost such as 1.5.`,
    );
  }
  const [width, height, fromX, fromY, toX, toY] = integers.trim().split(/\s+/).map(Number);
  if (Math.max(fromX, toX) >= width || Math.max(fromY, toY) >= height) {
    throw new RangeError(`Scenario line ${number} has a point outside its own ${width} × ${height} map.`);
  }
  return { map, width, height, from: { x: fromX, y: fromY }, to: { x: toX, y: toY }, cost: Number(cost) };
}

/** Returns the queries of a file. Throws a RangeError if a line is invalid, or if there are no queries. */
export function parseScenarios(bytes: Uint8Array): Scenario[] {
  const lines = linesOf(bytes);
  const scenarios = lines.flatMap((line, index) => (/^(version\b|$)/i.test(line) ? [] : parseQuery(line, index + 1)));
  if (scenarios.length === 0) throw new RangeError('The scenario file has no queries. Remove it, or pass a whole one.');
  return scenarios;
}

/**
 * Returns at most `count` items, taken at even intervals. The queries of a scenario file are sorted by length, so the
 * first `count` would all be short.
 */
export function sampleEvenly<T>(items: T[], count: number): T[] {
  const stride = Math.ceil(items.length / count);
  return items.filter((_, index) => index % stride === stride >> 1);
}
