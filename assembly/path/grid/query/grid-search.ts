// Holds the state of one search on a grid: its settings, heuristic, goals and heap. search-loop.ts runs it.

import { Ring } from '../../../heap/ring';
import { PAGE_RECORDS, SparseNodes } from '../../nodes';
import { Search } from '../../../search';
import { Heuristic } from './heuristic';
import { Goals } from './goals';
import { Grid } from '../grid';
import { NO_DIRECTION, Place, Rule, Step } from '../moves';

/** The algorithm of a search. */
export const enum Method {
  AStar,
  JumpPoints,
  Dijkstra,
  /** Dijkstra's algorithm over every reachable cell. The path ends at the cell that is closest to a goal. */
  Nearest,
  /** Dijkstra's algorithm with no goal, which lists the cells in order of cost. reach.ts runs it. */
  Range,
}

/** These three give the measured time of the steps of a search with landmarks, in the unit of `Hierarchy.work`. */
const WORK_PER_EXPANSION: f64 = 400;
const WORK_PER_UNIFORM_EXPANSION: f64 = 200;
const WORK_PER_SWEPT_CELL: f64 = 150;

/**
 * √2 rounded to 36 binary places. Sums of it are exact, so equally long paths tie and A* follows just one of them. The
 * rounding error is too small to change the order of two different lengths of under 100,000 steps.
 */
const ROUNDED_SQRT2: f64 = 97184015999.0 / 68719476736.0;

/**
 * `maxCost` is multiplied by this. The same steps summed in another order differ in their last bits, and the two sums
 * must not fall on different sides of the limit.
 */
const COST_TOLERANCE: f64 = 1 + 2e-13;
/** A closed cell is reopened only if its new cost is below this share of the old one, so not for a rounding error. */
const REOPENING_FACTOR: f64 = 1 - 1e-13;
/**
 * A cost that includes the heuristic may exceed `maxCost` by this factor. The heuristic multiplies where the search
 * will add up many steps, so the two can differ by more than COST_TOLERANCE.
 */
const HEURISTIC_TOLERANCE: f64 = 1 + 1e-8;

/** Returns the highest cost that counts as within `maxCost`, in a search whose cost of 1 stands for `unit`. */
export function limitFor(maxCost: f64, unit: f64): f64 {
  return min(min(maxCost, f64.MAX_VALUE / 2) / unit, f64.MAX_VALUE / 2) * COST_TOLERANCE;
}

/** Whether a path of this cost is within `maxCost`, with the same tolerance as in a search. */
export function isWithinLimit(cost: f64, maxCost: f64): bool {
  return cost <= limitFor(maxCost, 1);
}

/**
 * A search on a grid. If all open cells cost the same, it counts each as 1, and `unit` scales the results.
 *
 * The `link` of a node is a `Step`: its parent in the search tree, and the direction of the last step. The start is its
 * own parent, with the direction NO_DIRECTION.
 */
@unmanaged
export class GridSearch extends Search {
  /** The factor that turns a cost of this search into a cost on the grid. */
  unit: f64;
  /**
   * The lengths of a straight and a diagonal step. They must stay adjacent, since `stepLength` indexes them to avoid a
   * branch. Under `Rule.Never`, `diagonal` is 2, the length of the two straight steps that replace it.
   */
  straight: f64;
  diagonal: f64;
  /** For `Method.Nearest`, the squared distance from the best cell so far, `end`, to the goal nearest to it. */
  closest: f64;
  /** The number of steps that the sweeps of a jump point search have made. It counts towards `work`. */
  sweptCells: u32;
  /** How often a closed cell has been opened again, since the start or the last `estimateAgain`. */
  reopenings: i32;
  method: Method;
  /** The offset of the heuristic from the start of this object, in bytes. `Method.Range` has none. */
  heuristicAt: usize;
  /** Whether all open cells have the base cost, and will keep it. */
  isUniform: bool;
  /**
   * Whether the grid may be edited while the search runs. It then tries every move, since the canonical path that would
   * stand in for another may be walled off later.
   */
  followsEdits: bool;
  usesHeuristic: bool;
  hasMaxCost: bool;

  @inline get heuristic(): Heuristic {
    return changetype<Heuristic>(changetype<usize>(this) + this.heuristicAt);
  }

  @inline get goals(): Goals {
    return this.heuristic.goals;
  }

  /** An estimate of the time spent so far, in the unit of `Hierarchy.work`. */
  @inline get work(): f64 {
    const perExpansion = this.isUniform ? WORK_PER_UNIFORM_EXPANSION : WORK_PER_EXPANSION;
    return perExpansion * this.expanded + WORK_PER_SWEPT_CELL * this.sweptCells;
  }

