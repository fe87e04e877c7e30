// IndexedHeap, the public priority queue of integer ids. It checks its arguments and leaves the entries to a Store.

import { checkCount, checkNumber, wrongNumber } from '../support/checks.js';
import { DISPOSE } from '../support/dispose.js';
import { INSPECT, describe, type InspectArguments } from '../support/inspect.js';
import { damaged, readDocument, writeDocument } from '../support/json.js';
import { toNumberArray, type NumberArray } from '../support/numbers.js';
import { optionsOf, readFlags, readOptions, type OrderOptions } from '../support/options.js';
import { MAX_SIZE, checkSize, grownCapacity } from '../runtime/capacity.js';
import type { JsHeap } from './js/js-heap.js';
import type { OrderedIterator } from './ordered-iterator.js';
import { Store } from './store/store.js';
import { iterate } from './support/batch-iterator.js';
import { ORDER_SETTINGS } from './support/json.js';
import { popMany, putMany } from './wasm/bulk.js';

/**
 * Entries of an {@link IndexedHeap} in priority order, front first. The arrays are new, and the caller may keep or
 * change them.
 */
export interface Ranked {
  /** The id of each entry. */
  ids: Float64Array;
  /** The priority of the id at the same index. */
  priorities: Float64Array;
}

/** The options of an {@link IndexedHeap}. */
export type IndexedHeapOptions = OrderOptions & {
  /**
   * Reserves room for this many entries, and for the ids below this number, when the heap is made. The heap still grows
   * past it as needed. It is a whole number up to 2^26, and the default is 0.
   */
  initialCapacity?: number;
};

const OPTIONS = ['order', 'ties', 'initialCapacity'] as const;

function checkId(method: string, name: string, id: unknown): void {
  if (!Number.isSafeInteger(id)) throw wrongNumber(method, name, id, 'a safe integer');
}

/**
 * Stands in for a literal `undefined` on hot paths. V8 does not compile a branch that has a call until that branch has
 * run, so the function around it seems to return only numbers, and V8 need not box them.
 */
function nothing(): undefined {
  return undefined;
}

function checkEntry(method: string, id: unknown, priority: unknown): void {
  checkId(method, 'id', id);
  checkNumber(method, 'priority', priority);
}

/** Checks the ids, and returns their span: the highest id + 1, or Infinity if an id is negative. */
function readSpan(method: string, ids: NumberArray): number {
  let span = 0;
  for (let index = 0; index < ids.length; index++) {
    const id = ids[index];
    if (!Number.isSafeInteger(id)) checkId(method, `ids[${index}]`, id);
    if (id < 0 || id >= span) span = id < 0 ? Infinity : id + 1;
  }
  return span;
}

function newRanked(length: number): Ranked {
  return { ids: new Float64Array(length), priorities: new Float64Array(length) };
}

function readPriorities(method: string, values: ArrayLike<number>, maxLength?: number): NumberArray {
  const priorities = toNumberArray(method, 'priorities', values, maxLength);
  for (let index = 0; index < priorities.length; index++) {
    if (Number.isNaN(priorities[index])) checkNumber(method, `priorities[${index}]`, NaN);
  }
  return priorities;
}

/**
 * A priority queue of integer ids, in which the priority of any id can be looked up, changed or deleted. Any safe
 * integer is an id, and any number but NaN is a priority. By default the lowest priority is at the front, which means
 * that it leaves first. A "better" priority is one that leaves sooner.
 *
 * It holds up to 2^26 entries, and needs no freeing. Once it is large or has had many writes, it allocates nothing per
 * operation.
 *
 * | Call | Cost |
 * |---|---|
 * | `get`, `has` | O(1) |
 * | `set`, `improve`, `delete`, `peek`, `pop` | O(log n), amortized and expected |
 * | `top(k)`, `popMany(k)`, k steps of iteration | O(k log n), amortized and expected |
 * | `from`, `clone` | O(n) |
 *
 * Once in 2^31 writes, a large heap sorts all its entries, to renew the sequence numbers that order equal priorities.
 * So does a large `PriorityMap` or `PriorityQueue`.
 *
 * Bad input throws before anything changes: a `TypeError` for a wrong type, and a `RangeError` for a wrong value or
 * when memory runs out.
 *
 * @example
 * ```ts
 * import { IndexedHeap } from 'keyheap';
 *
 * const heap = new IndexedHeap().set(7, 2.5).set(9, 4);
 * heap.improve(9, 1); // => true
 * heap.pop(); // => 9
 * ```
 */
