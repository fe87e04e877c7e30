// A BullMQ worker that does not use up a shard's attempts when the fault may be its own.
//
// When `score` throws, either the shard or the worker is at fault. A broken worker fails fast, so it would take most of
// the retries. A shard that has failed is therefore kept for a healthy worker, meaning one whose last shard succeeded.
// Any other worker requeues it, which costs no attempt. Such a worker scores it only if no other worker is busy, and
// none took the shard when it was requeued.

import type { Job, Worker, WorkerOptions } from 'bullmq';
import { backendOf } from './backend.js';
import { FailoverWorker } from './failover-worker.js';
import { RETRY_DELAY_MS, type JobData } from './jobs.js';

/** The least time that a worker waits after a failure. It is long enough for the failed shard's retry to fall due. */
const COOLDOWN_MS = 2 * RETRY_DELAY_MS;
/** After this many failures in a row, a worker stops skipping ahead to new shards to find out whether it is healthy. */
const FAILURES_OF_A_BROKEN_WORKER = 2;
/** A worker forgets which shards it has requeued when there are this many, to bound its memory. */
const MAX_REMEMBERED_REQUEUES = 1000;
/** Each worker tells by its own clock whether a job is due. This time, in milliseconds since 1970, is past on all. */
const LONG_AGO = 1;

export class ShardWorker extends FailoverWorker {
  #hasSucceeded = false;
  #failuresInARow = 0;
  /** How many jobs this worker is processing. If the queue has more active jobs than this, another worker is busy. */
  #jobsHeld = 0;
  /** The jobs that have thrown here. `#attempt` adds them, so that `processJob` can tell how a job went. */
  readonly #failedJobs = new WeakSet<Job<JobData>>();
  /** For each attempt of a shard, the time at which this worker first requeued it while no other worker was busy. */
  readonly #requeuedAt = new Map<string, number>();

  constructor(queue: string, work: (job: Job<JobData>) => Promise<unknown>, options: WorkerOptions) {
    super(queue, (job: Job<JobData>) => this.#attempt(job, work), options);
  }

  /**
   * BullMQ calls this for each job that it has fetched, and fetches no other in its place until it returns. So the
   * cooldown is a wait in here. `pause` and `resume` could undo the user's own pause, and in BullMQ 5.16 they strand a
   * job that is being fetched.
   */
  override async processJob(
    ...[job, token, mayFetchNext = () => true, ...others]: Parameters<Worker<JobData>['processJob']>
  ): ReturnType<Worker<JobData>['processJob']> {
    let next: void | Job<JobData> = undefined;
    let needsCooldown: boolean;
    this.#jobsHeld++;
    try {
      // If Redis refuses a request here, the job is processed as usual, and BullMQ reports any such error from there.
      const delay = await this.#requeueIfUnproven(job, token).catch(() => undefined);
      if (delay === undefined) {
        next = await super.processJob(job, token, () => !this.#failedJobs.has(job) && mayFetchNext(), ...others);
      }
      // A shard that was requeued with no delay would come straight back, so the worker waits to let others take it.
      needsCooldown = delay === 0 || this.#failedJobs.has(job);
    } finally {
      this.#jobsHeld--;
    }
    if (needsCooldown && !next && !this.closing) {
      // The random part keeps two broken workers from forever seeing each other as busy.
      await new Promise((resolve) => setTimeout(resolve, COOLDOWN_MS * (1 + Math.random() / 2)));
    }
    return next;
  }

  /** Runs `work` on a job, and records whether this worker succeeded or failed. */
  async #attempt(job: Job<JobData>, work: (job: Job<JobData>) => Promise<unknown>): Promise<unknown> {
    try {
      const result = await work(job);
      // Removing an old run says nothing about `score`.
      if ('shard' in job.data) {
        this.#hasSucceeded = true;
        this.#failuresInARow = 0;
      }
      return result;
    } catch (error) {
      this.#failuresInARow++;
      this.#failedJobs.add(job);
      // Priority 0 means none, which puts the retry before all new shards. If this request fails, the retry is only
      // later.
      await Promise.allSettled([job.changePriority({ priority: 0 })]);
      throw error;
    }
  }

  /**
   * Requeues a shard that has failed before, unless this worker is healthy or is the only one to take it. Returns the
   * delay in milliseconds with which it was requeued, or `undefined` if this worker is to score it.
   */
  async #requeueIfUnproven(job: Job<JobData>, token: string): Promise<number | undefined> {
    const isHealthy = this.#hasSucceeded && this.#failuresInARow === 0;
    // BullMQ would count each requeue against `maxStartedAttempts`, so that option turns requeuing off.
    if (isHealthy || job.attemptsMade === 0 || this.opts.maxStartedAttempts) return undefined;
    const [activeJobs] = await backendOf(this).getCounts(['active']);
    const attempt = `${job.id} ${job.timestamp} ${job.attemptsMade}`;
    let delay = 0;
    if (activeJobs > this.#jobsHeld) {
      if (this.#failuresInARow < FAILURES_OF_A_BROKEN_WORKER) {
        // The delay lets this worker get past the shard to a new one, on which it may prove to be healthy. It hides
        // the shard from the others too, so their chance to take it starts anew.
        delay = COOLDOWN_MS;
        this.#requeuedAt.delete(attempt);
      }
    } else if (this.#haveOthersHadTheirChance(attempt)) {
      return undefined;
    }
    await backendOf(this).moveToDelayed(job.id!, delay === 0 ? LONG_AGO : Date.now(), delay, token, {
      skipAttempt: true,
    });
    return delay;
  }

  /**
   * Returns whether this worker requeued this attempt at least a cooldown ago. An idle worker would have taken the
   * shard at once, so there is none. The first call for an attempt records the time, and returns false.
   */
  #haveOthersHadTheirChance(attempt: string): boolean {
    const since = this.#requeuedAt.get(attempt);
    // A worker that has not scored any shard yet may well be healthy, so it goes before one that has failed.
    const wait = this.#failuresInARow === 0 ? COOLDOWN_MS : 2 * COOLDOWN_MS;
    if (since !== undefined) return performance.now() - since >= wait;
    if (this.#requeuedAt.size >= MAX_REMEMBERED_REQUEUES) this.#requeuedAt.clear();
    this.#requeuedAt.set(attempt, performance.now());
    return false;
  }
}
