// Orders nodes by nested dissection (George). It finds a small separator, which is a set of nodes whose removal
// disconnects the graph, and gives it the highest ranks. It then does the same for each connected subgraph that is
// left.
//
// To find separators, it sorts the nodes of a subgraph into levels: the rows or columns of a grid, or layers by the
// difference of the breadth-first distances from two nodes that lie far apart. Edges join only equal or adjacent
// levels, so every inner level is a separator. A maximum flow between a low and a high level may find a smaller one.
//
// A node has three numbers here. In the loops, `node` is its number in the current subgraph, counted from 0. The column
// `Nodes`, from position `start` on, maps that to its number among the nodes that the minimum degree step has left. The
// rest of `topology.order` maps that number to the node itself. A later position in `Nodes` means a higher rank.

import { Status } from '../../search';
import { findMaxFlow } from './flow';
import { DissectionColumn, Subgraph } from './subgraph';
import { Topology } from './topology';

/** A subgraph of at most this many nodes is not dissected, and keeps the order that it has. */
const LEAF_SIZE: i32 = 3;
/**
 * A subgraph with fewer nodes is cut along a level, since a flow would gain less than it costs. The first limit is for
 * graphs and the second for grids. Both were chosen by benchmark.
 */
const MIN_SIZE_FOR_FLOW: i32 = 48;
const MIN_GRID_SIZE_FOR_FLOW: i32 = 400;
/** A separator is unbalanced if one of the two parts that it leaves has less than this share of the nodes. */
const MIN_BALANCE: f64 = 0.1;
/** This is added to the sparsity of an unbalanced separator, so that any balanced one is better. */
const IMBALANCE_PENALTY: f64 = 10;
/**
 * The sources of a flow are the lowest levels, and its sinks the highest, each up to this share of the nodes. This
 * value was chosen by benchmark.
 */
const TERMINAL_SHARE: f64 = 0.33;
/**
 * A flow seldom finds a separator that is smaller than the smallest level between its sources and sinks by more than
 * this factor. The flow is skipped if even that gain would leave the separator too large.
 */
const MAX_GAIN_BY_FLOW: i32 = 4;
/**
 * A flow stops once its separator cannot get below this share of the best sparsity so far. This value was chosen by
 * benchmark.
 */
const SPARSITY_TO_BEAT: f64 = 0.85;
/** A hub has this many times the mean degree of its subgraph, and an edge for at least one in so many of its nodes. */
const HUB_FACTOR: i32 = 8;
const MAX_NODES_PER_HUB_EDGE: i32 = 64;
/** The work budget (see `Subgraph.stepsLeft`) has this many steps for each node and each adjacency list entry. */
const STEPS_PER_ELEMENT: f64 = 2000;

/** The state of a nested dissection, which can be paused and continued. It extends the subgraph that it is cutting. */
@unmanaged
export class Dissection extends Subgraph {
  /**
   * The sparsity of the best separator so far: its size, divided by the product of the sizes of the two parts that it
   * leaves. Lower is better.
   */
  sparsity: f64;
  /** The number of nodes in the best separator so far. */
  separatorSize: i32;
  /** The dissection gives up at a larger separator, which would make the hierarchy too slow or too large. */
  maxSeparatorSize: i32;
  /** The number of subgraphs on the `Pending` stack. */
  pendingCount: i32;
  /** The number of nodes that have their final rank. */
  ranked: i32;

  layOut(topology: Topology): void {
    this.clearLayout<Dissection>();
    for (let column = DissectionColumn.Nodes; column <= DissectionColumn.First; column++) {
      this.add<i32>(column, topology.remaining + 1);
    }
    this.add<i32>(DissectionColumn.Neighbours, topology.first[topology.remaining] + 1);
  }

