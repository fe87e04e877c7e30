// Implements the expansion step of jump point search, after Harabor and Grastien (2011, 2014).
//
// A straight move becomes a ray, which scans a bitmap of the grid for the next stop (see grid.ts). A sweeping move (see
// moves.ts) advances a cell at a time and casts a ray to either side. Only the cells at which rays and sweeps end, the
// jump points, enter the heap. Both end at a mixed cell, so all the cells that one of them enters cost the same.

import { OPEN } from '../cells';
import { Grid } from '../grid';
import { GridSearch } from './grid-search';
import { Direction, Place, Step } from '../moves';

/**
 * After this many steps, a sweep ends and pushes the next cell, to be continued when that is popped. This keeps a
 * search from scanning a large open area that leads away from its goal. The value was chosen by measurement.
 */
const SWEEP_STEPS: i32 = 16;

/** The most cells that one expansion can push: those of four sweeps with their side rays, and of four more rays. */
export const MAX_JUMP_POINTS: i32 = 4 * (2 * SWEEP_STEPS + 1) + 4;

function addJumpPoint<Nodes>(search: GridSearch, grid: Grid, nodes: Nodes, x: i32, y: i32, cost: f64, link: i32): void {
  search.relax<Nodes>(nodes, search.ring, search.heuristic, y * grid.width + x, Place.of(x, y), cost, link);
}

class Ray {
  /**
   * Returns the number of steps from (x, y) to the first stop or target in `direction`, or 0 if a wall comes first.
   * `index` is the position of (x, y) in the bitmaps of that direction.
   */
  @inline static cast(search: GridSearch, grid: Grid, direction: i32, index: i32, x: i32, y: i32): i32 {
    const stop = grid.stops(direction).next(index + 1);
    const isWall = grid.walls(direction).has(stop);
    const goals = search.goals;
    if (direction & 2 ? goals.mayBeInColumn(x) : goals.mayBeInRow(y)) {
      const steps = goals.stepsToTarget(x, y, Direction.x(direction), Direction.y(direction), stop - index, 0);
      if (steps < stop - index) return steps;
    }
    return isWall ? 0 : stop - index;
  }

  /** Casts a ray from (x, y), which was reached at `cost`, and pushes the jump point that it finds, if any. */
  @inline static follow<Nodes>(
    search: GridSearch,
    grid: Grid,
    nodes: Nodes,
    parent: i32,
    direction: i32,
    index: i32,
    x: i32,
    y: i32,
    cost: f64,
  ): void {
    const steps = Ray.cast(search, grid, direction, index, x, y);
    if (steps == 0) return;
    x += steps * Direction.x(direction);
    y += steps * Direction.y(direction);
    const stepCost = search.costOf(grid, y * grid.width + x);
    // With a `maxCost`, the steps are added one by one, so that the sum is rounded just as the reported cost will be.
    if (search.isUniform || !search.hasMaxCost) cost += <f64>steps * stepCost;
    else for (let step = 0; step < steps; step++) cost += stepCost;
    addJumpPoint<Nodes>(search, grid, nodes, x, y, cost, Step.of(parent, direction));
  }
}

/**
 * Advances from (x, y) in a sweeping direction, and casts a ray to either side at each cell. It ends at a wall or at a
 * jump point of its own. Precondition: the first step is legal.
 */
function sweep<Nodes>(
  search: GridSearch,
  grid: Grid,
  nodes: Nodes,
  parent: i32,
  direction: i32,
  x: i32,
  y: i32,
  cost: f64,
): void {
  assert(grid.legalMoves(y * grid.width + x) & (1 << direction), 'the first step is legal');
  const turns = Direction.branching(grid.rule, direction);
  const left = (direction - turns) & 7;
  const right = (direction + turns) & 7;
  const natural = Direction.natural(grid.rule, direction);
  const stepX = Direction.x(direction);
  const stepY = Direction.y(direction);
  const stepCost = search.stepLength(direction) * search.costOf(grid, (y + stepY) * grid.width + x + stepX);
  // Along a border between two costs, every cell is expanded, and their sweeps would cover the same ground many times.
  const maxSteps = grid.open[parent] == OPEN ? SWEEP_STEPS : 0;
  let leftIndex = grid.bitIndex(left, x, y);
  let rightIndex = grid.bitIndex(right, x, y);
  const leftStep = grid.bitIndex(left, x + stepX, y + stepY) - leftIndex;
  const rightStep = grid.bitIndex(right, x + stepX, y + stepY) - rightIndex;

  for (let steps = 0; ; steps++) {
    x += stepX;
    y += stepY;
    cost += stepCost;
    search.sweptCells++;
    const cell = y * grid.width + x;
    const moves = grid.moves.after(direction, grid.neighbours[cell]);
    if (steps == maxSteps || (moves & ~natural) != 0 || grid.open[cell] != OPEN || search.goals.isTarget(x, y)) {
      addJumpPoint<Nodes>(search, grid, nodes, x, y, cost, Step.of(parent, direction));
      return;
    }
    leftIndex += leftStep;
    Ray.follow<Nodes>(search, grid, nodes, parent, left, leftIndex, x, y, cost);
    rightIndex += rightStep;
    Ray.follow<Nodes>(search, grid, nodes, parent, right, rightIndex, x, y, cost);
    if ((moves & (1 << direction)) == 0) return;
  }
}

/** Pushes the jump points that can be reached from a cell in the set of directions `moves`. */
export function jump<Nodes>(
  search: GridSearch,
  grid: Grid,
  nodes: Nodes,
  cell: i32,
  x: i32,
  y: i32,
  cost: f64,
  moves: i32,
): void {
  for (; moves != 0; moves &= moves - 1) {
    const direction = ctz(moves);
    if (Direction.branching(grid.rule, direction) != 0) sweep<Nodes>(search, grid, nodes, cell, direction, x, y, cost);
    else Ray.follow<Nodes>(search, grid, nodes, cell, direction, grid.bitIndex(direction, x, y), x, y, cost);
  }
}