  /** Starts a search with an empty heap and ring. Precondition: `begin` has been called before. */
  start(grid: Grid, method: Method, maxCost: f64, followsEdits: bool): void {
    const hasOneCost = grid.irregularCells == 0;
    const usesHeuristic = method == Method.AStar || method == Method.JumpPoints;
    this.isUniform = hasOneCost && !followsEdits;
    this.followsEdits = followsEdits;
    this.method = method;
    this.sweptCells = this.reopenings = 0;
    this.straight = 1;
    this.unit = this.isUniform ? grid.baseCost : 1;
    this.diagonal = grid.rule == Rule.Never ? 2 : usesHeuristic && maxCost == Infinity ? ROUNDED_SQRT2 : Math.SQRT2;
    this.hasMaxCost = maxCost < Infinity;
    this.usesHeuristic = usesHeuristic;
    this.closest = Infinity;
    this.begin(this.heapAt, this.heap.capacity, limitFor(maxCost, this.unit));
    // Buckets gain nothing for a search with a heuristic on ground of one cost, where most pushes tie.
    const usesBuckets = method == Method.Dijkstra || (usesHeuristic && !hasOneCost);
    this.ring.init(usesBuckets ? grid.bucketWidth / this.unit : Infinity);
  }

  /** Returns the cost of a straight step into `cell`, in the unit of this search. */
  @inline costOf(grid: Grid, cell: i32): f64 {
    return this.isUniform ? 1 : grid.entryCost(cell);
  }

  @inline stepLength(direction: i32): f64 {
    return load<f64>(
      changetype<usize>(this) + <usize>(direction & 1) * sizeof<f64>(),
      offsetof<GridSearch>('straight'),
    );
  }

  /** Forgets the nodes of any earlier search, and adds the start at cost 0. */
  seedAlone<Nodes>(nodes: Nodes, cell: i32): void {
    nodes.reset();
    const node = nodes.find(cell);
    nodes.claim(node);
    node.open(0, Step.of(cell, NO_DIRECTION));
    this.ring.pushToHeap(0, cell);
  }

  /**
   * Records a path to a cell and pushes the cell, if that path is the cheapest so far and may stay within `maxCost`. A
   * closed cell can be reopened, since the heuristic is not consistent: it may fall by more than a cheap step costs.
   * `ring` and `heuristic` are those of this search, which a loop looks up only once. Precondition: the ring and `nodes`
   * have room for one more.
   */
  @inline relax<Nodes>(
    nodes: Nodes,
    ring: Ring,
    heuristic: Heuristic,
    cell: i32,
    place: v128,
    cost: f64,
    link: i32,
  ): void {
    const node = nodes.find(cell);
    // The processor cannot predict whether the cell is reached, so `&` is used, since `&&` would branch on that.
    const isReached = <i32>nodes.isReached(node);
    if (isReached & (<i32>(cost >= node.cost))) return;
    if (isReached & (<i32>node.isClosed)) {
      if (cost >= node.cost * REOPENING_FACTOR) return;
      this.reopenings++;
    }
    const total = this.usesHeuristic ? cost + heuristic.at(cell, place) : cost;
    if (total > this.maxCost && (cost > this.maxCost || total > this.maxCost * HEURISTIC_TOLERANCE)) {
      this.hitMaxCost = true;
      return;
    }
    nodes.claim(node);
    node.open(cost, link);
    ring.push(total, cell);
  }

  /**
   * Queues every open cell anew, by the bounds of the grid as it is now. Once edits have made cells cheaper, the
   * earlier estimates are too high, and the cells that they hold back would later improve the same area again and
   * again.
   */
  estimateAgain(grid: Grid, nodes: SparseNodes): void {
    this.reopenings = 0;
    this.heuristic.readBounds(grid, this.unit);
    this.heap.reset();
    this.ring.init(grid.bucketWidth / this.unit);
    for (let slot = 0; slot < nodes.slots; slot++) {
      const lastId = nodes.slot(slot).lastId;
      for (let cell = lastId; lastId != 0 && cell > lastId - PAGE_RECORDS; cell--) {
        const node = nodes.find(cell);
        if (!nodes.isReached(node) || node.isClosed) continue;
        const total = node.cost + this.heuristic.at(cell, Place.of(cell % grid.width, cell / grid.width));
        this.ring.pushToHeap(min(total, f64.MAX_VALUE), cell);
      }
    }
  }

  /**
   * For `Method.Nearest`, makes `cell` the end of the path if it is closer to a goal than any before it. Cells are
   * expanded in order of cost, so of equally close cells the cheapest is kept.
   */
  trackClosest(cell: i32, x: i32, y: i32): void {
    const squaredDistance = this.goals.squaredDistance(x, y, this.closest, 0);
    if (squaredDistance >= this.closest) return;
    this.closest = squaredDistance;
    this.end = cell;
  }
}
