// Runs the main loop that A*, Dijkstra's algorithm and jump point search share on a grid.

import { DEBUG } from '../../../features';
import { checkRing } from '../../../heap/check';
import { DenseNodes, Node } from '../../nodes';
import { Status } from '../../search';
import { Around } from '../around';
import { OPEN } from '../cells';
import { Grid } from '../grid';
import { GridSearch, Method } from './grid-search';
import { MAX_JUMP_POINTS, jump } from './jump';
import { Direction, Step } from '../moves';

/**
 * Returns those of `moves` that lead to a cell that is new, or that they reach more cheaply than before. Few do, and
 * the processor cannot predict which, so this filters them without branching.
 */
function improvingMoves<Nodes>(search: GridSearch, grid: Grid, nodes: Nodes, cell: i32, cost: f64, moves: i32): i32 {
  let kept = 0;
  for (; moves != 0; moves &= moves - 1) {
    const direction = ctz(moves);
    const next = cell + grid.offset(direction);
    const node = nodes.find(next);
    const newCost = cost + search.stepLength(direction) * search.costOf(grid, next);
    // This sets the bit unless the neighbour is already reached at no higher cost. `&` is used since `&&` branches.
    kept |= (((<i32>nodes.isReached(node)) & (<i32>(newCost >= node.cost))) ^ 1) << direction;
  }
  return kept;
}

/** A faster `improvingMoves` for dense nodes and a grid that has costs. It tests two neighbours at a time. */
class DenseMoves {
  @inline static improving(search: GridSearch, grid: Grid, nodes: DenseNodes, cell: i32, cost: f64, moves: i32): i32 {
    const up = Around.up(grid.width, moves);
    const down = Around.down(grid.width, moves);
    const entered = changetype<usize>(grid.costs.from(cell));
    const node = changetype<usize>(nodes.at(cell));
    const generation = i32x4.splat(nodes.generation);
    const diagonal = search.diagonal;
    const kept = Around.directions(
      DenseMoves.improve(cost, diagonal, entered, node, generation, up, down, 0),
      DenseMoves.improve(cost, diagonal, entered, node, generation, up, down, 2),
      DenseMoves.improve(cost, diagonal, entered, node, generation, up, down, 4),
      DenseMoves.improve(cost, diagonal, entered, node, generation, up, down, 6),
    );
    return moves & kept;
  }

  /** Tests one pair of `Around`. The top bit of each half of the result says whether that step improves. */
  @inline private static improve(
    cost: f64,
    diagonal: f64,
    entered: usize,
    node: usize,
    generation: v128,
    up: usize,
    down: usize,
    direction: i32,
  ): v128 {
    const newCosts = Around.afterSteps(cost, Around.pair(entered, sizeof<f64>(), up, down, direction), diagonal);
    const oldCosts = Around.pair(node + offsetof<Node>('cost'), offsetof<Node>(), up, down, direction);
    // The eight bytes that end with a node's mark have it as their upper half.
    const marks = Around.pair(node + offsetof<Node>('mark') - sizeof<i32>(), offsetof<Node>(), up, down, direction);
    return v128.or(f64x2.lt(newCosts, oldCosts), i32x4.ne(marks, generation));
  }
}

/**
 * Expands cells until the search ends, needs more memory, or has expanded `limit` cells since it started. Like jump
 * point search, A* and Dijkstra follow only canonical paths from a cell that is not mixed (after Sturtevant and Rabin).
 * That leaves at most three of the eight neighbours where no wall is near.
 */
export function run<Nodes>(search: GridSearch, grid: Grid, nodes: Nodes, limit: i32): Status {
  const ring = search.ring;
  if (DEBUG) checkRing(ring);
  const maxPushes = search.method == Method.JumpPoints ? MAX_JUMP_POINTS : 8;
  const room = ring.roomFor(maxPushes);
  while (!ring.isEmpty) {
    if (search.expanded >= limit) return Status.Paused;
    if (!ring.hasRoom(room)) return Status.NeedsHeap;
    if (!nodes.hasRoomFor(maxPushes)) return Status.NeedsNodes;
    const entry = ring.pop();
    const cell = entry.slot;
    const node = nodes.find(cell);
    if (node.isClosed) continue;
    if (grid.open[cell] == 0) {
      // An edit has made the cell a wall since it was pushed.
      node.close();
      continue;
    }

    const y = <i32>(<u32>cell / <u32>grid.width);
    const x = cell - y * grid.width;
    if (search.method == Method.Nearest) {
      search.trackClosest(cell, x, y);
    } else if (search.goals.isTarget(x, y)) {
      if (!ring.wasCheapest) {
        // Another cell of its bucket may still lead to a cheaper path, so it waits for its turn in the heap.
        ring.pushToHeap(reinterpret<f64>(entry.key), cell);
        continue;
      }
      search.expanded++;
      search.end = cell;
      return Status.Found;
    }
    node.close();
    search.expanded++;

    const cost = node.cost;
    const arrival = Step.direction(node.link);
    const isCanonical = grid.open[cell] == OPEN && !search.followsEdits;
    let moves = isCanonical ? grid.canonicalMoves(cell, arrival) : grid.onwardMoves(cell, arrival);
    if (search.method == Method.JumpPoints) {
      jump<Nodes>(search, grid, nodes, cell, x, y, cost, moves);
      continue;
    }
    if (!isCanonical && nodes.isDense && !search.isUniform && grid.hasCosts) {
      moves = DenseMoves.improving(search, grid, changetype<DenseNodes>(nodes), cell, cost, moves);
    } else if (!isCanonical) {
      moves = improvingMoves<Nodes>(search, grid, nodes, cell, cost, moves);
    }
    for (; moves != 0; moves &= moves - 1) {
      const direction = ctz(moves);
      const next = cell + grid.offset(direction);
      const step = search.stepLength(direction) * search.costOf(grid, next);
      search.relax<Nodes>(
        nodes,
        next,
        x + Direction.x(direction),
        y + Direction.y(direction),
        cost + step,
        Step.of(cell, direction),
      );
    }
  }
  return search.end >= 0 ? Status.Found : Status.NoPath;
}
