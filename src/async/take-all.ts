// Implements `for await` over a queue, by calling its `take` repeatedly.

import { QueueClosedError } from '../support/errors.js';
import type { Wait } from './wait.js';

/**
 * Returns an iterator that takes entries until the queue is closed and empty. It is not an async generator, because a
 * generator's `return()` would wait behind a pending `next()`, whose take would then remove an entry that nobody reads.
 * Otherwise `return` and `throw` end it as they end a generator, which `yield*` relies on.
 */
export function takeAll<T>(take: (wait: Wait) => Promise<T>): AsyncIterableIterator<T> {
  const stop = new AbortController();
  const wait = { signal: stop.signal };
  function end(error: unknown): IteratorResult<T> {
    if (error instanceof QueueClosedError || stop.signal.aborted) return { value: undefined, done: true };
    throw error;
  }
  return {
    next: () => take(wait).then((value) => ({ value, done: false }), end),
    async return(value?: unknown) {
      stop.abort();
      return { value: await value, done: true };
    },
    async throw(error?: unknown) {
      stop.abort();
      throw error;
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
