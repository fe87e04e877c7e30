// The public class AsyncPriorityMap, which adds waiting takes and puts to a PriorityMap.

import { checkCount, checkFunction } from '../support/checks.js';
import { INSPECT, describe, type InspectArguments } from '../support/inspect.js';
import { damaged } from '../support/json.js';
import { canonicalKey } from '../support/keys.js';
import { readOptions, type OrderOptions } from '../support/options.js';
import { readQueue, writeQueue } from '../queues/support/json.js';
import type { OrderedIterator } from '../queues/ordered-iterator.js';
import { Policy, type CompareValues, type PolicyOptions } from '../queues/support/policy.js';
import { PriorityMap } from '../queues/priority-map.js';
import { Putters } from './putters.js';
import { takeAll } from './take-all.js';
import { Takers } from './takers.js';
import {
  atCapacity,
  checkBatchSize,
  closedAndEmpty,
  closedToWrites,
  readWait,
  type PutOptions,
  type Wait,
} from './wait.js';

/** The option that bounds the size of an {@link AsyncPriorityMap}. */
interface CapacityOptions {
  /**
   * The most entries that the map may hold. The default is Infinity. With a capacity of 0 nothing is stored, and each
   * entry passes directly from a put to a take.
   */
  capacity?: number;
}

/**
 * The options of an {@link AsyncPriorityMap}. Some overloads spell out the same members with `CompareValues`, which
 * lets TypeScript infer the arguments of `compare`.
 */
export interface AsyncMapOptions<K, V = number, P = number>
  extends PolicyOptions<[value: V, key: K], P>, CapacityOptions {}

const OPTIONS = ['order', 'ties', 'priority', 'compare', 'capacity'] as const;

/**
 * A keyed priority queue in which consumers can wait for entries, and producers can wait for room. Waiting calls are
 * served first come, first served, except that the puts of one key go in together.
 *
 * Costs, ties, callbacks and errors are those of a {@link PriorityMap}: writes and pops cost O(log n) amortized.
 * `take`, `takeMany` and `put` report every error by rejecting, and never throw.
 *
 * @example
 * ```ts
 * import { AsyncPriorityMap } from 'keyheap/async';
 *
 * const jobs = new AsyncPriorityMap<string>();
 * const next = jobs.take();
 * jobs.set('backup', 5);
 * await next; // => ['backup', 5]
 * ```
 */
export class AsyncPriorityMap<K, V = number, P = number> {
  /** Computes priorities outside `#map`, because a put that has to wait needs its priority at the time of the call. */
  readonly #policy: Policy<K, V, P>;
  readonly #map: PriorityMap<K, V, P>;
  readonly #capacity: number;
  /** Takes wait only while the map is empty. Puts wait only while it is full and does not have their keys. */
  readonly #takers = new Takers<[K, V]>();
  readonly #putters = new Putters<K, V, P>();
  #isClosed = false;

  /** Creates an empty map that orders its entries by calling `compare` on their values. */
  constructor(options: OrderOptions & CapacityOptions & CompareValues<V, P, P>);
  /** Creates an empty map. By default it has no capacity limit, and the lowest priority comes first. */
  constructor(options?: AsyncMapOptions<K, V, P>);
  constructor(given?: object) {
    const method = 'AsyncPriorityMap';
    const options = readOptions(method, given as AsyncMapOptions<K, V, P>, OPTIONS);
    const { capacity = Infinity } = options;
    checkCount(method, 'capacity', capacity);
    this.#capacity = capacity;
    this.#policy = new Policy(method, options);
    this.#map = new PriorityMap<K, V, P>({ ...this.#policy.options, priority: undefined });
  }

  /**
   * Restores a map that compares its values from the parsed output of `toJSON`. The new map is open. Callbacks are not
   * saved, so `options` must have `compare` again.
   * @throws TypeError if the JSON is damaged or a callback is missing.
   * @throws RangeError if the JSON is from a newer version of keyheap, or has a NaN priority.
   */
  static fromJSON<K = unknown, V = number, P = number>(
    json: unknown,
    options: OrderOptions & CapacityOptions & CompareValues<V, P, P>,
  ): AsyncPriorityMap<K, V, P>;
  /**
   * Restores a map from the parsed output of `toJSON`. The new map is open. Callbacks are not saved, so `options` must
   * have each one that the original had.
   * @throws TypeError if the JSON is damaged or a callback is missing.
   * @throws RangeError if the JSON is from a newer version of keyheap, or has a NaN priority.
   */
  static fromJSON<K = unknown, V = number, P = number>(
    json: unknown,
    options?: AsyncMapOptions<K, V, P>,
  ): AsyncPriorityMap<K, V, P>;
  static fromJSON<K, V, P>(json: unknown, given?: object): AsyncPriorityMap<K, V, P> {
    const method = 'AsyncPriorityMap.fromJSON';
    const known = readOptions(method, given as AsyncMapOptions<K, V, P>, OPTIONS);
    const [options, rows] = readQueue('AsyncPriorityMap', json, 3, known, 'capacity');
    const map = new AsyncPriorityMap<K, V, P>(options);
    for (const [key, value, priority] of rows as [K, V, P][]) {
      map.#map.set(key, value, map.#policy.check(method, priority));
    }
    if (map.size < rows.length) throw damaged('AsyncPriorityMap', 'a key is repeated');
    return map;
  }

