// Every public call refuses an unknown option, a detached array, an Arrow Vector and an impossible length in the same
// way.

import { vectorFromArray } from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { AsyncPriorityMap, DelayQueue } from '../src/async/index.js';
import { serveShards, topKAcross } from '../src/bullmq/index.js';
import { GroupedTopK, IndexedHeap, PriorityMap, PriorityQueue, TopK, topK, topKBy, topKRows } from '../src/index.js';
import { Graph, Grid, search, startSearch } from '../src/path/index.js';
import { SharedPriorityMap } from '../src/shared/index.js';
import { TileWorld, walkingMoves } from '../src/tiles/index.js';
import { VectorMap } from '../src/vectors/index.js';

const origin = { x: 0, y: 0 };
const edges = { from: [0], to: [0], weight: [1] };
const grid = () => new Grid(1, 1);
const graph = () => Graph.fromEdges(edges);
const rules = { costs: { 1: 1 }, moves: 'hex' };
const walker = () => new TileWorld().walker(rules);
const one = () => 1;

const WITH_OPTIONS = [
  (options) => new PriorityMap(options),
  (options) => new PriorityMap([], options),
  (options) => PriorityMap.fromJSON(new PriorityMap().toJSON(), options),
  (options) => new PriorityQueue(options),
  (options) => PriorityQueue.fromJSON(new PriorityQueue().toJSON(), options),
  (options) => new IndexedHeap(options),
  (options) => IndexedHeap.from([], options),
  (options) => topK([], 1, options),
  (options) => topKBy([], 1, one, options),
  (options) => topKRows([], 1, { columns: 1, ...options }),
  (options) => new TopK(1, options),
  (options) => new GroupedTopK(1, options),
  (options) => new AsyncPriorityMap(options),
  (options) => AsyncPriorityMap.fromJSON(new AsyncPriorityMap().toJSON(), options),
  (options) => new AsyncPriorityMap().take(options),
  (options) => new AsyncPriorityMap().put(1, 1, options),
  (options) => new DelayQueue().set(1, 1, { delay: 1, ...options }),
  (options) => new DelayQueue().take(options),
  (options) => new SharedPriorityMap(options),
  (options) => new SharedPriorityMap().take(options),
  (options) => new SharedPriorityMap().put(1, 1, options),
  (options) => new Grid(1, 1, options),
  (options) => Grid.from([[1]], options),
  (options) => Grid.parse('.', options),
  (options) => grid().findPath(origin, origin, options),
  (options) => grid().startSearch(origin, origin, options),
  (options) => grid().costs([], options),
  (options) => grid().distances(origin, options),
  (options) => grid().flowField(origin, options),
  (options) => grid().prepare(options),
  (options) => startSearch({ start: 0, isGoal: one, neighbors: one, ...options }),
  (options) => new TileWorld().setKinds(origin, { width: 1, height: 1, ...options }, 1),
  (options) => new TileWorld().walker({ ...rules, ...options }),
  (options) => walkingMoves(options),
  (options) => walker().findPath(origin, origin, options),
  (options) => walker().startSearch(origin, origin, options),
  (options) => walker().reach(origin, { maxCost: 1, ...options }),
  (options) => Graph.fromEdges({ ...edges, ...options }),
  (options) => graph().findPath(0, 0, options),
  (options) => graph().costs([], options),
  (options) => graph().matrix([], [], options),
  (options) => graph().distances(0, options),
  (options) => graph().tree(0, options),
  (options) => graph().prepare(options),
  (options) => search({ start: 0, isGoal: () => true, neighbors: () => [], ...options }),
  (options) => new VectorMap(1, options),
  (options) => new VectorMap(1).nearest([1], 1, options),
  (options) => new VectorMap(1).nearestMany([], 1, options),
  // With no connection, nothing is dialled.
  (options) => topKAcross('scores', [], 1, options),
  (options) => serveShards('scores', one, options),
];

const WITH_ARRAYS = [
  (array) => IndexedHeap.from(array),
  (array) => new IndexedHeap().setMany(array, []),
  (array) => new IndexedHeap().setMany([], array),
  (array) => topK(array, 1),
  (array) => topKRows(array, 1, { columns: 1 }),
  (array) => new TopK(1).addMany(array, one),
  (array) => new GroupedTopK(1).addMany(array, [], one),
  (array) => new GroupedTopK(1).addMany([], array, one),
  (array) => Grid.from(array),
  (array) => Grid.from([array]),
  (array) => grid().costs(array),
  (array) => Graph.fromEdges({ ...edges, from: array }),
  (array) => Graph.fromEdges({ ...edges, to: array }),
  (array) => Graph.fromEdges({ ...edges, weight: array }),
  (array) => graph().findPath(0, array),
  (array) => graph().costs(array),
  (array) => graph().matrix(array, []),
  (array) => graph().matrix([], array),
  (array) => graph().distances(array),
  (array) => graph().tree(array),
  (array) => new VectorMap(1).set(1, array),
  (array) => new VectorMap(1).setMany(array, []),
  (array) => new VectorMap(1).setMany([], array),
  (array) => new VectorMap(1).nearest(array, 1),
  (array) => new VectorMap(1).nearestMany(array, 1),
];

/** These take bytes or iterables, which cannot merely claim a length. */
const WITH_BYTES = [
  (array) => new PriorityMap(array),
  (array) => new PriorityMap().setAll(array),
  (array) => new PriorityQueue(array),
  (array) => new PriorityQueue().pushAll(array),
  (array) => topKBy(array, 1, one),
  (array) => new SharedPriorityMap().set(1, array, 1),
  (array) => new SharedPriorityMap().setAll(array),
  (array) => Grid.parse(array),
  (array) => Grid.fromBytes(array),
  (array) => Graph.parseDimacs(array),
  (array) => Graph.fromBytes(array),
  (array) => VectorMap.fromBytes(array),
];

function detached() {
  const array = new Uint8Array(8);
  structuredClone(array, { transfer: [array.buffer] });
  return array;
}

describe.each([
  ['an unknown option', WITH_OPTIONS, () => ({ colour: 1 }), TypeError, /^[\w.]+: unknown option "colour"/],
  ['a detached array', [...WITH_ARRAYS, ...WITH_BYTES], detached, TypeError, /^[\w.]+: .* detached/],
  ['an Arrow Vector', WITH_ARRAYS, () => vectorFromArray([1]), TypeError, /^[\w.]+: .* Arrow Vector. Pass Array.from/],
  [
    'an impossible length',
    WITH_ARRAYS,
    () => ({ length: 2 ** 40 }),
    RangeError,
    /^[\w.]+: .*length is 1099511627776. Pass at most \d+/,
  ],
])('%s is refused', (_, calls, make, type, message) => {
  test.each(calls)('by %s', async (call) => {
    const outcome = (async () => call(make()))();
    await expect(outcome).rejects.toThrow(type);
    await expect(outcome).rejects.toThrow(message);
  });
});
