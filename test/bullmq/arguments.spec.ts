// Tests the argument checks. BullMQ is a mock here, so that an argument that slips through cannot connect to anything.

import { RedisConnection, setDefaultBackendFactory } from 'bullmq';
import { createClientPool, createSentinel } from 'redis';
import { expect, onTestFinished, test, vi } from 'vitest';
import { serveShards, topKAcross } from '../../src/bullmq/index.js';

vi.mock('bullmq', () => {
  function reached() {
    throw new Error('reached BullMQ');
  }
  const createRedisBackend = () => {};
  let backendFactory = createRedisBackend;
  return {
    Queue: reached,
    Worker: reached,
    UnrecoverableError: Error,
    RedisConnection: {},
    createRedisBackend,
    getDefaultBackendFactory: () => backendFactory,
    setDefaultBackendFactory: (factory = createRedisBackend) => (backendFactory = factory),
  };
});

const connection = { path: 'unused' };
const cycle = {};
cycle.self = cycle;
const across = ({ queue = 'q', shards = [1], k = 1, ...options }) =>
  topKAcross(queue, shards, k, { connection, ...options });
const serve = async ({ queue = 'q', score = () => {}, ...options }) =>
  serveShards(queue, score, { connection, ...options });

const client = (members = {}) => ({ connect() {}, disconnect() {}, duplicate() {}, ...members });
const KEY_PREFIX = 'BullMQ cannot use a connection with a keyPrefix. Pass the prefix option';

const OTHER_CLIENT = 'connection is a kind of client that BullMQ does not know';
const address = { host: 'unused', port: 1 };

/** Like Bun's client, it has no `disconnect` and no members of its own. */
class BunClient {
  connect() {}
  duplicate() {}
  send() {}
  close() {}
}

const FOR_BOTH = [
  [{ queue: 1 }, TypeError, 'queue is 1'],
  [{ queue: '' }, RangeError, 'queue is ""'],
  [{ queue: 'a:b' }, RangeError, 'queue is "a:b"'],
  [{ connection: undefined }, TypeError, 'connection is undefined'],
  [{ connection: null }, TypeError, 'connection is null'],
  [{ connection: 'redis://unused' }, TypeError, 'connection is "redis://unused"'],
  [{ connection: new URL('redis://unused') }, TypeError, 'connection is an object'],
  [{ connection: { url: undefined } }, TypeError, 'connection.url is not set, so BullMQ would use its default address'],
  [{ connection: { url: '' } }, TypeError, 'connection.url is not set'],
  [{ connection: { url: new URL('redis://unused') } }, TypeError, 'connection.url is not a string'],
  [{ connection: { url: 'redis://' } }, TypeError, 'connection.url has no host'],
  [{ connection: { url: 'rediss://:secret@:1/2' } }, TypeError, 'connection.url has no host'],
  [{ connection: { host: undefined, port: 1 } }, TypeError, 'connection.host is not set'],
  [{ connection: { port: NaN } }, TypeError, 'connection.port is not set'],
  [{ connection: { socket: { host: 'unused', port: 1 } } }, TypeError, 'connection.socket is an option of node-redis'],
  [{ connection: { url: 'redis://?family=0' } }, TypeError, 'connection.url has no host'],
  [{ connection: new Map([['host', 'unused']]) }, TypeError, 'connection is '],
  [{ connection: new BunClient() }, TypeError, OTHER_CLIENT],
  ...[
    { hostname: 'unused', password: 'secret' },
    { hostname: 'unused', port: 1 },
    { socket: { host: 'unused' }, port: 1 },
    { connection: address },
    { connection: undefined },
    { redis: address },
    { rootNodes: [{ url: 'redis://unused' }] },
    { connectionString: 'redis://unused' },
    { REDIS_URL: undefined },
    { endpoint: 'unused:1' },
    { client: client() },
    { primary: 'rediss://unused' },
    { seeds: [address] },
    { redisOptions: address },
  ].map((connection) => [{ connection }, TypeError, `connection.${Object.keys(connection)[0]} is not an option`]),
  [{ connection: Object.assign(Object.create(address), { port: 1 }) }, TypeError, 'connection names no server'],
  [{ connection: Promise.resolve(client()) }, TypeError, 'connection names no server'],
  [{ connection: Object.create({ host: 'unused' }) }, TypeError, 'connection names no server'],
  [{ connection: { host: 'unused', port: 1, keyPrefix: 'app:' } }, TypeError, KEY_PREFIX],
  [{ connection: { url: 'redis://unused?keyPrefix=app' } }, TypeError, KEY_PREFIX],
  [{ connection: client({ options: { keyPrefix: 'app:' } }) }, TypeError, KEY_PREFIX],
  [{ connection: client({ isCluster: true }) }, RangeError, 'the keys of the queue would be spread'],
  [{ connection: client({ isCluster: true }), prefix: '{}' }, RangeError, 'the keys of the queue would be spread'],
  [{ connection: client({ sendCommand() {}, isOpen: true }) }, TypeError, 'this BullMQ cannot use a node-redis client'],
  [{ prefix: 1 }, TypeError, 'prefix is 1'],
  [{ prefix: '' }, RangeError, 'prefix is ""'],
];