export class IndexedHeap {
  /** Each priority is its own value, so the store keeps no values. */
  readonly #store: Store<number, number>;

  /**
   * Creates an empty heap.
   * @throws TypeError for an unknown option, or one of the wrong type.
   * @throws RangeError for an option with a wrong value.
   */
  constructor(options?: IndexedHeapOptions) {
    const method = 'IndexedHeap';
    const known = readOptions(method, options, OPTIONS);
    const { initialCapacity = 0 } = known;
    checkCount(method, 'initialCapacity', initialCapacity, MAX_SIZE);
    this.#store = new Store({ flags: readFlags(method, known), comparator: undefined, isIndexedHeap: true });
    if (initialCapacity > 0) this.#reserve(initialCapacity);
  }

  /**
   * Creates a heap in which id `i` has the priority `priorities[i]`, as if the ids were set in rising order. O(n).
   * @throws RangeError if a priority is NaN, or there are more than 2^26.
   * @throws TypeError if a priority is not a number.
   *
   * @example
   * ```ts
   * import { IndexedHeap } from 'keyheap';
   *
   * IndexedHeap.from([30, 10, 20]).pop(); // => 1
   * ```
   */
  static from(priorities: ArrayLike<number>, options?: IndexedHeapOptions): IndexedHeap {
    const method = 'IndexedHeap.from';
    const values = readPriorities(method, priorities, MAX_SIZE);
    readFlags(method, readOptions(method, options, OPTIONS));
    const heap = new IndexedHeap(options);
    heap.#putMany(undefined, values, values.length);
    return heap;
  }

  /**
   * Restores a heap from the output of `toJSON`, after `JSON.parse`. O(n).
   * @throws TypeError for damaged JSON.
   * @throws RangeError for JSON from a newer version, or with a NaN priority or an id that is not a safe integer.
   */
  static fromJSON(json: unknown): IndexedHeap {
    const [{ order, ties }, rows] = readDocument<Required<OrderOptions>>('IndexedHeap', json, 2, ORDER_SETTINGS);
    const heap = new IndexedHeap({ order, ties });
    for (const [id, priority] of (ties === 'lifo' ? rows.reverse() : rows) as number[][]) {
      checkEntry('IndexedHeap.fromJSON', id, priority);
      heap.#put(id, priority, false);
    }
    if (heap.size < rows.length) throw damaged('IndexedHeap', 'an id is repeated');
    return heap;
  }

  /** The number of entries. */
  get size(): number {
    return this.#store.size;
  }

  /** How many entries the heap can hold before it next has to grow. */
  get capacity(): number {
    return this.#store.heap.capacity;
  }

  /** Returns whether the heap has no entries. O(1). */
  isEmpty(): boolean {
    return this.size === 0;
  }

  /**
   * Gives `id` this priority, whether that is better or worse than its present one, and inserts `id` if it is absent.
   * Returns the heap. If the priority does not change, the id keeps its position among equal priorities. O(log n),
   * amortized.
   * @throws RangeError if `id` is not a safe integer, `priority` is NaN, or the heap cannot grow.
   * @throws TypeError if an argument is not a number.
   *
   * @example
   * ```ts
   * import { IndexedHeap } from 'keyheap';
   *
   * const heap = new IndexedHeap().set(7, 1).set(9, 2);
   * heap.set(7, 3);
   * heap.peek(); // => 9
   * ```
   */
  set(id: number, priority: number): this {
    if (!Number.isSafeInteger(id) || typeof priority !== 'number' || priority !== priority) {
      checkEntry('IndexedHeap.set', id, priority);
    }
    this.#put(id, priority, false);
    return this;
  }

  /**
   * Gives `id` this priority only if that makes it leave sooner, and inserts `id` if it is absent. This is the
   * decrease-key step of Dijkstra's algorithm and A*. The new priority must be strictly lower than the present one, or
   * strictly higher under `order: 'max'`; otherwise nothing changes. Returns true if the id was inserted or its
   * priority changed. O(log n), amortized.
   * @throws RangeError if `id` is not a safe integer, `priority` is NaN, or the heap cannot grow.
   * @throws TypeError if an argument is not a number.
   *
   * @example
   * ```ts
   * import { IndexedHeap } from 'keyheap';
   *
   * const distances = new IndexedHeap();
   * distances.improve(7, 10); // => true
   * distances.improve(7, 12); // => false
   * distances.improve(7, 4); // => true
   * distances.get(7); // => 4
   * ```
   */
  improve(id: number, priority: number): boolean {
    if (!Number.isSafeInteger(id) || typeof priority !== 'number' || priority !== priority) {
      checkEntry('IndexedHeap.improve', id, priority);
    }
    return this.#put(id, priority, true);
  }

