// A* on a road network, as a user would write it for speed: on typed arrays, over flatqueue, with nothing to clear.

import FlatQueue from 'flatqueue';
import { toAdjacency } from '../../workloads/roads.js';
import type { RoadMap } from '../inputs/cities.js';
import type { RouteCost } from './ngraph.js';

/** Its estimate is the straight-line distance, from coordinates that `Graph` is not given. */
export function roadAStar(roads: RoadMap): RouteCost {
  const { nodeCount, first, target, weight } = toAdjacency(roads);
  const { coordinates } = roads;
  const costs = new Float64Array(nodeCount);
  const parents = new Int32Array(nodeCount);
  /** A node's stamp is `generation` once it is reached, and one more once it is expanded. */
  const stamps = new Int32Array(nodeCount);
  const open = new FlatQueue<number>(target.length, Float64Array, Int32Array);
  let searches = 0;
  return (start, goal) => {
    const generation = 2 * ++searches;
    const [goalX, goalY] = [coordinates[2 * goal], coordinates[2 * goal + 1]];
    costs[start] = 0;
    open.clear();
    open.push(start, 0);
    while (open.length > 0) {
      const node = open.pop()! | 0;
      if (node === goal) return costs[goal];
      if (stamps[node] > generation) continue;
      stamps[node] = generation + 1;
      for (let arc = first[node], end = first[node + 1]; arc < end; arc++) {
        const next = target[arc];
        const cost = costs[node] + weight[arc];
        if (stamps[next] >= generation && cost >= costs[next]) continue;
        stamps[next] = generation;
        costs[next] = cost;
        parents[next] = node;
        const dx = coordinates[2 * next] - goalX;
        const dy = coordinates[2 * next + 1] - goalY;
        open.push(next, cost + Math.sqrt(dx * dx + dy * dy));
      }
    }
    return 0;
  };
}
