import { checkNumber, wrongType } from '../common/checks.js';
import { INSPECT, describe, type InspectArguments } from '../common/inspect.js';
import { damaged, readDocument, writeDocument } from '../common/json.js';
import { setAlarm } from './alarm.js';
import { Schedule, type When } from './schedule.js';
import { takeAll } from './take-all.js';
import { closedAndEmpty, closedToWrites, readWait, type Wait } from './wait.js';
import { Waiters } from './waiters.js';

/**
 * Keyed entries that can be taken once they are due, earliest first, and never early. It has one timer, and only
 * while somebody waits. Writes and takes cost O(log n), amortized.
 *
 * @example
 * ```ts
 * import { DelayQueue } from 'keyheap/async';
 *
 * const retries = new DelayQueue<string, string>().set('job', 'payload', { delay: 10 });
 * retries.poll(); // => undefined
 * await retries.take(); // => ['job', 'payload']
 * ```
 */
export class DelayQueue<K, V> {
  readonly #schedule = new Schedule<K, V>();
  readonly #takers = new Waiters<[K, V]>({ beforeTimeout: () => this.#serve(), afterCancel: () => this.#serve() });
  #stopAlarm: (() => void) | undefined;
  #isClosed = false;

  /** An empty queue. */
  constructor();
  constructor(options?: unknown) {
    if (options !== undefined) throw wrongType('DelayQueue', 'options', options, 'none: it has no options');
  }

  /**
   * Opens the parsed output of `toJSON`, unclosed. Every entry then goes by the wall clock, so what fell due meanwhile is
   * due at once, in order.
   * @throws TypeError for damaged JSON.
   * @throws RangeError for JSON from a newer version.
   */
  static fromJSON<K = unknown, V = unknown>(json: unknown): DelayQueue<K, V> {
    const [, rows] = readDocument('DelayQueue', json, 3, {});
    const queue = new DelayQueue<K, V>();
    for (const [key, value, at] of rows) {
      checkNumber('DelayQueue.fromJSON', 'a time', at);
      queue.set(key as K, value as V, { at });
    }
    if (queue.size < rows.length) throw damaged('DelayQueue', 'a key is repeated');
    return queue;
  }

  /** The number of entries, due or not. */
  get size(): number {
    return this.#schedule.size;
  }

  /** Whether there are no entries, due or not. */
  isEmpty(): boolean {
    return this.size === 0;
  }

  /** The value of `key`, due or not, or `undefined` if it is absent. */
  get(key: K): V | undefined {
    return this.#schedule.find(key)?.[0];
  }

  /** Whether `key` is present, due or not. */
  has(key: K): boolean {
    return this.#schedule.find(key) !== undefined;
  }

  /** When the first entry is due, as `Date.now()` counts, or `undefined` if there is none. */
  peekPriority(): number | undefined {
    return this.#schedule.top(1)[0]?.at;
  }

  /** The next entry to fall due, due or not, or `undefined` if there is none. */
  peek(): [K, V] | undefined {
    return this.#top(1)[0];
  }

  /** When `key` is due, as `Date.now()` counts, or `undefined` if it is absent. */
  dueAt(key: K): number | undefined {
    return this.#schedule.dueAt(key);
  }

  /** The entries as they are now, in due order. It removes nothing, and later changes do not disturb it. O(n log n). */
  entries(): IterableIterator<[K, V]> {
    return this.#top(Infinity).values();
  }

  /** As `entries`, the keys alone. */
  keys(): IterableIterator<K> {
    return this.#top(Infinity)
      .map(([key]) => key)
      .values();
  }

  /** As `entries`, the values alone. */
  values(): IterableIterator<V> {
    return this.#top(Infinity)
      .map(([, value]) => value)
      .values();
  }

  /** The same as `entries`. It takes nothing, where `for await` takes everything. */
  [Symbol.iterator](): IterableIterator<[K, V]> {
    return this.entries();
  }

  /**
   * Schedules an entry, or replaces and reschedules it. A `delay` is in milliseconds, and setting the wall clock does not
   * move it; `at` goes by the wall clock, and if that jumps ahead, a waiting take notices at its timer or the next call.
   * Entries that are due together leave in the order in which they were scheduled. Between a `delay` and an `at`, the
   * order is exact only to the millisecond.
   * @throws QueueClosedError if the queue is closed.
   */
  set(key: K, value: V, when: When): this {
    if (this.#isClosed) throw closedToWrites('DelayQueue.set');
    this.#schedule.set('DelayQueue.set', key, value, when);
    this.#serve();
    return this;
  }

  /** Removes `key`, due or not. Returns false if it was absent. */
  delete(key: K): boolean {
    const wasPresent = this.#schedule.delete(key);
    if (wasPresent) this.#serve();
    return wasPresent;
  }

  /** Removes every entry. */
  clear(): void {
    this.#schedule.clear();
    this.#serve();
  }

  /** Removes and returns the first entry if it is due and no waiting take gets it; otherwise `undefined`. */
  poll(): [K, V] | undefined {
    this.#serve();
    return this.#takers.first ? undefined : this.#schedule.popDue();
  }

  /** Removes and returns the first entry once it is due. Rejects with `QueueClosedError` once closed and empty. */
  async take(wait?: Wait): Promise<[K, V]> {
    const checked = readWait('DelayQueue.take', wait);
    const entry = this.poll();
    if (entry) return entry;
    if (this.#isClosed && this.isEmpty()) throw closedAndEmpty('DelayQueue.take');
    return this.#takers.join('DelayQueue.take', checked, undefined, () => this.#serve());
  }

  /** Refuses all further entries. Those that are left still wait until they are due. */
  close(): void {
    this.#isClosed = true;
    this.#serve();
  }

  /** Takes entries as they fall due, until the queue is closed and empty. Leaving the loop loses none. */
  [Symbol.asyncIterator](): AsyncIterableIterator<[K, V]> {
    return takeAll((wait) => this.take(wait));
  }

  /**
   * A versioned form for `JSON.stringify`, with times by the wall clock. O(n log n).
   * @throws TypeError if a key is a symbol, a function, or an object other than a Date.
   */
  toJSON(): unknown {
    const rows = this.#schedule.top(Infinity).map(({ key, value, at }) => [key, value, at]);
    return writeDocument('DelayQueue', {}, rows);
  }

  /** `'DelayQueue'`. */
  get [Symbol.toStringTag](): string {
    return 'DelayQueue';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return describe('DelayQueue', { size: this.size, top: (count) => this.#top(count) }, true, args);
  }

  #top(count: number): [K, V][] {
    return this.#schedule.top(count).map(({ key, value }) => [key, value]);
  }

  /** Hands out what is due, and sets the timer for what is not. A timer may ring early, so only the clocks count. */
  #serve(): void {
    const takers = this.#takers;
    this.#stopAlarm?.();
    this.#stopAlarm = undefined;
    for (let entry; takers.first && (entry = this.#schedule.popDue());) takers.first.resolve(entry);
    if (!takers.first) return;
    const [next] = this.#schedule.top(1);
    if (next) this.#stopAlarm = setAlarm(Math.max(next.wait, 0), () => this.#serve());
    else if (this.#isClosed) takers.rejectAll(() => closedAndEmpty('DelayQueue.take'));
  }
}
