// The functions that JavaScript calls to set up a graph, to search it and to read the results.

import { WINDOW, Window } from '../../window';
import { DenseNodes } from '../nodes';
import { Search } from '../../search';
import { NO_ARC } from './dijkstra';
import { Graph, GraphColumn } from './graph';

export { searchGraph, traceGraphPath } from './dijkstra';

/** The size of a graph that has no potentials. The block grows when they are added. */
export function graphBytesFor(nodeCount: i32, arcCount: i32): f64 {
  changetype<Graph>(WINDOW).layOut(nodeCount, arcCount);
  return changetype<Graph>(WINDOW).bytes;
}

/** Lays out a graph. JavaScript then fills in the columns that describe its arcs. */
export function initGraph(graph: Graph, nodeCount: i32, arcCount: i32, maxDegree: i32, isSymmetric: bool): void {
  graph.layOut(nodeCount, arcCount);
  graph.goals.zero(nodeCount);
  graph.scale = 0;
  graph.maxDegree = maxDegree;
  graph.isSymmetric = isSymmetric;
}

/** Returns the address of a column. */
export function graphColumnOf(graph: Graph, column: GraphColumn): usize {
  return changetype<usize>(graph.column<u8>(column));
}

export function setPotentialScale(graph: Graph, scale: f64): void {
  graph.scale = scale;
}

/** Adds a source, at cost 0, to a search that has just been started. Precondition: the heap has room. */
export function addGraphSource(search: Search, nodes: DenseNodes, id: i32): void {
  nodes.claim(nodes.at(id));
  nodes.at(id).open(0, NO_ARC);
  search.push(0, id);
}

/** Returns the goal at which a search has stopped with `Status.Found`. */
export function foundGoalOf(search: Search): i32 {
  return search.end;
}

/** Unmarks the goal that a search has found and pushes it again, so that the search can go on to the other goals. */
export function continuePastGoal(search: Search, graph: Graph, nodes: DenseNodes): void {
  graph.goals[search.end] = 0;
  search.push(nodes.at(search.end).cost, search.end);
}

/**
 * Writes to the transfer window the arc by which the last search reached each of `count` nodes from `first` on. It
 * writes -1 for a source, and for a node that was not reached.
 */
export function readParentArcs(nodes: DenseNodes, first: i32, count: i32): void {
  for (let index = 0; index < count; index++) {
    const node = nodes.at(first + index);
    Window.as<i32>()[index] = nodes.isReached(node) && node.link != NO_ARC ? node.link : -1;
  }
}
