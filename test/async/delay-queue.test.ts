// Tests DelayQueue: against a plain model, with a wall clock that jumps, and in loops that could starve the event loop.

import fc from 'fast-check';
import { deepStrictEqual as same, ok } from 'node:assert';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { DelayQueue, QueueClosedError } from '../../src/async/index.js';
import { Model } from '../support/model.js';
import { range, settings } from '../support/properties.js';
import { WaitingLine, track } from '../support/waiting.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('any interleaving delivers each entry once, when it is due, on one timer', async () => {
  const step = fc.record({
    name: fc.constantFrom('delay', 'at', 'take', 'takeMany', 'poll', 'delete', 'abort', 'tick', 'tick'),
    key: fc.nat(4),
    onlyIfEarlier: fc.boolean(),
    time: fc.integer({ min: -1, max: 4 }),
  });
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 10, maxLength: 60 }),
    fc.nat(80),
    async (steps, closeAt) => {
      const [queue, model, takers] = [new DelayQueue(), new Model(), new WaitingLine()];
      const controllers = range(5).map(() => new AbortController());
      const calls = [];
      const clocks = new Map();
      const popDue = () =>
        model.sorted()[0]?.priority <= Date.now()
          ? model.popMany(1).map(({ key, value }) => [key, value])[0]
          : undefined;
      let isClosed = false;

      for (const [serial, { name, key, time, onlyIfEarlier }] of [
        ...steps,
        ...Array(5).fill({ name: 'tick' }),
      ].entries()) {
        if (name === 'delay' || name === 'at') {
          if (isClosed) continue;
          const when = name === 'at' ? { at: new Date(Date.now() + time) } : { delay: time };
          const isStored = !onlyIfEarlier || !(model.entries.get(key)?.priority <= Date.now() + time);
          if (onlyIfEarlier) same(queue.improve(key, serial, when), isStored);
          else queue.set(key, serial, when);
          if (isStored) {
            if (clocks.get(key) !== name) model.delete(key);
            clocks.set(key, name);
            model.set(key, Date.now() + time, serial);
          }
        }
        if (name === 'take') {
          takers.join(track(calls, queue.take({ signal: controllers[key].signal }), controllers[key]));
        }
        if (name === 'takeMany') {
          const count = time + 2;
          const taken = queue.takeMany(count, { signal: controllers[key].signal });
          takers.join(Object.assign(track(calls, taken, controllers[key]), { count }));
        }
        if (name === 'poll') same(queue.poll(), popDue());
        if (name === 'delete') same(queue.delete(key), model.delete(key));
        if (name === 'abort') controllers[key].abort();
        if (name === 'tick') await vi.advanceTimersByTimeAsync(1);
        if (serial === Math.min(closeAt, steps.length)) isClosed = !queue.close();

        takers.cancelOverdue();
        for (let entry; takers.calls.length > 0 && (entry = popDue());) {
          const [{ count }] = takers.calls;
          takers.settleFirst(
            count
              ? [
                  entry,
                  ...range(count - 1)
                    .map(popDue)
                    .filter(Boolean),
                ]
              : entry,
          );
        }
        while (isClosed && model.size === 0 && takers.calls.length > 0) takers.settleFirst('QueueClosedError');
        same(
          [queue.size, queue.peekPriority(), queue.get(key)],
          [model.size, model.sorted()[0]?.priority, model.entries.get(key)?.value],
        );
        same(vi.getTimerCount(), +(takers.calls.length > 0 && model.size > 0));
      }
      ok(takers.calls.length === 0);
      same(
        await Promise.all(calls.map(({ outcome }) => outcome)),
        calls.map(({ expected }) => expected),
      );
    },
  );
  await fc.assert(property, settings(300));
});

/** Checks that a take is still pending 1 ms before `milliseconds` have passed, and returns what it has got by then. */
async function takenAfter(queue, milliseconds) {
  const taken = vi.fn();
  queue.take().then(taken);
  await vi.advanceTimersByTimeAsync(milliseconds - 1);
  expect(taken).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  return taken.mock.calls[0]?.[0];
}

test('a delay may be longer than a timer holds', async () => {
  const queue = new DelayQueue().set('never', 0, { delay: Infinity }).set('nor', 0, { at: Infinity });
  expect(await takenAfter(queue.set('a', 1, { delay: 2 ** 33 }), 2 ** 33)).toEqual(['a', 1]);
});

