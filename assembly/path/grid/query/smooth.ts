// Smooths a path by choosing waypoints among its points, such that a unit can go straight from each to the next.

import { Span } from '../../../span';
import { WINDOW } from '../../../window';
import { Grid } from '../grid';

/** Measurements show that the waypoints hardly change after this many passes of `tighten`. */
const TIGHTENING_PASSES: i32 = 3;

/** The path that is being smoothed. This object is stored in the window. Its methods take indexes of points. */
@unmanaged
class PathPoints {
  /** The x and y of each point. */
  coordinates: Span<i32>;
  /** Whether a square the size of a cell must fit along each line, and not just the line between the centres. */
  movesWholeCell: bool;

  @inline x(index: i32): i32 {
    return this.coordinates[2 * index];
  }

  @inline y(index: i32): i32 {
    return this.coordinates[2 * index + 1];
  }

  @inline cell(grid: Grid, index: i32): i32 {
    return this.y(index) * grid.width + this.x(index);
  }

  distance(first: i32, second: i32): f64 {
    const dx = <f64>(this.x(second) - this.x(first));
    const dy = <f64>(this.y(second) - this.y(first));
    return sqrt(dx * dx + dy * dy);
  }

  /** Whether a unit may go straight from one point to another. */
  hasLineOfSight(grid: Grid, first: i32, second: i32): bool {
    return this.isLineClear(grid, first, second) && (!this.movesWholeCell || this.isCorridorClear(grid, first, second));
  }

  /**
   * Whether a square the size of a cell, moved along the line, overlaps only open cells of one cost. Touching the edge
   * of a cell does not count as overlapping it.
   */
  private isCorridorClear(grid: Grid, first: i32, second: i32): bool {
    const isSteep = abs(this.y(second) - this.y(first)) > abs(this.x(second) - this.x(first));
    const major = isSteep ? this.y(second) - this.y(first) : this.x(second) - this.x(first);
    const minor = isSteep ? this.x(second) - this.x(first) : this.y(second) - this.y(first);
    const majorOffset = (major < 0 ? -1 : 1) * (isSteep ? grid.width : 1);
    const minorOffset = (minor < 0 ? -1 : 1) * (isSteep ? 1 : grid.width);
    const length = <i64>abs(major);
    const minorLength = <i64>abs(minor);
    const start = this.cell(grid, first);
    // At each step along the major axis, this checks the cells that the square overlaps while less than a step away.
    for (let step: i64 = 0; step <= length && length > 0; step++) {
      const nearest = <i32>((max<i64>(step - 1, 0) * minorLength) / length);
      const farthest = <i32>((min<i64>(step + 1, length) * minorLength + length - 1) / length);
      for (let side = nearest; side <= farthest; side++) {
        if (grid.costOf(start + <i32>step * majorOffset + side * minorOffset) != grid.entryCost(start)) return false;
      }
    }
    return true;
  }

  /**
   * Whether the line between two cell centres crosses only open cells of one cost, and no corner that the rule forbids.
   */
  private isLineClear(grid: Grid, first: i32, second: i32): bool {
    const dx = this.x(second) - this.x(first);
    const dy = this.y(second) - this.y(first);
    const horizontal = dx > 0 ? 0 : 4;
    const vertical = dy > 0 ? 2 : 6;
    const diagonal = dy > 0 ? (dx > 0 ? 1 : 3) : dx > 0 ? 7 : 5;
    let cell = this.cell(grid, first);
    const cost = grid.entryCost(cell);
    // As in Bresenham's algorithm, the sign of this term tells where the line leaves the current cell: positive for the
    // left or right side, negative for the top or bottom, and 0 for a corner.
    let error = abs(dx) - abs(dy);
    for (const end = this.cell(grid, second); cell != end;) {
      const direction = error > 0 ? horizontal : error < 0 ? vertical : diagonal;
      if ((grid.legalMoves(cell) & (1 << direction)) == 0) return false;
      error += (error <= 0 ? 2 * abs(dx) : 0) - (error >= 0 ? 2 * abs(dy) : 0);
      cell += grid.offset(direction);
      if (grid.entryCost(cell) != cost) return false;
    }
    return true;
  }
}

/**
 * Returns a distant point, up to `last`, that is in line of sight of `anchor`. It uses an exponential search, so a
 * still farther point may be visible too.
 */
function farthestVisible(grid: Grid, points: PathPoints, anchor: i32, last: i32): i32 {
  if (points.hasLineOfSight(grid, anchor, last)) return last;
  let visible = anchor + 1;
  for (let stride = 1, isGrowing = true; stride > 0; stride = isGrowing ? 2 * stride : stride >> 1) {
    if (visible + stride < last && points.hasLineOfSight(grid, anchor, visible + stride)) visible += stride;
    else isGrowing = false;
  }
  return visible;
}

/**
 * Moves the waypoint `point` along the path, between the waypoints `before` and `after`, wherever that shortens the
 * route and keeps both in line of sight. Returns its new index.
 */
function slide(grid: Grid, points: PathPoints, before: i32, point: i32, after: i32): i32 {
  let length = points.distance(before, point) + points.distance(point, after);
  for (let stride = (after - before) >> 1; stride > 0; stride >>= 1) {
    for (let side = -1; side <= 1; side += 2) {
      const other = point + side * stride;
      if (other <= before || other >= after) continue;
      const newLength = points.distance(before, other) + points.distance(other, after);
      if (
        newLength >= length ||
        !points.hasLineOfSight(grid, before, other) ||
        !points.hasLineOfSight(grid, other, after)
      ) {
        continue;
      }
      point = other;
      length = newLength;
    }
  }
  return point;
}

/**
 * Shortens the route through the waypoints from position `first` on, by dropping or sliding each inner one. Returns the
 * new length of `waypoints`.
 */
function tighten(grid: Grid, points: PathPoints, waypoints: Span<i32>, first: i32, count: i32): i32 {
  let kept = first + 1;
  for (let index = first + 1; index < count - 1; index++) {
    const before = waypoints[kept - 1];
    if (points.hasLineOfSight(grid, before, waypoints[index + 1])) continue;
    waypoints[kept++] = slide(grid, points, before, waypoints[index], waypoints[index + 1]);
  }
  waypoints[kept] = waypoints[count - 1];
  return kept + 1;
}

/**
 * Writes the indexes of a path's waypoints to `waypoints`, and returns their number. `path` has an x and a y for each
 * point. Each stretch of equal cost is smoothed separately, so that a shortcut never leaves a cheap road.
 */
export function smooth(grid: Grid, path: Span<i32>, pointCount: i32, waypoints: Span<i32>, movesWholeCell: bool): i32 {
  const points = changetype<PathPoints>(WINDOW);
  points.coordinates = path;
  points.movesWholeCell = movesWholeCell;
  let count = 1;
  waypoints[0] = 0;
  for (let anchor = 0; anchor < pointCount - 1;) {
    const cost = grid.entryCost(points.cell(grid, anchor));
    let last = anchor;
    while (last + 1 < pointCount && grid.entryCost(points.cell(grid, last + 1)) == cost) last++;
    if (last == anchor) {
      waypoints[count++] = ++anchor;
      continue;
    }
    const first = count - 1;
    while (anchor < last) waypoints[count++] = anchor = farthestVisible(grid, points, anchor, last);
    for (let pass = 0; pass < TIGHTENING_PASSES; pass++) count = tighten(grid, points, waypoints, first, count);
  }
  return count;
}
