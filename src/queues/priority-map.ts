import { checkCount, checkFunction } from '../common/checks.js';
import { DISPOSE } from '../common/dispose.js';
import { readEntries } from '../common/entries.js';
import { INSPECT, describe, type InspectArguments } from '../common/inspect.js';
import { damaged } from '../common/json.js';
import { canonicalKey } from '../common/keys.js';
import { MAX_ORDER, readOptions } from '../common/options.js';
import { iterate } from './inner/batch-iterator.js';
import { readBound, report, type Bound } from './inner/bound.js';
import { readQueue, writeQueue } from './inner/json.js';
import { KeyedItems } from './inner/keyed-items.js';
import { Policy, hasEntries, type CompareValues, type PolicyOptions } from './inner/policy.js';
import type { OrderedIterator } from './ordered-iterator.js';

/** The options of a {@link PriorityMap}. */
export interface MapOptions<K, V = number, P = number> extends PolicyOptions<[value: V, key: K], P> {
  /** Keeps the best entries: past this size, the last one is dropped, which may be the new one. */
  maxSize?: number;
  /** Gets each entry that `maxSize` drops. It runs after the change, which it cannot undo, and may use the map once that is constructed. */
  onEvict?: (value: V, key: K) => void;
}

type ValueOptions<K, V, P> = Omit<MapOptions<K, V, P>, 'priority' | 'compare'> & CompareValues<V, P, P>;
/** The same, for a comparator that is declared to take the values. */
type DeclaredOptions<K, V, P> = Omit<ValueOptions<K, V, P>, 'compare'> & { compare: (a: V, b: V) => number };
type Entries<K, V, P> = Iterable<readonly [K, V, P?]>;

const OPTIONS = ['order', 'ties', 'priority', 'compare', 'maxSize', 'onEvict'] as const;

