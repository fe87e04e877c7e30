// The Java rows of docs/migrating.md, against the JDK on the path.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { exportsIn } from './support.js';

const { AsyncPriorityMap, ConcurrentModificationError, DelayQueue, PriorityMap, PriorityQueue, SharedPriorityMap } =
  exportsIn(inject('app'));

const ITEMS = Array.from({ length: 40 }, (_, n) => (n * 17) % 40);
const output = execFileSync('java', [join(import.meta.dirname, 'JavaQueues.java'), ...ITEMS.map(String)]);
const rows = output.toString().trim().split('\n');
const java = new Map(rows.map((row) => JSON.parse(row, (_, value) => value ?? undefined)));
const descending = (items) => new PriorityQueue(items, { compare: (a, b) => b - a });
const keysOf = (map) => [...map.drain()].map(([key]) => key);

async function waitAndTake(map) {
  const waiter = map.take();
  await map.put(99, 99);
  const [first] = await waiter;
  for (const item of ITEMS) await map.put(item, item);
  return [first, (await map.take())[0], (await map.take())[0]];
}

test.each([
  [
    'add, offer, peek and poll',
    () => {
      const queue = descending([]).push(-1);
      for (const item of ITEMS) queue.push(item);
      return [queue.peek(), [...queue.drain()], queue.peek(), queue.pop()];
    },
  ],
  [
    'removeIf',
    () => {
      const queue = descending(ITEMS);
      queue.deleteWhere((item) => item % 3 === 0);
      return [[...queue.drain()]];
    },
  ],
  [
    'iterator',
    () => {
      const [queue, seen] = [descending(ITEMS), []];
      const iterator = queue[Symbol.iterator]();
      for (const item of iterator) if (seen.push(item) && item % 2 === 0) iterator.remove();
      let failsFast = false;
      try {
        for (const item of queue) queue.push(-item);
      } catch (error) {
        failsFast = error instanceof ConcurrentModificationError;
      }
      return [seen, failsFast, [...queue.drain()].filter((item) => item >= 0)];
    },
  ],
  [
    'a change of priority',
    () => {
      const map = new PriorityMap(ITEMS.entries()).set(5, -5);
      map.setPriority(9, -9);
      return [keysOf(map)];
    },
  ],
  ['PriorityBlockingQueue', () => waitAndTake(new AsyncPriorityMap())],
  ['PriorityBlockingQueue', () => waitAndTake(new SharedPriorityMap())],
  [
    'DelayQueue',
    async () => {
      const queue = new DelayQueue().set(1, 0, { delay: 3_600_000 }).set(2, 0, { delay: 30 });
      queue.set(3, 0, { at: Date.now() - 1000 });
      return [(await queue.take())[0], (await queue.take())[0], queue.poll(), queue.size];
    },
  ],
])('%s', async (row, ours) => {
  expect(await ours()).toEqual(java.get(row));
});
