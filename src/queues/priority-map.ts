// PriorityMap, the public priority queue with keys. It checks its arguments, and leaves the entries to a KeyedStore.

import { checkCount, checkFunction } from '../support/checks.js';
import { DISPOSE } from '../support/dispose.js';
import { readEntries } from '../support/entries.js';
import { INSPECT, describe, type InspectArguments } from '../support/inspect.js';
import { damaged } from '../support/json.js';
import { canonicalKey } from '../support/keys.js';
import { MAX_ORDER, readOptions } from '../support/options.js';
import type { OrderedIterator } from './ordered-iterator.js';
import { KeyedStore } from './store/keyed-store.js';
import { between, filter, mapInOrder } from './store/queries.js';
import type { Store } from './store/store.js';
import { iterate } from './support/batch-iterator.js';
import { readSizeLimit } from './support/size-limit.js';
import { readQueue, writeQueue } from './support/json.js';
import { Policy, hasEntries, type CompareValues, type PolicyOptions } from './support/policy.js';

/**
 * The options of a {@link PriorityMap}. Some overloads take `MapCompareOptions` or `MapTypedCompareOptions`, which have
 * the same members, and let TypeScript infer the arguments of `compare`.
 */
export interface MapOptions<K, V = number, P = number> extends PolicyOptions<[value: V, key: K], P> {
  /**
   * The most entries that the map keeps; by default there is no limit. Inserting into a full map evicts the entry that
   * would leave last, which may be the new one.
   */
  maxSize?: number;
  /**
   * Called with each entry that `maxSize` evicts. It runs after the change, so throwing does not undo that. It may use
   * the map, except while the constructor is still running.
   */
  onEvict?: (value: V, key: K) => void;
}

/** The options of a map that has `compare` and no `priority` callback, so that `compare` gets the values. */
type MapCompareOptions<K, V, P> = Omit<MapOptions<K, V, P>, 'priority' | 'compare'> & CompareValues<V, P, P>;
/**
 * The options of a map whose `compare` is declared with the type of the values, and that has no `priority` callback.
 */
type MapTypedCompareOptions<K, V, P> = Omit<MapCompareOptions<K, V, P>, 'compare'> & {
  compare: (a: V, b: V) => number;
};
/**
 * Entries for a {@link PriorityMap}: each is `[key, value]` or `[key, value, priority]`, like the arguments of `set`.
 */
export type MapEntries<K, V = number, P = number> = Iterable<readonly [K, V, P?]>;

const OPTIONS = ['order', 'ties', 'priority', 'compare', 'maxSize', 'onEvict'] as const;

/**
 * A `Map` whose entries are popped and iterated in priority order. Keys compare as a Map's do. Each entry has a key, a
 * value and a priority, and unless it is given another, its value is its priority. By default the lowest priority is at
 * the front, which means that it leaves first. A "better" priority is one that leaves sooner.
 *
 * It holds at least as many entries as the engine's Map (2^24 in V8), and needs no freeing.
 *
 * | Call | Cost |
 * |---|---|
 * | `get`, `has`, `priorityOf` | O(1) |
 * | `set`, `improve`, `setPriority`, `delete`, `peek`, `pop`, `peekLast`, `popLast` | O(log n), amortized and expected |
 * | `top(k)`, k steps of iteration | O(k log n), amortized and expected |
 * | construction from entries, `rankOf`, `deleteWhere`, `clone` | O(n) |
 *
 * Bad input throws before anything changes: a `TypeError` for a wrong type, and a `RangeError` for a wrong value or
 * past a limit. If `priority`, `compare` or the test of `deleteWhere` throws, the call has no effect. If one of them
 * changes the map, or `compare` reads it, it gets a {@link ConcurrentModificationError}.
 *
 * @example
 * ```ts
 * import { PriorityMap } from 'keyheap';
 *
 * const tasks = new PriorityMap([['write', 2], ['read', 3]]);
 * tasks.set('read', 1);
 * tasks.pop(); // => ['read', 1]
 * ```
 */
export class PriorityMap<K, V = number, P = number> {
  readonly #policy: Policy<K, V, P>;
  readonly #entries: KeyedStore<K, V, P>;

