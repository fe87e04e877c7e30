import { computed, isProxy, reactive, ref, shallowRef, triggerRef } from 'vue';
import { describe, expect, inject, test } from 'vitest';
import { exportsIn } from './support.js';

const keyheap = exportsIn(inject('app'));
const { Graph, Grid, PriorityMap, PriorityQueue } = keyheap;
const [FROM, TO] = [
  { x: 0, y: 0 },
  { x: 2, y: 0 },
];

const setAndPop = { use: (queue) => queue.set('a', 1).pop(), answer: ['a', 1] };
const error = { make: (Class) => new Class('why'), use: (error) => error.message, answer: 'why' };

/** By default, an instance is made with no arguments. */
const CLASSES = {
  AsyncPriorityMap: { use: (queue) => queue.set('a', 1).take(), answer: ['a', 1] },
  ConcurrentModificationError: error,
  DelayQueue: { use: (queue) => queue.set('a', 1, { delay: 0 }).take(), answer: ['a', 1] },
  Graph: { make: () => Graph.parseDimacs('a 1 2 5'), use: (graph) => graph.findPath(1, 2).cost, answer: 5 },
  Grid: { make: () => new Grid(3, 1), use: (grid) => grid.findPath(FROM, TO).cost, answer: 2 },
  GroupedTopK: { make: (Grouped) => new Grouped(1), use: (best) => best.add(0, 'a', 5).get(0), answer: [['a', 5]] },
  IndexedHeap: { use: (heap) => heap.set(7, 1).pop(), answer: 7 },
  PriorityMap: setAndPop,
  PriorityQueue: { use: (queue) => (queue.push(1), queue.pop()), answer: 1 },
  QueueClosedError: error,
  SharedPriorityMap: setAndPop,
  TileWorld: {
    use(world) {
      const layer = reactive(world.layer()).set(TO, 5);
      const walker = reactive(world.walker({ costs: { 1: 1 }, moves: 'hex', layers: [layer] }));
      world.setKinds(FROM, { width: 3, height: 1 }, 1);
      const search = reactive(walker.startSearch(FROM, TO));
      search.step(100);
      return search.path.cost;
    },
    answer: 7,
  },
  TopK: { make: (TopK) => new TopK(1), use: (best) => best.add('a', 5).result(), answer: [['a', 5]] },
  VectorMap: {
    make: (VectorMap) => new VectorMap(1),
    use: (map) => map.set('a', [2]).nearest([1], 1),
    answer: [['a', 1]],
  },
};

test('every public class is tried', () => {
  const classes = Object.keys(keyheap).filter((name) => /^[A-Z][a-z]/.test(name));
  expect(Object.keys(CLASSES).sort()).toEqual(classes.sort());
});

describe.each([
  ['ref', (value) => ref(value).value],
  ['reactive', (value) => reactive(value)],
  ['a reactive object', (value) => reactive({ value }).value],
])('in %s', (_, wrap) => {
  test.each(Object.keys(CLASSES))('%s works, and is not proxied', async (name) => {
    const { make = (Class) => new Class(), use, answer } = CLASSES[name];
    const wrapped = wrap(make(keyheap[name]));
    expect(await use(wrapped)).toEqual(answer);
    expect(isProxy(wrapped)).toBe(false);
  });

  test('an iterator works', () => {
    expect(wrap(new PriorityMap([['a', 1]]).keys()).next().value).toBe('a');
  });

  test('a sliced search works', () => {
    const search = wrap(new Grid(3, 1).startSearch(FROM, TO));
    search.step(100);
    expect(search.path.cost).toBe(2);
  });
});

test.each([
  ['ref', ref],
  ['shallowRef', shallowRef],
])('a change in a %s is not tracked until triggerRef', (_, hold) => {
  const queue = hold(new PriorityQueue());
  const size = computed(() => queue.value.size);
  expect(size.value).toBe(0);
  queue.value.push(1);
  expect(size.value).toBe(0);
  triggerRef(queue);
  expect(size.value).toBe(1);
});
