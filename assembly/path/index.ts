// The binary behind keyheap/path. src/path/kernel.ts documents these exports.

import { Span } from '../span';
import { WINDOW, Window } from '../window';
import { Graph } from './graph/graph';
import { NO_ARC, run as runOnGraph, trace as traceArcs } from './graph/run';
import { Grid } from './grid/grid';
import { GridSearch, Link } from './grid/grid-search';
import { NO_DIRECTION } from './grid/moves';
import { run as runOnGrid } from './grid/run';
import { Measures, measure, trace } from './grid/trace';
import { DenseNodes, SparseNodes } from './nodes';
import { Search } from './search';

export { arenaStart } from '../memory';
export { nodesBytesFor } from './nodes';
export { WINDOW, WINDOW_BYTES } from '../window';

// Searches and their nodes

export function searchBytesFor(goals: i32, capacity: i32): f64 {
  return GridSearch.bytesFor(goals, capacity);
}

export function growHeap(search: Search, capacity: i32): void {
  search.heap.grow(capacity, 0);
}

export function expandedBy(search: Search): i32 {
  return search.expanded;
}

export function initDenseNodes(nodes: DenseNodes, count: i32): void {
  nodes.init(count);
}

export function renewDenseNodes(nodes: DenseNodes): void {
  nodes.renew();
}

export function initSparseNodes(nodes: SparseNodes, count: i32, smaller: SparseNodes | null): void {
  nodes.init(count);
  if (smaller) nodes.takeOver(smaller);
}

export function costTo(nodes: DenseNodes, id: i32): f64 {
  const node = nodes.at(id);
  return nodes.isReached(node) ? node.cost : Infinity;
}

export function readCosts(nodes: DenseNodes, first: i32, count: i32, unit: f64): void {
  for (let index = 0; index < count; index++) Window.as<f64>()[index] = costTo(nodes, first + index) * unit;
}

// Grids

export function gridBytesFor(width: i32, height: i32, hasCosts: bool): f64 {
  return Grid.bytesFor(width, height, hasCosts);
}

export function initGrid(grid: Grid, width: i32, height: i32, rule: i32): usize {
  grid.init(width, height, rule);
  return changetype<usize>(grid.open);
}

export function deriveGrid(grid: Grid): void {
  grid.derive();
}

export function addCosts(grid: Grid): usize {
  grid.addCosts();
  return changetype<usize>(grid.costs);
}

export function survey(grid: Grid): void {
  grid.survey();
}

export function isUniform(grid: Grid, insists: bool): bool {
  return grid.isUniform(insists);
}

export function isCluttered(grid: Grid): bool {
  return grid.isCluttered;
}

export function costOf(grid: Grid, cell: i32): f64 {
  return grid.costOf(cell);
}

export function setCost(grid: Grid, x: i32, y: i32, cost: f64): void {
  grid.setCost(x, y, cost);
}

export function areRegionsDue(grid: Grid): bool {
  return grid.regions.next == 0;
}

export function labelRegions(grid: Grid, queue: Span<i32>): void {
  grid.regions.labelAll(grid, queue);
}

export function splitOffRegion(grid: Grid, cell: i32, queue: Span<i32>): void {
  grid.regions.splitOff(grid, cell, queue);
}

export function clearGoals(search: GridSearch): void {
  search.goals.init();
}

export function addGoal(search: GridSearch, grid: Grid, cell: i32): void {
  search.goals.add(cell % grid.width, cell / grid.width);
}

export function closestInRegion(search: GridSearch, grid: Grid, cell: i32, most: f64, enough: f64, budget: f64): f64 {
  return search.goals.closestIn(grid, cell, most, enough, <i32>budget);
}

export function isSplitDue(search: GridSearch, grid: Grid, cell: i32): bool {
  return grid.regions.isSplitDue(cell, search.expanded, search.wasCut);
}

export function startOnGrid(
  search: GridSearch,
  grid: Grid,
  capacity: i32,
  method: i32,
  squaredRadius: f64,
  maxCost: f64,
): f64 {
  search.start(grid, capacity, method, squaredRadius, maxCost);
  return search.unit;
}

export function seedCell(search: GridSearch, grid: Grid, nodes: usize, isSparse: bool, cell: i32): void {
  const link = Link.of(cell, NO_DIRECTION);
  if (isSparse) search.reach(changetype<SparseNodes>(nodes), cell, cell % grid.width, cell / grid.width, 0, link);
  else search.reach(changetype<DenseNodes>(nodes), cell, cell % grid.width, cell / grid.width, 0, link);
}

export function searchGrid(search: GridSearch, grid: Grid, nodes: usize, isSparse: bool, limit: i32): i32 {
  const before = search.expanded;
  const status = isSparse
    ? runOnGrid(search, grid, changetype<SparseNodes>(nodes), limit)
    : runOnGrid(search, grid, changetype<DenseNodes>(nodes), limit);
  grid.noteExpansions(search.expanded - before);
  return status;
}

export function measurePath(search: GridSearch, grid: Grid, nodes: usize, isSparse: bool): void {
  if (isSparse) measure(search, grid, changetype<SparseNodes>(nodes), changetype<Measures>(WINDOW));
  else measure(search, grid, changetype<DenseNodes>(nodes), changetype<Measures>(WINDOW));
}

export function tracePath(
  search: GridSearch,
  grid: Grid,
  nodes: usize,
  isSparse: bool,
  points: Span<i32>,
  count: i32,
): void {
  if (isSparse) trace(search, grid, changetype<SparseNodes>(nodes), points, count);
  else trace(search, grid, changetype<DenseNodes>(nodes), points, count);
}

// Graphs

export const GRAPH_HEADER_BYTES: usize = (offsetof<Graph>() + 15) & ~15;

export function initGraph(
  graph: Graph,
  firstAt: usize,
  headsAt: usize,
  tailsAt: usize,
  weightsAt: usize,
  potentialsAt: usize,
  mostArcs: i32,
  isSymmetric: bool,
): void {
  graph.scale = 0;
  graph.firstAt = firstAt;
  graph.headsAt = headsAt;
  graph.tailsAt = tailsAt;
  graph.weightsAt = weightsAt;
  graph.potentialsAt = potentialsAt;
  graph.mostArcs = mostArcs;
  graph.isSymmetric = isSymmetric;
}

export function setScale(graph: Graph, scale: f64): void {
  graph.scale = scale;
}

/** An arc of infinite weight is closed, so even with no limit, a cost must be finite. */
// A graph search shares its block, and so its layout, with the grid searches.
export function startOnGraph(search: Search, capacity: i32, maxCost: f64): void {
  search.begin(GridSearch.heapAtFor(0), capacity, min(maxCost, f64.MAX_VALUE));
}

export function seedNode(search: Search, nodes: DenseNodes, id: i32): void {
  nodes.claim(nodes.at(id), id);
  nodes.at(id).open(0, NO_ARC);
  search.push(0, id);
}

export function searchGraph(search: Search, graph: Graph, nodes: DenseNodes, goal: i32): i32 {
  return runOnGraph(search, graph, nodes, goal);
}

export function traceRoute(graph: Graph, nodes: DenseNodes, goal: i32, arcs: Span<i32>, room: i32): i32 {
  return traceArcs(graph, nodes, goal, arcs, room);
}