  /** Creates a map of `[key, value]` entries, set in order, whose values are their priorities for `compare`. O(n). */
  constructor(
    entries: Iterable<readonly [K, V]> & Iterable<readonly [K, P]>,
    options: MapOptions<K, V, P> & { priority?: undefined; compare: object },
  );
  /** Creates a map of `entries`, set in order, whose `compare` option orders the values. O(n). */
  constructor(entries: MapEntries<K, V, P> | null | undefined, options: MapCompareOptions<K, V, P>);
  /** Creates a map of `entries`, as if `set` were called for each in order. O(n). */
  constructor(entries: MapEntries<K, V, P> | null | undefined, options?: MapOptions<K, V, P>);
  /** Creates a map of `entries`, set in order, whose `compare` is declared with the type of the values. O(n). */
  constructor(entries: MapEntries<K, V, P> | null | undefined, options: MapTypedCompareOptions<K, V, P>);
  /** Creates an empty map whose `compare` option orders the values. */
  constructor(options: MapCompareOptions<K, V, P>);
  /** Creates an empty map. */
  constructor(options?: MapOptions<K, V, P>);
  /** Creates an empty map whose `compare` is declared with the type of the values. */
  constructor(options: MapTypedCompareOptions<K, V, P>);
  constructor(first?: unknown, second?: unknown) {
    const method = 'PriorityMap';
    const withEntries = hasEntries(first, second);
    const options = readOptions(method, (withEntries ? second : first) as MapOptions<K, V, P>, OPTIONS);
    const sizeLimit = readSizeLimit(method, options);
    this.#policy = new Policy(method, options);
    this.#entries = new KeyedStore(this.#policy, sizeLimit);
    if (withEntries && first !== undefined && first !== null) this.#setAll(method, first as MapEntries<K, V, P>);
  }

  /**
   * Restores a map whose `compare` option orders the values, from the output of `toJSON` after `JSON.parse`. JSON holds
   * no functions, so `options` must have each callback that the original had. O(n).
   * @throws TypeError for damaged JSON or a missing callback.
   * @throws RangeError for JSON from a newer version, a NaN priority, or an option that contradicts the stored one.
   */
  static fromJSON<K = unknown, V = number, P = number>(
    json: unknown,
    options: MapCompareOptions<K, V, P>,
  ): PriorityMap<K, V, P>;
  /**
   * Restores a map from the output of `toJSON`, after `JSON.parse`. JSON holds no functions, so `options` must have
   * each callback that the original had. O(n).
   * @throws TypeError for damaged JSON or a missing callback.
   * @throws RangeError for JSON from a newer version, a NaN priority, or an option that contradicts the stored one.
   *
   * @example
   * ```ts
   * import { PriorityMap } from 'keyheap';
   *
   * const text = JSON.stringify(new PriorityMap([['write', 2], ['read', 1]]));
   * PriorityMap.fromJSON(JSON.parse(text)).pop(); // => ['read', 1]
   * ```
   */
  static fromJSON<K = unknown, V = number, P = number>(
    json: unknown,
    options?: MapOptions<K, V, P>,
  ): PriorityMap<K, V, P>;
  /** Restores a map whose `compare` is declared with the type of the values. It is otherwise like the other forms. */
  static fromJSON<K = unknown, V = number, P = number>(
    json: unknown,
    options: MapTypedCompareOptions<K, V, P>,
  ): PriorityMap<K, V, P>;
  static fromJSON<K, V, P>(json: unknown, given?: object): PriorityMap<K, V, P> {
    const method = 'PriorityMap.fromJSON';
    const [options, rows] = readQueue(
      'PriorityMap',
      json,
      3,
      readOptions(method, given as MapOptions<K, V, P>, OPTIONS),
    );
    const map = new PriorityMap<K, V, P>(options);
    for (const [key, value, priority] of rows as [K, V, P][]) {
      if (map.has(key)) throw damaged('PriorityMap', 'a key is repeated');
      map.#entries.put(key, value, map.#policy.check(method, priority), false);
    }
    return map;
  }

  /** The number of entries. */
  get size(): number {
    return this.#beginRead('PriorityMap.size').size;
  }

  /** The string `'PriorityMap'`, which `Object.prototype.toString` shows. */
  get [Symbol.toStringTag](): string {
    return 'PriorityMap';
  }

