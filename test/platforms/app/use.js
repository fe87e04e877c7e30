// Uses every entry point. Each runtime and bundler must give the same answers.

import { GroupedTopK, IndexedHeap, PriorityMap, PriorityQueue, TopK, naturalOrder, topK, topKRows } from 'keyheap';
import { AsyncPriorityMap, DelayQueue } from 'keyheap/async';
import { Graph, Grid } from 'keyheap/path';
import { SharedPriorityMap } from 'keyheap/shared';
import { TileWorld } from 'keyheap/tiles';
import { VectorMap } from 'keyheap/vectors';

const scrambled = (length) => Array.from({ length }, (_, n) => (n * 7919) % length);

const USES = {
  heap: () => [...IndexedHeap.from(scrambled(1000)).set(-1, -1).popMany(3).priorities],
  map() {
    const map = new PriorityMap(scrambled(1000).entries(), { compare: naturalOrder });
    return PriorityMap.fromJSON(JSON.parse(JSON.stringify(map)), { compare: naturalOrder }).popLast()[1];
  },
  hasHelpersWhereTheEngineDoes: () => typeof new PriorityMap().keys().take === typeof [].values().take,
  queue: () => new PriorityQueue(scrambled(1000), { order: 'max' }).top(2),
  // These three are large enough to move into Wasm, where it can start.
  largeHeap: () => [...IndexedHeap.from(scrambled(20_000)).popMany(2).priorities],
  largeMap: () => new PriorityMap(scrambled(50_000).entries(), { order: 'max' }).pop()[1],
  largeQueue: () => new PriorityQueue(scrambled(100_000), { order: 'max' }).top(2),
  scoring: () => [
    ...topK(Float32Array.from(scrambled(1000)), 2).scores,
    new TopK(1).add('a', 5).threshold,
    ...topKRows([1, 2, 4, 3], 1, { columns: 2 }).indices,
    new GroupedTopK(1).addMany(Int32Array.of(0, 0), [6, 7], String).thresholdOf(0),
  ],
  waiting() {
    const jobs = new AsyncPriorityMap();
    const taken = jobs.take();
    jobs.set('job', 1);
    return taken;
  },
  delay: () => new DelayQueue().set('soon', 2, { delay: 1 }).take(),
  grid: () => Grid.parse('...\n##.').findPath({ x: 0, y: 0 }, { x: 2, y: 1 }).cost,
  graph: () => Graph.parseDimacs('a 1 2 5\na 2 3 1').prepare().findPath(1, 3).cost,
  shared: () => new SharedPriorityMap().set('b', 'two', 2).set('a', 'one', 1).pop(),
  tiles: () =>
    new TileWorld()
      .setKinds({ x: 0, y: 0 }, { width: 3, height: 1, depth: 2 }, 1)
      .setLink({ x: 2, y: 0 }, { x: 2, y: 0, z: 1 }, 3)
      .walker({ costs: { 1: 1 }, moves: 'hex' })
      .findPath({ x: 0, y: 0 }, { x: 0, y: 0, z: 1 }).cost,
  vectors: () => new VectorMap(2).set('cats', [4, 3]).set('tax', [0, 1]).nearest([1, 0], 1),
};

/** The answer of one use, or `{ error }` with the message that it fails with. */
export async function attempt(name) {
  try {
    return await USES[name]();
  } catch (error) {
    return { error: error.message };
  }
}

export async function useEverything() {
  const answers = {};
  for (const name of Object.keys(USES)) answers[name] = await attempt(name);
  return answers;
}
