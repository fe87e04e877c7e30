import { dijkstra } from './dijkstra.js';
import { generateRoads, toAdjacency } from './support/roads.js';

const graph = toAdjacency(generateRoads(500, 1));
const start = performance.now();
const reached = dijkstra(graph, 0).filter(Number.isFinite);
console.log(
  `Reached ${reached.length} of ${graph.nodeCount} junctions in ${(performance.now() - start).toFixed(0)} ms.`,
);
