// Tests runs on the user's own clients and connection options, and through a restart or a loss of Redis.

import { Redis } from 'ioredis';
import { createClient } from 'redis';
import { expect, onTestFinished, test } from 'vitest';
import { gate, makeShards, offer, onePass, openFixture } from './support/fixture.js';

const shards = makeShards(4);
const countListeners = (client) => client.eventNames().reduce((sum, name) => sum + client.listenerCount(name), 0);

async function openNodeRedis({ url }, options = {}) {
  const client = createClient({ url, socket: { reconnectStrategy: 50 }, ...options }).on('error', () => {});
  onTestFinished(() => client.destroy());
  return client.connect();
}

async function openIoredis({ connection }, options) {
  const client = new Redis({ ...connection, retryStrategy: () => 50, lazyConnect: true, ...options });
  onTestFinished(() => client.disconnect());
  await client.on('error', () => {}).connect();
  return client;
}

test('keyheap runs on the version of BullMQ that the test project names', async ({ task }) => {
  const { serve } = await openFixture();
  const worker = serve();
  await worker.waitUntilReady();
  expect(task.file.projectName).toBe('getBackend' in worker ? 'bullmq-6' : 'bullmq-5');
});

test('a node-redis client stays open, and has no listener left after many calls and a worker', async () => {
  const { server, serve, across } = await openFixture();
  const connection = await openNodeRedis(server);
  const before = countListeners(connection);
  const worker = serve(offer, { connection });
  const whileInUse = countListeners(connection);
  const onProgress = () => expect(countListeners(connection)).toBe(whileInUse);
  const answers = await Promise.all(Array.from({ length: 20 }, () => across(shards, 3, { connection, onProgress })));
  for (const best of answers) expect(best.result()).toEqual(onePass(shards, 3));
  await expect(across([{ id: 0 }], 1, { connection, attempts: 1 })).rejects.toThrow('shard 0 failed');
  await worker.close();
  for (let call = 0; call < 10; call++) await across([], 1, { connection });
  expect(countListeners(connection)).toBe(before);
  expect(await connection.ping()).toBe('PONG');
});

test('a worker on a default ioredis client uses a copy, and closes it', async () => {
  const { server, serve, across, client } = await openFixture();
  const connection = await openIoredis(server);
  const worker = serve(offer, { connection });
  expect((await across(shards, 3, { connection })).result()).toEqual(onePass(shards, 3));
  await worker.close();
  expect([await connection.ping(), connection.options.maxRetriesPerRequest]).toEqual(['PONG', 20]);
  await expect.poll(async () => (await client.client('LIST')).trim().split('\n')).toHaveLength(2);
});

const NO_OFFLINE_QUEUE = { enableOfflineQueue: false, retryStrategy: () => 50 };

test.each([
  ['options without an offline queue', ({ connection }) => ({ ...connection, ...NO_OFFLINE_QUEUE })],
  [
    'an ioredis client without one',
    (server) => openIoredis(server, { ...NO_OFFLINE_QUEUE, maxRetriesPerRequest: null }),
  ],
  ['an ioredis client without retries', (server) => openIoredis(server, { maxRetriesPerRequest: 0 })],
  ['a node-redis client without one', (server) => openNodeRedis(server, { disableOfflineQueue: true })],
  [
    'options without retries',
    ({ connection }) => ({ ...connection, retryStrategy: () => 50, maxRetriesPerRequest: 0 }),
  ],
])('a caller and a worker outlast a restart, on %s', async (_, connect) => {
  const { server, serve, across } = await openFixture('--appendonly', 'yes');
  const connection = await connect(server);
  const [started, stopped] = [gate(), gate()];
  const options = { connection, lockDuration: 2000, stalledInterval: 200, runRetryDelay: 100, drainDelay: 1 };
  const worker = serve(async (shard, best) => (started.open(), await stopped.opened, offer(shard, best)), options);
  let errors = 0;
  worker.on('error', () => errors++);
  const outcome = across(shards, 3, { connection }).then((best) => best.result(), String);
  await started.opened;
  await server.stop('SIGTERM');
  stopped.open();
  // By the time that the worker has failed to reconnect so often, the caller has made a request as well.
  await expect.poll(() => errors).toBeGreaterThan(10);
  await server.start();
  expect(await outcome).toEqual(onePass(shards, 3));
});

test.each([undefined, 'r'])('the answer is given if Redis stops after the last shard, with runId %s', async (runId) => {
  const { server, serve, across } = await openFixture();
  serve().on('error', () => {});
  const onProgress = (done, total) => done === total && server.stop();
  // This client does not reconnect, which spares the test the wait for Redis to come back.
  const connection = { ...server.connection, retryStrategy: () => null };
  expect((await across(shards, 3, { connection, runId, onProgress })).result()).toEqual(onePass(shards, 3));
});

test('the answer is given if Redis falls silent after the last shard, and the signal then aborts', async () => {
  const { server, serve, across } = await openFixture();
  serve();
  const controller = new AbortController();
  function onProgress(done, total) {
    if (done < total) return;
    server.freeze();
    setTimeout(() => controller.abort());
  }
  expect((await across(shards, 3, { onProgress, signal: controller.signal })).result()).toEqual(onePass(shards, 3));
  server.thaw();
});
