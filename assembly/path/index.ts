// The entry point of the Wasm binary behind keyheap/path, with the exports that grids and graphs share.

import { Heap } from '../heap/heap';
import { RING_BYTES } from '../heap/ring';
import { Window } from '../window';
import { QUERY_BYTES } from './grid/query/query';
import { DenseNodes, SparseNodes } from './nodes';
import { Search } from '../search';

export { arenaStart } from '../memory';
export { WINDOW, WINDOW_BYTES } from '../window';
export * from './graph/exports';
export * from './grid/exports';
export * from './grid/field/exports';
export * from './grid/query/exports';
export * from './hierarchy/exports';
export * from './ordering/exports';
export { addReachCell, addReachSource, reachOnGraph, reachOnGrid, startReachOnGrid } from './reach';

/** Every kind of search has room for the largest header, and for a ring. */
const LEAST_HEAP_AT: usize = QUERY_BYTES + RING_BYTES;

/** The size of a search whose heap has this capacity. `extraBytes` is 0, or a result of `queryBytesFor`. */
export function searchBytesFor(extraBytes: f64, capacity: i32): f64 {
  return <f64>LEAST_HEAP_AT + extraBytes + <f64>Heap.bytesFor(capacity, 0);
}

/** Raises the capacity of a search's heap. Precondition: the block has been resized to hold it. */
export function growHeap(search: Search, capacity: i32): void {
  search.heap.grow(capacity, 0);
}

export function expandedBy(search: Search): i32 {
  return search.expanded;
}

export function denseNodesBytesFor(count: i32): f64 {
  return DenseNodes.bytesFor(count);
}

export function initDenseNodes(nodes: DenseNodes, count: i32): void {
  nodes.init(count);
}

export function resetDenseNodes(nodes: DenseNodes): void {
  nodes.reset();
}

export function sparseNodesBytesFor(count: i32): f64 {
  return SparseNodes.bytesFor(count);
}

export function initSparseNodes(nodes: SparseNodes, count: i32): void {
  nodes.init(count);
}

export function growSparseNodes(nodes: SparseNodes): void {
  nodes.grow();
}

/** Returns the cost that the last search found for a node, or Infinity if it did not reach the node. */
export function costTo(nodes: DenseNodes, id: i32): f64 {
  const node = nodes.at(id);
  return nodes.isReached(node) ? node.cost : Infinity;
}

/** Writes the costs of `count` nodes from `first` on to the transfer window. */
export function readCosts(nodes: DenseNodes, first: i32, count: i32): void {
  for (let index = 0; index < count; index++) Window.as<f64>()[index] = costTo(nodes, first + index);
}

/**
 * Starts a search in a block of `searchBytesFor(extraBytes, capacity)` bytes. `maxCost` is capped at the largest finite
 * number, because an infinite cost means that there is no path.
 */
export function startSearch(search: Search, extraBytes: usize, capacity: i32, maxCost: f64): void {
  search.begin(LEAST_HEAP_AT + extraBytes, capacity, min(maxCost, f64.MAX_VALUE));
}
