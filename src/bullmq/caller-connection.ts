// Holds the connection of one topKAcross call to Redis, and adds timeouts, retries and aborts to its requests.

import { Queue, type ConnectionOptions } from 'bullmq';
import { onAbort, reasonOf } from '../support/abort.js';
import { backendOf, withoutUnsetPrefix } from './backend.js';
import { borrow, type Borrowed } from './clients.js';
import type { Send } from './jobs.js';
import { isTransient, requestFailed } from './redis-errors.js';

/** How long Redis may take to answer one request during a run. It is meant to outlast a restart of Redis. */
const REPLY_TIMEOUT_SECONDS = 10;
/** How long Redis may take to answer one request while a failed or aborted run is being removed. */
const CLEANUP_TIMEOUT_SECONDS = 1;
/**
 * Timeouts count timer ticks and not clock time, so that the caller's own long synchronous work does not use them up.
 */
const TICKS_PER_SECOND = 10;
/** The delay before a request that met a transient error is sent again. */
const RESEND_DELAY_MS = 50;

/**
 * The Redis client reconnects by itself. A request that it drops meanwhile is sent again, which is safe because all
 * requests are idempotent.
 */
export class CallerConnection {
  readonly queue: Queue<unknown>;
  readonly #borrowed: Borrowed;
  #signal: AbortSignal | undefined;
  #timeoutSeconds = REPLY_TIMEOUT_SECONDS;
  #state: 'connecting' | 'connected' | 'lost' = 'connecting';
  /** An error since the last successful request. It is reported as the cause if the connection is given up. */
  #lastError: Error | undefined;
  /** Rejects the request or pause in progress. There is only one at a time. */
  #interrupt: ((reason: unknown) => void) | undefined;
  #stopListening: (() => void) | undefined;

  constructor(
    name: string,
    connection: ConnectionOptions,
    prefix: string | undefined,
    signal: AbortSignal | undefined,
  ) {
    this.#borrowed = borrow('topKAcross', connection);
    this.queue = new Queue<unknown>(name, withoutUnsetPrefix({ connection: this.#borrowed.connection, prefix }));
    this.queue.on('error', (error) => {
      this.#lastError = error;
      if (this.#state === 'connecting') this.#giveUp('cannot be reached');
    });
    this.#signal = signal;
    this.#stopListening =
      signal &&
      onAbort(signal, () => {
        this.#stopListening?.();
        this.#interrupt?.(reasonOf(signal));
      });
  }

  get isConnected(): boolean {
    return this.#state === 'connected';
  }

  /**
   * Waits until Redis is ready. It fails at the first error, since retrying does not mend a wrong address or password.
   */
  async connect(): Promise<void> {
    await this.send((backend) => backend.waitUntilReady());
    this.#state = 'connected';
  }

  /** Makes a request, and repeats it after transient errors. It rejects on any other error, a timeout or an abort. */
  readonly send: Send = async (request) => {
    let ticks = 0;
    const timer = setInterval(() => {
      if (++ticks >= this.#timeoutSeconds * TICKS_PER_SECOND) {
        this.#giveUp(`has not answered for ${this.#timeoutSeconds} s`);
      }
    }, 1000 / TICKS_PER_SECOND);
    try {
      for (;;) {
        const [outcome] = await this.#wait(() => Promise.allSettled([request(backendOf(this.queue))]));
        if (outcome.status === 'fulfilled') {
          this.#lastError = undefined;
          return outcome.value;
        }
        const error = outcome.reason as Error;
        if (!this.isConnected || !isTransient(error)) throw requestFailed(error);
        this.#lastError ??= error;
        await this.pause(RESEND_DELAY_MS);
      }
    } finally {
      clearInterval(timer);
    }
  };

  /** Waits for that long, or rejects as soon as the signal aborts. */
  async pause(milliseconds: number): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      await this.#wait(() => new Promise((resolve) => (timer = setTimeout(resolve, milliseconds))));
    } finally {
      clearTimeout(timer);
    }
  }

  /** Makes later requests ignore the abort signal, and gives them the shorter timeout. */
  beginCleanup(): void {
    this.#stopListening?.();
    this.#signal = this.#stopListening = undefined;
    this.#timeoutSeconds = CLEANUP_TIMEOUT_SECONDS;
  }

  /** Closes the connection by force, which needs no answer from Redis. BullMQ leaves a client from the user open. */
  async close(): Promise<void> {
    this.beginCleanup();
    // Closing fails only if no client could be created, and `connect` has already reported that.
    await Promise.allSettled([backendOf(this.queue).close(true)]);
    this.#borrowed.release();
  }

  /** Calls `start` and waits for its promise, in such a way that an abort or `#giveUp` can end the wait. */
  #wait<Value>(start: () => Promise<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      if (this.#signal?.aborted) return reject(reasonOf(this.#signal));
      this.#interrupt = reject;
      start().then(resolve, reject);
    });
  }

  /** Marks the connection as lost, and rejects the wait in progress. `what` completes the sentence "Redis ...". */
  #giveUp(what: string): void {
    this.#state = 'lost';
    const cause: (Error & { code?: string }) | undefined = this.#lastError;
    const detail = cause ? ` (${cause.message || cause.code})` : '';
    this.#interrupt?.(
      new Error(`topKAcross: Redis ${what}${detail}. Check the server and the connection option.`, { cause }),
    );
  }
}
