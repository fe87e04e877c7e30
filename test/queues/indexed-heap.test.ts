// Tests IndexedHeap by example: its order, bad input, iterators and capacity.

import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { ConcurrentModificationError, IndexedHeap } from '../../src/index.js';
import { range, seededRandom } from '../support/properties.js';

const drain = (heap) => [...heap.popMany(Infinity).ids];

describe('order', () => {
  test('deleting from any position leaves the rest sorted', () => {
    const random = seededRandom(1);
    for (const priorities of [range(20).reverse(), range(150).map(random)]) {
      const sorted = range(priorities.length).sort((a, b) => priorities[a] - priorities[b]);
      for (const id of sorted) {
        const heap = IndexedHeap.from(priorities);
        heap.peek();
        heap.delete(id);
        expect(drain(heap)).toEqual(sorted.filter((other) => other !== id));
      }
    }
  });

  test('a present id moves both ways', () => {
    const heap = IndexedHeap.from([1, 2, 3, 4]);
    expect([...heap.set(3, 0).top(9).ids]).toEqual([3, 0, 1, 2]);
    expect(drain(heap.set(3, 9))).toEqual([0, 1, 2, 3]);
  });

  test.each([0, 2 ** 53 - 1, Infinity])('ties at %d', (priority) => {
    const priorities = Array(5).fill(priority);
    expect(drain(IndexedHeap.from(priorities))).toEqual([0, 1, 2, 3, 4]);
    expect(drain(IndexedHeap.from(priorities, { order: 'max' }))).toEqual([0, 1, 2, 3, 4]);
    expect(drain(IndexedHeap.from(priorities, { ties: 'lifo' }))).toEqual([4, 3, 2, 1, 0]);
    expect(drain(IndexedHeap.from(priorities).set(0, priority))).toEqual([0, 1, 2, 3, 4]);
  });

  test('priorities are exact', () => {
    expect([...IndexedHeap.from([16777217, 16777216])]).toEqual([
      [1, 16777216],
      [0, 16777217],
    ]);
    expect(drain(IndexedHeap.from([Infinity, 0, -Infinity, -5]))).toEqual([2, 3, 1, 0]);
    expect([...IndexedHeap.from([0, -0, 0])]).toEqual([
      [0, 0],
      [1, -0],
      [2, 0],
    ]);
  });

  test('top reads all of the heap, and removes nothing', () => {
    const heap = IndexedHeap.from([1, 10, 2, 11, 12, 3, 4]);
    expect([3, 0, 99].map((count) => [...heap.top(count).priorities])).toEqual([
      [1, 2, 3],
      [],
      [1, 2, 3, 4, 10, 11, 12],
    ]);
  });

  test('empty and absent give undefined or false', () => {
    const heap = new IndexedHeap();
    expect([heap.peek(), heap.peekPriority(), heap.pop(), heap.get(1), heap.get(-1)]).toEqual(Array(5).fill(undefined));
    expect([heap.has(1), heap.delete(2 ** 40), heap.popMany(3).ids.length]).toEqual([false, false, 0]);
  });

  test('-0 is the id 0', () => {
    expect([...new IndexedHeap().set(-0, 1).set(0, 2).set(-5, 3).set(-0, 4)]).toEqual([
      [-5, 3],
      [0, 4],
    ]);
  });
});

