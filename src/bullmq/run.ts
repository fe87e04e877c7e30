import {
  BATCH,
  COMPLETED,
  FORMAT,
  MISSING,
  indicesAmong,
  range,
  shardId,
  type RecordData,
  type Saved,
  type ShardData,
} from './jobs.js';
import type { Link } from './link.js';
import { checkSameRun, type Plan } from './plan.js';
import { removeJobs } from './removal.js';

/** After this many milliseconds, a run counts as abandoned. */
const LIFETIME = 30 * 24 * 60 * 60 * 1000;

/** The packed winners of some shards in a row, and whether the job of the shard after them is gone. */
export interface Reading {
  results: unknown[];
  isNextMissing: boolean;
}

/** What a caller does with the jobs of one run. */
export class Run {
  readonly record: RecordData;
  readonly #link: Link;
  readonly #shards: unknown[];
  readonly #attempts: number;

  constructor(link: Link, { record, shards }: Plan, attempts: number) {
    this.record = record;
    this.#link = link;
    this.#shards = shards;
    this.#attempts = attempts;
  }

  /** Sees to it that the shards from `first` on have jobs, unless the run has its answer, which is then returned. */
  async submit(first: number): Promise<unknown> {
    const answer = await this.#claim();
    if (answer !== undefined) return answer;
    const { record } = this;
    const { recordId, settings, total } = record;
    const { queue, send } = this.#link;
    const failed = (await this.#indicesIn('failed')).map((index) => shardId(record, index));
    await removeJobs(send, failed);
    for (let start = first; start < total; start += BATCH) {
      const jobs = range(start, Math.min(start + BATCH, total)).map((index) => ({
        name: 'shard',
        data: { format: FORMAT, recordId, settings, shard: this.#shards[index] } satisfies ShardData,
        // These override a worker's own options, which could drop a result before it is read.
        opts: { jobId: shardId(record, index), attempts: this.#attempts, removeOnComplete: false, removeOnFail: false },
      }));
      await send(() => queue.addBulk(jobs));
    }
    return undefined;
  }

  /** Reads up to `count` shards from `first` on, as far as they are completed. */
  async read(first: number, count: number): Promise<Reading> {
    const ids = range(first, Math.min(first + count, this.record.total)).map((index) => shardId(this.record, index));
    const replies = await this.#link.send((backend) => Promise.all(ids.map((id) => backend.isFinished(id, true))));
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

  /** Throws the error of the first shard that has failed for good, if any has. */
  async checkFailures(): Promise<void> {
    const [index] = (await this.#indicesIn('failed')).sort((a, b) => a - b);
    if (index === undefined) return;
    const job = await this.#link.send(() => this.#link.queue.getJob(shardId(this.record, index)));
    // Another caller may have just given the shard a new start.
    if (job?.finishedOn === undefined) return;
    const cause = new Error(job.failedReason);
    cause.stack = job.stacktrace?.at(-1) ?? cause.stack;
    throw Object.assign(new Error(`topKAcross: shard ${index} failed: ${cause.message}`, { cause }), { index });
  }

  /** Lets a caller that comes while the shards are being removed do without them. */
  async saveAnswer(answer: unknown): Promise<void> {
    const { recordId, stem } = this.record;
    await this.#link.send((backend) =>
      backend.updateProgress(recordId, { stem, answer } satisfies Saved).catch((error: Error & { code?: unknown }) => {
        // Another caller may have just finished the run.
        if (error.code !== MISSING) throw error;
      }),
    );
  }

  /** Adds the record unless there is one, and returns the answer that it holds for this run, if any. */
  async #claim(): Promise<unknown> {
    const { record } = this;
    const { queue, send } = this.#link;
    const options = { jobId: record.recordId, delay: LIFETIME, removeOnComplete: true };
    await send(() => queue.add('run', record, options));
    const job = await send(() => queue.getJob(record.recordId));
    // Another caller may have just finished the run.
    if (!job) return this.#claim();
    checkSameRun(record, job.data as RecordData);
    const { stem, answer } = job.progress as Partial<Saved>;
    return stem === record.stem ? answer : undefined;
  }

  async #indicesIn(state: 'completed' | 'failed'): Promise<number[]> {
    return indicesAmong(this.record, await this.#link.send(() => this.#link.queue.getRanges([state], 0, -1)));
  }
}
