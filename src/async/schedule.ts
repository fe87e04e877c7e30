// Stores the entries of a DelayQueue in the order in which they fall due.

import { checkNumber, isDate, wrongNumber } from '../support/checks.js';
import { readOptions } from '../support/options.js';
import { PriorityMap } from '../queues/priority-map.js';

/** When an entry of a {@link DelayQueue} is due. Give exactly one of `delay` and `at`. */
export type DueTime =
  | {
      /** The milliseconds from now. Setting the system clock does not affect it. */
      delay: number;
    }
  | {
      /** A time on the wall clock: a Date, or milliseconds since 1970 as `Date.now()` gives them. */
      at: number | Date;
    };

/**
 * The entries that are timed by one clock. The priority of each is its due time on that clock. Its sequence number says
 * when it was scheduled, and orders ties between the two clocks.
 */
type ClockQueue<K, V> = PriorityMap<K, [value: V, sequence: number]>;

interface Scheduled<K, V> {
  key: K;
  value: V;
  /** The milliseconds until the entry is due. It is 0 or less if the entry is due already. */
  wait: number;
  /** The due time on the wall clock, as `dueAt` returns it. */
  at: number;
}

/** Browsers round their clocks to about this many milliseconds. */
const CLOCK_RESOLUTION_MS = 1;
/** No timer notices that the wall clock has jumped, as it does when a machine wakes, so it is read this often. */
const WALL_CLOCK_CHECK_MS = 2000;

/**
 * Keeps one queue per clock, and each key in at most one of them. An `at` is timed by the wall clock, `Date.now()`. A
 * `delay` is timed by the monotonic clock, `performance.now()`, so that setting the wall clock cannot move it.
 */
export class Schedule<K, V> {
  readonly #monotonic: ClockQueue<K, V> = new PriorityMap();
  readonly #wall: ClockQueue<K, V> = new PriorityMap();
  #nextSequence = 0;
  /** The wall clock minus the monotonic clock, as last measured. It is NaN before the first measurement. */
  #offset = NaN;

  get size(): number {
    return this.#monotonic.size + this.#wall.size;
  }

  find(key: K): [value: V, sequence: number] | undefined {
    return this.#monotonic.get(key) ?? this.#wall.get(key);
  }

  /**
   * Schedules an entry and returns true. With `onlyIfEarlier`, it changes nothing and returns false if the key is
   * already due as early.
   */
  set(method: string, key: K, value: V, when: DueTime, onlyIfEarlier: boolean): boolean {
    const [queue, due] = this.#readDueTime(method, when);
    if (onlyIfEarlier && this.#isDueBy(key, queue, due)) return false;
    // An entry whose time does not change keeps its place among ties.
    const sequence = queue.priorityOf(key) === due ? queue.get(key)![1] : this.#nextSequence++;
    queue.set(key, [value, sequence], due);
    (queue === this.#wall ? this.#monotonic : this.#wall).delete(key);
    return true;
  }

  delete(key: K): boolean {
    return this.#monotonic.delete(key) || this.#wall.delete(key);
  }

  clear(): void {
    this.#monotonic.clear();
    this.#wall.clear();
  }

  /**
   * Returns when `key` is due on the wall clock. The time of a delay is rounded down to a millisecond, like
   * `Date.now()`.
   */
  dueAt(key: K): number | undefined {
    const monotonic = this.#monotonic.priorityOf(key);
    return monotonic === undefined ? this.#wall.priorityOf(key) : Math.floor(monotonic + this.#currentOffset());
  }

  /** Returns the first `count` entries, in due order. */
  top(count: number): Scheduled<K, V>[] {
    return this.#fronts(count).slice(0, count);
  }

  /**
   * Returns the milliseconds until it is time to look for a due entry, which may be negative, or `undefined` if there
   * are no entries.
   */
  nextCheck(): number | undefined {
    if (this.size === 0) return undefined;
    const limit = Number.isFinite(this.#wall.peekPriority()) ? WALL_CLOCK_CHECK_MS : Infinity;
    return Math.min(limit, ...this.#fronts(1).map(({ wait }) => wait));
  }

  /** Removes and returns the entries that are due, in order, up to `count` of them. */
  popDue(count: number): [K, V][] {
    const entries: [K, V][] = [];
    while (entries.length < count) {
      // The two clocks tick at different moments, so the front entry that sorts second may be the one that is due.
      const first = this.#fronts(1).find(({ wait }) => wait <= 0);
      if (!first) break;
      this.delete(first.key);
      entries.push([first.key, first.value]);
    }
    return entries;
  }

  /** Returns the first `count` entries of each clock, merged in due order. */
  #fronts(count: number): Scheduled<K, V>[] {
    const fronts = [this.#monotonic, this.#wall].flatMap((queue) => {
      if (queue.size === 0) return [];
      const isWall = queue === this.#wall;
      const [now, offset] = isWall ? [Date.now(), 0] : [performance.now(), this.#currentOffset()];
      return queue.top(count).map(([key, [value, sequence]]) => {
        const due = queue.priorityOf(key)!;
        const time = due + offset;
        return { key, value, sequence, time, wait: due - now, at: isWall ? time : Math.floor(time) };
      });
    });
    return fronts.sort((a, b) => a.time - b.time || a.sequence - b.sequence);
  }

  /** Checks a due time from the user. Returns the queue of its clock, and the time on that clock. */
  #readDueTime(method: string, when: DueTime): [ClockQueue<K, V>, number] {
    const { delay, at } = readOptions<{ delay?: number; at?: number | Date }>(method, when, ['delay', 'at']);
    if ((delay === undefined) === (at === undefined)) {
      throw new TypeError(
        `${method}: the time is given ${at === undefined ? 'by neither' : 'by both'} of delay and at. Pass { delay } or { at }.`,
      );
    }
    if (delay !== undefined) {
      checkNumber(method, 'delay', delay);
      return [this.#monotonic, performance.now() + delay];
    }
    const due = isDate(at) ? at.getTime() : at;
    if (typeof due === 'number' && due === due) return [this.#wall, due];
    throw wrongNumber(method, 'at', due, 'a valid Date, or milliseconds since 1970');
  }

  /** Returns whether `key` is present, and is due no later than `time` on the clock of `queue`. */
  #isDueBy(key: K, queue: ClockQueue<K, V>, time: number): boolean {
    const sameClockTime = queue.priorityOf(key);
    if (sameClockTime !== undefined) return sameClockTime <= time;
    const at = this.dueAt(key);
    return at !== undefined && at <= (queue === this.#wall ? time : time + this.#currentOffset());
  }

  /**
   * Returns the wall clock minus the monotonic clock. `Date.now()` drops fractions of a millisecond, so each
   * measurement differs a little. The previous result is kept while it is within the error of the new measurement, so
   * that an entry reports the same due time until the wall clock is set.
   */
  #currentOffset(): number {
    const [before, wall, after] = [performance.now(), Date.now(), performance.now()];
    const [least, most] = [wall - after - CLOCK_RESOLUTION_MS, wall + 1 - before + CLOCK_RESOLUTION_MS];
    if (!(least <= this.#offset && this.#offset <= most)) this.#offset = wall - after;
    return this.#offset;
  }
}
