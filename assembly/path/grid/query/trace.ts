// Reads the path out of a finished search, by following the parent links back from its end.
//
// After a jump, a cell's parent is not its neighbour. The steps from the parent are then some sweeping moves (see
// moves.ts) followed by some straight ones.

import { Span } from '../../../span';
import { WINDOW } from '../../../window';
import { Grid } from '../grid';
import { GridSearch } from './grid-search';
import { Direction, NO_DIRECTION, Rule, Step } from '../moves';

/** The result of `measure`, which is stored in the window. */
@unmanaged
export class PathSize {
  /** It is final only if the search is uniform. Otherwise it is what the search has added up, with √2 rounded. */
  cost: f64;
  pointCount: i32;
}

/** Returns the cost and the number of points of the path. Precondition: the search has found a path. */
export function measure<Nodes>(search: GridSearch, grid: Grid, nodes: Nodes): PathSize {
  assert(search.end >= 0, 'the search has an end');
  const width = grid.width;
  let straights = 0;
  let diagonals = 0;
  for (
    let cell = search.end, link: i32;
    Step.direction((link = nodes.find(cell).link)) != NO_DIRECTION;
    cell = Step.cell(link)
  ) {
    const dx = abs((cell % width) - (Step.cell(link) % width));
    const dy = abs(cell / width - Step.cell(link) / width);
    const both = grid.rule == Rule.Never ? 0 : min(dx, dy);
    straights += dx + dy - 2 * both;
    diagonals += both;
  }
  const size = changetype<PathSize>(WINDOW);
  const length = <f64>straights + <f64>diagonals * Math.SQRT2;
  size.pointCount = 1 + straights + diagonals;
  size.cost = search.isUniform ? length * search.unit : nodes.find(search.end).cost;
  return size;
}

/** Writes an x and a y for each of the path's `count` points, from its start to its end. `measure` gives `count`. */
export function trace<Nodes>(search: GridSearch, grid: Grid, nodes: Nodes, points: Span<i32>, count: i32): void {
  const width = grid.width;
  let x = search.end % width;
  let y = search.end / width;
  let parentX = x;
  let parentY = y;
  let direction = NO_DIRECTION;
  while (count > 0) {
    count--;
    points[2 * count] = x;
    points[2 * count + 1] = y;
    if (x == parentX && y == parentY) {
      const link = nodes.find(y * width + x).link;
      direction = Step.direction(link) & 7;
      parentX = Step.cell(link) % width;
      parentY = Step.cell(link) / width;
    }
    const dx = parentX - x;
    const dy = parentY - y;
    // Going backwards, the straight steps come first, until the parent lies in a sweeping direction.
    if (grid.rule == Rule.Never ? dx == 0 : abs(dx) == abs(dy)) {
      x += <i32>(dx > 0) - <i32>(dx < 0);
      y += <i32>(dy > 0) - <i32>(dy < 0);
    } else {
      x -= Direction.x(direction);
      y -= Direction.y(direction);
    }
  }
}

/** Returns the cell of the point whose x is at index `at`. */
function cellAt(grid: Grid, points: Span<i32>, at: i32): i32 {
  return points[at + 1] * grid.width + points[at];
}

/** Returns the sum of the costs of a path's steps, added from its start. Precondition: they are all legal. */
export function costAlong(grid: Grid, points: Span<i32>, count: i32): f64 {
  let cost: f64 = 0;
  for (let at = 2; at < 2 * count; at += 2) {
    const isDiagonal = points[at] != points[at - 2] && points[at + 1] != points[at - 1];
    cost += grid.entryCost(cellAt(grid, points, at)) * (isDiagonal ? Math.SQRT2 : 1);
  }
  return cost;
}

/** A slower `costAlong`, which returns Infinity if the grid no longer allows one of the steps. */
export function costIfWalkable(grid: Grid, points: Span<i32>, count: i32): f64 {
  let cost: f64 = 0;
  for (let at = 2; at < 2 * count; at += 2) {
    cost += grid.stepCost(cellAt(grid, points, at - 2), cellAt(grid, points, at));
  }
  return cost;
}

/**
 * Cuts out each part of a path that comes back to a cell, and returns how many points are left. A jump records nothing
 * about the cells that it passes, so it can cross its own path where steps cost too little to change the sum.
 */
export function removeLoops(grid: Grid, points: Span<i32>, count: i32): i32 {
  const regions = grid.regions;
  let end = 0;
  for (let at = 0; at < 2 * count; at += 2) {
    const cell = cellAt(grid, points, at);
    while (regions.isMarked(cell)) regions.setMarked(cellAt(grid, points, (end -= 2)), false);
    regions.setMarked(cell, true);
    points[end] = points[at];
    points[end + 1] = points[at + 1];
    end += 2;
  }
  for (let at = 0; at < end; at += 2) regions.setMarked(cellAt(grid, points, at), false);
  return end / 2;
}