test.each([-1e6, 1e6])('a delay ignores a jump of the wall clock by %i ms', async (jump) => {
  const queue = new DelayQueue().set('a', 1, { delay: 100 });
  vi.setSystemTime(Date.now() + jump);
  expect(await takenAfter(queue, 100)).toEqual(['a', 1]);
});

test('a time follows the wall clock, even one that is set back during a wait', async () => {
  const queue = new DelayQueue().set('a', 1, { at: Date.now() + 100 });
  setTimeout(() => vi.setSystemTime(Date.now() - 500), 50);
  expect(await takenAfter(queue, 600)).toEqual(['a', 1]);
});

test.each([
  ['alone', (queue) => queue],
  ['behind a delay', (queue) => queue.set('b', 2, { delay: 600_000 })],
])('a waiting take soon gets a time that the wall clock has jumped past, %s', async (_, fill) => {
  const queue = fill(new DelayQueue()).set('a', 1, { at: Date.now() + 3_600_000 });
  const taken = vi.fn();
  queue.take().then(taken);
  await vi.advanceTimersByTimeAsync(10_000);
  vi.setSystemTime(Date.now() + 7_200_000);
  await vi.advanceTimersByTimeAsync(2000);
  expect([taken.mock.calls, vi.getTimerCount()]).toEqual([[[['a', 1]]], 0]);
});

test('a timeout leaves no timer, and the entry stays', async () => {
  const queue = new DelayQueue().set('a', 1, { delay: 100 });
  const outcome = queue.take({ timeout: 10 }).catch(({ name }) => name);
  vi.advanceTimersByTime(10);
  expect([await outcome, vi.getTimerCount(), queue.has('a'), inspect(queue)]).toEqual([
    'TimeoutError',
    0,
    true,
    "DelayQueue(1) { 'a' => 1 }",
  ]);
});

test('after close, entries wait until due, and clear ends the takes', async () => {
  const queue = new DelayQueue().set('a', 1, { delay: 5 }).set('b', 2, { delay: 50 });
  queue.close();
  expect(() => queue.set('c', 3, { delay: 0 })).toThrow(QueueClosedError);
  const seen = [];
  const loop = (async () => {
    for await (const [key] of queue) seen.push(key);
  })();
  await vi.advanceTimersByTimeAsync(10);
  queue.clear();
  await loop;
  expect([seen, vi.getTimerCount()]).toEqual([['a'], 0]);
});

test.each([
  [undefined, TypeError],
  [5, TypeError],
  [{ delay: 1, at: 1 }, TypeError],
  [{ delay: '1' }, TypeError],
  [{ at: '2030-01-01' }, TypeError],
  [{ after: 1 }, TypeError],
  [{ delay: NaN }, RangeError],
  [{ at: new Date(NaN) }, RangeError],
])('the time %o is refused', (when, type) => {
  const queue = new DelayQueue().set('a', 1, { delay: 0 });
  expect(() => queue.set('a', 2, when)).toThrow(type);
  expect(queue.poll()).toEqual(['a', 1]);
});

test("peekPriority gives a time exactly, while the clock runs, and from another realm's Date too", () => {
  const queue = new DelayQueue().set('a', 1, { at: runInNewContext('new Date(5000)') });
  let now = 0;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => now++);
  const due = queue.peekPriority();
  clock.mockRestore();
  expect(due).toBe(5000);
});

test('a take that times out gets an entry that is due by then', async () => {
  const queue = new DelayQueue().set('a', 1, { at: Date.now() + 60_000 });
  const take = queue.take({ timeout: 10 });
  vi.setSystemTime(Date.now() + 60_000);
  vi.advanceTimersByTime(10);
  expect([await take, vi.getTimerCount()]).toEqual([['a', 1], 0]);
});

test('bad options and counts are refused', async () => {
  expect(() => new DelayQueue({ capacity: 1 })).toThrow(/DelayQueue: unknown option "capacity"/);
  expect(() => new DelayQueue({ keepAlive: 0 })).toThrow(/keepAlive is 0/);
  expect(() => DelayQueue.fromJSON(new DelayQueue().toJSON(), { alive: true })).toThrow(/fromJSON: unknown option/);
  await expect(new DelayQueue().takeMany(0)).rejects.toThrow(/DelayQueue.takeMany: count is 0/);
});

