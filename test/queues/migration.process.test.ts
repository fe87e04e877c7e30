// Tests which workloads make a queue migrate to Wasm, and that the queues work where Wasm cannot start.

import { expect, test } from 'vitest';
import { WATCH_MEMORY, runModule } from '../support/process.js';

const PRELUDE = `
  import { IndexedHeap, PriorityMap, PriorityQueue, naturalOrder } from 'keyheap';
  import { AsyncPriorityMap, DelayQueue } from 'keyheap/async';
  const scrambled = (size) => Array.from({ length: size }, (_, n) => (n * 7919) % size);
  /** Fills and drains each kind of queue, and returns how many entries were popped in the wrong position. */
  function misplaced(size, options) {
    const priorities = scrambled(size);
    const orders = [
      [...new PriorityQueue(priorities, options).drain()],
      [...new PriorityMap(priorities.entries(), options).drain()].map(([, priority]) => priority),
      ...(options ? [] : [[...IndexedHeap.from(priorities).popMany(size).priorities]]),
    ];
    return orders.flatMap((order) => priorities.filter((_, rank) => order[rank] !== rank)).length;
  }`;

test.each([
  ['many small queues', 'for (let n = 0; n < 2000; n++) wrong += misplaced(100);', false],
  [
    'a tiny map in a hot loop',
    'const map = new PriorityMap(scrambled(9).entries()); for (let n = 0; n < 1e5; n++) map.set(map.pop()[0], n);',
    false,
  ],
  [
    'a busy map',
    'const map = new PriorityMap(scrambled(99).entries()); for (let n = 0; n < 1e4; n++) map.set(map.pop()[0], n);',
    true,
  ],
  ['a short-lived PriorityQueue of thousands', '[...new PriorityQueue(scrambled(4000)).drain()];', false],
  [
    'a busy PriorityQueue',
    'const queue = new PriorityQueue(scrambled(99)); for (let n = 0; n < 1e5; n++) queue.pop(), queue.push(n);',
    true,
  ],
  [
    'a map that is only updated',
    'const map = new PriorityMap(scrambled(1000).entries()); for (let n = 0; n < 1e4; n++) map.set(n % 1000, n);',
    true,
  ],
  [
    'a map whose priorities are only changed',
    'const map = new PriorityMap(scrambled(1000).entries()); for (let n = 0; n < 1e4; n++) map.setPriority(5, n);',
    true,
  ],
  [
    'a PriorityQueue that only replaces',
    'const queue = new PriorityQueue(scrambled(4000)); for (let n = 0; n < 1e5; n++) queue.replace(n);',
    true,
  ],
  [
    'a PriorityQueue that is iterated between its pushes',
    'const queue = new PriorityQueue(); for (let n = 0; n < 1e4; n++) { const [first] = queue.push(n); wrong += first; }',
    true,
  ],
  ['large queues with a comparator', 'wrong = misplaced(20_000, { compare: naturalOrder });', false],
  ['a large PriorityQueue', 'new PriorityQueue(scrambled(10_000));', true],
  ['a large PriorityMap', 'new PriorityMap(scrambled(10_000).entries());', true],
  ['a large capacity', 'new IndexedHeap({ initialCapacity: 10_000 });', true],
  [
    'a small busy heap',
    'const heap = IndexedHeap.from(scrambled(100)); for (let n = 0; n < 1e4; n++) heap.set(heap.pop(), n);',
    true,
  ],
])('whether %s starts the kernel', async (_, use, starts) => {
  const result = await runModule(
    `${PRELUDE} ${WATCH_MEMORY} let wrong = 0; ${use} console.log(JSON.stringify([wrong, wasmBytes() > 0]));`,
  );
  expect(result).toEqual([0, starts]);
});

test.each([
  ['is missing', '', ['--jitless']],
  ['is forbidden', 'WebAssembly.Module = function () { throw new WebAssembly.CompileError("disallowed"); };', []],
  ['gets no first memory', '', ['--wasm-max-mem-pages=0']],
])('where Wasm %s, the queues work all the same', async (_, before, flags) => {
  const result = await runModule(
    `${PRELUDE} ${before}
    const [waiting, delayed] = [new AsyncPriorityMap(), new DelayQueue()];
    for (const n of scrambled(10_000)) waiting.set(n, n), delayed.set(n, n, { at: n });
    const { capacity } = new IndexedHeap({ initialCapacity: 50_000 });
    console.log(JSON.stringify([misplaced(20_000), await waiting.take(), await delayed.take(), capacity]));`,
    flags,
  );
  expect(result).toEqual([0, [0, 0], [0, 0], 50_000]);
});
