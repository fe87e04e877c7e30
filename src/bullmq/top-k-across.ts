// The public function topKAcross, which takes a run from the checks of its arguments to its removal from Redis.

import type { ConnectionOptions } from 'bullmq';
import { reasonOf } from '../support/abort.js';
import { checkCount, checkFunction, checkIterable, wrongNumber, wrongType } from '../support/checks.js';
import { readOptions } from '../support/options.js';
import { readScoringOptions, type ScoringOptions } from '../scoring/options.js';
import { TopK } from '../scoring/streaming-top-k.js';
import { checkVersion } from './backend.js';
import { checkConnection, checkOptionalText, checkQueueName } from './checks.js';
import { gather } from './gather.js';
import { CallerConnection } from './caller-connection.js';
import { makePlan } from './plan.js';
import { removeRun, removeWaiting } from './removal.js';
import { Run } from './run.js';
import { pack } from './values.js';

const METHOD = 'topKAcross';
const OPTIONS = ['connection', 'prefix', 'order', 'nan', 'attempts', 'signal', 'runId', 'onProgress'] as const;

/** The options of {@link topKAcross}. Only `connection` is required. */
export interface TopKAcrossOptions extends ScoringOptions {
  /**
   * The Redis connection, as BullMQ takes it: `{ host, port }`, `{ url }` or a client. A client is left open. An
   * address that BullMQ would not read, as in `{ url: undefined }` or `{ connectionString }`, is a `TypeError`.
   */
  connection: ConnectionOptions;
  /**
   * The prefix of every Redis key, which is `bull` by default. The workers must use the same one. On a cluster, put it
   * in braces, as in `{keyheap}`.
   */
  prefix?: string;
  /** How many times in all a shard is tried if its scoring throws. The default is 3. */
  attempts?: number;
  /** Aborts the call, which removes the shards that wait for a worker and rejects with the signal's reason. */
  signal?: AbortSignal;
  /**
   * Names the run, so that a later call with the same `runId` resumes it without scoring finished shards again. That
   * call must have the same shards, `k`, `order` and `nan`, or it rejects with a `RangeError`. Shards are compared by a
   * digest of their JSON, so the order of an object's members matters. Without a `runId`, a run cannot be resumed.
   */
  runId?: string;
  /**
   * Is called with the number of finished shards as it rises. It may skip numbers, and ends at `total`. If it throws,
   * the call rejects with that error.
   */
  onProgress?: (done: number, total: number) => void;
}

function checkOptions(queue: string, options: TopKAcrossOptions): void {
  const { connection, prefix, attempts, signal, runId, onProgress } = readOptions(METHOD, options, OPTIONS);
  checkOptionalText(METHOD, 'prefix', prefix);
  checkConnection(METHOD, connection, queue, prefix);
  if (attempts !== undefined && !(Number.isSafeInteger(attempts) && attempts >= 1)) {
    throw wrongNumber(METHOD, 'attempts', attempts, 'a whole number from 1 up');
  }
  if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
    throw wrongType(METHOD, 'signal', signal, 'an AbortSignal');
  }
  checkOptionalText(METHOD, 'runId', runId);
  if (onProgress !== undefined) checkFunction(METHOD, 'onProgress', onProgress);
}

/** Removes jobs with a short timeout, and ignores errors. A worker removes the rest when the run's record falls due. */
async function cleanUp(redis: CallerConnection, run: Run, remove: typeof removeRun): Promise<void> {
  redis.beginCleanup();
  if (redis.isConnected) await Promise.allSettled([remove(redis.send, run.record)]);
}

/** Saves the answer, if one is given, and removes the run. It never throws, since the caller has its answer by now. */
async function finish<T>(redis: CallerConnection, run: Run, answerToSave: TopK<T> | undefined): Promise<void> {
  try {
    if (answerToSave) await run.saveAnswer(pack(METHOD, 'an item', answerToSave.result()));
    await removeRun(redis.send, run.record);
  } catch {
    await cleanUp(redis, run, removeRun);
  }
}

/**
 * Scores shards on the workers of {@link serveShards}, and returns a `TopK` of the best `k` items of all shards. The
 * result is the same as that of one pass over the shards in order, ties included, whichever workers score them and
 * however often. If there is no worker, the call waits for one.
 *
 * The caller's memory holds a copy of the shards, and the results of at most 32 of them. A finished run is removed from
 * Redis. All errors are reported by rejecting.
 *
 * @param queue - The name of the BullMQ queue that the workers serve.
 * @param shards - The pieces of work, which are read and copied at the call. Shards and items may consist of
 * primitives, Dates, arrays and plain objects.
 * @param k - How many items to keep: a whole number from 0 up, or Infinity.
 * @param options - The Redis connection, and the settings of the run.
 * @throws Error if a shard fails and has no attempt left. The error has the shard's `index`, has the worker's error as
 * its `cause`, and names the worker on which `score` threw.
 * @throws Error if Redis cannot be reached at the start, or does not answer for 10 seconds before the last shard is
 * merged.
 * @throws RangeError if `runId` names an unfinished run with other shards, or with another `k`, `order` or `nan`.
 * @throws TypeError or RangeError if an argument is invalid, such as a shard that holds a function or a Map.
 *
 * @example
 * ```js
 * import { topKAcross } from 'keyheap/bullmq';
 *
 * const connection = { url: process.env.REDIS_URL };
 * const best = await topKAcross('lengths', [['fig', 'pear'], ['plum', 'cherry']], 2, { connection });
 * best.result(); // => [['cherry', 6], ['pear', 4]]
 * ```
 */
export async function topKAcross<Shard, T = number>(
  queue: string,
  shards: Iterable<Shard>,
  k: number,
  options: TopKAcrossOptions,
): Promise<TopK<T>> {
  checkVersion(METHOD);
  checkQueueName(METHOD, queue);
  checkIterable(METHOD, 'shards', shards);
  checkCount(METHOD, 'k', k);
  checkOptions(queue, options);
  const { connection, prefix, order, nan, attempts = 3, signal, runId, onProgress } = options;
  const scoring = readScoringOptions(METHOD, { order, nan });
  if (signal?.aborted) throw reasonOf(signal);
  const best = new TopK<T>(k, scoring);
  const plan = await makePlan(runId ?? crypto.randomUUID(), { k: k === Infinity ? null : k, ...scoring }, shards);

  const redis = new CallerConnection(queue, connection, prefix, signal);
  const run = new Run(redis, plan, attempts);
  try {
    await redis.connect();
    await gather(redis, run, best, onProgress);
    if (signal?.aborted) throw reasonOf(signal);
    await finish(redis, run, runId === undefined ? undefined : best);
    return best;
  } catch (error) {
    await cleanUp(redis, run, runId === undefined ? removeRun : removeWaiting);
    throw error;
  } finally {
    await redis.close();
  }
}
