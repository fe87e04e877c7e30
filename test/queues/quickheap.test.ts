// Tests the invariant of the heap in TypeScript, and its costs, which are counted in comparisons.

import fc from 'fast-check';
import { ok, deepStrictEqual as same } from 'node:assert';
import { describe, expect, test } from 'vitest';
import { PriorityMap, PriorityQueue } from '../../src/index.js';
import { Comparator } from '../../src/queues/js/comparator.js';
import { Quickheap } from '../../src/queues/js/quickheap.js';
import { EVERY_ORDER, PRIORITY_KINDS, range, seededRandom, settings } from '../support/properties.js';
import { Fuse } from '../support/sabotage.js';

const byLeavingOrder = (a, b) => (a.priority < b.priority ? -1 : a.priority > b.priority ? 1 : a.stamp - b.stamp);

function listOf(head) {
  const nodes = [];
  for (let node = head; node !== null; node = node.next) nodes.push(node);
  return nodes;
}

/** Checks all that the class comment of `Quickheap` promises, and returns the nodes in order. */
function checkInvariant(heap) {
  const sorted = listOf(heap.front);
  ok(sorted.length <= heap.frontSize && !(heap.isNearestOpen && sorted.length > 0));
  ok(sorted.every((node) => node.previous === null));
  const buckets = [];
  for (let bucket = heap.nearest; bucket !== null; bucket = bucket.farther) {
    const nodes = listOf(bucket.head);
    ok(nodes.length <= bucket.size);
    if (heap.hasBackLinks) ok(nodes.every((node, index) => node.previous === (nodes[index - 1] ?? null)));
    nodes.sort(byLeavingOrder);
    if (bucket !== heap.nearest || !heap.isNearestOpen) {
      ok(nodes[0] === bucket.head, 'the floor precedes its bucket');
      buckets.unshift(bucket);
    }
    for (const node of nodes) sorted.push(node);
  }
  ok(sorted.every((node, index) => index === 0 || byLeavingOrder(sorted[index - 1], node) < 0));
  const directory = heap.directory?.buckets ?? [];
  const listed = buckets.filter((bucket) => directory.includes(bucket));
  ok(listed.length === directory.length && listed.every((bucket, at) => bucket === directory[at]));
  same(heap.size, sorted.length);
  return sorted;
}

test.each([
  [60, 150],
  [12_000, 6],
])('the invariant holds through steps of up to %i calls, while the comparator throws', (most, runs) => {
  const steps = fc.array(fc.constantFrom('push', 'push', 'pop', 'update', 'remove', 'floors', 'top'), {
    minLength: 25,
  });
  const kinds = fc.constantFrom(...Object.values(PRIORITY_KINDS));
  const property = fc.property(steps, kinds, fc.nat(), (names, kind, seed) => {
    const random = seededRandom(seed);
    const fuse = new Fuse();
    const heap = new Quickheap(0, new Comparator('test', (a, b) => fuse.burn(a < b ? -1 : +(a > b))));
    const present = new Set();
    let [drawn, sorted] = [0, []];
    const remove = (node) => present.delete(node) && heap.remove(node);
    const anyNode = () => sorted[Math.floor(random() * sorted.length)];
    function update(node) {
      if (!present.has(node)) return;
      remove(node);
      heap.insert(Object.assign(node, { priority: kind(random, drawn++), stamp: heap.nextStamp() }));
      present.add(node);
    }
    const STEPS = {
      push: (count) => range(count).forEach(() => present.add(heap.push(0, kind(random, drawn++)))),
      pop: (count) => sorted.slice(0, count).forEach((node) => ok(heap.pop() === node && present.delete(node))),
      update: (count) => sorted.slice(0, count).forEach(() => update(anyNode())),
      remove: (count) => sorted.slice(0, count).forEach(() => remove(anyNode())),
      floors: () => sorted.filter((node) => node.previous === null && random() < 0.3).forEach(remove),
      top: (count) => heap.top(Math.min(count, heap.size)).forEach((node, rank) => ok(node === sorted[rank])),
    };
    for (const name of names) {
      const count = Math.floor(random() ** 2 * most);
      fuse.lit(random() < 0.3 ? Math.floor(random() * 4 * count) : Infinity, () => STEPS[name](count));
      sorted = checkInvariant(heap);
      ok(sorted.length === present.size && sorted.every((node) => present.has(node)));
    }
  });
  fc.assert(property, settings(runs));
});

