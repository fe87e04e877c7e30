// A BullMQ worker that waits while Redis refuses its requests in a failover.
//
// BullMQ waits only for a lost connection. After any other error it drops the outcome of its job, so that the job
// stalls, and asks for the next one without a pause.

import { Worker, type Job } from 'bullmq';
import type { JobData } from './jobs.js';
import { isFailover } from './redis-errors.js';

/** How long a worker waits after a refusal before it asks again. */
const PAUSE_MS = 250;

function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
}

export class FailoverWorker extends Worker<JobData> {
  /** Asks for a job. BullMQ reports an error from here, and then asks again. */
  protected override async moveToActive(...args: Parameters<Worker<JobData>['moveToActive']>): Promise<Job<JobData>> {
    try {
      return await super.moveToActive(...args);
    } catch (error) {
      if (isFailover(error as Error)) await pause();
      throw error;
    }
  }

  /** These two methods of a job are where every supported version of BullMQ sends its outcome. */
  override processJob(
    ...[job, ...others]: Parameters<Worker<JobData>['processJob']>
  ): ReturnType<Worker<JobData>['processJob']> {
    job.moveToCompleted = this.#persistent(job.moveToCompleted.bind(job));
    job.moveToFailed = this.#persistent(job.moveToFailed.bind(job));
    return super.processJob(job, ...others);
  }

  /** Wraps a request, so that it is repeated until the failover ends or the worker is closed. */
  #persistent<Args extends unknown[], Reply>(request: (...args: Args) => Promise<Reply>): typeof request {
    return async (...args) => {
      for (;;) {
        try {
          return await request(...args);
        } catch (error) {
          if (this.closing || !isFailover(error as Error)) throw error;
          this.emit('error', error as Error);
          await pause();
        }
      }
    };
  }
}