  /** Returns whether the map has no entries. O(1). */
  isEmpty(): boolean {
    return this.size === 0;
  }

  /** Returns the value of `key`, or `undefined` if it is absent. O(1). */
  get(key: K): V | undefined {
    const id = this.#find('PriorityMap.get', key);
    return id === undefined ? undefined : this.#entries.store.get(id);
  }

  /** Returns whether `key` is in the map. O(1). */
  has(key: K): boolean {
    return this.#entries.has(this.#find('PriorityMap.has', key));
  }

  /** Returns the priority of `key`, or `undefined` if it is absent. O(1). */
  priorityOf(key: K): P | undefined {
    const id = this.#find('PriorityMap.priorityOf', key);
    return id === undefined ? undefined : this.#entries.store.heap.priorityOf(id);
  }

  /**
   * Returns how many entries leave before that of `key`, so 0 for the front entry, or `undefined` if `key` is absent.
   * It makes at most one pass over the entries, and does not invalidate iterators. O(n).
   *
   * @example
   * ```ts
   * import { PriorityMap } from 'keyheap';
   *
   * new PriorityMap([['ann', 70], ['bo', 90]], { order: 'max' }).rankOf('ann'); // => 1
   * ```
   */
  rankOf(key: K): number | undefined {
    const id = this.#find('PriorityMap.rankOf', key);
    return this.#entries.has(id) ? this.#entries.store.heap.rankOf(id) : undefined;
  }

  /**
   * Inserts an entry, or replaces the value and the priority of `key` if it is present. Returns the map. O(log n),
   * amortized.
   *
   * The priority is the `priority` argument if there is one, else the result of the `priority` option, else `value`
   * itself. If the priority does not change, the entry keeps its position among equal priorities.
   *
   * With the `compare` option, a priority may be an object. After changing such an object in place, set it again to
   * reorder its entry, and do so before any other call on the map. The object equals itself, so the entry keeps its
   * position among equal priorities, and iterators stay valid.
   * @throws RangeError if the priority is NaN, or the engine's Map is full.
   * @throws TypeError if the priority is missing, or is not a number and there is no `compare`.
   *
   * @example
   * ```ts
   * import { PriorityMap } from 'keyheap';
   *
   * const jobs = new PriorityMap<string, string>();
   * jobs.set('a', 'send mail', 2).set('b', 'resize image', 1);
   * jobs.peek(); // => ['b', 'resize image']
   * jobs.set('b', 'resize image', 3);
   * jobs.peek(); // => ['a', 'send mail']
   * ```
   */
  set(key: K, value: V, priority?: P): this {
    this.#entries.put(key, value, this.#policy.resolve('PriorityMap.set', key, value, priority), false);
    return this;
  }

  /**
   * Sets an entry only if `key` is absent, or if the new priority makes it leave sooner. This is the decrease-key step
   * of Dijkstra's algorithm and A*. The new priority must be strictly lower than the present one, or strictly higher
   * under `order: 'max'`; otherwise the entry keeps both its priority and its value. The priority is found as in `set`.
   * O(log n), amortized.
   *
   * Returns true if the entry was stored. It returns false for a new entry that `maxSize` evicts at once. A priority
   * object that was changed in place is reordered as in `set`, but never counts as better.
   * @throws RangeError if the priority is NaN, or the engine's Map is full.
   * @throws TypeError if the priority is missing, or is not a number and there is no `compare`.
   *
   * @example
   * ```ts
   * import { PriorityMap } from 'keyheap';
   *
   * const distances = new PriorityMap<string>();
   * distances.improve('Oslo', 10); // => true
   * distances.improve('Oslo', 12); // => false
   * distances.improve('Oslo', 4); // => true
   * distances.get('Oslo'); // => 4
   * ```
   */
  improve(key: K, value: V, priority?: P): boolean {
    return this.#put('PriorityMap.improve', key, value, priority, true);
  }