  /** Starts a dissection, with each connected component as a pending subgraph. */
  begin(topology: Topology, maxSeparatorSize: i32): void {
    const count = topology.remaining;
    this.maxSeparatorSize = maxSeparatorSize;
    this.stepsLeft = STEPS_PER_ELEMENT * (<f64>count + <f64>topology.first[count] + 1);
    this.pendingCount = this.ranked = 0;
    for (let node = 0; node < count; node++) {
      this.ints(DissectionColumn.Nodes)[node] = node;
      this.ints(DissectionColumn.Positions)[node] = node;
    }
    this.load(topology, 0, count);
    this.ints(DissectionColumn.InSeparator).zero(count);
    this.split();
  }

  /**
   * Cuts subgraphs until `limit` nodes are ranked, and then returns Paused. Once all are ranked, it writes their order
   * to the topology and returns Done. It returns OverBudget if a separator is too large or the steps run out.
   */
  run(topology: Topology, limit: i32): Status {
    const pending = this.ints(DissectionColumn.Pending);
    while (this.pendingCount > 0) {
      if (this.ranked >= limit) return Status.Paused;
      this.pendingCount--;
      this.load(topology, pending[2 * this.pendingCount], pending[2 * this.pendingCount + 1]);
      this.findSeparator(topology);
      // A subgraph that has only unbalanced separators is so densely connected that most of its nodes will end up in
      // separators.
      const expectedSize = this.sparsity >= IMBALANCE_PENALTY ? this.size : this.separatorSize;
      if (expectedSize > this.maxSeparatorSize || this.stepsLeft <= 0) return Status.OverBudget;
      this.split();
    }
    assert(this.ranked == topology.remaining, 'every node is ranked');
    const order = topology.order.from(topology.eliminated);
    const nodes = this.ints(DissectionColumn.Nodes);
    for (let position = 0; position < this.ranked; position++) nodes[position] = order[nodes[position]];
    order.copy(nodes, this.ranked);
    return Status.Done;
  }

  /**
   * Tries a few ways to assign levels, and marks the best separator in `InSeparator`. If there is none, as in a clique,
   * the whole subgraph counts as the separator.
   */
  private findSeparator(topology: Topology): void {
    const isGrid = topology.width > 0;
    if (!isGrid && this.takeHubs()) return;
    const usesFlow = this.size >= (isGrid ? MIN_GRID_SIZE_FOR_FLOW : MIN_SIZE_FOR_FLOW);
    this.sparsity = Infinity;
    this.separatorSize = this.size;
    for (let node = 0; node < this.size; node++) this.ints(DissectionColumn.InSeparator)[node] = 1;
    if (isGrid) {
      this.tryLevels(this.levelByCoordinate(topology, false), usesFlow);
      this.tryLevels(this.levelByCoordinate(topology, true), usesFlow);
      if (!usesFlow && this.sparsity < Infinity) return;
    }
    // `split` left the nodes in breadth-first order, so the last is the farthest from the first.
    this.tryLevels(this.levelByDistance(this.size - 1), usesFlow);
    if (usesFlow && !isGrid) this.tryLevels(this.levelByDistance(this.nodeFarFromBothEnds()), true);
  }

  /**
   * Makes the hubs the separator, and returns whether there are any. A hub puts most nodes within two steps of each
   * other, so levels would show nothing of how the rest is connected.
   */
  private takeHubs(): bool {
    const first = this.first;
    const minDegree = max(HUB_FACTOR * (first[this.size] / this.size + 1), this.size / MAX_NODES_PER_HUB_EDGE);
    this.sparsity = 0;
    this.separatorSize = 0;
    for (let node = 0; node < this.size; node++) {
      const isHub = <i32>(first[node + 1] - first[node] > minDegree);
      this.ints(DissectionColumn.InSeparator)[node] = isHub;
      this.separatorSize += isHub;
    }
    return this.separatorSize > 0;
  }