  /** Returns the priority of `id`, or `undefined` if it is absent. O(1). */
  get(id: number): number | undefined {
    checkId('IndexedHeap.get', 'id', id);
    return this.#store.heap.priorityOf(id);
  }

  /** Returns whether `id` is in the heap. O(1). */
  has(id: number): boolean {
    checkId('IndexedHeap.has', 'id', id);
    return this.#store.has(id);
  }

  /**
   * Removes `id`, wherever it is in the order. Returns false if it was absent. O(log n), amortized.
   *
   * @example
   * ```ts
   * import { IndexedHeap } from 'keyheap';
   *
   * const heap = new IndexedHeap().set(7, 1);
   * heap.delete(7); // => true
   * heap.delete(7); // => false
   * ```
   */
  delete(id: number): boolean {
    checkId('IndexedHeap.delete', 'id', id);
    return this.#store.remove(id);
  }

  /**
   * Returns the id that `pop` would remove next, or `undefined` if the heap is empty. O(log n), amortized.
   *
   * @example
   * ```ts
   * import { IndexedHeap } from 'keyheap';
   *
   * const heap = new IndexedHeap().set(7, 2.5).set(9, 4);
   * [heap.peek(), heap.peekPriority(), heap.size]; // => [7, 2.5, 2]
   * ```
   */
  peek(): number | undefined {
    return this.size === 0 ? nothing() : this.#store.heap.peek();
  }

  /**
   * Returns the priority of the id that `pop` would remove next, or `undefined` if the heap is empty. O(log n),
   * amortized.
   */
  peekPriority(): number | undefined {
    return this.size === 0 ? nothing() : this.#store.heap.peekPriority();
  }

  /**
   * Removes and returns the id with the lowest priority, or the highest under `order: 'max'`. Returns `undefined` if
   * the heap is empty. To learn the priority, call `peekPriority` first. O(log n), amortized.
   *
   * @example
   * ```ts
   * import { IndexedHeap } from 'keyheap';
   *
   * const heap = new IndexedHeap().set(7, 2.5).set(9, 1);
   * [heap.pop(), heap.pop(), heap.pop()]; // => [9, 7, undefined]
   * ```
   */
  pop(): number | undefined {
    const store = this.#store;
    const { wasm } = store;
    if (store.size === 0) return nothing();
    const id = wasm === undefined ? store.heap.idAt(store.heap.pop()) : wasm.idAt(wasm.pop());
    store.noteRemoval(id);
    return id;
  }

  /**
   * Does `set(ids[i], priorities[i])` for each index in order, and returns the heap. If it throws, nothing is set.
   * O(log n) for each id, amortized.
   * @throws RangeError if the arrays differ in length. Other errors are those of `set`.
   *
   * @example
   * ```ts
   * import { IndexedHeap } from 'keyheap';
   *
   * new IndexedHeap().setMany([7, 9], [2.5, 1]).peek(); // => 9
   * ```
   */
  setMany(ids: ArrayLike<number>, priorities: ArrayLike<number>): this {
    const method = 'IndexedHeap.setMany';
    const idArray = toNumberArray(method, 'ids', ids);
    const values = readPriorities(method, priorities);
    if (idArray.length !== values.length) {
      throw new RangeError(
        `${method}: there are ${idArray.length} ids and ${values.length} priorities. Pass as many of each.`,
      );
    }
    this.#putMany(idArray, values, readSpan(method, idArray));
    return this;
  }

  /**
   * Removes the first `count` entries, or all if there are fewer, and returns them in priority order. O(count log n),
   * amortized.
   * @throws RangeError if `count` is neither a whole number from 0 up nor Infinity.
   *
   * @example
   * ```ts
   * import { IndexedHeap } from 'keyheap';
   *
   * const { ids, priorities } = IndexedHeap.from([30, 10, 20]).popMany(2);
   * [[...ids], [...priorities]]; // => [[1, 2], [10, 20]]
   * ```
   */
  popMany(count: number): Ranked {
    checkCount('IndexedHeap.popMany', 'count', count);
    const store = this.#store;
    const { ids, priorities } = newRanked(Math.min(count, store.size));
    if (store.wasm) {
      popMany(store.wasm, ids, priorities);
      if (ids.length > 0) store.noteChange();
    } else {
      store.heap.top(ids.length, ids, priorities);
      ids.forEach(() => store.pop());
    }
    return { ids, priorities };
  }

