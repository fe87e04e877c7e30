// Dijkstra's algorithm and A* on a graph, and the tracing of the path that they find.

import { DenseNodes } from '../nodes';
import { Search, Status } from '../../search';
import { Span } from '../../span';
import { Graph, IS_CHAIN_NODE } from './graph';

/** The `link` of a source. The `link` of any other node is the arc by which it was reached. */
export const NO_ARC: i32 = i32.MAX_VALUE;

/** Passed as the goal, this makes a search visit every node that it can reach. */
export const NO_GOAL: i32 = -1;
/** Passed as the goal, this makes a search stop at any node that is marked in `GraphColumn.Goals`. */
export const MARKED_GOALS: i32 = -2;

/** A* may reopen this many nodes, and one more for every so many that it expands. */
const FEW_REOPENED: i32 = 32;
const EXPANDED_PER_REOPENED: i32 = 16;

/** Parts of the search loop. They are static methods because `@inline` on a function is not valid TypeScript. */
class SearchStep {
  @inline static isGoal(graph: Graph, node: i32, goal: i32): bool {
    return node == goal || (goal == MARKED_GOALS && graph.goals[node] != 0);
  }

  /**
   * Relaxes an arc that leaves `tail`, whose cost is `cost`. While the arc leads to a chain node, it goes on with that
   * node's other arc: a path can leave such a node by only one arc, so the node need not enter the heap. A chain is
   * walked at most once from each end.
   */
  @inline static relaxChain(
    search: Search,
    graph: Graph,
    nodes: DenseNodes,
    goal: i32,
    isGuided: bool,
    tail: i32,
    arc: i32,
    cost: f64,
  ): void {
    while (true) {
      const head = graph.heads[arc] & ~IS_CHAIN_NODE;
      const node = nodes.at(head);
      cost += graph.weights[arc];
      if (cost > search.maxCost || (nodes.isReached(node) && cost >= node.cost)) return;
      if (isGuided) search.reopened += <i32>(nodes.isReached(node) && node.isClosed);
      nodes.claim(node);
      node.open(cost, arc);
      if ((graph.heads[arc] & IS_CHAIN_NODE) == 0 || SearchStep.isGoal(graph, head, goal)) {
        search.push(isGuided ? cost + graph.estimate(head, goal) : cost, head);
        return;
      }
      const end = graph.firstArc[head + 1];
      arc = graph.firstArc[head];
      // This skips the arc that leads back to `tail`. `Heads` is padded, so the read is safe for a node with no arcs.
      arc += <i32>((graph.heads[arc] & ~IS_CHAIN_NODE) == tail);
      if (arc >= end) return;
      tail = head;
    }
  }
}

/**
 * Runs Dijkstra's algorithm, or A* if `mayEstimate` is set and there are potentials and a single goal. `goal` is a
 * node, `NO_GOAL` or `MARKED_GOALS`. Returns Found, NoPath, NeedsHeap, or Paused once `search.expanded` reaches
 * `limit`.
 *
 * Because estimates are rounded, A* may find a cheaper path to a node that it has expanded. It then expands it again.
 * Where the estimates dwarf the weights, that could take exponential time, so it gives up early with OverBudget.
 */
export function searchGraph(
  search: Search,
  graph: Graph,
  nodes: DenseNodes,
  goal: i32,
  mayEstimate: bool,
  limit: i32,
): Status {
  const isGuided = mayEstimate && goal >= 0 && graph.scale > 0;
  const heap = search.heap;
  while (heap.size > 0) {
    if (search.expanded++ >= limit) return Status.Paused;
    if (search.reopened > FEW_REOPENED + search.expanded / EXPANDED_PER_REOPENED) return Status.OverBudget;
    if (!search.hasRoomFor(graph.maxDegree)) return Status.NeedsHeap;
    const tail = heap.pop().slot;
    const node = nodes.at(tail);
    if (SearchStep.isGoal(graph, tail, goal)) {
      search.end = tail;
      return Status.Found;
    }
    if (node.isClosed) continue;
    node.close();
    const cost = node.cost;
    for (let arc = graph.firstArc[tail], end = graph.firstArc[tail + 1]; arc < end; arc++) {
      SearchStep.relaxChain(search, graph, nodes, goal, isGuided, tail, arc, cost);
    }
  }
  return Status.NoPath;
}

/** Returns the number of arcs on the path to `node`, and writes up to `capacity` of them to `arcs`, last arc first. */
export function traceGraphPath(graph: Graph, nodes: DenseNodes, node: i32, arcs: Span<i32>, capacity: i32): i32 {
  let count = 0;
  for (let arc: i32; (arc = nodes.at(node).link) != NO_ARC; node = graph.tails[arc], count++) {
    if (count < capacity) arcs[count] = arc;
  }
  return count;
}
