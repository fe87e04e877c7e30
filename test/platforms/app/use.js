// Uses every entry point. Each runtime and bundler must give the same answers.

import { IndexedHeap, PriorityMap, PriorityQueue, TopK, naturalOrder, topK } from 'keyheap';
import { AsyncPriorityMap, DelayQueue } from 'keyheap/async';
import { Graph, Grid } from 'keyheap/path';
import { SharedPriorityMap } from 'keyheap/shared';

export async function useEverything() {
  const scrambled = Array.from({ length: 1000 }, (_, n) => (n * 7919) % 1000);
  const waiting = new AsyncPriorityMap();
  const taken = waiting.take();
  waiting.set('job', 1);
  const map = new PriorityMap(scrambled.entries(), { compare: naturalOrder });
  const keys = map.keys();
  return {
    heap: [...IndexedHeap.from(scrambled).set(-1, -1).popMany(3).priorities],
    map: PriorityMap.fromJSON(JSON.parse(JSON.stringify(map)), { compare: naturalOrder }).popLast()[1],
    hasHelpersWhereTheEngineDoes: typeof keys.take === typeof [].values().take,
    queue: new PriorityQueue(scrambled, { order: 'max' }).top(2),
    scoring: [...topK(Float32Array.from(scrambled), 2).scores, new TopK(1).add('a', 5).threshold],
    waiting: [await taken, await new DelayQueue().set('soon', 2, { delay: 1 }).take()],
    grid: Grid.parse('...\n##.').findPath({ x: 0, y: 0 }, { x: 2, y: 1 }).cost,
    graph: Graph.parseDimacs('a 1 2 5\na 2 3 1').prepare().findPath(1, 3).cost,
    shared: new SharedPriorityMap().set('b', 'two', 2).set('a', 'one', 1).pop(),
  };
}
