// Adds the jobs of one run to the queue, and reads their results and failures.

import {
  BATCH_SIZE,
  COMPLETED,
  FORMAT,
  MISSING,
  NEW_SHARD_PRIORITY,
  RETRY_DELAY_MS,
  indicesAmong,
  range,
  shardId,
  type RecordData,
  type SavedAnswer,
  type ShardData,
} from './jobs.js';
import type { CallerConnection } from './caller-connection.js';
import { checkSameRun, type Plan } from './plan.js';
import { removeJobs } from './removal.js';

/** A run that still exists after this long counts as abandoned, and a worker removes it. */
const LIFETIME_MS = 30 * 24 * 60 * 60 * 1000;
/** A batch of shards ends once it has this many bytes, so that large shards do not make one request take too long. */
const BATCH_BYTES = 8e6;
/** Matches BullMQ's reasons for failing a job without running it. The worker that it then records is not at fault. */
const NOT_SCORED = /^job (stalled|started) more than allowable limit$/;

/** The packed winners of consecutive completed shards, and whether the job of the shard after them is missing. */
export interface ShardResults {
  results: unknown[];
  isNextMissing: boolean;
}

/** The caller's operations on the jobs of one run. */
export class Run {
  readonly record: RecordData;
  readonly #redis: CallerConnection;
  readonly #shards: unknown[];
  readonly #sizes: number[];
  readonly #attempts: number;

  constructor(redis: CallerConnection, { record, shards, sizes }: Plan, attempts: number) {
    this.record = record;
    this.#redis = redis;
    this.#shards = shards;
    this.#sizes = sizes;
    this.#attempts = attempts;
  }

  /**
   * Makes sure that every shard from index `first` on has a job, replacing those that have failed, and returns
   * `undefined`. If another caller has already saved the run's answer, it returns that and adds no shard.
   */
  async submit(first: number): Promise<unknown> {
    const answer = await this.#claim();
    if (answer !== undefined) return answer;
    const { record } = this;
    const { recordId, settings, total } = record;
    const { queue, send } = this.#redis;
    const failed = (await this.#indicesIn('failed')).map((index) => shardId(record, index));
    await removeJobs(send, failed);
    const options = {
      attempts: this.#attempts,
      backoff: RETRY_DELAY_MS,
      priority: NEW_SHARD_PRIORITY,
      // These override a worker's own options, which could drop a result before it is read.
      removeOnComplete: false,
      removeOnFail: false,
    };
    for (let start = first; start < total;) {
      const end = this.#endOfBatch(start);
      const jobs = range(start, end).map((index) => ({
        name: 'shard',
        data: { format: FORMAT, recordId, settings, shard: this.#shards[index] } satisfies ShardData,
        opts: { ...options, jobId: shardId(record, index) },
      }));
      await send(() => queue.addBulk(jobs));
      // Sending a large run takes a while, and an early shard may fail meanwhile.
      if (end < total) await this.checkFailures();
      start = end;
    }
    return undefined;
  }

  /** Reads the winners of up to `count` shards from index `first` on, and stops at the first that is not completed. */
  async read(first: number, count: number): Promise<ShardResults> {
    const ids = range(first, Math.min(first + count, this.record.total)).map((index) => shardId(this.record, index));
    const replies = await this.#redis.send((backend) => Promise.all(ids.map((id) => backend.isFinished(id, true))));
    const results: unknown[] = [];
    for (const [state, json] of replies as [number, string][]) {
      if (state !== COMPLETED) return { results, isNextMissing: state === MISSING };
      results.push(JSON.parse(json));
    }
    return { results, isNextMissing: false };
  }

  async countCompletedFrom(first: number): Promise<number> {
    return (await this.#indicesIn('completed')).filter((index) => index >= first).length;
  }

  /** Throws the error of the first shard that has failed and will not be retried, if there is one. */
  async checkFailures(): Promise<void> {
    const [index] = (await this.#indicesIn('failed')).sort((a, b) => a - b);
    if (index === undefined) return;
    const job = await this.#redis.send(() => this.#redis.queue.getJob(shardId(this.record, index)));
    // Another caller may have just removed or resubmitted the shard.
    if (job?.finishedOn === undefined) return;
    const cause = new Error(job.failedReason);
    const wasScored = !NOT_SCORED.test(job.failedReason);
    if (wasScored) cause.stack = job.stacktrace?.at(-1) ?? cause.stack;
    const where = wasScored && job.processedBy ? ` (on worker ${job.processedBy})` : '';
    const message = `topKAcross: shard ${index} failed: ${cause.message}${where}`;
    throw Object.assign(new Error(message, { cause }), { index });
  }

  /** Stores the final result in the record, for a caller that joins while the shards are being removed. */
  async saveAnswer(answer: unknown): Promise<void> {
    const { recordId, stem } = this.record;
    await this.#redis.send((backend) =>
      backend
        .updateProgress(recordId, { stem, answer } satisfies SavedAnswer)
        .catch((error: Error & { code?: unknown }) => {
          // Another caller may have just finished the run.
          if (error.code !== MISSING) throw error;
        }),
    );
  }

  /**
   * Adds the record unless it exists, and checks that it describes this run. Returns its saved answer, if it has one.
   */
  async #claim(): Promise<unknown> {
    const { record } = this;
    const { queue, send } = this.#redis;
    const options = { jobId: record.recordId, delay: LIFETIME_MS, removeOnComplete: true };
    await send(() => queue.add('run', record, options));
    const job = await send(() => queue.getJob(record.recordId));
    // Another caller may have just finished the run.
    if (!job) return this.#claim();
    checkSameRun(record, job.data as RecordData);
    const { stem, answer } = job.progress as Partial<SavedAnswer>;
    return stem === record.stem ? answer : undefined;
  }

  /** Returns the index just past the batch of shards that begins at `start`. */
  #endOfBatch(start: number): number {
    const limit = Math.min(start + BATCH_SIZE, this.record.total);
    let end = start;
    for (let bytes = 0; end < limit && bytes < BATCH_BYTES; end++) bytes += this.#sizes[end];
    return end;
  }

  async #indicesIn(state: 'completed' | 'failed'): Promise<number[]> {
    return indicesAmong(this.record, await this.#redis.send(() => this.#redis.queue.getRanges([state], 0, -1)));
  }
}