  /**
   * Uses the columns or the rows of a grid as the levels, and returns their number. Precondition: the topology numbers
   * each node as the grid numbers its cell.
   */
  private levelByCoordinate(topology: Topology, isByRow: bool): i32 {
    const cells = topology.order.from(topology.eliminated);
    const nodes = this.ints(DissectionColumn.Nodes).from(this.start);
    const levels = this.ints(DissectionColumn.Levels);
    const width = <u32>topology.width;
    for (let node = 0; node < this.size; node++) {
      const cell = <u32>cells[nodes[node]];
      levels[node] = isByRow ? cell / width : cell % width;
    }
    return this.countLevels();
  }

  /**
   * Assigns levels between two ends: `source`, and the node that is farthest from it. The level of a node is half the
   * difference of its distances to the two. Returns the number of levels.
   */
  private levelByDistance(source: i32): i32 {
    const levels = this.ints(DissectionColumn.Levels);
    const distances = this.ints(DissectionColumn.Distances);
    const opposite = this.computeDistances(source);
    levels.copy(distances, this.size);
    this.computeDistances(opposite);
    for (let node = 0; node < this.size; node++) levels[node] = (levels[node] - distances[node]) >> 1;
    return this.countLevels();
  }

  /**
   * Returns a node that is about as far as possible from the nearer of the two ends that `levelByDistance` has just
   * used. Levels from that node run across the previous ones. Precondition: the source of that call was the last node.
   */
  private nodeFarFromBothEnds(): i32 {
    const levels = this.ints(DissectionColumn.Levels);
    const distances = this.ints(DissectionColumn.Distances);
    // The distances are those from the opposite end, and the middle level lies halfway between the ends. A node below
    // that level is nearer to the source, by about 2 for each level.
    const middle = distances[this.size - 1] >> 1;
    let chosen = 0;
    for (let node = 0, farthest = -1; node < this.size; node++) {
      const distance = distances[node] + 2 * min(levels[node] - middle, 0);
      if (distance <= farthest) continue;
      farthest = distance;
      chosen = node;
    }
    return chosen;
  }

  /** Shifts the levels to start at 0, counts the nodes of each, and returns the number of levels. */
  private countLevels(): i32 {
    const levels = this.ints(DissectionColumn.Levels);
    const sizes = this.ints(DissectionColumn.LevelSizes);
    let lowest = levels[0];
    let highest = lowest;
    for (let node = 1; node < this.size; node++) {
      lowest = min(lowest, levels[node]);
      highest = max(highest, levels[node]);
    }
    assert(highest - lowest < this.size, 'a connected subgraph skips no level');
    sizes.zero(highest - lowest + 1);
    for (let node = 0; node < this.size; node++) {
      const level = levels.increase(node, -lowest);
      sizes.increase(level, 1);
    }
    return highest - lowest + 1;
  }

  /**
   * Rates a separator of `size` nodes that leaves `below` nodes in one part. If it is the best so far, this records its
   * sparsity and size and returns true, and the caller must then mark its nodes.
   */
  private recordIfBest(size: i32, below: i32): bool {
    const above = this.size - size - below;
    const isUnbalanced = <f64>min(below, above) < MIN_BALANCE * this.size;
    const sparsity = <f64>size / (<f64>below * <f64>above) + (isUnbalanced ? IMBALANCE_PENALTY : 0);
    if (sparsity >= this.sparsity) return false;
    this.sparsity = sparsity;
    this.separatorSize = size;
    return true;
  }

