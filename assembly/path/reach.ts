// The kernel of `Grid.reach` and `Graph.reach`: Dijkstra's algorithm that lists the nodes it reaches, cheapest first.
// It keeps its records in a sparse table, so its time and memory follow what it reaches, and not the size of the map.

import { Graph, IS_CHAIN_NODE } from './graph/graph';
import { Grid } from './grid/grid';
import { NO_DIRECTION, Step } from './grid/moves';
import { GridSearch, Method } from './grid/query/grid-search';
import { Node, PAGE_RECORDS, SparseNodes } from './nodes';
import { Search, Status } from '../search';

/** The size of a `Reached` entry. The list needs room for as many entries as the table has records. */
export const REACHED_BYTES: i32 = 16;

/** One entry of the result list. The list has `search.expanded` entries. */
@unmanaged
class Reached {
  cost: f64;
  id: i32;
  /** The position in the list of the node's predecessor, or -1 for a source. */
  parent: i32;

  /** Closes a node, appends it to the list, and returns its position there. */
  @inline static add(search: Search, list: usize, node: Node, id: i32, cost: f64, parent: i32): i32 {
    const reached = changetype<Reached>(list + <usize>search.expanded * <usize>REACHED_BYTES);
    reached.cost = cost;
    reached.id = id;
    reached.parent = parent;
    node.close();
    return search.expanded++;
  }

  /** Records a path to a node and pushes the node, if the path is within `maxCost` and the cheapest so far. */
  @inline static relax(search: Search, nodes: SparseNodes, id: i32, cost: f64, link: i32): void {
    if (cost > search.maxCost) return;
    const node = nodes.find(id);
    if (!nodes.isReached(node)) nodes.claim(node);
    else if (cost >= node.cost) return;
    node.open(cost, link);
    search.push(cost, id);
  }
}

function addSource(search: Search, nodes: SparseNodes, id: i32, link: i32): void {
  Reached.relax(search, nodes, id, 0, link);
}

/** Precondition: `startSearch` has been called. */
export function startReachOnGrid(search: GridSearch, grid: Grid, maxCost: f64): void {
  search.start(grid, Method.Range, maxCost, false);
}

/** Adds a source for `reachOnGrid`, unless it is a wall. Precondition: the heap and the table have room. */
export function addReachCell(search: GridSearch, grid: Grid, nodes: SparseNodes, cell: i32): void {
  if (grid.open[cell] != 0) addSource(search, nodes, cell, Step.of(0, NO_DIRECTION));
}

/**
 * Lists the reachable cells of a grid. Returns Done, NeedsHeap or NeedsNodes. A node's `link` holds the list position
 * of its predecessor, where other grid searches store the predecessor's cell. Precondition: the sources have been
 * added.
 */
export function reachOnGrid(search: GridSearch, grid: Grid, nodes: SparseNodes, list: usize): Status {
  const heap = search.heap;
  while (heap.size > 0) {
    if (!search.hasRoomFor(8)) return Status.NeedsHeap;
    if (!nodes.hasRoomFor(8)) return Status.NeedsNodes;
    const cell = heap.pop().slot;
    const node = nodes.find(cell);
    if (node.isClosed) continue;
    const cost = node.cost;
    const arrival = Step.direction(node.link);
    const parent = arrival == NO_DIRECTION ? -1 : Step.cell(node.link);
    const position = Reached.add(search, list, node, cell, cost * search.unit, parent);
    for (let moves = grid.movesOnFrom(cell, arrival); moves != 0; moves &= moves - 1) {
      const direction = ctz(moves);
      const next = cell + grid.offset(direction);
      const step = search.stepLength(direction) * search.costOf(grid, next);
      Reached.relax(search, nodes, next, cost + step, Step.of(position, direction));
    }
  }
  return Status.Done;
}

/** Adds a source for `reachOnGraph`. Precondition: the heap and the table have room. */
export function addReachSource(search: Search, nodes: SparseNodes, id: i32): void {
  addSource(search, nodes, id, 0);
}

/** Whether the table has room for the heads that are in range of `tail`. Each may need a page of its own. */
function hasRoomForHeads(search: Search, graph: Graph, nodeCount: i32, nodes: SparseNodes, tail: i32): bool {
  const end = graph.firstArc[tail + 1];
  if (nodes.hasRoomFor(end - graph.firstArc[tail]) || nodes.count >= nodeCount + PAGE_RECORDS) return true;
  const cost = nodes.find(tail).cost;
  let inRange = 0;
  for (let arc = graph.firstArc[tail]; arc < end; arc++) inRange += <i32>(cost + graph.weights[arc] <= search.maxCost);
  return nodes.hasRoomFor(inRange);
}

/**
 * Lists the reachable nodes of a graph. Returns Done, NeedsHeap or NeedsNodes. A node's `link` is the list position of
 * its predecessor + 1, or 0 for a source.
 */
export function reachOnGraph(search: Search, graph: Graph, nodeCount: i32, nodes: SparseNodes, list: usize): Status {
  const heap = search.heap;
  while (heap.size > 0) {
    const tail = heap.peek().slot;
    const end = graph.firstArc[tail + 1];
    if (!search.hasRoomFor(end - graph.firstArc[tail])) return Status.NeedsHeap;
    if (!hasRoomForHeads(search, graph, nodeCount, nodes, tail)) return Status.NeedsNodes;
    heap.pop();
    const node = nodes.find(tail);
    if (node.isClosed) continue;
    const position = Reached.add(search, list, node, tail, node.cost, node.link - 1);
    for (let arc = graph.firstArc[tail]; arc < end; arc++) {
      Reached.relax(search, nodes, graph.heads[arc] & ~IS_CHAIN_NODE, node.cost + graph.weights[arc], position + 1);
    }
  }
  return Status.Done;
}
