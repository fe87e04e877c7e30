import { checkFunction, checkIterable } from '../common/checks.js';
import { DISPOSE } from '../common/dispose.js';
import { INSPECT, describe, type InspectArguments } from '../common/inspect.js';
import { readOptions, type OrderOptions } from '../common/options.js';
import { iterate, type OrderedIterator } from './ordered-iterator.js';
import { Policy, splitArguments, type CompareValues, type PolicyOptions } from './policy.js';
import { readQueue, writeQueue } from './queue-json.js';
import { topSlots, type Ranking } from './ranking.js';
import { Slots } from './slots.js';

type Options<T, P> = PolicyOptions<[item: T], P>;
type ItemOptions<T, P> = OrderOptions & CompareValues<T, P, T>;

const OPTIONS = ['order', 'ties', 'priority', 'compare'] as const;

/**
 * The plain priority queue: items with no keys, duplicates allowed. It holds up to 2^26 items, and needs no freeing.
 *
 * | Call | Cost |
 * |---|---|
 * | `push`, `peek`, `pop` | O(log n), amortized and expected |
 * | `top(k)`, k steps of iteration | O(k log n), amortized and expected |
 * | construction from items, `has`, `delete`, `deleteWhere`, `clone` | O(n) |
 *
 * For those O(n) calls, n is the largest size since the last `clear`. Errors and callbacks are as for {@link PriorityMap}.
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
  readonly #ranking: Ranking<P>;
  readonly #items = new Slots<T>();

  /** A queue of `items`, as if pushed in turn, that are their own priorities. O(n). */
  constructor(items: Iterable<T> & Iterable<P>, options: Options<T, P> & { priority?: undefined; compare: object });
  /** A queue of `items`, as if pushed in turn, that compares them. O(n). */
  constructor(items: Iterable<T> | null | undefined, options: ItemOptions<T, P>);
  /** A queue of `items`, as if pushed in turn. O(n). */
  constructor(items: Iterable<T> | null | undefined, options?: Options<T, P>);
  /** An empty queue that compares its items. */
  constructor(options: ItemOptions<T, P>);
  /** An empty queue. */
  constructor(options?: Options<T, P>);
  constructor(first?: unknown, second?: unknown) {
    const method = 'PriorityQueue';
    const [items, options] = splitArguments<T, Options<T, P>>(first, second);
    this.#policy = new Policy<undefined, T, P>(method, readOptions(method, options, OPTIONS));
    this.#ranking = this.#policy.createRanking(this.#policy.flags);
    if (items === undefined) return;
    checkIterable(method, 'items', items);
    for (const item of items) this.#push(method, item, undefined);
  }

  /**
   * Opens the parsed output of `toJSON`. `options` must have each callback that the original had. O(n).
   * @throws TypeError for damaged JSON or a missing callback.
   * @throws RangeError for JSON from a newer version, or with a NaN priority.
   */
  static fromJSON<T = unknown, P = number>(json: unknown, options: ItemOptions<T, P>): PriorityQueue<T, P>;
  static fromJSON<T = unknown, P = number>(json: unknown, options?: Options<T, P>): PriorityQueue<T, P>;
  static fromJSON<T, P>(json: unknown, given?: object): PriorityQueue<T, P> {
    const method = 'PriorityQueue.fromJSON';
    const [options, rows] = readQueue('PriorityQueue', json, 2, readOptions(method, given as Options<T, P>, OPTIONS));
    const queue = new PriorityQueue<T, P>(options);
    for (const [item, priority] of rows) queue.#push(method, item as T, queue.#policy.check(method, priority));
    return queue;
  }

  /** The number of items. */
  get size(): number {
    return this.#read('PriorityQueue.size').size;
  }

  /** Whether there are no items. O(1). */
  isEmpty(): boolean {
    return this.size === 0;
  }

  /**
   * Adds an item. Its priority is `priority`, else what the `priority` option gives, else `item` itself.
   * O(log n), amortized.
   * @throws RangeError if the priority is NaN, or the queue is at its limit.
   * @throws TypeError if the priority is missing, or is no number and there is no `compare`.
   */
  push(item: T, priority?: P): this {
    this.#push('PriorityQueue.push', item, priority);
    return this;
  }

  /** The front item, or `undefined` if the queue is empty. O(log n), amortized; O(1) when repeated. */
  peek(): T | undefined {
    const ranking = this.#read('PriorityQueue.peek');
    return ranking.size === 0 ? undefined : this.#items.at(ranking.peek());
  }

  /** The front priority, or `undefined` if the queue is empty. Costs as `peek` does. */
  peekPriority(): P | undefined {
    const ranking = this.#read('PriorityQueue.peekPriority');
    return ranking.size === 0 ? undefined : ranking.peekPriority();
  }

  /** Removes and returns the front item, or `undefined` if the queue is empty. O(log n), amortized. */
  pop(): T | undefined {
    const ranking = this.#write('PriorityQueue.pop');
    return ranking.size === 0 ? undefined : this.#items.take(ranking.pop());
  }

  /** Whether `item` is present, compared as a Map's keys are. O(n). */
  has(item: T): boolean {
    this.#read('PriorityQueue.has');
    return this.#occurrences(item).length > 0;
  }

  /** Removes the occurrence of `item` that would leave first. Returns false if there is none. O(n); O(n log n) with several. */
  delete(item: T): boolean {
    this.#write('PriorityQueue.delete');
    const slots = new Set(this.#occurrences(item));
    for (const slot of slots.size > 1 ? this.#iterate((slot) => slot) : slots) {
      if (!slots.has(slot)) continue;
      this.#remove(slot);
      return true;
    }
    return false;
  }

  /** Removes the items that pass `test`, which sees each once, in no set order, before any goes. Returns their number. O(n). */
  deleteWhere(test: (item: T) => boolean): number {
    const ranking = this.#write('PriorityQueue.deleteWhere');
    checkFunction('PriorityQueue.deleteWhere', 'test', test);
    const passed = this.#filter(
      (slot) => ranking.has(slot) && this.#policy.call(test, this.#items.at(slot), undefined),
    );
    for (const slot of passed) this.#remove(slot);
    return passed.length;
  }

  /** The best `count` items, or all if there are fewer. Removes nothing. O(count log n), amortized. */
  top(count: number): T[] {
    return topSlots('PriorityQueue.top', this.#read('PriorityQueue.top'), count, (slot) => this.#items.at(slot));
  }

  /** Pops an item at each step until the queue is empty. The loop's body may change the queue. */
  *drain(): IterableIterator<T> {
    while (this.size > 0) yield this.pop()!;
  }

  /** The items in priority order. Removes nothing. */
  [Symbol.iterator](): OrderedIterator<T> {
    return this.#iterate((slot) => this.#items.at(slot));
  }

  /** Removes every item. O(1). */
  clear(): void {
    this.#write('PriorityQueue.clear').dispose();
    this.#items.clear();
  }

  /** An independent queue with the same options, items and order of ties. Items are not copied. O(n). */
  clone(): PriorityQueue<T, P> {
    const clone = new PriorityQueue<T, P>(this.#policy.options as Options<T, P>);
    clone.#ranking.copyFrom(this.#read('PriorityQueue.clone'));
    clone.#items.copyFrom(this.#items);
    return clone;
  }

  /** Empties the queue and frees its memory for reuse at once. Optional; the queue stays usable. */
  dispose(): void {
    this.clear();
  }

  /** The same as `dispose`, for `using`. */
  [DISPOSE](): void {
    this.clear();
  }

  /** A versioned form for `JSON.stringify` that keeps the order, ties and priorities. O(n log n). */
  toJSON(): unknown {
    const ranking = this.#read('PriorityQueue.toJSON');
    const rows = topSlots('PriorityQueue.toJSON', ranking, Infinity, (slot) => [
      this.#items.at(slot),
      ranking.priorityOf(slot),
    ]);
    return writeQueue('PriorityQueue', this.#policy.options, rows);
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return describe('PriorityQueue', this, false, args);
  }

  #read(method: string): Ranking<P> {
    this.#policy.checkReadable(method);
    return this.#ranking;
  }

  #write(method: string): Ranking<P> {
    this.#policy.checkWritable(method);
    return this.#ranking;
  }

  #push(method: string, item: T, given: P | undefined): void {
    const priority = this.#policy.resolve(method, undefined, item, given);
    this.#ranking.put(this.#items.next, priority, method);
    this.#items.add(item);
  }

  #remove(slot: number): void {
    this.#ranking.remove(slot);
    this.#items.take(slot);
  }

  #iterate<Value>(read: (slot: number) => Value): OrderedIterator<Value> {
    const method = 'PriorityQueue iterator';
    return iterate({
      method,
      read,
      open: () => this.#read(method),
      remove: (slot) => (this.#write(method), this.#remove(slot)),
    });
  }

  /** `test` also sees the vacant slots. */
  #filter(test: (slot: number) => boolean): number[] {
    const slots: number[] = [];
    for (let slot = 0; slot < this.#items.span; slot++) if (test(slot)) slots.push(slot);
    return slots;
  }

  #occurrences(item: T): number[] {
    return this.#filter(
      (slot) => (this.#items.at(slot) === item || Object.is(this.#items.at(slot), item)) && this.#ranking.has(slot),
    );
  }
}
