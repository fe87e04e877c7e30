// PriorityQueue, the public priority queue without keys. It checks its arguments, and keeps its items in a Quickheap
// until it needs a Store.

import { MAX_SIZE } from '../runtime/capacity.js';
import { checkCount, checkFunction, checkIterable } from '../support/checks.js';
import { DISPOSE } from '../support/dispose.js';
import { INSPECT, describe, type InspectArguments } from '../support/inspect.js';
import { isSameKey } from '../support/keys.js';
import { readOptions, type OrderOptions } from '../support/options.js';
import { Quickheap } from './js/quickheap.js';
import type { OrderedIterator } from './ordered-iterator.js';
import { atomically } from './store/batch.js';
import { migrationThresholds } from './store/migration.js';
import { filter, mapInOrder, sort } from './store/queries.js';
import { Store } from './store/store.js';
import { iterate } from './support/batch-iterator.js';
import { readSizeLimit, reportEvictions, type SizeLimit } from './support/size-limit.js';
import { readQueue, writeQueue } from './support/json.js';
import { newEntryLeavesBefore } from './support/order.js';
import { Policy, hasEntries, type CompareValues, type PolicyOptions } from './support/policy.js';

/** The options that limit the size of a {@link PriorityQueue}. */
interface QueueSizeOptions<T> {
  /**
   * The most items that the queue keeps; by default there is no limit. Pushing onto a full queue evicts the item that
   * would leave last, which may be the new one.
   */
  maxSize?: number;
  /**
   * Called with each item that `maxSize` evicts. It runs after the change, so throwing does not undo that. It may use
   * the queue, except while the constructor is still running.
   */
  onEvict?: (item: T) => void;
}

/**
 * The options of a {@link PriorityQueue} with items of type `T` and priorities of type `P`. Some overloads take
 * `QueueCompareOptions`, which has the same members, and lets TypeScript infer the arguments of `compare`.
 */
export interface QueueOptions<T, P = number> extends PolicyOptions<[item: T], P>, QueueSizeOptions<T> {}
/** The options of a queue that has `compare` and no `priority` callback, so that `compare` gets the items. */
type QueueCompareOptions<T, P> = OrderOptions & QueueSizeOptions<T> & CompareValues<T, P, T>;

const OPTIONS = ['order', 'ties', 'priority', 'compare', 'maxSize', 'onEvict'] as const;

/**
 * A priority queue of items that have no keys, so the same item may be in it several times. Unless an item is given
 * another priority, it is its own. By default the lowest priority is at the front, which means that it leaves first.
 * The queue holds up to 2^26 items, and needs no freeing.
 *
 * | Call | Cost |
 * |---|---|
 * | `push`, `peek`, `pop`, `pushPop`, `replace`, `peekLast`, `popLast` | O(log n), amortized and expected |
 * | `top(k)`, k steps of iteration | O(k log n), amortized and expected |
 * | construction from items, `has`, `delete`, `deleteWhere`, `clone` | O(n) |
 *
 * Bad input throws before anything changes: a `TypeError` for a wrong type, and a `RangeError` for a wrong value or
 * past a limit. If `priority`, `compare` or the test of `deleteWhere` throws, the call has no effect. If one of them
 * changes the queue, or `compare` reads it, it gets a {@link ConcurrentModificationError}.
 *
 * @example
 * ```ts
 * import { PriorityQueue } from 'keyheap';
 *
 * const words = new PriorityQueue(['pear', 'fig'], { priority: (word) => word.length });
 * words.push('watermelon', 0);
 * [...words.drain()]; // => ['watermelon', 'fig', 'pear']
 * ```
 */
