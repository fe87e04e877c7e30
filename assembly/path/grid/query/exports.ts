// Exports the functions through which JavaScript runs a path query on a grid.

import { Span } from '../../../span';
import { WINDOW } from '../../../window';
import { Status } from '../../../search';
import { Grid } from '../grid';
import { Landmarks } from '../landmarks';
import { Overlay } from '../overlay';
import { Algorithm, Query } from './query';

export { isWithinLimit } from './grid-search';
export { smooth } from './smooth';

/** The indexes of the doubles that `stepQuery` leaves in the window. Those from `Cost` on need `Status.Found`. */
export const enum QueryReport {
  /** How many words of scratch space the query needs, after `Status.NeedsScratch`. */
  NeededWords,
  /** The expansions and the work of all the steps so far. The work is in the unit of `Hierarchy.work`. */
  Expansions,
  Work,
  Cost,
  PointCount,
  WaypointCount,
  /** 1 if the path leads to a goal, and 0 if `nearest` chose its end. */
  HasReachedGoal,
}

/** The bytes that the block of a search needs beyond the usual ones, for these goals and an overlay of this length. */
export function queryBytesFor(goals: i32, overlayWords: i32): f64 {
  return <f64>Query.extraBytesFor(goals, overlayWords);
}

/**
 * Sets up a query, and returns the address at which to write the cell of each goal. `within` is a squared distance, and
 * `flags` has the bits of `QueryFlag`. Precondition: `startSearch` has been called.
 */
export function beginQuery(
  query: Query,
  from: i32,
  goals: i32,
  within: f64,
  maxCost: f64,
  algorithm: Algorithm,
  flags: i32,
): usize {
  query.ask(from, goals, within, maxCost, algorithm, flags);
  return changetype<usize>(query.goals.cells);
}

/** Returns the overlay of a query, which may be filled in before the first step. */
export function overlayOf(query: Query): Overlay {
  return query.overlay;
}

/** See `Query.step`, and the fields of `Query` for the parameters. It writes a `QueryReport`. */
export function stepQuery(
  query: Query,
  grid: Grid,
  landmarks: Landmarks | null,
  nodes: usize,
  scratch: Span<i32>,
  scratchWords: i32,
  pauseAt: f64,
  maxEffort: f64,
  hasEdits: bool,
): Status {
  query.grid = grid;
  query.landmarks = landmarks;
  query.nodes = nodes;
  query.scratch = scratch;
  query.scratchWords = scratchWords;
  query.pauseAt = pauseAt;
  query.maxEffort = maxEffort;
  const status = query.step(hasEdits);
  const report = changetype<Span<f64>>(WINDOW);
  report[QueryReport.NeededWords] = <f64>query.neededWords;
  report[QueryReport.Expansions] = query.totalExpansions;
  report[QueryReport.Work] = query.totalWork;
  report[QueryReport.Cost] = query.cost;
  report[QueryReport.PointCount] = <f64>query.pointCount;
  report[QueryReport.WaypointCount] = <f64>query.waypointCount;
  report[QueryReport.HasReachedGoal] = query.hasReachedGoal ? 1 : 0;
  return status;
}

/** Converts `count` cell numbers, in place, into an x and a y each. `points` needs room for twice as many words. */
export function toCoordinates(grid: Grid, points: Span<i32>, count: i32): void {
  for (let index = count - 1; index >= 0; index--) {
    const cell = points[index];
    const y = <i32>(<u32>cell / <u32>grid.width);
    points[2 * index] = cell - y * grid.width;
    points[2 * index + 1] = y;
  }
}
