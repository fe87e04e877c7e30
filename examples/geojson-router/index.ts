// A router for roads that come as GeoJSON. This folder needs only keyheap and flatbush, so you can copy it whole.

export type { Position } from './geometry.js';
export { unknownOneWays } from './one-way.js';
export { parseRoads, readRoads, type Road } from './read.js';
export { Router, type Route, type RouterOptions } from './router.js';
export { isTunnel } from './tags.js';