export class PriorityQueue<T, P = number> {
  readonly #policy: Policy<undefined, T, P>;
  readonly #sizeLimit: SizeLimit<[T]>;
  /** Most queues are small, and are only pushed, peeked at and popped. They use this heap directly, with no store. */
  readonly #heap: Quickheap<T, P>;
  /** The store takes over from `#heap` at the first call of any other kind, or when the queue gets large or busy. */
  #store: Store<T, P> | undefined = undefined;
  /** In the store, each item is the value of an id. The ids from 0 up are either in use there, or listed here. */
  #freeIds: number[] | undefined = undefined;
  /**
   * How many more pushes may call `pushFast` with no check of the size. Each push counts it down. It is 0 once there is
   * a store.
   */
  #fastPushes: number;

  /** Creates a queue of `items`, pushed in order, that are their own priorities for `compare`. O(n). */
  constructor(
    items: Iterable<T> & Iterable<P>,
    options: QueueOptions<T, P> & { priority?: undefined; compare: object },
  );
  /** Creates a queue of `items`, pushed in order, whose `compare` option orders the items. O(n). */
  constructor(items: Iterable<T> | null | undefined, options: QueueCompareOptions<T, P>);
  /** Creates a queue of `items`, as if `push` were called for each in order. O(n). */
  constructor(items: Iterable<T> | null | undefined, options?: QueueOptions<T, P>);
  /** Creates an empty queue whose `compare` option orders the items. */
  constructor(options: QueueCompareOptions<T, P>);
  /** Creates an empty queue. */
  constructor(options?: QueueOptions<T, P>);
  constructor(first?: unknown, second?: unknown) {
    const method = 'PriorityQueue';
    const withItems = hasEntries(first, second);
    const options = readOptions(method, (withItems ? second : first) as QueueOptions<T, P>, OPTIONS);
    const policy = (this.#policy = new Policy<undefined, T, P>(method, options));
    this.#heap = new Quickheap(policy.flags, policy.comparator);
    this.#fastPushes = pushesBeforeCheck(this.#heap);
    this.#sizeLimit = readSizeLimit(method, options);
    if (this.#sizeLimit.maxSize < Infinity) this.#ensureStore();
    if (withItems && first !== undefined && first !== null) this.#pushEach(method, first);
  }

  /**
   * Restores a queue whose `compare` option orders the items, from the output of `toJSON` after `JSON.parse`. JSON
   * holds no functions, so `options` must have each callback that the original had. O(n).
   * @throws TypeError for damaged JSON or a missing callback.
   * @throws RangeError for JSON from a newer version, a NaN priority, or an option that contradicts the stored one.
   */
  static fromJSON<T = unknown, P = number>(json: unknown, options: QueueCompareOptions<T, P>): PriorityQueue<T, P>;
  /**
   * Restores a queue from the output of `toJSON`, after `JSON.parse`. JSON holds no functions, so `options` must have
   * each callback that the original had. O(n).
   * @throws TypeError for damaged JSON or a missing callback.
   * @throws RangeError for JSON from a newer version, a NaN priority, or an option that contradicts the stored one.
   */
  static fromJSON<T = unknown, P = number>(json: unknown, options?: QueueOptions<T, P>): PriorityQueue<T, P>;
  static fromJSON<T, P>(json: unknown, given?: object): PriorityQueue<T, P> {
    const method = 'PriorityQueue.fromJSON';
    const [options, rows] = readQueue(
      'PriorityQueue',
      json,
      2,
      readOptions(method, given as QueueOptions<T, P>, OPTIONS),
    );
    const queue = new PriorityQueue<T, P>(options);
    for (const [item, priority] of rows) queue.#push(queue.#policy.check(method, priority), item as T);
    return queue;
  }

  /** The number of items. */
  get size(): number {
    this.#policy.checkReadable('PriorityQueue.size');
    return this.#store === undefined ? this.#heap.size : this.#store.size;
  }

  /** Returns whether the queue has no items. O(1). */
  isEmpty(): boolean {
    return this.size === 0;
  }

  /**
   * Adds an item, and returns the queue. The priority is the `priority` argument if there is one, else the result of
   * the `priority` option, else `item` itself. O(log n), amortized.
   * @throws RangeError if the priority is NaN, or the queue already holds 2^26 items.
   * @throws TypeError if the priority is missing, or is not a number and there is no `compare`.
   *
   * @example
   * ```ts
   * import { PriorityQueue } from 'keyheap';
   *
   * const jobs = new PriorityQueue<string>();
   * jobs.push('send mail', 2).push('resize image', 1);
   * jobs.peek(); // => 'resize image'
   * ```
   */
  push(item: T, priority?: P): this {
    const resolved = this.#policy.resolve('PriorityQueue.push', undefined, item, priority);
    // This repeats `#push`, so that the hot path has one call less for V8 to inline.
    if (this.#fastPushes-- > 0) this.#heap.pushFast(item, resolved);
    else this.#pushSlowly(resolved, item);
    return this;
  }

  /**
   * Reads `items` to the end, then calls `push` for each in order, and returns the queue. If an item is refused or a
   * callback throws, none is pushed. `onEvict` runs after the last item has been pushed. O(log n) for each item,
   * amortized.
   *
   * @example
   * ```ts
   * import { PriorityQueue } from 'keyheap';
   *
   * new PriorityQueue([5]).pushAll([3, 8]).peek(); // => 3
   * ```
   */
  pushAll(items: Iterable<T>): this {
    const method = 'PriorityQueue.pushAll';
    const store = this.#beginWrite(method);
    checkIterable(method, 'items', items);
    const listed = Array.from(items);
    for (const item of listed) this.#policy.checkBeforeBatch(method, item, undefined);
    const evicted: [T][] = [];
    const free = this.#freeIds!;
    // Each push takes at most one id from the end of the list, so the ids before these stay as they are.
    const untouched = Math.max(0, free.length - listed.length);
    const lastFree = free.slice(untouched);
    try {
      atomically(store, listed.length, () => {
        for (const item of listed) this.#push(this.#policy.resolve(method, undefined, item, undefined), item, evicted);
      });
    } catch (error) {
      free.length = untouched;
      for (const id of lastFree) free.push(id);
      throw error;
    }
    reportEvictions(this.#sizeLimit, evicted);
    return this;
  }

  /**
   * Pushes `item`, and then pops and returns the front item, which may be `item` itself. The size does not change, so
   * `maxSize` evicts nothing. It finds the priority and throws as `push` does. O(log n), amortized.
   *
   * @example
   * ```ts
   * import { PriorityQueue } from 'keyheap';
   *
   * const queue = new PriorityQueue([3, 5]);
   * queue.pushPop(1); // => 1
   * queue.pushPop(4); // => 3
   * ```
   */
  pushPop(item: T, priority?: P): T {
    const resolved = this.#policy.resolve('PriorityQueue.pushPop', undefined, item, priority);
    const front = this.peekPriority();
    return front === undefined || newEntryLeavesBefore(this.#policy, resolved, front)
      ? item
      : this.#replace(resolved, item);
  }

  /**
   * Pops the front item, and then pushes `item`. Returns the popped item, or `undefined` if the queue was empty. It
   * finds the priority and throws as `push` does. O(log n), amortized.
   *
   * @example
   * ```ts
   * import { PriorityQueue } from 'keyheap';
   *
   * const queue = new PriorityQueue([3, 5]);
   * queue.replace(1); // => 3
   * [...queue]; // => [1, 5]
   * ```
   */
  replace(item: T, priority?: P): T | undefined {
    const resolved = this.#policy.resolve('PriorityQueue.replace', undefined, item, priority);
    return this.size > 0 ? this.#replace(resolved, item) : void this.#push(resolved, item);
  }

  /**
   * Returns the item that `pop` would remove next, or `undefined` if the queue is empty. O(log n), amortized, and O(1)
   * when repeated.
   *
   * @example
   * ```ts
   * import { PriorityQueue } from 'keyheap';
   *
   * const queue = new PriorityQueue([5, 3]);
   * [queue.peek(), queue.size]; // => [3, 2]
   * ```
   */
  peek(): T | undefined {
    this.#policy.checkReadable('PriorityQueue.peek');
    if (this.#store === undefined) return this.#heap.size === 0 ? undefined : this.#heap.peek().item;
    const store = this.#store;
    return store.size === 0 ? undefined : store.get(store.heap.peek());
  }

  /**
   * Returns the priority of the item that `pop` would remove next, or `undefined` if the queue is empty. O(log n),
   * amortized, and O(1) when repeated.
   */
  peekPriority(): P | undefined {
    this.#policy.checkReadable('PriorityQueue.peekPriority');
    if (this.#store === undefined) {
      return this.#heap.size === 0 ? undefined : this.#heap.orient(this.#heap.peek().priority);
    }
    const { heap } = this.#store;
    return heap.size === 0 ? undefined : heap.peekPriority();
  }

  /**
   * Removes and returns the item with the lowest priority, or the highest under `order: 'max'`. Returns `undefined` if
   * the queue is empty. O(log n), amortized.
   *
   * @example
   * ```ts
   * import { PriorityQueue } from 'keyheap';
   *
   * const queue = new PriorityQueue([5, 3]);
   * [queue.pop(), queue.pop(), queue.pop()]; // => [3, 5, undefined]
   * ```
   */
  pop(): T | undefined {
    this.#policy.checkWritable('PriorityQueue.pop');
    if (this.#store !== undefined) return this.#popStored(this.#store);
    return this.#heap.size === 0 ? undefined : this.#heap.pop().item;
  }

  /**
   * Returns the item that would leave last, or `undefined` if the queue is empty. O(log n), amortized. The first call
   * of this or of `popLast` builds a second heap of all items in reverse order, which later writes keep up to date.
   */
  peekLast(): T | undefined {
    const store = this.#beginRead('PriorityQueue.peekLast');
    return store.size === 0 ? undefined : store.get(store.reversed().peek());
  }

  /**
   * Removes and returns the item that would leave last, or `undefined` if the queue is empty. It costs the same as
   * `peekLast`.
   */
  popLast(): T | undefined {
    const store = this.#beginWrite('PriorityQueue.popLast');
    return store.size === 0 ? undefined : this.#take(store.reversed().peek());
  }

  /** Returns whether `item` is in the queue. Items are compared as a Map compares its keys. O(n). */
  has(item: T): boolean {
    return occurrences(this.#beginRead('PriorityQueue.has'), item).length > 0;
  }

  /**
   * Removes the occurrence of `item` that would leave first. Returns false if there is none. It costs O(n), plus a sort
   * of the occurrences.
   *
   * @example
   * ```ts
   * import { PriorityQueue } from 'keyheap';
   *
   * const queue = new PriorityQueue([5, 3, 5]);
   * queue.delete(5); // => true
   * [...queue]; // => [3, 5]
   * ```
   */
  delete(item: T): boolean {
    const store = this.#beginWrite('PriorityQueue.delete');
    const ids = sort(store, occurrences(store, item));
    if (ids.length > 0) this.#take(ids[0]);
    return ids.length > 0;
  }

  /**
   * Removes the items for which `test` returns true, and returns how many it removed. `test` is called once for each
   * item, in no particular order, before any is removed. It may read the queue but not change it. O(n).
   */
  deleteWhere(test: (item: T) => boolean): number {
    const store = this.#beginWrite('PriorityQueue.deleteWhere');
    checkFunction('PriorityQueue.deleteWhere', 'test', test);
    const passed = filter(store).filter((id) => this.#policy.runCallback(test, store.get(id)!, undefined));
    for (const id of passed) this.#take(id);
    return passed.length;
  }

  /**
   * Returns the first `count` items in priority order, or all if there are fewer, without removing them.
   * O(count log n), amortized.
   * @throws RangeError if `count` is neither a whole number from 0 up nor Infinity.
   *
   * @example
   * ```ts
   * import { PriorityQueue } from 'keyheap';
   *
   * new PriorityQueue([5, 3, 8]).top(2); // => [3, 5]
   * ```
   */
  top(count: number): T[] {
    const store = this.#beginRead('PriorityQueue.top');
    checkCount('PriorityQueue.top', 'count', count);
    return mapInOrder(store, count, (_, item) => item);
  }

  /**
   * Returns an iterator that pops an item at each step, until the queue is empty. The body of the loop may change the
   * queue.
   */
  *drain(): IterableIterator<T> {
    while (this.size > 0) yield this.pop()!;
  }

  /** Iterates over the items in priority order, without removing them. */
  [Symbol.iterator](): OrderedIterator<T> {
    const method = 'PriorityQueue iterator';
    return iterate({
      open: () => this.#beginRead(method),
      read: (id) => this.#store!.get(id)!,
      remove: (id) => {
        this.#beginWrite(method);
        this.#take(id);
      },
    });
  }

  /** Removes every item, without calling `onEvict`. O(1). */
  clear(): void {
    this.#policy.checkWritable('PriorityQueue.clear');
    this.#store?.dispose();
    this.#freeIds &&= [];
    this.#heap.clear();
  }

  /** Returns an independent queue with the same options, items and order of ties. Items are not copied. O(n). */
  clone(): PriorityQueue<T, P> {
    const clone = new PriorityQueue<T, P>(this.#options());
    const store = clone.#ensureStore();
    const hasSameIds = store.copyFrom(this.#beginRead('PriorityQueue.clone'), () => store.size);
    if (hasSameIds) clone.#freeIds = this.#freeIds!.slice();
    return clone;
  }

  /**
   * Empties the queue and frees its memory for other queues at once. Calling it is optional, and the queue stays
   * usable.
   */
  dispose(): void {
    this.clear();
  }

  /** Does the same as `dispose`, so that a queue can be declared with `using`. */
  [DISPOSE](): void {
    this.clear();
  }

  /**
   * Returns a versioned form for `JSON.stringify`, which `fromJSON` restores with the same items, priorities, order,
   * ties and `maxSize`. O(n log n).
   */
  toJSON(): unknown {
    const store = this.#beginRead('PriorityQueue.toJSON');
    const rows = mapInOrder(store, Infinity, (_, item, priority) => [item, priority]);
    return writeQueue('PriorityQueue', this.#options(), rows);
  }

  /** The string `'PriorityQueue'`, which `Object.prototype.toString` shows. */
  get [Symbol.toStringTag](): string {
    return 'PriorityQueue';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return describe('PriorityQueue', this, false, args);
  }

  #options(): QueueOptions<T, P> {
    return { ...(this.#policy.options as QueueOptions<T, P>), ...this.#sizeLimit };
  }

  #pushEach(method: string, items: unknown): void {
    if (Array.isArray(items) && items.length === 0) return;
    checkIterable(method, 'items', items);
    for (const item of items as Iterable<T>) this.#push(this.#policy.resolve(method, undefined, item, undefined), item);
  }

  /** Returns the store. The first call creates it around `#heap`, and ends the direct use of that heap. */
  #ensureStore(): Store<T, P> {
    this.#fastPushes = 0;
    this.#freeIds ??= [];
    return (this.#store ??= new Store(this.#policy, this.#heap));
  }

  /** Checks that the queue may be read now, and returns the store. */
  #beginRead(method: string): Store<T, P> {
    this.#policy.checkReadable(method);
    return this.#ensureStore();
  }

  /** Checks that the queue may be changed now, and returns the store. */
  #beginWrite(method: string): Store<T, P> {
    this.#policy.checkWritable(method);
    return this.#ensureStore();
  }

  /**
   * Pushes one item, and applies `maxSize`. If `evicted` is given, an evicted item is added to it, and the caller
   * reports it to `onEvict` later.
   */
  #push(priority: P, item: T, evicted?: [T][]): void {
    if (this.#fastPushes-- > 0) this.#heap.pushFast(item, priority);
    else this.#pushSlowly(priority, item, evicted);
  }

  /** Pushes once `#fastPushes` has run out, and applies `maxSize`. */
  #pushSlowly(priority: P, item: T, evicted?: [T][]): void {
    const heap = this.#heap;
    this.#fastPushes = 0;
    if (this.#store === undefined && !needsStore(heap)) {
      heap.push(item, priority);
      this.#fastPushes = pushesBeforeCheck(heap);
      return;
    }
    const store = this.#store ?? this.#ensureStore();
    if (store.size < this.#sizeLimit.maxSize) this.#add(item, priority);
    else this.#insertAndEvict(priority, item, evicted);
  }

  #add(item: T, priority: P): void {
    const store = this.#store!;
    const free = this.#freeIds!;
    store.put(free.length > 0 ? free[free.length - 1] : store.size, item, priority, false);
    if (free.length > 0) free.pop();
  }

  #popStored(store: Store<T, P>): T | undefined {
    if (store.size === 0) return undefined;
    const item = store.pop();
    this.#release(store.poppedId);
    return item;
  }

  /** Follows whenever an id has left the store. */
  #release(id: number): void {
    if (this.#store!.size > 0) this.#freeIds!.push(id);
    else this.#freeIds = [];
  }

  /** Pushes onto a full queue, and evicts the item that would leave last, which may be the new one. */
  #insertAndEvict(priority: P, item: T, evicted?: [T][]): void {
    const store = this.#store!;
    let dropped = item;
    if (store.beatsLast(priority)) {
      const last = store.reversed().peek();
      this.#add(item, priority);
      dropped = this.#take(last);
    }
    if (evicted) evicted.push([dropped]);
    else this.#sizeLimit.onEvict?.call(undefined, dropped);
  }

  #take(id: number): T {
    const item = this.#store!.get(id)!;
    this.#store!.remove(id);
    this.#release(id);
    return item;
  }

  /** Pops and then pushes, or does neither if the comparator throws. Precondition: the queue is not empty. */
  #replace(priority: P, item: T): T {
    if (this.#store === undefined && !needsStore(this.#heap)) return this.#heap.replace(item, priority);
    const store = this.#store ?? this.#ensureStore();
    // With numeric priorities the push cannot fail, since the pop has made room. A comparator may throw, so that case
    // needs a batch that can be undone.
    if (this.#policy.comparator === undefined) {
      const front = store.pop();
      store.put(store.poppedId, item, priority, false);
      return front;
    }
    const id = store.heap.peek();
    const front = store.get(id)!;
    atomically(store, 1, () => store.remove(id) && store.put(id, item, priority, false));
    return front;
  }
}

/** How many more pushes a queue with no store may make before it has to ask `needsStore` again. */
function pushesBeforeCheck<T, P>(heap: Quickheap<T, P>): number {
  return Math.min(heap.fastPushesLeft(), migrationThresholds.plainSize - heap.size);
}

/** Whether a queue with no store needs one, either to migrate or to enforce the limit on its size. */
function needsStore<T, P>({ size, stamp, comparator }: Quickheap<T, P>): boolean {
  const { plainSize, plainPushes, plainBusySize } = migrationThresholds;
  if (comparator !== undefined) return size >= MAX_SIZE;
  return size >= plainSize || (size >= plainBusySize && Math.abs(stamp) >= plainPushes);
}

function occurrences<T, P>(store: Store<T, P>, item: T): number[] {
  return filter(store, (id) => isSameKey(store.get(id), item));
}