  /**
   * Reads `entries` to the end, then calls `set` for each in order, and returns the map. If an entry is refused or a
   * callback throws, none is set. `onEvict` runs after the last entry has been set. It costs O(log n) for each entry,
   * amortized, and up to O(n) to undo the call.
   *
   * @example
   * ```ts
   * import { PriorityMap } from 'keyheap';
   *
   * new PriorityMap<string>().setAll([['write', 2], ['read', 1]]).peek(); // => ['read', 1]
   * ```
   */
  setAll(entries: MapEntries<K, V, P>): this {
    this.#setAll('PriorityMap.setAll', entries);
    return this;
  }

  /**
   * Changes the priority of `key`, for better or worse, and keeps its value. Returns false, and inserts nothing, if
   * `key` is absent. If the priority does not change, the entry keeps its position among equal priorities. O(log n),
   * amortized.
   * @throws RangeError if the priority is NaN.
   * @throws TypeError if the priority is missing, or is not a number and there is no `compare`.
   *
   * @example
   * ```ts
   * import { PriorityMap } from 'keyheap';
   *
   * const jobs = new PriorityMap<string, string>().set('a', 'send mail', 2).set('b', 'resize image', 1);
   * jobs.setPriority('a', 0); // => true
   * jobs.peek(); // => ['a', 'send mail']
   * ```
   */
  setPriority(key: K, priority: P): boolean {
    const method = 'PriorityMap.setPriority';
    const store = this.#beginWrite(method);
    const id = this.#entries.find(key);
    this.#policy.check(method, priority);
    return this.#entries.has(id) && store.put(id, store.get(id)!, priority, false);
  }

  /**
   * Returns the value of `key`. If `key` is absent, it calls `set(key, value)` and returns `value`. O(log n),
   * amortized.
   */
  getOrInsert(key: K, value: V): V {
    if (this.has(key)) return this.get(key)!;
    this.#put('PriorityMap.getOrInsert', key, value, undefined, false);
    return value;
  }

  /**
   * Returns the value of `key`. If `key` is absent, it sets it to the result of `compute(key)` and returns that. As on
   * a Map, `compute` may use the map. O(log n), amortized.
   */
  getOrInsertComputed(key: K, compute: (key: K) => V): V {
    const method = 'PriorityMap.getOrInsertComputed';
    checkFunction(method, 'the callback', compute);
    if (this.has(key)) return this.get(key)!;
    const value = compute(canonicalKey(key));
    this.#put(method, key, value, undefined, false);
    return value;
  }

  /**
   * Removes the entry of `key`, wherever it is in the order. Returns false if it was absent. O(log n), amortized.
   *
   * Repeatedly deleting and setting a string key of over 1,024 characters slows a large map down, as it does V8's Map.
   * To reschedule such a key, use `set` alone.
   *
   * @example
   * ```ts
   * import { PriorityMap } from 'keyheap';
   *
   * const tasks = new PriorityMap([['write', 2], ['read', 1]]);
   * tasks.delete('read'); // => true
   * tasks.peek(); // => ['write', 2]
   * ```
   */
  delete(key: K): boolean {
    this.#beginWrite('PriorityMap.delete');
    const id = this.#entries.find(key);
    return id !== undefined && this.#entries.remove(id);
  }

  /**
   * Removes the entries for which `test` returns true, and returns how many it removed. `test` is called once for each
   * entry, in no particular order, before any is removed. It may read the map but not change it. O(n).
   */
  deleteWhere(test: (value: V, key: K) => boolean): number {
    const store = this.#beginWrite('PriorityMap.deleteWhere');
    checkFunction('PriorityMap.deleteWhere', 'test', test);
    const passed = filter(store).filter((id) =>
      this.#policy.runCallback(test, store.get(id)!, this.#entries.keyOf(id)),
    );
    for (const id of passed) this.#entries.remove(id);
    return passed.length;
  }

  /**
   * Returns the `[key, value]` that `pop` would remove next, or `undefined` if the map is empty. O(log n), amortized,
   * and O(1) when repeated.
   *
   * @example
   * ```ts
   * import { PriorityMap } from 'keyheap';
   *
   * const tasks = new PriorityMap([['write', 2], ['read', 1]]);
   * [tasks.peek(), tasks.size]; // => [['read', 1], 2]
   * ```
   */
  peek(): [K, V] | undefined {
    const { heap } = this.#beginRead('PriorityMap.peek');
    return heap.size === 0 ? undefined : this.#entries.entryOf(heap.peek());
  }

