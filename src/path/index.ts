/// <reference lib="es2022" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />

export { Graph } from './graph/graph.js';
export { Grid } from './grid/grid.js';
export type { GridOptions, GridPath, PathOptions, Point, Search } from './grid/options.js';