  /** The number of entries. The entries of waiting puts do not count. */
  get size(): number {
    return this.#map.size;
  }

  /** How many more entries fit before the map is full. It is Infinity if the map has no capacity limit. */
  get remainingCapacity(): number {
    return this.#capacity - this.size;
  }

  /** Returns whether the map has no entries. */
  isEmpty(): boolean {
    return this.#map.isEmpty();
  }

  /** Returns the value of `key`, or `undefined` if it is absent. */
  get(key: K): V | undefined {
    return this.#map.get(key);
  }

  /** Returns whether `key` is present. */
  has(key: K): boolean {
    return this.#map.has(key);
  }

  /** Returns the priority of `key`, or `undefined` if it is absent. */
  priorityOf(key: K): P | undefined {
    return this.#map.priorityOf(key);
  }

  /**
   * Returns how many entries would leave before `key`, or `undefined` if it is absent. The entries of waiting puts do
   * not count. See {@link PriorityMap.rankOf} for the cost.
   */
  rankOf(key: K): number | undefined {
    return this.#map.rankOf(key);
  }

  /** Returns the front entry as `[key, value]` without removing it, or `undefined` if the map is empty. */
  peek(): [K, V] | undefined {
    return this.#map.peek();
  }

  /** Returns the priority of the front entry, or `undefined` if the map is empty. */
  peekPriority(): P | undefined {
    return this.#map.peekPriority();
  }

  /**
   * Returns the entry that would leave last, without removing it, or `undefined` if the map is empty. See
   * {@link PriorityMap.peekLast} for the cost.
   */
  peekLast(): [K, V] | undefined {
    return this.#map.peekLast();
  }

  /**
   * Returns the first `count` entries in priority order, or all if there are fewer. It removes nothing, and costs
   * O(count log n) amortized.
   */
  top(count: number): [K, V][] {
    checkCount('AsyncPriorityMap.top', 'count', count);
    return this.#map.top(count);
  }

  /**
   * Returns the entries with `low <= priority <= high`, in priority order. It removes nothing. See
   * {@link PriorityMap.between} for the cost.
   */
  between(low: P, high: P): [K, V][] {
    for (const bound of [low, high]) this.#policy.check('AsyncPriorityMap.between', bound);
    return this.#map.between(low, high);
  }

  /** Iterates over the keys in priority order, without removing them. */
  keys(): OrderedIterator<K> {
    return this.#refillOnRemove(this.#map.keys());
  }

  /** Iterates over the values in priority order, without removing them. */
  values(): OrderedIterator<V> {
    return this.#refillOnRemove(this.#map.values());
  }

  /**
   * Iterates over the `[key, value]` entries in priority order, without removing them. The iterator throws a
   * `ConcurrentModificationError` if the map changes other than by its own `remove()`. A waiting put that `remove()`
   * makes room for is such a change.
   */
  entries(): OrderedIterator<[K, V]> {
    return this.#refillOnRemove(this.#map.entries());
  }

  /** Returns `entries()`. So `for...of` removes nothing, whereas `for await` takes the entries. */
  [Symbol.iterator](): OrderedIterator<[K, V]> {
    return this.entries();
  }

  /**
   * Calls `callback` for each entry in priority order. It costs O(n log n).
   * @throws ConcurrentModificationError if the callback adds, moves or removes an entry.
   */
  forEach(callback: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    checkFunction('AsyncPriorityMap.forEach', 'the callback', callback);
    this.#map.forEach((value, key) => callback.call(thisArg, value, key, this));
  }

