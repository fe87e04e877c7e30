// The public class DelayQueue, which hands entries to waiting takes as they fall due.

import { checkNumber } from '../support/checks.js';
import { INSPECT, describe, type InspectArguments } from '../support/inspect.js';
import { damaged, readDocument, writeDocument } from '../support/json.js';
import { readOptions, readSwitch } from '../support/options.js';
import { startTimer } from './timer.js';
import { StarvationGuard } from './starvation-guard.js';
import { Schedule, type DueTime } from './schedule.js';
import { takeAll } from './take-all.js';
import { Takers } from './takers.js';
import { checkBatchSize, closedAndEmpty, closedToWrites, readWait, type CheckedWait, type Wait } from './wait.js';

/** The options of a {@link DelayQueue}. */
export interface DelayQueueOptions {
  /**
   * Whether the queue's timers keep the process alive while a take waits. The default is true. If it is false, the
   * process can end during a take, even one that has a `timeout`.
   */
  keepAlive?: boolean;
}

/**
 * Checks the second argument of `fromJSON`. It ignores two harmless things: the index that
 * `saved.map(DelayQueue.fromJSON)` passes, and the options of other queue classes, from code that restores every kind
 * of queue in the same way.
 */
function readFromJSONOptions(given: unknown): DelayQueueOptions {
  if (given === null || typeof given === 'number') return {};
  const ofOtherQueues = ['order', 'ties', 'priority', 'compare', 'capacity', 'maxSize', 'onEvict'];
  const isOwn = ([name]: [string, unknown]): boolean => !ofOtherQueues.includes(name);
  const own = typeof given === 'object' ? Object.fromEntries(Object.entries(given).filter(isOwn)) : given;
  return readOptions('DelayQueue.fromJSON', own as DelayQueueOptions, ['keepAlive']);
}

