// Prepares the user's connection for BullMQ, and afterwards removes the listeners and copies that this needed.

import * as bullmq from 'bullmq';
import type { ConnectionOptions, IRedisClient } from 'bullmq';

type Listener = (...args: unknown[]) => void;

/** The parts of an ioredis or node-redis client that keyheap uses. */
export interface Client {
  isCluster?: boolean;
  options?: {
    enableOfflineQueue?: boolean;
    disableOfflineQueue?: boolean;
    keyPrefix?: string;
    maxRetriesPerRequest?: number | null;
    redisOptions?: { keyPrefix?: string; maxRetriesPerRequest?: number | null };
  };
  duplicate(...overrides: object[]): Client;
  disconnect(): void;
  eventNames(): (string | symbol)[];
  listeners(event: string | symbol): Listener[];
  off(event: string | symbol, listener: Listener): void;
}

/** A connection to give to BullMQ. Call `release` once, when BullMQ has closed it. */
export interface Borrowed {
  connection: ConnectionOptions;
  release(): void;
}

/** BullMQ's adapter for one node-redis client, and the listeners that the adapter has put on that client. */
interface Adapted {
  adapter: IRedisClient;
  listeners: [event: string | symbol, listener: Listener][];
  /** How many calls and workers are using the adapter. */
  borrowers: number;
}

/** Calls that overlap share one adapter, so that the client's listeners do not grow with their number. */
const adapters = new WeakMap<Client, Adapted>();

/** Tells a Redis client from connection options, by the same test that BullMQ uses. */
export function isClient(connection: object): connection is Client {
  return ['connect', 'disconnect', 'duplicate'].every((name) => typeof Reflect.get(connection, name) === 'function');
}

function isNodeRedis(client: Client): boolean {
  return !('defineCommand' in client) && 'sendCommand' in client && 'isOpen' in client;
}

function listenersOf(client: Client): Adapted['listeners'] {
  return client
    .eventNames()
    .flatMap((event) => client.listeners(event).map((listener): Adapted['listeners'][0] => [event, listener]));
}

/** Wraps a node-redis client in BullMQ's adapter, and records the listeners that this adds to the client. */
function adapt(method: string, client: Client): Adapted {
  if (!('createNodeRedisClient' in bullmq)) {
    throw new TypeError(`${method}: this BullMQ cannot use a node-redis client. Pass { url }, or install BullMQ 6.`);
  }
  const before = new Set(listenersOf(client).map(([, listener]) => listener));
  const adapter = bullmq.createNodeRedisClient(client);
  return { adapter, listeners: listenersOf(client).filter(([, listener]) => !before.has(listener)), borrowers: 0 };
}

/**
 * Prepares a connection for BullMQ. Only a node-redis client needs any work: BullMQ would wrap it in a new adapter for
 * each call, and never remove the adapter's listeners.
 */
export function borrow(method: string, connection: ConnectionOptions): Borrowed {
  if (!isClient(connection) || !isNodeRedis(connection)) return { connection, release() {} };
  const adapted = adapters.get(connection) ?? adapt(method, connection);
  adapters.set(connection, adapted);
  adapted.borrowers++;
  return {
    connection: adapted.adapter,
    release() {
      if (--adapted.borrowers > 0) return;
      adapters.delete(connection);
      for (const [event, listener] of adapted.listeners) connection.off(event, listener);
    },
  };
}

/**
 * Prepares a connection for a worker, whose commands must be queued while Redis is unreachable. Otherwise BullMQ counts
 * a result that it cannot send as a failure, and asks for the next job without a pause. If the user's client has its
 * offline queue turned off, or limits its retries as ioredis does by default, the worker gets a copy that waits.
 */
export function borrowForWorker(method: string, connection: ConnectionOptions): Borrowed {
  const waiting = { enableOfflineQueue: true };
  const retrying = { maxRetriesPerRequest: null };
  if (!isClient(connection)) {
    // BullMQ 6 removes the limit on retries only from the worker's blocking connection, so it is removed here for both.
    const retries = 'maxRetriesPerRequest' in connection && retrying;
    return borrow(method, { ...connection, ...waiting, ...retries });
  }
  const client: Client = connection;
  if (client.options?.disableOfflineQueue) {
    const { adapter } = adapt(method, client.duplicate({ disableOfflineQueue: false }));
    // The worker reports errors while it is open. Without this listener, an error after that would end the process.
    adapter.on('error', () => {});
    return { connection: adapter, release: () => adapter.disconnect() };
  }
  const serverOptions = client.isCluster ? client.options?.redisOptions : client.options;
  const limitsRetries = typeof serverOptions?.maxRetriesPerRequest === 'number';
  if (client.options?.enableOfflineQueue !== false && !limitsRetries) return borrow(method, connection);
  const copy = client.isCluster
    ? client.duplicate([], { ...waiting, redisOptions: { ...serverOptions, ...retrying } })
    : client.duplicate({ ...waiting, ...retrying });
  return { connection: copy, release: () => copy.disconnect() };
}