test('fromJSON can be passed to map, or given the options of another queue', () => {
  const saved = [new DelayQueue().set('a', 1, { at: 5 }).toJSON()];
  expect(saved.map(DelayQueue.fromJSON)[0].poll()).toEqual(['a', 1]);
  for (const options of [null, { order: 'min', capacity: 3 }]) {
    expect(DelayQueue.fromJSON(saved[0], options).size).toBe(1);
  }
});

test('improve checks its time even where it would not store it, and fails on a closed queue', () => {
  const queue = new DelayQueue().set('a', 1, { at: -Infinity });
  expect(() => queue.improve('a', 2, { delay: NaN })).toThrow(/DelayQueue.improve: delay is NaN/);
  queue.close();
  expect(() => queue.improve('a', 2, { delay: 1 })).toThrow(QueueClosedError);
});

test('an entry has one due time while the real clocks run', () => {
  vi.useRealTimers();
  const queue = new DelayQueue().set('a', 1, { delay: 60_000 });
  const times = new Set();
  for (const end = performance.now() + 30; performance.now() < end;) {
    times.add(queue.dueAt('a')).add(queue.peekPriority()).add(queue.toJSON().entries[0][2]);
  }
  expect(times.size).toBe(1);
  expect(Math.abs([...times][0] - Date.now() - 60_000)).toBeLessThan(5000);
});

test('the due time of a delay follows the wall clock when that is set', () => {
  const queue = new DelayQueue().set('a', 1, { delay: 100 });
  const before = queue.dueAt('a');
  vi.setSystemTime(Date.now() + 5000);
  expect(queue.dueAt('a')).toBe(before + 5000);
});

test.each([
  ['take', (queue) => queue.take()],
  ['takeMany', (queue) => queue.takeMany(5)],
  ['a take that already waits', (queue) => (queue.clear(), [queue.take(), queue.set('a', 1, { delay: 0 })][0])],
])('a loop of %s that keeps its entry due lets other timers fire', async (_, take) => {
  vi.useRealTimers();
  const queue = new DelayQueue();
  let hasFired = false;
  setTimeout(() => (hasFired = true), 1);
  for (let runs = 0; runs < 200_000 && !hasFired; runs++) await take(queue.set('a', 1, { delay: 0 }));
  expect(hasFired).toBe(true);
});

test('an entry that is due is not hidden by one of the other clock, or reported as due later', () => {
  vi.useRealTimers();
  for (const run of range(100)) {
    const queue = new DelayQueue().set('a', 1, { delay: 1 });
    queue.peek();
    for (const end = performance.now() + run / 100; performance.now() < end;);
    expect(queue.set('b', 2, { at: Date.now() }).poll()).toBeDefined();
    expect(queue.set('c', 3, { delay: 0 }).dueAt('c')).toBeLessThanOrEqual(Date.now());
  }
});

test.each([[['setTimeout', 'clearTimeout', 'Date', 'performance']], [['setTimeout', 'clearTimeout', 'Date']]])(
  'with %j faked, a long run of takes sets no timer',
  async (toFake) => {
    vi.useRealTimers();
    vi.useFakeTimers({ toFake });
    const queue = new DelayQueue();
    for (const n of range(5000)) await queue.set('a', n, { at: 0 }).take();
    expect(vi.getTimerCount()).toBe(0);
  },
);

test('under fake timers, a long run of takes never waits', async () => {
  const queue = new DelayQueue();
  for (const n of range(500)) {
    if (n % 50 === 0) vi.advanceTimersByTime(1000);
    expect(await queue.set('a', n, { delay: 0 }).take()).toEqual(['a', n]);
  }
});

test('it can be read in due order, across both clocks, and that removes nothing', () => {
  const now = Date.now();
  const queue = new DelayQueue()
    .set('c', 3, { delay: 30 })
    .set('a', 1, { at: now + 10 })
    .set('b', 2, { delay: 10 });
  expect([queue.peek(), [...queue.keys()], [...queue.values()], [...queue].length]).toEqual([
    ['a', 1],
    ['a', 'b', 'c'],
    [1, 2, 3],
    3,
  ]);
  expect([...'abcd'].map((key) => queue.dueAt(key))).toEqual([now + 10, now + 10, now + 30, undefined]);
  expect([queue.size, new DelayQueue().peek()]).toEqual([3, undefined]);
});
