// Runs the main loop that A*, Dijkstra's algorithm and jump point search share on a grid.

import { DEBUG } from '../../../features';
import { checkRing } from '../../../heap/check';
import { Span } from '../../../span';
import { Node } from '../../nodes';
import { Status } from '../../../search';
import { Around } from '../around';
import { OPEN } from '../cells';
import { Grid } from '../grid';
import { GridSearch, Method } from './grid-search';
import { MAX_JUMP_POINTS, jump } from './jump';
import { Place, Step } from '../moves';

/** For each direction, the cost of the path through the cell that is being expanded to its neighbour. */
const NEW_COSTS: usize = memory.data(8 * sizeof<f64>(), 16);
const NODE_BYTES: usize = offsetof<Node>();

/** Works on all eight neighbours of a cell, two at a time as `Around` pairs them, and without branching. */
class Neighbours {
  @inline static get newCosts(): Span<f64> {
    return changetype<Span<f64>>(NEW_COSTS);
  }

  /** Fills in `newCosts` for a cell whose neighbours all cost the same. `afterSteps` has them for one pair. */
  @inline static setCosts(afterSteps: v128): void {
    v128.store(NEW_COSTS, afterSteps);
    v128.store(NEW_COSTS + 16, afterSteps);
    v128.store(NEW_COSTS + 32, afterSteps);
    v128.store(NEW_COSTS + 48, afterSteps);
  }

  /** Fills in `newCosts` for a mixed cell that was reached at `cost`. */
  @inline static readCosts(grid: Grid, cell: i32, cost: f64, diagonal: f64, up: usize, down: usize): void {
    const entered = changetype<usize>(grid.costs.from(cell));
    const size = sizeof<f64>();
    v128.store(NEW_COSTS, Around.afterSteps(cost, Around.pair(entered, size, up, down, 0), diagonal));
    v128.store(NEW_COSTS + 16, Around.afterSteps(cost, Around.pair(entered, size, up, down, 2), diagonal));
    v128.store(NEW_COSTS + 32, Around.afterSteps(cost, Around.pair(entered, size, up, down, 4), diagonal));
    v128.store(NEW_COSTS + 48, Around.afterSteps(cost, Around.pair(entered, size, up, down, 6), diagonal));
  }

  /**
   * Returns the directions in which the neighbour is already reached at no more than its new cost. Most are, and the
   * processor cannot predict which. It returns none if the records of a row of neighbours do not lie together.
   */
  @inline static settled<Nodes>(nodes: Nodes, node: Node, cell: i32, cellAbove: i32, cellBelow: i32): i32 {
    if (!nodes.liesBetweenNeighbours(cell)) return 0;
    if (!nodes.liesBetweenNeighbours(cellAbove) || !nodes.liesBetweenNeighbours(cellBelow)) return 0;
    const northWest = changetype<usize>(nodes.find(cellAbove)) - NODE_BYTES;
    const west = changetype<usize>(node) - NODE_BYTES;
    const southWest = changetype<usize>(nodes.find(cellBelow)) - NODE_BYTES;
    const generation = i32x4.splat(nodes.generation);
    return Around.directions(
      Neighbours.areSettled(v128.load(west, 2 * NODE_BYTES), v128.load(southWest, 2 * NODE_BYTES), generation, 0),
      Neighbours.areSettled(v128.load(southWest, NODE_BYTES), v128.load(southWest), generation, 2),
      Neighbours.areSettled(v128.load(west), v128.load(northWest), generation, 4),
      Neighbours.areSettled(v128.load(northWest, NODE_BYTES), v128.load(northWest, 2 * NODE_BYTES), generation, 6),
    );
  }

  /** Tests the two nodes of one pair. A node's cost is its first double, and its mark is its third word. */
  @inline private static areSettled(one: v128, other: v128, generation: v128, direction: i32): v128 {
    const newCosts = v128.load(NEW_COSTS + <usize>direction * sizeof<f64>());
    const areReached = i32x4.eq(i32x4.shuffle(one, other, 2, 2, 6, 6), generation);
    return v128.and(f64x2.le(f64x2.shuffle(one, other, 0, 2), newCosts), areReached);
  }
}

/**
 * Expands cells until the search ends, needs more memory, or has expanded `limit` cells since it started. Like jump
 * point search, A* and Dijkstra follow only canonical paths from a cell that is not mixed (after Sturtevant and Rabin).
 * That leaves at most three of the eight neighbours where no wall is near.
 */
export function run<Nodes>(search: GridSearch, grid: Grid, nodes: Nodes, limit: i32): Status {
  const ring = search.ring;
  const heuristic = search.heuristic;
  const method = search.method;
  const width = grid.width;
  const open = grid.open;
  // A search that follows edits treats no cell as canonical.
  const canonicalKind = search.followsEdits ? -1 : OPEN;
  const maxPushes = method == Method.JumpPoints ? MAX_JUMP_POINTS : 8;
  const room = ring.roomFor(maxPushes);
  if (DEBUG) checkRing(ring);
  while (!ring.isEmpty) {
    if (search.expanded >= limit) return Status.Paused;
    if (!ring.hasRoom(room)) return Status.NeedsHeap;
    if (!nodes.hasRoomFor(maxPushes)) return Status.NeedsNodes;
    const entry = ring.pop();
    const cell = entry.slot;
    const node = nodes.find(cell);
    const kind = <i32>open[cell];
    if (node.isClosed) continue;
    if (kind == 0) {
      // An edit has made the cell a wall since it was pushed.
      node.close();
      continue;
    }

    const y = <i32>(<u32>cell / <u32>width);
    const x = cell - y * width;
    if (method == Method.Nearest) {
      search.trackClosest(cell, x, y);
    } else if (heuristic.goals.isTarget(x, y)) {
      if (!ring.wasCheapest) {
        // Another cell of its bucket may still lead to a cheaper path, so it waits for its turn in the heap.
        ring.pushToHeap(reinterpret<f64>(entry.key), cell);
        continue;
      }
      search.expanded++;
      search.end = cell;
      return Status.Found;
    }
    const cost = node.cost;
    const arrival = Step.direction(node.link);
    node.close();
    search.expanded++;

    let moves = kind == canonicalKind ? grid.canonicalMoves(cell, arrival) : grid.onwardMoves(cell, arrival);
    // A start on a wall makes cells mixed even in a uniform search, which must not read the grid's own costs.
    const hasOneCost = kind == OPEN || search.isUniform;
    if (hasOneCost) {
      Neighbours.setCosts(Around.afterSteps(cost, f64x2.splat(search.costOf(grid, cell)), search.diagonal));
    }
    if (kind != canonicalKind) {
      const up = Around.up(width, moves);
      const down = Around.down(width, moves);
      if (!hasOneCost) Neighbours.readCosts(grid, cell, cost, search.diagonal, up, down);
      moves &= ~Neighbours.settled<Nodes>(nodes, node, cell, cell - <i32>up, cell + <i32>down);
    }
    if (method == Method.JumpPoints) {
      jump<Nodes>(search, grid, nodes, cell, x, y, cost, moves);
      continue;
    }
    const place = Place.of(x, y);
    for (; moves != 0; moves &= moves - 1) {
      const direction = ctz(moves);
      const next = cell + grid.offset(direction);
      const newCost = Neighbours.newCosts[direction];
      search.relax<Nodes>(
        nodes,
        ring,
        heuristic,
        next,
        Place.after(place, direction),
        newCost,
        Step.of(cell, direction),
      );
    }
  }
  return search.end >= 0 ? Status.Found : Status.NoPath;
}
