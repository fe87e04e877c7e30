/**
 * This entry point finds cheapest paths on grids, on graphs, and among states that the caller defines.
 *
 * @module keyheap/path
 */

export type { EdgeLists } from './graph/edges.js';
export { Graph } from './graph/graph.js';
export type {
  GraphDistanceOptions,
  GraphPath,
  GraphPathOptions,
  GraphReach,
  GraphReachOptions,
  GraphTree,
} from './graph/types.js';
export { Grid } from './grid/grid.js';
export type { Point } from './grid/points.js';
export type {
  Agent,
  FlowField,
  FlowFieldOptions,
  GridCellOptions,
  GridCostsOptions,
  GridDistancesOptions,
  GridOptions,
  GridPath,
  GridPrepareOptions,
  GridReach,
  GridReachOptions,
  GridSearchOptions,
  LiveFlowField,
  LiveFlowFieldOptions,
  PathOptions,
  Search,
} from './grid/types.js';
export type { Preparation, Preparing } from './preparing.js';
export { search, startSearch } from './search.js';
export type { Problem, Solution, StateSearch } from './search/problem.js';