test.each([
  { connection: {} },
  { connection: { password: 'secret', db: 2 } },
  { connection: { host: 'unused' } },
  { connection: { port: 1 } },
  { connection: { port: 1, url: undefined, socket: { keepAlive: true } } },
  { connection: { connectionName: 'a', socketTimeout: 1, clientInfoTag: 'a', maintEndpointType: 'auto', tls: {} } },
  { connection: { password: 'redis://', retryStrategy() {}, label: 'mine', security: { level: 1 }, cycle } },
  { connection: { hostname: 'localhost', port: 1, isServer: true } },
  { connection: { socket: { host: '127.0.0.1' }, port: 1 } },
  { connection: { tls: address } },
  { connection: { ...address, hostname: 'unused', redis: address } },
  { connection: { url: 'redis://?path=/unused.sock' } },
  { connection: { url: undefined, host: 'unused', port: undefined, keyPrefix: '' } },
  { connection: { url: 'redis://:secret@unused/2', socket: {} } },
  { connection: { url: '/unused.sock' } },
  { connection: { sentinels: [{ host: 'unused', port: 1 }], name: 'main' } },
  { connection: client({ isCluster: true }), prefix: 'app:{p}' },
  { connection: client({ isCluster: true }), queue: '{q}' },
])('%o is taken as it is meant, and reaches BullMQ', async (given) => {
  await expect(across(given)).rejects.toThrow('reached BullMQ');
  await expect(serve(given)).rejects.toThrow('reached BullMQ');
});

test.each([
  ['pool', () => createClientPool({ socket: address })],
  ['sentinel', () => createSentinel({ name: 'main', sentinelRootNodes: [address] })],
])("node-redis's %s is refused", async (_, create) => {
  for (const call of [across, serve]) {
    await expect(call({ connection: create() })).rejects.toThrow(TypeError);
    await expect(call({ connection: create() })).rejects.toThrow(OTHER_CLIENT);
  }
});

test.each([
  ['clients', (factory) => void (RedisConnection.clientFactory = factory)],
  ['backends', (factory) => void setDefaultBackendFactory(factory)],
])("the user's own factory of %s may read an address under any name", async (_, setFactory) => {
  setFactory(() => {});
  onTestFinished(() => setFactory(undefined));
  for (const call of [across, serve]) {
    await expect(call({ connection: { connectionString: 'redis://unused' } })).rejects.toThrow('reached BullMQ');
  }
});

test('good arguments reach BullMQ', async () => {
  await expect(across({ attempts: 1, runId: 'r', order: 'min' })).rejects.toThrow('reached BullMQ');
  await expect(
    serve({ concurrency: 2, maxStalledCount: 0, drainDelay: 0.5, maxStartedAttempts: undefined }),
  ).rejects.toThrow('reached BullMQ');
});

test.each([
  ...FOR_BOTH,
  [{ shards: 3 }, TypeError, 'shards is 3'],
  [{ shards: [1, { query: new Float32Array(1) }] }, TypeError, 'shard 1 holds an instance of Float32Array'],
  [{ shards: [[() => {}]] }, TypeError, 'shard 0 holds a function'],
  [{ shards: [cycle] }, TypeError, 'shard 0 holds itself'],
  [{ k: 1.5 }, RangeError, 'k is 1.5'],
  [{ k: '1' }, TypeError, 'k is "1"'],
  [{ order: 'up' }, RangeError, 'order is "up"'],
  [{ nan: true }, TypeError, 'nan is true'],
  [{ attempts: 0 }, RangeError, 'attempts is 0'],
  [{ attempts: Infinity }, RangeError, 'attempts is Infinity'],
  [{ attempts: '2' }, TypeError, 'attempts is "2"'],
  [{ signal: {} }, TypeError, 'signal is an object'],
  [{ runId: 7 }, TypeError, 'runId is 7'],
  [{ runId: '' }, RangeError, 'runId is ""'],
  [{ onProgress: 1 }, TypeError, 'onProgress is 1'],
])('topKAcross refuses %o', async (given, type, message) => {
  await expect(across(given)).rejects.toThrow(type);
  await expect(across(given)).rejects.toThrow(`topKAcross: ${message}`);
});

test.each([
  ...FOR_BOTH,
  [{ score: 'file.js' }, TypeError, 'score is "file.js"'],
  [{ concurency: 2 }, TypeError, 'unknown option "concurency"'],
  // BullMQ refuses these only after it has opened connections, which nobody could then close.
  [{ concurrency: 0 }, RangeError, 'concurrency is 0'],
  [{ concurrency: Infinity }, RangeError, 'concurrency is Infinity'],
  [{ concurrency: '2' }, TypeError, 'concurrency is "2"'],
  [{ maxStalledCount: -1 }, RangeError, 'maxStalledCount is -1'],
  [{ maxStartedAttempts: -1 }, RangeError, 'maxStartedAttempts is -1'],
  [{ stalledInterval: 0 }, RangeError, 'stalledInterval is 0'],
  [{ drainDelay: undefined }, TypeError, 'drainDelay is undefined'],
])('serveShards refuses %o', async (given, type, message) => {
  await expect(serve(given)).rejects.toThrow(type);
  await expect(serve(given)).rejects.toThrow(`serveShards: ${message}`);
});

test('options cannot be left out', async () => {
  await expect(topKAcross('q', [], 1)).rejects.toThrow('connection is undefined');
  expect(() => serveShards('q', () => {})).toThrow('connection is undefined');
});

test('an aborted signal, or shards that throw, end the call before it connects', async () => {
  await expect(across({ signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
  function* shards() {
    yield 1;
    throw new Error('no more');
  }
  await expect(across({ shards: shards() })).rejects.toThrow('no more');
});