test('a node or a bucket that is used up holds on to no other', () => {
  const random = seededRandom(1);
  const heap = new Quickheap(0, undefined);
  const [popped, buckets] = [[], new Set()];
  for (const n of range(500)) heap.push(n, random());
  while (heap.size > 0) {
    if (heap.nearest) buckets.add(heap.nearest);
    popped.push(heap.pop());
  }
  expect(buckets.size).toBeGreaterThan(10);
  expect([popped.filter((node) => node.next), [...buckets].filter((bucket) => bucket.farther)]).toEqual([[], []]);
});

describe('no pattern costs more than n log n comparisons', () => {
  const SIZE = 30_000;
  const MOST = 5 * SIZE * Math.log2(SIZE);
  const PATTERNS = {
    ...PRIORITY_KINDS,
    'organ pipe': (_, n) => Math.min(n, SIZE - n),
    sawtooth: (_, n) => n % 17,
    zigzag: (_, n) => (n % 2 ? n : -n),
  };

  test.each(Object.keys(PATTERNS))('%s', (name) => {
    const random = seededRandom(1);
    for (const options of EVERY_ORDER) {
      let calls = 0;
      const priorities = range(SIZE).map((n) => PATTERNS[name](random, n));
      const queue = new PriorityQueue(priorities, { ...options, compare: (a, b) => (calls++, a < b ? -1 : +(a > b)) });
      expect([[...queue.drain()].length, calls < MOST]).toEqual([SIZE, true]);
    }
  });

  // This is M. D. McIlroy's "A Killer Adversary for Quicksort": the comparator fixes values as late as possible, so
  // that each pivot turns out low.
  test.each([PriorityQueue, PriorityMap])('an adversary that answers to spoil each pivot: %o', (Queue) => {
    const values = Array(SIZE).fill(Infinity);
    let [calls, fixed, candidate] = [0, 0, 0];
    function compare(a, b) {
      calls++;
      if (values[a] === Infinity && values[b] === Infinity) values[a === candidate ? a : b] = fixed++;
      if (values[a] === Infinity) candidate = a;
      else if (values[b] === Infinity) candidate = b;
      return values[a] < values[b] ? -1 : 1;
    }
    const queue = new Queue(Queue === PriorityMap ? range(SIZE).entries() : range(SIZE), { compare });
    const order = [...queue.drain()].map((entry) => values[entry[1] ?? entry]);
    expect(order).toEqual(order.toSorted((a, b) => (a < b ? -1 : 1)));
    expect(calls).toBeLessThan(MOST);
  });
});

test('no step of a large compared map throws its order away', () => {
  const size = 200_000;
  const random = seededRandom(1);
  let [calls, most] = [0, 0];
  const map = new PriorityMap({ compare: (a, b) => (calls++, a - b) });
  for (let step = 0; step < 4 * size; step++) {
    calls = 0;
    map.set(step < size ? step : Math.floor(random() * size), random());
    if (step >= size) map.peek();
    most = Math.max(most, calls);
  }
  expect(most).toBeLessThan(size / 10);
});

describe.each(EVERY_ORDER)('a comparator that gives only two results: %o', (options) => {
  const items = range(200).map((n) => ({ n, level: (n * 7) % 13 }));
  const expected = [...new PriorityQueue(items, { ...options, priority: ({ level }) => level })];

  test.each([
    (a, b) => (a.level < b.level ? -1 : 0),
    (a, b) => (a.level > b.level ? 1 : 0),
    (a, b) => (a.level < b.level ? -1 : 1),
    (a, b) => (a.level > b.level ? 1 : -1),
    (a, b) => (a.level <= b.level ? -1 : 1),
    (a, b) => (a.level >= b.level ? 1 : -1),
  ])('%s gives the right order from both ends', (compare) => {
    const queue = new PriorityQueue(items, { ...options, compare });
    const last = queue.clone();
    expect([...queue.drain()]).toEqual(expected);
    expect(items.map(() => last.popLast())).toEqual(expected.toReversed());
    expect([...new PriorityQueue(items, { ...options, compare, maxSize: 50 })]).toEqual(expected.slice(0, 50));
  });
});
