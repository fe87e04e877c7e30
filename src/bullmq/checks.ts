// Checks the arguments that topKAcross and serveShards pass on to BullMQ.

import type { WorkerOptions } from 'bullmq';
import { wrongNumber, wrongType, wrongValue } from '../support/checks.js';
import { findAddressFault } from './address.js';
import { isClient, type Client } from './clients.js';

/**
 * Matches a key with a hash tag: text in its first pair of braces. A cluster keeps keys with the same tag on one node.
 */
const HASH_TAG = /^[^{]*\{[^}]+\}/;

export const CLUSTER_REMEDY =
  'On a cluster, pass a Cluster of ioredis and a prefix in braces, such as "{keyheap}", to topKAcross and serveShards.';

export function checkQueueName(method: string, queue: unknown): void {
  if (typeof queue === 'string' && /^[^:]+$/.test(queue)) return;
  throw (typeof queue === 'string' ? wrongValue : wrongType)(method, 'queue', queue, 'a name without a colon');
}

export function checkOptionalText(method: string, name: string, value: unknown): void {
  if (value === undefined || (typeof value === 'string' && value !== '')) return;
  throw (value === '' ? wrongValue : wrongType)(method, name, value, 'a string that is not empty');
}

/** Makes the checks that BullMQ's worker makes only after it has opened connections, which it then leaves open. */
export function checkWorkerNumbers(method: string, options: WorkerOptions): void {
  function check(name: keyof WorkerOptions, expected: string, isValid: (value: number) => boolean): void {
    const value = options[name];
    if (!Object.hasOwn(options, name) || (typeof value === 'number' && isValid(value))) return;
    throw wrongNumber(method, name, value, expected);
  }
  check('concurrency', 'a finite number from 1 up', (value) => value >= 1 && value < Infinity);
  check('stalledInterval', 'a number above 0', (value) => value > 0);
  check('drainDelay', 'a number above 0', (value) => value > 0);
  check('maxStalledCount', 'a number from 0 up', (value) => value >= 0);
  if (Number(options.maxStartedAttempts) < 0) check('maxStartedAttempts', 'a number from 0 up', (value) => value >= 0);
}

/** Throws if BullMQ would silently fall back to its default address, or could not reach the queue's keys. */
export function checkConnection(method: string, connection: unknown, queue: string, prefix = ''): void {
  if (
    typeof connection !== 'object' ||
    connection === null ||
    Symbol.iterator in connection ||
    connection instanceof URL
  ) {
    throw wrongType(method, 'connection', connection, '{ host, port }, { url } or a Redis client');
  }
  if (isClient(connection)) return checkClient(method, connection, `${prefix}:${queue}`);
  const fault = findAddressFault(connection);
  if (fault) {
    throw new TypeError(
      `${method}: ${fault}, so BullMQ would use its default address. Pass { host, port }, { url }, a client of ioredis, or one from node-redis's createClient().`,
    );
  }
  const options: Record<string, unknown> = { ...connection };
  if (options.keyPrefix || /[?&]keyPrefix=[^&]/.test(String(options.url))) refuseKeyPrefix(method);
}

/** Checks a Redis client from the user. `keyStart` is the text with which every key of the queue begins. */
function checkClient(method: string, { options, isCluster }: Client, keyStart: string): void {
  if (options?.keyPrefix || options?.redisOptions?.keyPrefix) refuseKeyPrefix(method);
  if (isCluster && !HASH_TAG.test(keyStart)) {
    throw new RangeError(`${method}: the keys of the queue would be spread over the cluster. ${CLUSTER_REMEDY}`);
  }
}

/** A client's `keyPrefix` would apply to only some of the keys that BullMQ's scripts use, so a run would never end. */
function refuseKeyPrefix(method: string): never {
  throw new TypeError(
    `${method}: BullMQ cannot use a connection with a keyPrefix. Pass the prefix option to topKAcross and serveShards instead.`,
  );
}