  /**
   * Returns the first `count` entries in priority order, or all if there are fewer, without removing them.
   * O(count log n), amortized.
   * @throws RangeError if `count` is neither a whole number from 0 up nor Infinity.
   */
  top(count: number): Ranked {
    checkCount('IndexedHeap.top', 'count', count);
    const ranked = newRanked(Math.min(count, this.size));
    this.#store.heap.top(ranked.ids.length, ranked.ids, ranked.priorities);
    return ranked;
  }

  /**
   * Makes room for `capacity` entries in all, and for the ids below that number. It never shrinks the heap.
   * @throws RangeError if `capacity` is not a whole number up to 2^26, or memory runs out.
   */
  reserve(capacity: number): void {
    checkCount('IndexedHeap.reserve', 'capacity', capacity, MAX_SIZE);
    this.#reserve(capacity);
  }

  /** Shrinks the capacity to the size, and frees the rest for other queues. O(n log n). */
  trim(): void {
    this.#setCapacity(this.size);
  }

  /** Removes every entry, and keeps the capacity. */
  clear(): void {
    if (this.size === 0) return;
    this.#store.heap.clear();
    this.#store.noteChange();
  }

  /** Returns an independent heap with the same options, entries, capacity and order of ties. O(n). */
  clone(): IndexedHeap {
    const clone = new IndexedHeap(optionsOf(this.#store.options.flags));
    if (!clone.#store.copyFrom(this.#store, (id) => id)) clone.#setCapacity(this.capacity);
    return clone;
  }

  /**
   * Empties the heap and frees its memory for other queues at once. Calling it is optional, and the heap stays usable.
   */
  dispose(): void {
    this.#store.dispose();
  }

  /** Calls `dispose`, so that a heap can be declared with `using`. */
  [DISPOSE](): void {
    this.dispose();
  }

  /** Iterates over the `[id, priority]` entries in priority order, without removing them. */
  [Symbol.iterator](): OrderedIterator<[id: number, priority: number]> {
    const store = this.#store;
    return iterate({
      open: () => store,
      read: (id: number): [number, number] => [id, store.heap.priorityOf(id)!],
      remove: (id) => void store.remove(id),
    });
  }

  /**
   * Returns a versioned form for `JSON.stringify`, which `fromJSON` restores with the same order and ties. O(n log n).
   */
  toJSON(): unknown {
    return writeDocument('IndexedHeap', optionsOf(this.#store.options.flags), [...this]);
  }

  /** The string `'IndexedHeap'`, which `Object.prototype.toString` shows. */
  get [Symbol.toStringTag](): string {
    return 'IndexedHeap';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const top = (count: number): number[][] => Array.from(this.top(count).ids, (id) => [id, this.get(id)!]);
    return describe('IndexedHeap', { size: this.size, top }, true, args);
  }

  /** This does less than `Store.put`, since there are no values, batches or reverse store. */
  #put(id: number, priority: number, onlyIfBetter: boolean): boolean {
    const store = this.#store;
    if (store.wasm !== undefined) return store.notePut(store.wasm.put(id, priority, onlyIfBetter));
    store.expect(1);
    return store.notePut(store.heap.put(id, priority, onlyIfBetter));
  }

  /** Reserving room counts as that many writes, since they are about to come. */
  #reserve(capacity: number): void {
    if (capacity > this.capacity) this.#store.expect(capacity);
    this.#store.heap.reserve(capacity);
  }

  /** In the JavaScript heap the capacity is only a number. Precondition: it is at least the size. */
  #setCapacity(capacity: number): void {
    const { heap, wasm } = this.#store;
    if (wasm) wasm.rebuild(capacity);
    else (heap as JsHeap<number>).capacity = capacity;
  }

  /** Puts each id in order. Without `ids`, each id is its index. */
  #putMany(ids: NumberArray | undefined, priorities: NumberArray, span: number): void {
    const store = this.#store;
    store.expect(priorities.length);
    const { heap, wasm } = store;
    if (wasm) {
      if (putMany(wasm, ids, priorities, span)) store.noteChange();
      return;
    }
    const { capacity } = heap;
    checkSize(Math.min(heap.size + priorities.length, span));
    for (let index = 0; index < priorities.length; index++) {
      store.notePut(heap.put(ids ? ids[index] : index, priorities[index], false));
    }
    this.#setCapacity(grownCapacity(capacity, heap.size));
  }
}