  /** Tries each level but the first and the last as a separator. If `usesFlow`, it then tries a minimum cut as well. */
  private tryLevels(levelCount: i32, usesFlow: bool): void {
    const levels = this.ints(DissectionColumn.Levels);
    const sizes = this.ints(DissectionColumn.LevelSizes);
    const inSeparator = this.ints(DissectionColumn.InSeparator);
    const terminalSize = <i32>(TERMINAL_SHARE * this.size);
    let best = -1;
    let low = 0;
    let high = levelCount - 1;
    for (let level = 1, below = sizes[0]; level < levelCount - 1; below += sizes[level++]) {
      if (this.recordIfBest(sizes[level], below)) best = level;
      if (below + sizes[level] <= terminalSize) low = level;
      if (this.size - below <= terminalSize) high = min(high, level);
    }
    if (best >= 0) for (let node = 0; node < this.size; node++) inSeparator[node] = <i32>(levels[node] == best);
    if (!usesFlow || high - low < 2) return;
    let narrowest = this.size;
    for (let level = low + 1; level < high; level++) narrowest = min(narrowest, sizes[level]);
    if (narrowest / MAX_GAIN_BY_FLOW <= this.maxSeparatorSize) this.tryFlow(low, high);
  }

  /** Tries a minimum vertex cut between the levels `low` and `high` as the separator. */
  private tryFlow(low: i32, high: i32): void {
    // Each path of the flow adds a node to the cut. A cut of this many nodes would gain little even if it split the
    // subgraph in halves, and the last paths take the longest to find.
    const pathLimit = (SPARSITY_TO_BEAT * this.sparsity * this.size * this.size) / 4;
    const phase = findMaxFlow(this, low, high, min(pathLimit, <f64>this.maxSeparatorSize + 1));
    // The result is 0 if the flow gave up. Otherwise it numbers the last search, which found no further path. The nodes
    // that this search entered and exited lie below the cut, and those that it only entered are the cut.
    if (phase == 0) return;
    const levels = this.ints(DissectionColumn.Levels);
    const entered = this.ints(DissectionColumn.EnteredPhase);
    const exited = this.ints(DissectionColumn.ExitedPhase);
    let size = 0;
    let below = 0;
    for (let node = 0; node < this.size; node++) {
      if (levels[node] <= low || exited[node] == phase) below++;
      else if (entered[node] == phase) size++;
    }
    if (!this.recordIfBest(size, below)) return;
    const inSeparator = this.ints(DissectionColumn.InSeparator);
    for (let node = 0; node < this.size; node++) {
      inSeparator[node] = <i32>(entered[node] == phase && exited[node] != phase);
    }
  }

  /**
   * Reorders the subgraph's nodes: first each connected component that the separator leaves, and then the separator.
   * Components that are larger than `LEAF_SIZE` become pending.
   */
  private split(): void {
    const inSeparator = this.ints(DissectionColumn.InSeparator);
    const distances = this.ints(DissectionColumn.Distances);
    const queue = this.ints(DissectionColumn.Queue);
    const nodes = this.ints(DissectionColumn.Nodes).from(this.start);
    // Separator nodes get the distance 0, so that the searches treat them as visited. All others get -1.
    for (let node = 0; node < this.size; node++) distances[node] = inSeparator[node] - 1;
    let length = 0;
    this.ranked += this.size;
    for (let node = 0; node < this.size; node++) {
      if (distances[node] >= 0) continue;
      const start = length;
      length = this.breadthFirstSearch(node, start);
      if (length - start > LEAF_SIZE) this.pushPending(this.start + start, this.start + length);
    }
    for (let node = 0; node < this.size; node++) if (inSeparator[node] != 0) queue[length++] = node;
    for (let index = 0; index < length; index++) queue[index] = nodes[queue[index]];
    nodes.copy(queue, length);
    for (let index = 0; index < length; index++) {
      this.ints(DissectionColumn.Positions)[nodes[index]] = this.start + index;
    }
  }

  /** Pushes a range of `Nodes` as a subgraph that is still to be cut. Its nodes no longer count as ranked. */
  private pushPending(start: i32, end: i32): void {
    this.ints(DissectionColumn.Pending)[2 * this.pendingCount] = start;
    this.ints(DissectionColumn.Pending)[2 * this.pendingCount + 1] = end;
    this.pendingCount++;
    this.ranked -= end - start;
  }
}