/**
 * A keyed queue whose entries can be taken only once they are due, earliest first. Writes and takes cost O(log n)
 * amortized.
 *
 * The queue uses one timer for all its entries, and only while a take is waiting. A long run of takes that never has to
 * wait is paused now and then, so that other timers and I/O can run.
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
  readonly #takers: Takers<[K, V]>;
  readonly #starvationGuard = new StarvationGuard();
  readonly #keepAlive: boolean;
  /** Cancels the timer for the next entry to fall due. It is `undefined` while there is none. */
  #cancelTimer: (() => void) | undefined;
  #isClosed = false;

  /** Creates an empty queue. */
  constructor(options?: DelayQueueOptions) {
    const { keepAlive = true } = readOptions('DelayQueue', options, ['keepAlive']);
    this.#keepAlive = readSwitch('DelayQueue', 'keepAlive', keepAlive);
    this.#takers = new Takers({ beforeTimeout: () => this.#serve(false), afterCancel: () => this.#serve() }, keepAlive);
  }

  /**
   * Restores a queue from the parsed output of `toJSON`. The new queue is open. All its entries are timed by the wall
   * clock, so those that fell due meanwhile are due at once, in order. `keepAlive` is not saved, so pass it again in
   * `options`.
   * @throws TypeError if the JSON is damaged.
   * @throws RangeError if the JSON is from a newer version of keyheap.
   */
  static fromJSON<K = unknown, V = unknown>(json: unknown, options: DelayQueueOptions | undefined): DelayQueue<K, V>;
  /** Restores a queue from the parsed output of `toJSON`, with the default options. */
  static fromJSON<K = unknown, V = unknown>(json: unknown): DelayQueue<K, V>;
  static fromJSON<K, V>(json: unknown, given?: unknown): DelayQueue<K, V> {
    const options = readFromJSONOptions(given);
    const [, rows] = readDocument('DelayQueue', json, 3, {});
    const queue = new DelayQueue<K, V>(options);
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

  /** Returns whether the queue has no entries, due or not. */
  isEmpty(): boolean {
    return this.size === 0;
  }

  /** Returns the value of `key`, due or not, or `undefined` if it is absent. */
  get(key: K): V | undefined {
    return this.#schedule.find(key)?.[0];
  }

  /** Returns whether `key` is present, due or not. */
  has(key: K): boolean {
    return this.#schedule.find(key) !== undefined;
  }

  /** Returns when the earliest entry is due, in milliseconds since 1970, or `undefined` if the queue is empty. */
  peekPriority(): number | undefined {
    return this.#schedule.top(1)[0]?.at;
  }

  /**
   * Returns the earliest entry, due or not, as `[key, value]` without removing it, or `undefined` if the queue is
   * empty.
   */
  peek(): [K, V] | undefined {
    return this.#top(1)[0];
  }

  /**
   * Returns when `key` is due, in milliseconds since 1970, or `undefined` if it is absent. For an entry with a `delay`,
   * the result changes only if the wall clock is set.
   */
  dueAt(key: K): number | undefined {
    return this.#schedule.dueAt(key);
  }

  /**
   * Iterates over a snapshot of all entries, due or not, in due order. It removes nothing, and later changes do not
   * affect it. It costs O(n log n).
   */
  entries(): IterableIterator<[K, V]> {
    return this.#top(Infinity).values();
  }

  /** Iterates over a snapshot of all keys in due order. It removes nothing, and costs O(n log n). */
  keys(): IterableIterator<K> {
    return this.#top(Infinity)
      .map(([key]) => key)
      .values();
  }

  /** Iterates over a snapshot of all values in due order. It removes nothing, and costs O(n log n). */
  values(): IterableIterator<V> {
    return this.#top(Infinity)
      .map(([, value]) => value)
      .values();
  }

  /** Returns `entries()`. So `for...of` removes nothing, whereas `for await` takes the entries. */
  [Symbol.iterator](): IterableIterator<[K, V]> {
    return this.entries();
  }

  /**
   * Schedules an entry, or replaces and reschedules the entry of `key`, and returns the queue.
   *
   * Setting the wall clock does not move a `delay`. An `at` follows the wall clock, and if that jumps ahead, a waiting
   * take notices within 2 seconds. Entries that are due at the same time leave in the order in which they were
   * scheduled. Between a `delay` and an `at`, the order is exact only to the millisecond.
   * @throws TypeError unless `when` has exactly one of `delay` and `at`, of the right type.
   * @throws RangeError if the time is NaN or an invalid Date.
   * @throws QueueClosedError if the queue is closed.
   *
   * @example
   * ```ts
   * import { DelayQueue } from 'keyheap/async';
   *
   * const reminders = new DelayQueue<string, string>();
   * reminders.set('renew', 'licence', { at: new Date('2999-01-01') }).set('call', 'Ann', { delay: 60_000 });
   * reminders.peek(); // => ['call', 'Ann']
   * ```
   */
  set(key: K, value: V, when: DueTime & ({ at?: undefined } | { delay?: undefined })): this {
    this.#set('DelayQueue.set', key, value, when, false);
    return this;
  }

  /**
   * Schedules an entry only if `key` is absent, or if `when` is strictly earlier than its current time. Returns whether
   * it did. If not, the entry keeps both its time and its value. It throws the same errors as `set`.
   *
   * @example
   * ```ts
   * import { DelayQueue } from 'keyheap/async';
   *
   * const refreshes = new DelayQueue<string, string>().set('feed', 'routine', { delay: 60_000 });
   * refreshes.improve('feed', 'urgent', { delay: 100 }); // => true
   * refreshes.improve('feed', 'routine', { delay: 60_000 }); // => false
   * ```
   */
  improve(key: K, value: V, when: DueTime & ({ at?: undefined } | { delay?: undefined })): boolean {
    return this.#set('DelayQueue.improve', key, value, when, true);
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

  /**
   * Removes and returns the earliest entry if it is due, and otherwise returns `undefined`. It never waits. Takes that
   * are already waiting are served first.
   */
  poll(): [K, V] | undefined {
    this.#serve(false);
    return this.#takers.wanted > 0 ? undefined : this.#schedule.popDue(1)[0];
  }

  /**
   * Waits until the earliest entry is due, then removes it and returns it as `[key, value]`. Waiting calls are served
   * in order. It rejects with a `QueueClosedError` once the queue is closed and empty, and on a timeout or an abort.
   */
  async take(wait?: Wait): Promise<[K, V]> {
    const method = 'DelayQueue.take';
    const checked = readWait(method, wait);
    return this.#takeAtOnce(method, 1, checked)[0] ?? this.#takers.enqueueTake(method, checked, () => this.#serve());
  }

  /**
   * Waits until an entry is due, then removes and returns up to `count` of the entries that are due, in order. `count`
   * is a whole number from 1 up, or Infinity. It rejects in the same cases as `take`.
   *
   * @example
   * ```ts
   * import { DelayQueue } from 'keyheap/async';
   *
   * const jobs = new DelayQueue<string, number>().set('a', 1, { delay: 0 }).set('b', 2, { delay: 60_000 });
   * await jobs.takeMany(10); // => [['a', 1]]
   * ```
   */
  async takeMany(count: number, wait?: Wait): Promise<[K, V][]> {
    const method = 'DelayQueue.takeMany';
    checkBatchSize(method, count);
    const checked = readWait(method, wait);
    const entries = this.#takeAtOnce(method, count, checked);
    return entries.length > 0 ? entries : this.#takers.enqueueTakeMany(method, count, checked, () => this.#serve());
  }

  /**
   * Closes the queue, so that `set` and `improve` throw a `QueueClosedError`. The remaining entries can still be taken
   * when they fall due, after which takes reject. To end the takes at once, call `clear` too.
   */
  close(): void {
    this.#isClosed = true;
    this.#serve();
  }

  /**
   * Lets `for await` take entries as they fall due, until the queue is closed and empty. Leaving the loop loses no
   * entry.
   */
  [Symbol.asyncIterator](): AsyncIterableIterator<[K, V]> {
    return takeAll((wait) => this.take(wait));
  }

  /**
   * Returns the entries and their wall-clock times in a versioned form for `JSON.stringify`, which `fromJSON` restores.
   * An entry that a take has got is not included, even if its promise has not been read yet. It costs O(n log n).
   * @throws TypeError if a key is a symbol, a function, or an object other than a Date.
   */
  toJSON(): unknown {
    const rows = this.#schedule.top(Infinity).map(({ key, value, at }) => [key, value, at]);
    return writeDocument('DelayQueue', {}, rows);
  }

  /** The name that `Object.prototype.toString` shows: `'DelayQueue'`. */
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

  #set(method: string, key: K, value: V, when: DueTime, onlyIfEarlier: boolean): boolean {
    if (this.#isClosed) throw closedToWrites(method);
    const isStored = this.#schedule.set(method, key, value, when, onlyIfEarlier);
    if (!isStored) return false;
    this.#starvationGuard.noteSet();
    this.#serve();
    return true;
  }

  /**
   * Returns the entries that a new take gets without waiting, if any. The starvation guard never delays a timeout of 0.
   */
  #takeAtOnce(method: string, count: number, { timeout }: CheckedWait): [K, V][] {
    const mayPause = timeout > 0;
    this.#serve(mayPause);
    if (this.#isClosed && this.isEmpty()) throw closedAndEmpty(method);
    return this.#takers.wanted > 0 ? [] : this.#popForTake(count, mayPause);
  }

  /** Pops up to `count` due entries. With `mayPause`, it pops none while the starvation guard demands a pause. */
  #popForTake(count: number, mayPause: boolean): [K, V][] {
    const entries = mayPause && this.#starvationGuard.mustPause ? [] : this.#schedule.popDue(count);
    if (entries.length > 0) this.#starvationGuard.noteTake();
    return entries;
  }

  /**
   * Gives due entries to the waiting takes, and sets the timer for the next entry if takes remain. A timer may fire
   * early, so only the clocks decide what is due.
   */
  #serve(mayPause = true): void {
    const takers = this.#takers;
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    while (takers.wanted > 0) {
      const entries = this.#popForTake(takers.wanted, mayPause);
      if (entries.length === 0) break;
      takers.give(entries);
    }
    if (takers.wanted === 0) return;
    const wait = this.#schedule.nextCheck();
    // If `wait <= 0`, an entry is due and only the starvation guard holds it back, so the process must not end yet.
    if (wait !== undefined) {
      this.#cancelTimer = startTimer(Math.max(wait, 0), () => this.#onTimer(), this.#keepAlive || wait <= 0);
    } else if (this.#isClosed) takers.rejectAll();
  }

  #onTimer(): void {
    this.#starvationGuard.noteTimer();
    this.#serve(false);
  }
}