/**
 * A `Map` whose entries leave and iterate by priority. Keys compare as a Map's do. It holds as many entries as the
 * engine's Map (2^24 in V8), and needs no freeing.
 *
 * | Call | Cost |
 * |---|---|
 * | `get`, `has`, `priorityOf` | O(1) |
 * | `set`, `improve`, `setPriority`, `delete`, `peek`, `pop`, `peekLast`, `popLast` | O(log n), amortized and expected |
 * | `top(k)`, k steps of iteration | O(k log n), amortized and expected |
 * | construction from entries, `deleteWhere`, `clone` | O(n) |
 *
 * Bad input throws before anything changes: a `TypeError` for a wrong type, and a `RangeError` for a wrong value or
 * past a limit. A call whose callback throws has no effect. A callback that changes the map, or a comparator that
 * reads it, gets a {@link ConcurrentModificationError}.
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
  readonly #store: KeyedItems<K, V, P>;
  readonly #bound: Bound<[V, K]>;

  /** A map of `entries`, as if set in turn, whose values are its priorities. O(n). */
  constructor(
    entries: Iterable<readonly [K, V]> & Iterable<readonly [K, P]>,
    options: MapOptions<K, V, P> & { priority?: undefined; compare: object },
  );
  /** A map of `entries`, as if set in turn, that compares its values. O(n). */
  constructor(entries: Entries<K, V, P> | null | undefined, options: ValueOptions<K, V, P>);
  /** A map of `entries`, as if set in turn. O(n). */
  constructor(entries: Entries<K, V, P> | null | undefined, options?: MapOptions<K, V, P>);
  /** A map of `entries`, as if set in turn, that compares its values. O(n). */
  constructor(entries: Entries<K, V, P> | null | undefined, options: DeclaredOptions<K, V, P>);
  /** An empty map that compares its values. */
  constructor(options: ValueOptions<K, V, P>);
  /** An empty map. */
  constructor(options?: MapOptions<K, V, P>);
  /** An empty map that compares its values. */
  constructor(options: DeclaredOptions<K, V, P>);
  constructor(first?: unknown, second?: unknown) {
    const method = 'PriorityMap';
    const withEntries = hasEntries(first, second);
    const options = readOptions(method, (withEntries ? second : first) as MapOptions<K, V, P>, OPTIONS);
    this.#bound = readBound(method, options);
    this.#policy = new Policy(method, options);
    this.#store = new KeyedItems(this.#policy.createHeap());
    if (withEntries && first !== undefined && first !== null) this.#setAll(method, first as Entries<K, V, P>);
  }

  /**
   * Opens the parsed output of `toJSON`. `options` must have each callback that the original had. O(n).
   * @throws TypeError for damaged JSON or a missing callback.
   * @throws RangeError for JSON from a newer version, or with a NaN priority.
   */
  static fromJSON<K = unknown, V = number, P = number>(
    json: unknown,
    options: ValueOptions<K, V, P>,
  ): PriorityMap<K, V, P>;
  static fromJSON<K = unknown, V = number, P = number>(
    json: unknown,
    options?: MapOptions<K, V, P>,
  ): PriorityMap<K, V, P>;
  static fromJSON<K = unknown, V = number, P = number>(
    json: unknown,
    options: DeclaredOptions<K, V, P>,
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
      map.#store.insert(key, value, map.#policy.check(method, priority));
    }
    return map;
  }

  /** The number of entries. */
  get size(): number {
    return this.#read('PriorityMap.size').ranking.size;
  }

  /** `'PriorityMap'`. */
  get [Symbol.toStringTag](): string {
    return 'PriorityMap';
  }

  /** Whether there are no entries. O(1). */
  isEmpty(): boolean {
    return this.size === 0;
  }

  /** The value of `key`, or `undefined` if it is absent. O(1). */
  get(key: K): V | undefined {
    const slot = this.#read('PriorityMap.get').index.find(key);
    return slot === undefined ? undefined : (this.#store.values[slot] as V);
  }

  /** Whether `key` is present. O(1). */
  has(key: K): boolean {
    return this.#read('PriorityMap.has').index.find(key) !== undefined;
  }

  /** The priority of `key`, or `undefined` if it is absent. O(1). */
  priorityOf(key: K): P | undefined {
    const slot = this.#read('PriorityMap.priorityOf').index.find(key);
    return slot === undefined ? undefined : this.#store.ranking.priorityOf(slot);
  }

  /**
   * Inserts or replaces an entry. Its priority is `priority`, else what the `priority` option gives, else `value` itself.
   * An entry whose priority does not change keeps its place among ties. O(log n), amortized.
   *
   * Under `compare`, a priority object that was changed in place moves to where it now belongs. Set each before
   * changing the next. Since it equals itself, it keeps its turn among ties, and disturbs no iterator.
   * @throws RangeError if the priority is NaN, or the engine's Map is full.
   * @throws TypeError if the priority is missing, or is no number and there is no `compare`.
   */
  set(key: K, value: V, priority?: P): this {
    this.#put('PriorityMap.set', key, value, priority, false);
    return this;
  }

  /**
   * As `set`, but only if `key` is absent or the priority is strictly better. Returns whether the entry was stored,
   * which a newcomer that `maxSize` drops at once was not. A priority object that was changed in place moves as for
   * `set`, but never counts as better. O(log n), amortized.
   */
  improve(key: K, value: V, priority?: P): boolean {
    return this.#put('PriorityMap.improve', key, value, priority, true);
  }

  /**
   * Reads `entries` to the end, and then sets each in turn: all of them or, if it throws, none. `onEvict` runs after
   * the last. O(log n) each, amortized; undoing after a callback has thrown may be O(n).
   */
  setAll(entries: Entries<K, V, P>): this {
    this.#setAll('PriorityMap.setAll', entries);
    return this;
  }

  /** Moves an entry and keeps its value. Returns false if `key` is absent. Ties and errors are as for `set`. O(log n), amortized. */
  setPriority(key: K, priority: P): boolean {
    const method = 'PriorityMap.setPriority';
    const store = this.#write(method);
    const slot = store.index.find(key);
    this.#policy.check(method, priority);
    return slot !== undefined && store.update(slot, store.values[slot] as V, priority, false);
  }

  /** The value of `key`. If it is absent, this sets it to `value` first. O(log n), amortized. */
  getOrInsert(key: K, value: V): V {
    if (this.has(key)) return this.get(key)!;
    this.#put('PriorityMap.getOrInsert', key, value, undefined, false);
    return value;
  }

  /** As `getOrInsert`, with `compute` called only if `key` is absent. As on a Map, it may use the map. */
  getOrInsertComputed(key: K, compute: (key: K) => V): V {
    const method = 'PriorityMap.getOrInsertComputed';
    checkFunction(method, 'the callback', compute);
    if (this.has(key)) return this.get(key)!;
    const value = compute(canonicalKey(key));
    this.#put(method, key, value, undefined, false);
    return value;
  }

  /**
   * Removes `key`. Returns false if it was absent. O(log n), amortized. A string of over 1,024 characters that is deleted
   * and set again and again slows a large map down, as it does V8's Map: use `set` alone to reschedule it.
   */
  delete(key: K): boolean {
    const slot = this.#write('PriorityMap.delete').index.find(key);
    if (slot !== undefined) this.#store.remove(slot);
    return slot !== undefined;
  }

  /** Removes the entries that pass `test`, which sees each once, in no set order, before any goes. Returns their number. O(n). */
  deleteWhere(test: (value: V, key: K) => boolean): number {
    const store = this.#write('PriorityMap.deleteWhere');
    checkFunction('PriorityMap.deleteWhere', 'test', test);
    const passed = store.filter(
      (slot) => store.ranking.has(slot) && this.#policy.call(test, store.values[slot] as V, store.items.at(slot)),
    );
    for (const slot of passed) store.remove(slot);
    return passed.length;
  }

  /** The front entry, or `undefined` if the map is empty. O(log n), amortized; O(1) when repeated. */
  peek(): [K, V] | undefined {
    const store = this.#read('PriorityMap.peek');
    return store.ranking.size === 0 ? undefined : store.entryAt(store.ranking.peek());
  }

  /** The front priority, or `undefined` if the map is empty. Costs as `peek` does. */
  peekPriority(): P | undefined {
    const { ranking } = this.#read('PriorityMap.peekPriority');
    return ranking.size === 0 ? undefined : ranking.peekPriority();
  }

  /** Removes and returns the front entry, or `undefined` if the map is empty. O(log n), amortized. */
  pop(): [K, V] | undefined {
    const store = this.#write('PriorityMap.pop');
    return store.ranking.size === 0 ? undefined : store.pop();
  }

  /**
   * The entry that would leave last, or `undefined` if the map is empty. O(log n), amortized: the first use of the far
   * end orders the whole map, and from then on writes keep both ends up to date.
   */
  peekLast(): [K, V] | undefined {
    const store = this.#read('PriorityMap.peekLast');
    return store.ranking.size === 0 ? undefined : store.entryAt(store.last());
  }

  /** As `peekLast`, and removes the entry. */
  popLast(): [K, V] | undefined {
    const store = this.#write('PriorityMap.popLast');
    return store.ranking.size === 0 ? undefined : store.remove(store.last());
  }

  /** The best `count` entries, or all if there are fewer. Removes nothing. O(count log n), amortized. */
  top(count: number): [K, V][] {
    const store = this.#read('PriorityMap.top');
    checkCount('PriorityMap.top', 'count', count);
    return store.top(count, (slot) => store.entryAt(slot));
  }

  /**
   * The entries with `low <= priority <= high`, in queue order; none if `low` is above `high`. Near the front it
   * costs O(log n), amortized, for each entry up to the end of the range; elsewhere, one pass and a sort of the result.
   */
  between(low: P, high: P): [K, V][] {
    const method = 'PriorityMap.between';
    const store = this.#read(method);
    const bounds = [low, high].map((bound) => this.#policy.check(method, bound));
    const [first, last] = this.#policy.flags & MAX_ORDER ? bounds.reverse() : bounds;
    return store.between(first, last).map((slot) => store.entryAt(slot));
  }

  /** Pops an entry at each step until the map is empty. The loop's body may change the map. */
  *drain(): IterableIterator<[K, V]> {
    for (let entry; (entry = this.pop());) yield entry;
  }

  /** The keys in priority order. Removes nothing. */
  keys(): OrderedIterator<K> {
    return this.#iterate('PriorityMap.keys', (slot) => this.#store.items.at(slot));
  }

  /** The values in priority order. Removes nothing. */
  values(): OrderedIterator<V> {
    return this.#iterate('PriorityMap.values', (slot) => this.#store.values[slot] as V);
  }

  /** The entries in priority order. Removes nothing. */
  entries(): OrderedIterator<[K, V]> {
    return this.#iterate('PriorityMap.entries', (slot) => this.#store.entryAt(slot));
  }

  /** The same as `entries`. */
  [Symbol.iterator](): OrderedIterator<[K, V]> {
    return this.entries();
  }

  /**
   * Calls `callback` for each entry, in priority order. O(n log n).
   * @throws ConcurrentModificationError if it adds, moves or removes an entry: a Map's `forEach` would go on.
   */
  forEach(callback: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    checkFunction('PriorityMap.forEach', 'the callback', callback);
    for (const [key, value] of this.#iterate('PriorityMap.forEach', (slot) => this.#store.entryAt(slot))) {
      callback.call(thisArg, value, key, this);
    }
  }

  /** Removes every entry, without calling `onEvict`. O(1). */
  clear(): void {
    this.#write('PriorityMap.clear').clear();
  }

  /** An independent map with the same options, entries and order of ties. Keys and values are not copied. O(n). */
  clone(): PriorityMap<K, V, P> {
    const clone = new PriorityMap<K, V, P>(this.#options());
    clone.#store.copyEntriesFrom(this.#read('PriorityMap.clone'));
    return clone;
  }

  /** Empties the map and frees its memory for reuse at once. Optional; the map stays usable. */
  dispose(): void {
    this.clear();
  }

  /** The same as `dispose`, for `using`. */
  [DISPOSE](): void {
    this.clear();
  }

  /**
   * A versioned form for `JSON.stringify` that keeps the order, ties, `maxSize` and priorities. O(n log n).
   * @throws TypeError if a key is a symbol, a function, or an object other than a Date.
   */
  toJSON(): unknown {
    const store = this.#read('PriorityMap.toJSON');
    const rows = store.top(Infinity, (slot) => [...store.entryAt(slot), store.ranking.priorityOf(slot)]);
    return writeQueue('PriorityMap', this.#options(), rows);
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return describe('PriorityMap', this, true, args);
  }

  #options(): MapOptions<K, V, P> {
    return { ...this.#policy.options, ...this.#bound };
  }

  #read(method: string): KeyedItems<K, V, P> {
    this.#policy.checkReadable(method);
    return this.#store;
  }

  #write(method: string): KeyedItems<K, V, P> {
    this.#policy.checkWritable(method);
    return this.#store;
  }

  #iterate<T>(method: string, read: (slot: number) => T): OrderedIterator<T> {
    return iterate({
      read,
      open: () => this.#read(method).ranking,
      remove: (slot) => this.#write(method).remove(slot),
    });
  }

  /** With `evicted`, a dropped entry is added to that and not reported yet. */
  #put(method: string, key: K, value: V, given: P | undefined, onlyIfBetter: boolean, evicted?: [V, K][]): boolean {
    const store = this.#store;
    const priority = this.#policy.resolve(method, key, value, given);
    const slot = store.index.find(key);
    if (slot !== undefined) return store.update(slot, value, priority, onlyIfBetter);
    if (store.ranking.size >= this.#bound.maxSize) return this.#displace(key, value, priority, evicted);
    store.insert(key, value, priority);
    return true;
  }

  #displace(key: K, value: V, priority: P, evicted?: [V, K][]): boolean {
    const store = this.#store;
    const last = store.displacedBy(priority);
    if (last >= 0) {
      store.insert(key, value, priority);
      [key, value] = store.remove(last);
    }
    if (evicted) evicted.push([value, key]);
    else report(this.#bound, [[value, key]]);
    return last >= 0;
  }

  #setAll(method: string, given: Entries<K, V, P>): void {
    const store = this.#write(method);
    const entries = readEntries(method, given, (...entry) => entry);
    for (const [, value, priority] of entries) this.#policy.foresee(method, value, priority);
    const evicted: [V, K][] = [];
    store.atomically(entries.length, () => {
      for (const [key, value, priority] of entries) this.#put(method, key, value, priority, false, evicted);
    });
    report(this.#bound, evicted);
  }
}
