// The iterator of all three queues. It fetches the first few entries in order, and a larger batch when those run out.

import { ConcurrentModificationError } from '../../support/errors.js';
import type { Heap } from '../heap.js';
import type { OrderedIterator } from '../ordered-iterator.js';

/** What an iterator needs of its queue. `T` is the type that the iterator yields. */
export interface IterationSource<T> {
  /** Returns the store, or throws if the queue may not be read now. */
  open(): IterableStore;
  read(id: number): T;
  remove(id: number): void;
}

interface IterableStore {
  iteratorToken: object | undefined;
  readonly heap: Pick<Heap<unknown>, 'size' | 'top'>;
}

const FIRST_BATCH = 16;
/** Each batch is this many times the last. It sorts the earlier entries again, so steep growth wastes the least. */
const BATCH_GROWTH = 8;

class BatchIterator<T> {
  /** The queue, or `undefined` once the iteration has ended. */
  #source: IterationSource<T> | undefined;
  /** The store holds this same object for as long as the queue is unchanged. */
  #iteratorToken: object;
  /**
   * The first ids of the queue, in order. Those before `#kept` have been returned and not removed, and those from
   * `#next` on are still to come.
   */
  #batch: number[] = [];
  #kept = 0;
  #next = 0;
  #canRemove = false;

  constructor(source: IterationSource<T>) {
    this.#source = source;
    this.#iteratorToken = source.open().iteratorToken ??= {};
  }

  /**
   * The tag keeps reactive frameworks from wrapping the iterator in a proxy, which could not reach its private fields.
   */
  get [Symbol.toStringTag](): string {
    return 'OrderedIterator';
  }

  next(): IteratorResult<T, undefined> {
    const source = this.#source;
    if (source) {
      const store = this.#open(source);
      if (this.#kept < store.heap.size) {
        if (this.#next === this.#batch.length) this.#fetch(store);
        const id = this.#batch[this.#next++];
        this.#batch[this.#kept++] = id;
        this.#canRemove = true;
        return { value: source.read(id), done: false };
      }
      this.#batch = [];
    }
    this.#source = undefined;
    return { value: undefined, done: true };
  }

  remove(): void {
    const source = this.#source;
    if (!source || !this.#canRemove) {
      throw new Error(
        'OrderedIterator.remove: there is no entry to remove. Call it once, after a next() that gave one.',
      );
    }
    const store = this.#open(source);
    source.remove(this.#batch[this.#kept - 1]);
    this.#kept--;
    this.#canRemove = false;
    this.#iteratorToken = store.iteratorToken = {};
  }

  /** Returns the store, or throws if the queue has changed. */
  #open(source: IterationSource<T>): IterableStore {
    const store = source.open();
    if (store.iteratorToken === this.#iteratorToken) return store;
    throw new ConcurrentModificationError(
      'keyheap: the queue changed during iteration. Loop over a copy, or use an iterator and its remove().',
    );
  }

  /** Replaces the batch with a larger one, which starts with the entries that have been returned and not removed. */
  #fetch({ heap }: IterableStore): void {
    const kept = this.#kept;
    const wanted = Math.max(FIRST_BATCH, BATCH_GROWTH * kept);
    let batch: number[] = [];
    heap.top(2 * wanted > heap.size ? heap.size : wanted, batch);
    let same = 0;
    while (same < kept && batch[same] === this.#batch[same]) same++;
    if (same < kept) {
      // The order has changed, so the comparator is inconsistent. Each entry must still be returned exactly once.
      batch = [...new Set(this.#batch.slice(0, kept).concat(batch))].slice(0, batch.length);
    }
    this.#batch = batch;
    this.#next = kept;
  }
}

// Inheriting from the engine's iterator prototype provides the iterator helpers. A static block could do this, but
// React Native's Babel preset refuses those.
Object.setPrototypeOf(BatchIterator.prototype, Object.getPrototypeOf(Object.getPrototypeOf([].values())) as object);

export function iterate<T>(source: IterationSource<T>): OrderedIterator<T> {
  return new BatchIterator(source) as unknown as OrderedIterator<T>;
}
