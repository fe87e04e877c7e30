// Tests that the cost of a call is proportional to its own work, by counting comparisons and the writes to a Map.

import { describe, expect, test, vi } from 'vitest';
import { DelayQueue } from '../../src/async/index.js';
import { IndexedHeap, PriorityMap, PriorityQueue, naturalOrder } from '../../src/index.js';
import { survivors } from '../support/garbage.js';
import { range } from '../support/properties.js';

const SIZE = 20_000;
const scrambled = () => range(SIZE).map((n) => [n, (n * 7919) % SIZE]);

/** Returns how often `work` calls a method of the engine. It does not use a spy, since spies use Maps themselves. */
function callsOf(owner, name, work) {
  const original = owner[name];
  let calls = 0;
  owner[name] = function (...args) {
    calls++;
    return original.apply(this, args);
  };
  try {
    work();
  } finally {
    owner[name] = original;
  }
  return calls;
}

describe('keys that leave and come back do not pile up in the Map', () => {
  const KINDS = {
    string: (n) => `job ${n}`,
    number: (n) => -0.5 - n,
    bigint: BigInt,
    symbol: Symbol,
    object: (n) => ({ n }),
  };
  test.each(Object.keys(KINDS).flatMap((kind) => [1, 2, 16, 50].map((count) => [count, kind])))(
    '%i of kind %s',
    (count, kind) => {
      const map = new PriorityMap([
        ...range(SIZE).map((n) => [`waiting ${n}`, 1e9]),
        ...range(count).map((n) => [KINDS[kind](n), 0]),
      ]);
      const recur = (first, last) => {
        for (let round = first; round < last; round++) {
          for (const [key] of range(count).map(() => map.pop())) map.set(key, round);
        }
      };
      recur(1, 1000);
      let removals = 0;
      const { delete: remove } = Map.prototype;
      Map.prototype.delete = function (key) {
        const wasThere = remove.call(this, key);
        removals += +wasThere;
        return wasThere;
      };
      recur(1000, 1100);
      Map.prototype.delete = remove;
      expect([removals, map.size]).toEqual([0, SIZE + count]);
    },
  );

  test('an object that comes back at regular steps, among others that do not', () => {
    const others = range(SIZE).map(() => ({}));
    const map = new PriorityMap(others.map((key, n) => [key, n]));
    const [hot, removals] = [{}, vi.fn()];
    const { delete: remove } = Map.prototype;
    Map.prototype.delete = function (key) {
      const wasThere = remove.call(this, key);
      if (wasThere && key === hot) removals();
      return wasThere;
    };
    for (const other of others.slice(0, 2000)) [hot, other].forEach((key) => map.set(key, 0).delete(key));
    Map.prototype.delete = remove;
    expect(removals.mock.calls.length).toBeLessThan(500);
  });

  test('in a DelayQueue', () => {
    const queue = new DelayQueue().set('a', 0, { at: 0 }).set('b', 0, { at: 0 });
    for (const n of range(SIZE)) queue.set(`waiting ${n}`, n, { delay: 1e9 });
    const removals = callsOf(Map.prototype, 'delete', () => {
      for (const at of range(100)) for (const [key] of [queue.poll(), queue.poll()]) queue.set(key, 0, { at });
    });
    expect(removals).toBe(0);
  });

  test('and objects are still let go', async () => {
    const map = new PriorityMap(scrambled());
    const references = range(500).map(() => {
      const key = {};
      for (let round = 0; round < 20; round++) map.set(key, -1).pop();
      return new WeakRef(key);
    });
    expect([await survivors(references), map.size]).toEqual([0, SIZE]);
  });

  test('and keys that never come back are swept at a constant cost each', () => {
    const map = new PriorityMap(range(1000).map((n) => [`${n}`, n]));
    let largest = 0;
    const { set } = Map.prototype;
    let writes = 0;
    Map.prototype.set = function (key, value) {
      writes++;
      largest = Math.max(largest, this.size);
      return set.call(this, key, value);
    };
    for (let key = 1000; key < 101_000; key++) map.set(`${key}`, key).pop();
    Map.prototype.set = set;
    expect(largest).toBeLessThan(1200);
    expect(writes).toBeLessThan(200_000);
  });
});

test('scattered ids that come back do not pile up in the Map of a small heap', () => {
  const heap = new IndexedHeap().set(-1, 0).set(-2, 1e9);
  const removals = callsOf(Map.prototype, 'delete', () => range(100).forEach((n) => heap.set(heap.pop(), n)));
  expect([removals, heap.peek()]).toEqual([0, -1]);
});

