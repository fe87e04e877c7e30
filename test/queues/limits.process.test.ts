// Tests the queues under limits on memory, each in a process of its own.

import { expect, test } from 'vitest';
import { WATCH_MEMORY, runModule } from '../support/process.js';

const PRELUDE = `
  import { PriorityMap, PriorityQueue } from 'keyheap';
  const errorOf = (call) => { try { call(); } catch (error) { return String(error); } };`;

test.each([100, 30_000])(
  'past the limit of a Map, which is lowered to %i, set and setAll throw and the map is whole',
  async (limit) => {
    const result = await runModule(
      `${PRELUDE}
    const { set } = Map.prototype;
    Map.prototype.set = function (key, value) {
      if (this.size >= ${limit} && !this.has(key)) throw new RangeError('Map maximum size exceeded');
      return set.call(this, key, value);
    };
    const map = new PriorityMap();
    const errors = [errorOf(() => { for (let n = 0; ; n++) map.set('k' + n, n).peek(); }), errorOf(() => map.set(...map.pop()).set('new', -1)), errorOf(() => map.setAll([['k0', 9], ['new', -1]]))];
    const result = { errors, size: map.size, has: map.has('k${limit}'), front: [map.pop(), map.pop()] };
    console.log(JSON.stringify({ ...result, refilled: map.set('a', 1).set('b', 1).size }));`,
    );
    expect(result).toEqual({
      errors: Array(3).fill(expect.stringMatching(/^RangeError: .*Map is full/)),
      size: limit,
      has: false,
      front: [
        ['k0', 0],
        ['k1', 1],
      ],
      refilled: limit,
    });
  },
);

test('when memory cannot grow, a map is whole', async () => {
  const result = await runModule(
    `${PRELUDE}
    const map = new PriorityMap();
    // This is enough work for the queue to migrate to Wasm.
    for (let round = 0; round < 10; round++) {
      for (let n = 0; n < 3000; n++) map.set(n, n);
      while (map.pop());
    }
    map.set(-1, -1).peekLast();
    const errors = [errorOf(() => map.setAll(Array.from({ length: 2e5 }, (_, n) => [n, n])))];
    const sizeAfterBatch = map.size;
    errors.push(errorOf(() => { for (let n = 0; n < 2e5; n++) map.set(n, n); }));
    const isWhole = !map.has(map.size - 1) && [...map.keys()].every((key, n) => key === n - 1);
    console.log(JSON.stringify({ errors, sizeAfterBatch, isWhole }));`,
    ['--wasm-max-mem-pages=8'],
  );
  expect(result).toEqual({
    errors: Array(2).fill(expect.stringMatching(/^RangeError: .*cannot grow/)),
    sizeAfterBatch: 1,
    isWhole: true,
  });
});

test('a long string that was the last key to go is not kept alive', async () => {
  const [before, after] = await runModule(
    `${PRELUDE}
    const used = () => (gc(), process.memoryUsage().heapUsed);
    const map = new PriorityMap();
    (() => map.set(JSON.stringify('x'.repeat(2e7)), 1))();
    const before = used();
    (() => void map.pop())();
    console.log(JSON.stringify([before, used(), map.size]));`,
    ['--expose-gc'],
  );
  expect(before - after).toBeGreaterThan(1e7);
});

test.each([
  ['is emptied', 0, 3e6],
  // Up to 16 removed keys are kept, and 7 more for each key that is left.
  ['keeps one key', 1, 26e6],
])('a map that %s lets go of removed keys that were sliced from long strings', async (_, kept, most) => {
  const held = await runModule(
    `${PRELUDE}
    const used = () => (gc(), process.memoryUsage().heapUsed);
    const map = new PriorityMap(Array(${kept}).fill(['kept', 0]));
    const before = used();
    (() => {
      const keys = Array.from({ length: 60 }, (_, n) => JSON.stringify(n + 'x'.repeat(1e6)).slice(0, 24));
      for (const key of keys) map.set(key, 1);
      for (const key of keys) map.delete(key);
    })();
    console.log(used() - before + map.size);`,
    ['--expose-gc'],
  );
  expect(held).toBeLessThan(most);
});

// The manual allows 140 bytes an entry. With 24 for each string, that leaves the collector a sixth of the heap.
test('1.5 million compared keys, each updated once, fit under a heap of 288 MB', async () => {
  const size = await runModule(
    `${PRELUDE}
    const map = new PriorityMap({ compare: (a, b) => a - b });
    for (const factor of [0x9e3779b1, 0x85ebca6b]) {
      for (let n = 0; n < 1.5e6; n++) map.set('k' + n, Math.imul(n, factor) / 3);
    }
    map.pop();
    console.log(map.size);`,
    ['--max-old-space-size=288'],
  );
  expect(size).toBe(1.5e6 - 1);
});

test.each(['undefined', '(a, b) => a - b'])(
  'with compare %s, a clone pays nothing for what a queue once held',
  async (compare) => {
    const bytesPerClone = await runModule(
      `${PRELUDE} ${WATCH_MEMORY}
    const used = () => (gc(), process.memoryUsage().heapUsed + wasmBytes());
    const [numbers, options] = [Array.from({ length: 1e5 }, (_, n) => n), { compare: ${compare} }];
    const queues = [
      new PriorityQueue(numbers.map(String), { ...options, priority: Number }),
      new PriorityMap(numbers.entries(), options),
      new PriorityMap(numbers.map((n) => ['k' + n, {}, n]), options),
    ];
    for (const queue of queues) while (queue.size > 10) queue.pop();
    const before = used();
    const clones = queues.flatMap((queue) => Array.from({ length: 100 }, () => queue.clone()));
    console.log((used() - before) / clones.length);`,
      ['--expose-gc'],
    );
    expect(bytesPerClone).toBeLessThan(10_000);
  },
);

test.each([
  ['rising integers', 'n'],
  ['scattered integers', 'n * 2 ** 20'],
  ['strings', `'k' + n`],
  ['objects', '{}'],
])('%s that pass through a map leave nothing behind', async (_, key) => {
  const bytes = await runModule(
    `${PRELUDE} ${WATCH_MEMORY}
    const used = () => (gc(), process.memoryUsage().heapUsed + wasmBytes());
    const before = used();
    const maps = [3, 1000].map((size) => {
      const map = new PriorityMap();
      for (let n = 0; n < 5e5; n++) if (map.set(${key}, 'value', n).size > size) map.pop();
      return map;
    });
    console.log(used() - before + maps.length);`,
    ['--expose-gc'],
  );
  expect(bytes).toBeLessThan(2e6);
});