describe('bad input changes nothing', () => {
  test.each([
    [(heap) => heap.set(0, NaN), RangeError, /IndexedHeap.set: priority is NaN. Pass a number/],
    [(heap) => heap.set(0, '3'), TypeError, /priority is "3"/],
    [(heap) => heap.set(0), TypeError, /priority is undefined/],
    [(heap) => heap.improve(0, null), TypeError, /improve: priority is null/],
    [(heap) => heap.set(1.5, 1), RangeError, /id is 1.5. Pass a safe integer/],
    [(heap) => heap.set(2 ** 53, 1), RangeError, /safe integer/],
    [(heap) => heap.set(1n, 1), TypeError, /id is 1n/],
    [(heap) => heap.get('0'), TypeError, /get: id/],
    [(heap) => heap.has(NaN), RangeError, /has: id/],
    [(heap) => heap.delete(0.5), RangeError, /delete: id/],
    [(heap) => heap.setMany([0, 1], [1, NaN]), RangeError, /priorities\[1\] is NaN/],
    [(heap) => heap.setMany([0, '1'], [1, 2]), TypeError, /ids\[1\] is "1"/],
    [(heap) => heap.setMany(Float32Array.of(0, 0.5), [1, 2]), RangeError, /ids\[1\] is 0.5/],
    [(heap) => heap.setMany(BigInt64Array.of(0n), [1]), TypeError, /ids\[0\] is 0n/],
    [(heap) => heap.setMany([0, 1], [1]), RangeError, /2 ids and 1 priorities/],
    [(heap) => heap.setMany(new Set([0]), [1]), TypeError, /array/],
    [(heap) => heap.popMany(-1), RangeError, /count is -1/],
    [(heap) => heap.top(), TypeError, /count is undefined/],
    [(heap) => heap.reserve(2 ** 26 + 1), RangeError, /to 67108864/],
    [() => IndexedHeap.from(Array(2)), TypeError, /priorities\[0\] is undefined/],
    [() => new IndexedHeap({ order: 'up' }), RangeError, /"min" or "max"/],
    [() => new IndexedHeap({ ties: 1 }), TypeError, /"fifo" or "lifo"/],
    [() => new IndexedHeap({ capacity: 1 }), TypeError, /unknown option "capacity"/],
    [() => new IndexedHeap({ initialCapacity: 0.5 }), RangeError, /whole number/],
    [() => new IndexedHeap(100), TypeError, /options is 100/],
    [() => new IndexedHeap((a, b) => a - b), TypeError, /\{ compare \}/],
  ])('%s', (call, type, message) => {
    const heap = new IndexedHeap().set(0, 3);
    expect(() => call(heap)).toThrow(type);
    expect(() => call(heap)).toThrow(message);
    expect([...heap]).toEqual([[0, 3]]);
  });
});

describe('iterators', () => {
  const changes = [
    (heap) => heap.set(9, 9),
    (heap) => heap.set(1, 5),
    (heap) => heap.improve(1, 0),
    (heap) => heap.delete(2),
    (heap) => heap.pop(),
    (heap) => heap.popMany(1),
    (heap) => heap.setMany([1], [7]),
    (heap) => heap.clear(),
    (heap) => heap.dispose(),
  ];
  test.each(changes)('fail after %s', (change) => {
    const heap = IndexedHeap.from([1, 2, 3]);
    const iterator = heap[Symbol.iterator]();
    iterator.next();
    change(heap);
    expect(() => iterator.next()).toThrow(ConcurrentModificationError);
    expect(() => iterator.remove()).toThrow(ConcurrentModificationError);
  });

  test('carry on past calls that change nothing', () => {
    const heap = IndexedHeap.from(range(300));
    const seen = [];
    for (const [id] of heap) {
      seen.push(id);
      heap.set(5, 5).setMany([6], [6]).improve(7, 8);
      heap.delete(-1);
      heap.popMany(0);
      heap.top(100);
      heap.reserve(1000);
      heap.trim();
    }
    expect(seen).toEqual(range(300));
  });

  test('remove needs a step before it', () => {
    const iterator = IndexedHeap.from([1, 2])[Symbol.iterator]();
    expect(() => iterator.remove()).toThrow(/no entry to remove/);
    iterator.next();
    iterator.remove();
    expect(() => iterator.remove()).toThrow(/no entry to remove/);
    expect([...iterator]).toEqual([[1, 2]]);
  });

  test('inherit the helpers of built-in iterators', () => {
    const base = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
    expect(Object.prototype.isPrototypeOf.call(base, new IndexedHeap()[Symbol.iterator]())).toBe(true);
  });
});

test('logging and spreading leave the heap whole', () => {
  const heap = IndexedHeap.from(range(12));
  expect(inspect(heap)).toMatch(/^IndexedHeap\(12\) \{ 0 => 0, 1 => 1, .* 9 => 9, … 2 more \}$/);
  expect([...heap]).toEqual([...heap]);
  expect(heap.size).toBe(12);
});

test('a disposed heap is empty and usable', () => {
  const heap = new IndexedHeap({ order: 'max' }).set(-1, 1);
  heap[Symbol.dispose]();
  expect([heap.size, heap.capacity]).toEqual([0, 0]);
  expect(drain(heap.set(1, 1).set(2, 2))).toEqual([2, 1]);
});

test('the capacity follows the entries, not the size of an id or of a batch', () => {
  expect(new IndexedHeap().set(2 ** 31 - 1, 1).set(5_000_000, 1).capacity).toBeLessThan(100);
  const repeats = new Float64Array(200_000).map((_, index) => -(index % 10));
  expect(new IndexedHeap().setMany(repeats, repeats).capacity).toBeLessThan(100);
});

test('an id that lies below earlier ones is found, although the heap has been trimmed since', () => {
  const heap = IndexedHeap.from(range(150));
  heap.popMany(149);
  heap.trim();
  expect([heap.set(100, 1).get(100), heap.improve(100, 2), heap.size]).toEqual([1, false, 2]);
});