  /**
   * Inserts an entry, or replaces the value and priority of `key`, and returns the map. If a take is waiting, it gets
   * the entry at once. `priority` defaults to the result of the `priority` option if there is one, and otherwise to
   * `value`.
   * @throws RangeError if the key is new and the map is full, or if the priority is NaN.
   * @throws TypeError if the priority is not a number and there is no `compare`.
   * @throws QueueClosedError if the map is closed.
   */
  set(key: K, value: V, priority?: P): this {
    const method = 'AsyncPriorityMap.set';
    if (!this.#offer(key, value, this.#priorityForWrite(method, key, value, priority))) throw atCapacity(method);
    return this;
  }

  /**
   * Stores an entry only if `key` is absent, or if the new priority is strictly better than its current one. Returns
   * whether it stored the entry. It takes the same arguments and throws the same errors as `set`.
   */
  improve(key: K, value: V, priority?: P): boolean {
    const method = 'AsyncPriorityMap.improve';
    const resolved = this.#priorityForWrite(method, key, value, priority);
    if (this.#map.has(key)) return this.#map.improve(key, value, resolved);
    if (!this.#offer(key, value, resolved)) throw atCapacity(method);
    return true;
  }

  /**
   * Stores an entry as `set` does, and returns true. If the map is full or closed, it returns false instead of
   * throwing.
   */
  offer(key: K, value: V, priority?: P): boolean {
    const resolved = this.#policy.resolve('AsyncPriorityMap.offer', key, value, priority);
    return !this.#isClosed && this.#offer(key, value, resolved);
  }

  /**
   * Stores an entry as `set` does, but waits for room if the map is full. The priority is computed at the call, and
   * does not affect the order in which waiting puts are served. It rejects with a `QueueClosedError` if the map is or
   * gets closed, and on a timeout or an abort.
   *
   * @example
   * ```ts
   * import { AsyncPriorityMap } from 'keyheap/async';
   *
   * const jobs = new AsyncPriorityMap<string, string>({ capacity: 1 }).set('resize', 'cat.png', 1);
   * const stored = jobs.put('crop', 'dog.png', { priority: 2 });
   * jobs.pop(); // => ['resize', 'cat.png']
   * await stored;
   * jobs.peek(); // => ['crop', 'dog.png']
   * ```
   */
  async put(key: K, value: V, options?: PutOptions<P>): Promise<void> {
    const method = 'AsyncPriorityMap.put';
    const wait = readWait(method, options, 'priority');
    const priority = this.#priorityForWrite(method, key, value, options?.priority);
    if (this.#offer(key, value, priority)) return;
    return this.#putters.enqueue(method, wait, [key, value, priority]);
  }

  /**
   * Removes the front entry and returns it as `[key, value]`, waiting for one if the map is empty. It rejects with a
   * `QueueClosedError` once the map is closed and empty, and on a timeout or an abort.
   *
   * @example
   * ```ts
   * import { AsyncPriorityMap } from 'keyheap/async';
   *
   * const jobs = new AsyncPriorityMap<string>().set('backup', 5);
   * await jobs.take(); // => ['backup', 5]
   * await jobs.take({ timeout: 10 }).catch((error) => error.name); // => 'TimeoutError'
   * ```
   */
  async take(wait?: Wait): Promise<[K, V]> {
    const method = 'AsyncPriorityMap.take';
    const checked = readWait(method, wait);
    if (!this.#writableMap(method).isEmpty()) return this.pop()!;
    const [handed] = this.#takeFromPutters(1);
    if (handed) return handed;
    if (this.#isClosed) throw closedAndEmpty(method);
    return this.#takers.enqueueTake(method, checked);
  }

  /**
   * Removes and returns the first `count` entries in priority order, or all if there are fewer. If the map is empty, it
   * waits as `take` does, and returns only the one entry that ends the wait. `count` is a whole number from 1 up, or
   * Infinity. It rejects in the same cases as `take`.
   *
   * @example
   * ```ts
   * import { AsyncPriorityMap } from 'keyheap/async';
   *
   * const jobs = new AsyncPriorityMap<string>().set('b', 2).set('a', 1);
   * await jobs.takeMany(10); // => [['a', 1], ['b', 2]]
   * ```
   */
  async takeMany(count: number, wait?: Wait): Promise<[K, V][]> {
    const method = 'AsyncPriorityMap.takeMany';
    checkBatchSize(method, count);
    const checked = readWait(method, wait);
    // A comparator can throw only while the batch is chosen, and then nothing has been removed.
    const best = this.#writableMap(method).top(count);
    for (const [key] of best) this.#map.delete(key);
    const entries = best.length > 0 ? this.#refillAfter(best) : this.#takeFromPutters(count);
    if (entries.length > 0) return entries;
    if (this.#isClosed) throw closedAndEmpty(method);
    return this.#takers.enqueueTakeMany(method, count, checked);
  }

  /**
   * Changes the priority of `key` and keeps its value. Returns false if `key` is absent. It works on a closed map too.
   */
  setPriority(key: K, priority: P): boolean {
    const method = 'AsyncPriorityMap.setPriority';
    return this.#writableMap(method).setPriority(key, this.#policy.check(method, priority));
  }

  /** Removes `key`, which makes room for a waiting put. Returns false if it was absent. */
  delete(key: K): boolean {
    return this.#refillAfter(this.#writableMap('AsyncPriorityMap.delete').delete(key));
  }

  /**
   * Removes the front entry and returns it as `[key, value]`, or returns `undefined` if the map is empty. It never
   * waits.
   */
  pop(): [K, V] | undefined {
    return this.#refillAfter(this.#writableMap('AsyncPriorityMap.pop').pop());
  }

  /** Removes every entry. Waiting puts then fill the room. */
  clear(): void {
    this.#refillAfter(this.#writableMap('AsyncPriorityMap.clear').clear());
  }

  /**
   * Closes the map. `set`, `improve` and `put` then fail with a `QueueClosedError`, as do the puts that are waiting.
   * The remaining entries can still be taken, after which takes reject.
   */
  close(): void {
    this.#writableMap('AsyncPriorityMap.close');
    this.#isClosed = true;
    this.#putters.rejectAll(() => closedToWrites('AsyncPriorityMap.put'));
    this.#takers.rejectAll();
  }

  /**
   * Lets `for await` take entries until the map is closed and empty. Leaving the loop loses no entry.
   *
   * @example
   * ```ts
   * import { AsyncPriorityMap } from 'keyheap/async';
   *
   * const jobs = new AsyncPriorityMap<string>().set('b', 2).set('a', 1);
   * jobs.close();
   * const done: string[] = [];
   * for await (const [name] of jobs) done.push(name);
   * done; // => ['a', 'b']
   * ```
   */
  [Symbol.asyncIterator](): AsyncIterableIterator<[K, V]> {
    return takeAll((wait) => this.take(wait));
  }

  /**
   * Returns the entries, order, ties and capacity in a versioned form for `JSON.stringify`, which `fromJSON` restores.
   * It includes neither the entries of waiting puts, nor one that was handed to a waiting take. It costs O(n log n).
   * @throws TypeError if a key is a symbol, a function, or an object other than a Date.
   */
  toJSON(): unknown {
    const rows = this.top(Infinity).map(([key, value]) => [key, value, this.priorityOf(key)]);
    return writeQueue('AsyncPriorityMap', { ...this.#policy.options, capacity: this.#capacity }, rows, 'capacity');
  }

  /** The name that `Object.prototype.toString` shows: `'AsyncPriorityMap'`. */
  get [Symbol.toStringTag](): string {
    return 'AsyncPriorityMap';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return describe('AsyncPriorityMap', this, true, args);
  }

  /** Returns `#map` for a change, or throws if the call comes from inside the `priority` or `compare` callback. */
  #writableMap(method: string): PriorityMap<K, V, P> {
    this.#policy.checkWritable(method);
    // Only `#map` knows whether it is running the comparator. If it is, any read of it throws.
    void this.#map.size;
    return this.#map;
  }

  /** Returns the checked priority of a write, or throws if the map is closed. */
  #priorityForWrite(method: string, key: K, value: V, priority: P | undefined): P {
    if (this.#isClosed) throw closedToWrites(method);
    return this.#policy.resolve(method, key, value, priority);
  }

  /** Gives an entry to the first waiting take, or else stores it. Returns false if there is no room. */
  #offer(key: K, value: V, priority: P): boolean {
    if (this.#takers.wanted > 0) this.#takers.give([[canonicalKey(key), value]]);
    else if (this.size < this.#capacity || this.#map.has(key)) this.#map.set(key, value, priority);
    else return false;
    return true;
  }

  /**
   * Takes up to `count` entries directly from the waiting puts, in their order of arrival. Precondition: the map is
   * empty, so puts are waiting only if its capacity is 0.
   */
  #takeFromPutters(count: number): [K, V][] {
    const entries: [K, V][] = [];
    while (entries.length < count && !this.#putters.isEmpty) {
      const [key, value] = this.#putters.shift();
      entries.push([canonicalKey(key), value]);
    }
    return entries;
  }

  /** Patches an iterator so that its `remove()` admits waiting puts, as `delete` does. */
  #refillOnRemove<T>(iterator: OrderedIterator<T>): OrderedIterator<T> {
    const remove = iterator.remove.bind(iterator);
    iterator.remove = () => {
      this.#writableMap('AsyncPriorityMap iterator');
      this.#refillAfter(remove());
    };
    return iterator;
  }

  /** Admits waiting puts while there is room. It passes on `result`, the outcome of the removal that made the room. */
  #refillAfter<T>(result: T): T {
    while (this.#putters.admitFirst((write) => this.#offer(...write)));
    return result;
  }
}
