import binary from '../../build/release/path.js';
import { Runtime, type RuntimeExports } from '../runtime/runtime.js';

/** Why a search returned, as in assembly/path/search.ts. */
export const enum Status {
  Found,
  Exhausted,
  Paused,
  NeedsHeap,
  NeedsNodes,
}

/** The exports of assembly/path. `search`, `grid`, `graph`, `nodes`, `queue`, `points` and `arcs` are addresses of blocks. */
interface Kernel extends RuntimeExports {
  readonly GRAPH_HEADER_BYTES: WebAssembly.Global;

  searchBytesFor(goals: number, capacity: number): number;
  growHeap(search: number, capacity: number): void;
  expandedBy(search: number): number;
  nodesBytesFor(count: number): number;
  initDenseNodes(nodes: number, count: number): void;
  renewDenseNodes(nodes: number): void;
  /** `count` is a power of two. It takes over the records of `smaller`, unless that is 0. */
  initSparseNodes(nodes: number, count: number, smaller: number): void;
  /** Each needs dense nodes, and gives Infinity for one that was not reached. */
  costTo(nodes: number, id: number): number;
  readCosts(nodes: number, first: number, count: number, unit: number): void;

  gridBytesFor(width: number, height: number, hasCosts: number): number;
  /** Returns where to write a byte per cell, 1 if it is open, before `deriveGrid`. */
  initGrid(grid: number, width: number, height: number, rule: number): number;
  deriveGrid(grid: number): void;
  /** Returns where the costs lie. After writing there, call `survey`. */
  addCosts(grid: number): number;
  survey(grid: number): void;
  /** Whether walls are so scattered that jumps would be short. */
  isCluttered(grid: number): number;
  /** With `insists`, it may take time for each cell to be sure. */
  isUniform(grid: number, insists: number): number;
  costOf(grid: number, cell: number): number;
  /** Needs a cost that the cell does not have, and `addCosts` first for any but 1 and Infinity. */
  setCost(grid: number, x: number, y: number, cost: number): void;
  /** Whether `labelRegions` must run before `closestInRegion`. A queue has four bytes per cell. */
  areRegionsDue(grid: number): number;
  labelRegions(grid: number, queue: number): void;
  splitOffRegion(grid: number, cell: number, queue: number): void;
  clearGoals(search: number): void;
  /** In rising order. */
  addGoal(search: number, grid: number, cell: number): void;
  /** See `Goals.closestIn`. */
  closestInRegion(search: number, grid: number, cell: number, most: number, enough: number, budget: number): number;
  /** After a search from `cell` has failed: whether to call `splitOffRegion`. */
  isSplitDue(search: number, grid: number, cell: number): number;
  /** Returns the unit of the search's costs. */
  startOnGrid(
    search: number,
    grid: number,
    capacity: number,
    method: number,
    squaredRadius: number,
    maxCost: number,
  ): number;
  seedCell(search: number, grid: number, nodes: number, isSparse: number, cell: number): void;
  searchGrid(search: number, grid: number, nodes: number, isSparse: number, limit: number): Status;
  /** Writes the cost and the number of points to the window. */
  measurePath(search: number, grid: number, nodes: number, isSparse: number): void;
  tracePath(search: number, grid: number, nodes: number, isSparse: number, points: number, count: number): void;

  /** Takes the offsets of the five arrays of assembly/path/graph/graph.ts, the most arcs of one node, and a flag. */
  initGraph(graph: number, ...layout: number[]): void;
  setScale(graph: number, scale: number): void;
  startOnGraph(search: number, capacity: number, maxCost: number): void;
  seedNode(search: number, nodes: number, node: number): void;
  /** A goal of -1 is none. */
  searchGraph(search: number, graph: number, nodes: number, goal: number): Status;
  /** Writes up to `room` arcs, last first, and returns how many the path has. */
  traceRoute(graph: number, nodes: number, goal: number, arcs: number, room: number): number;
}

export const kernel = {} as Kernel;
export const runtime: Runtime<Kernel> = /* @__PURE__ */ new Runtime(kernel, binary);
