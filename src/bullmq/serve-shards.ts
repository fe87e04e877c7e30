// The public function serveShards, which starts a worker that scores shards.

import { UnrecoverableError, type Job, type Worker, type WorkerOptions } from 'bullmq';
import { checkFunction, show } from '../support/checks.js';
import { readOptions } from '../support/options.js';
import { TopK } from '../scoring/streaming-top-k.js';
import { backendOf, checkVersion, withoutUnsetPrefix } from './backend.js';
import { checkConnection, checkOptionalText, checkQueueName, checkWorkerNumbers } from './checks.js';
import { borrowForWorker } from './clients.js';
import { FORMAT, MISSING, type JobData, type Send } from './jobs.js';
import { removeEvents, removeJobs, removeRun } from './removal.js';
import { ShardWorker } from './shard-worker.js';
import { measureJson, pack, unpack } from './values.js';

/** BullMQ runs only where Node's globals exist. The rest of keyheap is compiled without their types. */
declare const process: { pid: number; getBuiltinModule?(name: 'node:os'): { hostname(): string } };

const METHOD = 'serveShards';

/** The worker options of BullMQ, except those for sandboxed processors. */
const OPTIONS: (keyof WorkerOptions)[] = [
  'connection',
  'autorun',
  'blockingConnection',
  'concurrency',
  'drainDelay',
  'limiter',
  'lockDuration',
  'lockRenewTime',
  'maximumRateLimitDelay',
  'maxStalledCount',
  'maxStartedAttempts',
  'metrics',
  'name',
  'prefix',
  'removeOnComplete',
  'removeOnFail',
  'runRetryDelay',
  'settings',
  'skipLockRenewal',
  'skipStalledCheck',
  'skipVersionCheck',
  'skipWaitingForReady',
  'stalledInterval',
  'telemetry',
];

/** Wraps a thrown value that has no `message` in an Error, because BullMQ reads its `message` and `stack`. */
function toError(thrown: unknown): unknown {
  const hasMessage = typeof (thrown as Partial<Error> | null | undefined)?.message === 'string';
  return hasMessage ? thrown : new Error(typeof thrown === 'string' ? thrown : `score threw ${show(thrown)}.`);
}

/** Returns HOST:PID. It becomes part of a Redis connection's name, which allows only printable ASCII and no spaces. */
function defaultName(): string {
  const host = process.getBuiltinModule?.('node:os').hostname() ?? 'process';
  return `${host}:${process.pid}`.replace(/[^!-~]/g, '_');
}

/**
 * Removes a finished job whose run no longer has a record. A caller that gives up cannot remove a shard that is being
 * scored, so the worker has to do that afterwards.
 */
async function removeIfOrphan(send: Send, { id, data }: Job<JobData>): Promise<void> {
  if (data?.format !== FORMAT) return;
  if ((await send((backend) => backend.isFinished(data.recordId))) !== MISSING) return;
  if ('shard' in data) await removeJobs(send, [id!]);
  await removeEvents(send);
}

/**
 * Starts a worker that scores the shards of {@link topKAcross}, and returns it. It is a BullMQ `Worker`, so stop it
 * with `close()`.
 *
 * If `score` throws, the shard is retried. A worker on which it has thrown leaves retries to other workers, if there
 * are any.
 *
 * The worker also removes abandoned runs, 30 days after they began. A single job can be left behind if its run was
 * given up and its worker stops just as it finishes the shard. The queue's event stream holds copies of results, so it
 * is emptied whenever a run is removed, and a `QueueEvents` listener may miss events.
 *
 * @param queue - The name of the BullMQ queue, without a colon. Give each scoring function its own queue.
 * @param score - Adds the items of a shard to `best`, a new `TopK` with the caller's `k`, `order` and `nan`. A shard
 * may be scored more than once, and must give the same items in the same order each time. The function may block its
 * thread for half of `lockDuration`. With the default `lockDuration`, that is 15 seconds. While it awaits, it may take
 * any time.
 * @param options - BullMQ's worker options, except those for sandboxed processors. `connection` is required, and
 * `prefix` must match the caller's. `name` appears in the error of a failed shard, and defaults to the host name and
 * process id.
 * @throws TypeError or RangeError if an argument is invalid, such as a connection whose address is not set.
 * @throws Error if the installed BullMQ is neither version 6, nor version 5 from 5.16 on.
 *
 * @example
 * ```js
 * import { serveShards } from 'keyheap/bullmq';
 *
 * function score(words, best) {
 *   for (const word of words) best.add(word, word.length);
 * }
 * const worker = serveShards('lengths', score, { connection: { url: process.env.REDIS_URL } });
 * process.once('SIGTERM', () => worker.close());
 * ```
 */
export function serveShards<Shard, T = number>(
  queue: string,
  score: (shard: Shard, best: TopK<T>) => void | Promise<void>,
  options: WorkerOptions,
): Worker {
  checkVersion(METHOD);
  checkQueueName(METHOD, queue);
  checkFunction(METHOD, 'score', score);
  const { connection, prefix, name } = readOptions(METHOD, options, OPTIONS);
  checkOptionalText(METHOD, 'prefix', prefix);
  checkConnection(METHOD, connection, queue, prefix);
  checkWorkerNumbers(METHOD, options);

  async function work({ data }: Job<JobData>): Promise<unknown> {
    if (data?.format !== FORMAT) {
      throw new UnrecoverableError(
        `${METHOD}: the job is not in the format "${FORMAT}". Give keyheap a queue of its own, and one version of it.`,
      );
    }
    // A job without a shard is the record of an abandoned run, which has now fallen due.
    if (!('shard' in data)) return removeRun(send, data);
    const { k, ...scoring } = data.settings;
    const best = new TopK<T>(k ?? Infinity, scoring);
    try {
      await score(unpack<Shard>(METHOD, data.shard), best);
    } catch (thrown) {
      throw toError(thrown);
    }
    const winners = pack(METHOD, 'an item', best.result());
    measureJson(METHOD, 'the result of a shard', winners, 'Use a smaller k, or ids as items.');
    return winners;
  }

  function cleanUpAfter(job: Job<JobData> | undefined): void {
    if (!job) return;
    removeIfOrphan(send, job).catch((error: Error) => {
      if (!worker.closing) worker.emit('error', error);
    });
  }

  const borrowed = borrowForWorker(METHOD, options.connection);
  const workerOptions = withoutUnsetPrefix({
    ...options,
    connection: borrowed.connection,
    name: name ?? defaultName(),
  });
  let worker: Worker;
  try {
    worker = new ShardWorker(queue, work, workerOptions);
  } catch (error) {
    borrowed.release();
    throw error;
  }
  worker.on('completed', cleanUpAfter).on('failed', cleanUpAfter).once('closed', borrowed.release);
  const send: Send = (request) => request(backendOf(worker));
  return worker;
}