  /**
   * Returns the priority of the entry that `pop` would remove next, or `undefined` if the map is empty. O(log n),
   * amortized, and O(1) when repeated.
   */
  peekPriority(): P | undefined {
    const { heap } = this.#beginRead('PriorityMap.peekPriority');
    return heap.size === 0 ? undefined : heap.peekPriority();
  }

  /**
   * Removes the entry with the lowest priority, or the highest under `order: 'max'`, and returns it as `[key, value]`.
   * Returns `undefined` if the map is empty. O(log n), amortized.
   *
   * @example
   * ```ts
   * import { PriorityMap } from 'keyheap';
   *
   * const tasks = new PriorityMap([['write', 2], ['read', 1]]);
   * [tasks.pop(), tasks.pop(), tasks.pop()]; // => [['read', 1], ['write', 2], undefined]
   * ```
   */
  pop(): [K, V] | undefined {
    const store = this.#beginWrite('PriorityMap.pop');
    return store.size === 0 ? undefined : this.#entries.pop();
  }

  /**
   * Returns the `[key, value]` that would leave last, or `undefined` if the map is empty. O(log n), amortized. The
   * first call of this or of `popLast` builds a second heap of all entries in reverse order, which later writes keep up
   * to date.
   */
  peekLast(): [K, V] | undefined {
    const store = this.#beginRead('PriorityMap.peekLast');
    return store.size === 0 ? undefined : this.#entries.entryOf(store.reversed().peek());
  }

  /**
   * Removes and returns the `[key, value]` that would leave last, or `undefined` if the map is empty. It costs the same
   * as `peekLast`.
   */
  popLast(): [K, V] | undefined {
    const store = this.#beginWrite('PriorityMap.popLast');
    return store.size === 0 ? undefined : this.#entries.take(store.reversed().peek());
  }