test.each([
  ['integers', (n) => n],
  ['strings', (n) => `key ${n}`],
])('after nine in ten of its %s are popped, a lookup has no work left to do', (_, keyOf) => {
  const map = new PriorityMap(scrambled().map(([n, priority]) => [keyOf(n), priority]));
  let most = 0;
  while (map.size > SIZE / 10) {
    most = Math.max(
      most,
      callsOf(Map.prototype, 'set', () => map.pop()),
    );
  }
  const writes = ['set', 'delete'].map((name) => callsOf(Map.prototype, name, () => map.has(keyOf(5))));
  expect(writes).toEqual([0, 0]);
  expect(most).toBeLessThan(300);
});

// Each of these takes minutes if a round takes time in proportion to the largest size.
describe('rounds that change little do not go over every entry', () => {
  test('in a heap that is never read, and whose size keeps crossing 2^18', () => {
    const size = 2 ** 18 - 1;
    const heap = IndexedHeap.from(range(size));
    for (let round = 0; round < 200_000; round++) {
      heap.set(size, -1).set(size + 1, -1);
      for (const id of [size, size + 1]) heap.delete(id);
    }
    expect([heap.size, heap.peek()]).toEqual([size, 0]);
  });

  test('of a refused pushAll, in a queue that was once large', () => {
    const queue = new PriorityQueue(range(200_000), { priority: (n) => n });
    while (queue.size > 2) queue.pop();
    for (const n of range(5000)) expect(() => queue.pushAll([n, NaN])).toThrow(RangeError);
    expect([...queue.pushAll([2, 1])]).toEqual([1, 2, 199_998, 199_999]);
  });
});

describe('comparisons', () => {
  let calls = 0;
  const compare = (a, b) => (calls++, naturalOrder(a, b));

  function comparisonsOf(work) {
    calls = 0;
    work();
    return calls;
  }

  test('what a queue once held costs none', () => {
    const map = new PriorityMap(scrambled(), { compare });
    const queue = new PriorityQueue(range(SIZE), { compare });
    while (map.size > 10) [map, queue].forEach((each) => each.pop());
    const count = comparisonsOf(() => {
      expect([...map.clone()]).toEqual([...map]);
      expect([...queue.clone()]).toEqual([...queue]);
      expect([queue.has(0), queue.delete(SIZE - 1), map.deleteWhere(() => false)]).toEqual([false, true, 0]);
    });
    expect(count).toBeLessThan(300);
  });

  test.each([
    ['front', 5, 0.05 * SIZE],
    ['middle', SIZE / 2, 2.5 * SIZE],
    ['back', SIZE - 10, 2.5 * SIZE],
  ])('between, near the %s, takes one pass at most', (_, low, most) => {
    const map = new PriorityMap(scrambled(), { compare });
    map.peek();
    const count = comparisonsOf(() => {
      expect(map.between(low, low + 3).map(([, priority]) => priority - low)).toEqual([0, 1, 2, 3]);
    });
    expect(count).toBeLessThan(most);
  });

  test('deleting an item that is there twice does not order those before it', () => {
    const queue = new PriorityQueue([...range(SIZE), SIZE, SIZE], { compare });
    expect(comparisonsOf(() => queue.delete(SIZE))).toBeLessThan(5);
    expect([queue.size, queue.has(SIZE)]).toEqual([SIZE + 1, true]);
  });

  test('a batch with a NaN at its end is refused before it writes anything', () => {
    const map = new PriorityMap(scrambled(), { compare });
    const bad = [
      [-1, 1],
      [-2, NaN],
    ];
    expect(comparisonsOf(() => expect(() => map.setAll(bad)).toThrow(RangeError))).toBe(0);
  });

  test.each([
    [
      'setAll',
      (map) =>
        map.setAll([
          [7, 0.5],
          [-1, 'bad'],
        ]),
    ],
    ['an update', (map) => map.set(7, 'bad')],
    ['an insert', (map) => map.set(-1, 'bad')],
  ])('%s that the comparator refuses throws neither order away', (_, write) => {
    const map = new PriorityMap(scrambled(), { compare });
    const ends = [map.peek(), map.peekLast()];
    expect(() => write(map)).toThrow(TypeError);
    expect(comparisonsOf(() => expect([map.peek(), map.peekLast()]).toEqual(ends))).toBeLessThan(200);
  });

  test.each([
    ['set', () => new PriorityMap({ compare, maxSize: 100 }), (map, n) => map.set(`key ${n}`, n)],
    ['improve', () => new PriorityMap({ compare, maxSize: 100 }), (map, n) => map.improve(n, n)],
    ['push', () => new PriorityQueue({ compare, maxSize: 100 }), (queue, n) => queue.push(n)],
  ])('a %s that loses against maxSize costs one, and stores no key', (_, make, write) => {
    const queue = make();
    for (const n of range(101)) write(queue, n);
    let count;
    const writes = callsOf(Map.prototype, 'set', () => {
      count = comparisonsOf(() => range(1000).forEach((n) => write(queue, 200 + n)));
    });
    expect([count, writes, queue.size]).toEqual([1000, 0, 100]);
  });
});
