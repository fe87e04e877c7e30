// Tests that the iterator of `for await` ends as a generator does, so that `yield*` can pass it on.

import { describe, expect, test } from 'vitest';
import { AsyncPriorityMap, DelayQueue } from '../../src/async/index.js';

async function* passOn(queue) {
  yield* queue;
}

describe.each([
  ['AsyncPriorityMap', () => new AsyncPriorityMap(), 0],
  ['DelayQueue', () => new DelayQueue(), { at: 0 }],
])('%s', (_, create, when) => {
  const error = new Error('enough');

  test('throw and return reach a generator through yield*, and take no entry', async () => {
    const queue = create().set('a', 1, when).set('b', 2, when).set('c', 3, when);
    const [thrown, returned] = [passOn(queue), passOn(queue)];
    await Promise.all([thrown.next(), returned.next()]);
    await expect(thrown.throw(error)).rejects.toBe(error);
    expect(await returned.return(42)).toEqual({ value: 42, done: true });
    expect([...queue]).toEqual([['c', 3]]);
  });

  test('throw ends a pending next, which takes no entry', async () => {
    const queue = create();
    const iterator = queue[Symbol.asyncIterator]();
    const pending = iterator.next();
    const thrown = iterator.throw(error);
    queue.set('a', 1, when);
    await expect(thrown).rejects.toBe(error);
    expect([(await pending).done, (await iterator.next()).done, queue.size]).toEqual([true, true, 1]);
  });

  test('return awaits its value', async () => {
    expect(await create()[Symbol.asyncIterator]().return(Promise.resolve(42))).toEqual({ value: 42, done: true });
  });
});
