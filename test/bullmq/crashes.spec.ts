// Tests runs in which a worker, the caller or Redis is killed or stalls.

import { expect, test } from 'vitest';
import { gate, makeShards, onePass, openFixture } from './support/fixture.js';

const K = 25;
const timesOf = (id, ...workers) => workers.flatMap(({ messages }) => messages).filter((one) => one === id).length;

test('a worker is killed in the middle of a shard', async () => {
  const { startWorker, across, leftovers } = await openFixture();
  const shards = makeShards(20, (id) => ({ isTrap: id === 1 }));
  const first = await startWorker('hang');
  const call = across(shards, K, { attempts: 1 });
  await expect.poll(() => first.messages).toContain(1);
  await first.kill();
  const second = await startWorker();
  expect((await call).result()).toEqual(onePass(shards, K));
  expect(timesOf(1, first, second)).toBe(2);
  expect(await leftovers()).toEqual([]);
});

test.each([
  ['stalled', { maxStalledCount: 0 }],
  ['started', { maxStartedAttempts: 1 }],
])('a shard that has %s too often is not blamed on the worker that finds it', async (verb, limit) => {
  const { serve, across } = await openFixture();
  const options = { ...limit, lockDuration: 500, stalledInterval: 100 };
  const started = gate();
  const dying = serve(() => new Promise(started.open), options);
  const outcome = across([0], 1).catch((error) => error);
  await started.opened;
  await dying.close(true);
  serve(undefined, { ...options, name: 'next' });
  const { message, cause } = await outcome;
  expect(message).toBe(`topKAcross: shard 0 failed: job ${verb} more than allowable limit`);
  expect(cause.stack).not.toMatch('ShardWorker');
});

test('a shard outstays its lock, and so runs twice', async () => {
  const { startWorker, serve, across, leftovers } = await openFixture();
  const shards = makeShards(20, (id) => ({ isTrap: id === 1 }));
  const slow = await startWorker('block');
  const call = across(shards, K);
  await expect.poll(() => slow.messages).toContain(1);
  const completed = [];
  serve(undefined, { stalledInterval: 200 }).on('completed', (job) => completed.push(job.id));
  expect((await call).result()).toEqual(onePass(shards, K));
  expect(completed).toContainEqual(expect.stringMatching(/-1$/));
  // BullMQ turns the late result away.
  await expect.poll(() => slow.messages).toContainEqual({ error: expect.stringMatching(/Missing (key|lock)/) });
  expect(await leftovers()).toEqual([]);
});

test.each([
  ['is shut down, with persistence', 'SIGTERM', ['--appendonly', 'yes'], 1],
  ['is killed, with persistence', 'SIGKILL', ['--appendonly', 'yes', '--appendfsync', 'always'], 1],
  ['is killed, and loses everything', 'SIGKILL', [], undefined],
] as const)('Redis %s', async (_, signal, flags, timesOfFirst) => {
  const { server, startWorker, across, leftovers, queue } = await openFixture(...flags);
  const shards = makeShards(60, () => ({ wait: 30 }));
  const workers = await Promise.all([startWorker(), startWorker()]);
  const call = across(shards, K);
  await expect.poll(() => queue.getCompletedCount()).toBeGreaterThan(5);
  await server.stop(signal);
  expect(timesOf(59, ...workers)).toBe(0);
  await server.start();
  expect((await call).result()).toEqual(onePass(shards, K));
  if (timesOfFirst) expect(timesOf(0, ...workers)).toBe(timesOfFirst);
  await expect.poll(leftovers).toEqual([]);
});

test('the caller is killed, and comes back with the same runId', async () => {
  const { startWorker, startCaller, across, leftovers } = await openFixture();
  const shards = makeShards(40, () => ({ wait: 30 }));
  const worker = await startWorker();
  const caller = startCaller(shards, K, { runId: 'night: 1' });
  await expect.poll(() => caller.messages.at(-1)).toBeGreaterThan(5);
  await caller.kill();
  expect(caller.messages.at(-1)).toBeLessThan(40);
  const counts = [];
  const best = await across(shards, K, { runId: 'night: 1', onProgress: (done) => counts.push(done) });
  expect(best.result()).toEqual(onePass(shards, K));
  expect(counts[0]).toBeGreaterThan(5);
  expect(shards.map(({ id }) => timesOf(id, worker))).toEqual(shards.map(() => 1));
  expect(await leftovers()).toEqual([]);
});

test('a run that nobody comes back for is removed when its record falls due', async () => {
  const { serve, startCaller, queue, leftovers } = await openFixture();
  const caller = startCaller(makeShards(10), K);
  await expect.poll(() => queue.getPrioritizedCount()).toBe(10);
  await caller.kill();
  serve();
  await expect.poll(() => queue.getCompletedCount()).toBe(10);
  const [record] = await queue.getDelayed();
  expect(record.delay).toBe(30 * 24 * 3600 * 1000);
  await record.promote();
  await expect.poll(leftovers).toEqual([]);
});