  /**
   * Returns the first `count` entries in priority order, or all if there are fewer, without removing them.
   * O(count log n), amortized.
   * @throws RangeError if `count` is neither a whole number from 0 up nor Infinity.
   *
   * @example
   * ```ts
   * import { PriorityMap } from 'keyheap';
   *
   * new PriorityMap([['a', 3], ['b', 1], ['c', 2]]).top(2); // => [['b', 1], ['c', 2]]
   * ```
   */
  top(count: number): [K, V][] {
    const store = this.#beginRead('PriorityMap.top');
    checkCount('PriorityMap.top', 'count', count);
    return mapInOrder(store, count, (id, value) => [this.#entries.keyOf(id), value]);
  }

  /**
   * Returns the entries with `low <= priority <= high` in the order in which they would leave, without removing them.
   * There are none if `low` is above `high`. A range near the front costs O(log n), amortized, for each entry up to its
   * end. Any other range costs one pass over the map and a sort of the result.
   *
   * @example
   * ```ts
   * import { PriorityMap } from 'keyheap';
   *
   * new PriorityMap([['a', 3], ['b', 1], ['c', 2]]).between(2, 3); // => [['c', 2], ['a', 3]]
   * ```
   */
  between(low: P, high: P): [K, V][] {
    const method = 'PriorityMap.between';
    const store = this.#beginRead(method);
    const bounds = [low, high].map((bound) => this.#policy.check(method, bound));
    const [first, last] = this.#policy.flags & MAX_ORDER ? bounds.reverse() : bounds;
    return between(store, first, last).map((id) => this.#entries.entryOf(id));
  }

  /**
   * Returns an iterator that pops an entry at each step, until the map is empty. The body of the loop may change the
   * map.
   *
   * @example
   * ```ts
   * import { PriorityMap } from 'keyheap';
   *
   * const tasks = new PriorityMap([['write', 2], ['read', 1]]);
   * [[...tasks.drain()], tasks.size]; // => [[['read', 1], ['write', 2]], 0]
   * ```
   */
  *drain(): IterableIterator<[K, V]> {
    for (let entry; (entry = this.pop());) yield entry;
  }

  /** Iterates over the keys in priority order, without removing them. */
  keys(): OrderedIterator<K> {
    return this.#iterate('PriorityMap.keys', (id) => this.#entries.keyOf(id));
  }

  /** Iterates over the values in priority order, without removing them. */
  values(): OrderedIterator<V> {
    return this.#iterate('PriorityMap.values', (id) => this.#entries.store.get(id)!);
  }

  /** Iterates over the `[key, value]` entries in priority order, without removing them. */
  entries(): OrderedIterator<[K, V]> {
    return this.#iterate('PriorityMap.entries', (id) => this.#entries.entryOf(id));
  }

  /** Iterates over the `[key, value]` entries in priority order, without removing them, as `entries` does. */
  [Symbol.iterator](): OrderedIterator<[K, V]> {
    return this.entries();
  }

  /**
   * Calls `callback` for each entry, in priority order. O(n log n).
   * @throws ConcurrentModificationError if `callback` adds or removes an entry, or changes a priority. This differs
   * from a Map, whose `forEach` would go on.
   */
  forEach(callback: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    checkFunction('PriorityMap.forEach', 'the callback', callback);
    for (const [key, value] of this.#iterate('PriorityMap.forEach', (id) => this.#entries.entryOf(id))) {
      callback.call(thisArg, value, key, this);
    }
  }

  /** Removes every entry, without calling `onEvict`. O(1). */
  clear(): void {
    this.#beginWrite('PriorityMap.clear');
    this.#entries.clear();
  }

  /**
   * Returns an independent map with the same options, entries and order of ties. Keys and values are not copied. O(n).
   */
  clone(): PriorityMap<K, V, P> {
    const clone = new PriorityMap<K, V, P>(this.#options());
    this.#beginRead('PriorityMap.clone');
    clone.#entries.copyFrom(this.#entries);
    return clone;
  }

  /**
   * Empties the map and frees its memory for other queues at once. Calling it is optional, and the map stays usable.
   */
  dispose(): void {
    this.clear();
  }

  /** Does the same as `dispose`, so that a map can be declared with `using`. */
  [DISPOSE](): void {
    this.clear();
  }

  /**
   * Returns a versioned form for `JSON.stringify`, which `fromJSON` restores with the same entries, priorities, order,
   * ties and `maxSize`. O(n log n).
   * @throws TypeError if a key is a symbol, a function, or an object other than a Date.
   */
  toJSON(): unknown {
    const store = this.#beginRead('PriorityMap.toJSON');
    const rows = mapInOrder(store, Infinity, (id, value, priority) => [this.#entries.keyOf(id), value, priority]);
    return writeQueue('PriorityMap', this.#options(), rows);
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return describe('PriorityMap', this, true, args);
  }

  #options(): MapOptions<K, V, P> {
    return { ...this.#policy.options, ...this.#entries.sizeLimit };
  }

  /**
   * Checks that the map may be read now, applies any buffered writes, and returns the store. Every public method but
   * the forms of `set` begins with this or with `#beginWrite`.
   */
  #beginRead(method: string): Store<V, P> {
    this.#policy.checkReadable(method);
    this.#entries.flush();
    return this.#entries.store;
  }

  /** Checks that the map may be changed now, applies any buffered writes, and returns the store. */
  #beginWrite(method: string): Store<V, P> {
    this.#policy.checkWritable(method);
    this.#entries.flush();
    return this.#entries.store;
  }

  /** Returns the id of a key, if it has one. A key that has left the map may still have one. */
  #find(method: string, key: K): number | undefined {
    this.#beginRead(method);
    return this.#entries.find(key);
  }

  #iterate<T>(method: string, read: (id: number) => T): OrderedIterator<T> {
    return iterate({
      read,
      open: () => this.#beginRead(method),
      remove: (id) => {
        this.#beginWrite(method);
        this.#entries.remove(id);
      },
    });
  }

  #put(method: string, key: K, value: V, priority: P | undefined, onlyIfBetter: boolean): boolean {
    return this.#entries.put(key, value, this.#policy.resolve(method, key, value, priority), onlyIfBetter);
  }

  #setAll(method: string, given: MapEntries<K, V, P>): void {
    const policy = this.#policy;
    policy.checkWritable(method);
    const entries = readEntries(method, given, (...entry) => entry);
    this.#beginWrite(method);
    for (const [, value, priority] of entries) policy.checkBeforeBatch(method, value, priority);
    this.#entries.putAll(entries, (key, value, priority) => policy.resolve(method, key, value, priority));
  }
}
