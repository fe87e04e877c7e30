// Holds the entries of any of the three queues, by id. Every write is either made or reported here.

import { LIFO, MAX_ORDER } from '../../support/options.js';
import { NO_SLOT, OUTCOME_BITS, OUTCOME_MASK, Outcome, type Heap, type Snapshot } from '../heap.js';
import { JsHeap } from '../js/js-heap.js';
import { Quickheap } from '../js/quickheap.js';
import type { IdSet } from '../support/key-table.js';
import { newEntryLeavesBefore, type Order } from '../support/order.js';
import { WasmHeap } from '../wasm/wasm-heap.js';
import { migrationThresholds, tryStartWasm } from './migration.js';
import { MIN_PREFETCHED_SIZE, prefetchPops } from './prefetch.js';
import { Values } from './values.js';

/** A count of writes that stands for never. Unlike Infinity it is a small integer, which V8 stores unboxed. */
const NEVER = 2 ** 30 - 1;

export interface StoreOptions<P> extends Order<P> {
  /**
   * The store of an IndexedHeap is faster in Wasm at any size, and has no values or undo log that tie it to its slots.
   */
  readonly isIndexedHeap?: boolean;
}

/**
 * The store counts the writes and migrates. It also keeps up to date whatever follows the heap: the values, the token
 * of live iterators, the reverse store, and the undo log of a batch. Arguments are not checked, and a call that throws
 * has no effect. For reads, the owner may use `heap` directly.
 */
export class Store<V, P> implements IdSet {
  readonly options: StoreOptions<P>;
  heap: Heap<P>;
  /**
   * The same heap, once it is in Wasm. Hot paths call it from a place of its own, where V8 sees one class, and does not
   * spend its budget for inlining on the other.
   */
  wasm: WasmHeap | undefined = undefined;
  /** A copy of the heap's size, which is faster to read. */
  size = 0;
  /** The id that was popped last. */
  poppedId = 0;
  /**
   * Detects changes during iteration. An iterator puts an object here and checks at each step that it is still there;
   * every change resets the field to `undefined`.
   */
  iteratorToken: object | undefined = undefined;
  /** There are none until a value differs from its priority. */
  values: Values<V> | undefined = undefined;
  /**
   * The same ids in exactly the opposite order, built by the first call of `reversed`. It is only a cache, so if a
   * write to it fails, it is dropped.
   */
  reverse: Store<P, P> | undefined = undefined;
  /** During a batch, the entries as they were before each write. */
  log: (Snapshot<P> & { value: V })[] | undefined = undefined;
  /** The priority of the entry that would leave last, if it has been asked for since the last write. */
  private lastPriority: P | undefined = undefined;
  private prefetchedPops = 0;
  /** When this falls below 0, the store tries to migrate. */
  private writesLeft = migrationThresholds.writes;

  /** A PriorityQueue passes as `nodes` the quickheap that it has used so far. The items in it become the values. */
  constructor(options: StoreOptions<P>, nodes?: Quickheap<V, P>) {
    const heap = newJsHeap(options, nodes);
    this.options = options;
    this.heap = heap;
    if (nodes !== undefined) this.adopt(heap, nodes);
  }

  has(id: number): boolean {
    return this.heap.slotOf(id) !== NO_SLOT;
  }

  nextAbsent(id: number): number {
    return this.heap.nextAbsent(id);
  }

  /** Returns the value of an id, or `undefined` if it is absent. A caller that has its priority may pass that. */
  get(id: number, priority: P | undefined = this.heap.priorityOf(id)): V | undefined {
    const { heap, values } = this;
    return values === undefined || priority === undefined ? (priority as V) : values.get(heap.slotOf(id), priority);
  }

  /**
   * Inserts an entry or gives it a new value and priority, and returns true. With `onlyIfBetter` and a priority that is
   * not strictly better, it keeps the old ones and returns false.
   */
  put(id: number, value: V, priority: P, onlyIfBetter: boolean): boolean {
    if (--this.writesLeft < 0 || this.log !== undefined) this.prepareWrite(id);
    const { wasm } = this;
    const result =
      wasm === undefined ? this.heap.put(id, priority, onlyIfBetter) : wasm.put(id, priority as number, onlyIfBetter);
    if (!this.notePut(result) && onlyIfBetter) return this.refuse(id, priority);
    if (this.reverse !== undefined) this.mirror(id, priority);
    if (this.values !== undefined || (value as unknown) !== priority || value === 0) {
      this.setValue(result >> OUTCOME_BITS, value, priority);
    }
    return true;
  }

  /** Must follow a `put` on the heap, which gave this result. Returns whether that was a change. */
  notePut(result: number): boolean {
    if ((result & OUTCOME_MASK) === Outcome.Unchanged) return false;
    // Of the outcomes that a heap returns, only `Inserted` has this bit.
    this.size += (result >> 1) & 1;
    this.iteratorToken = undefined;
    return true;
  }

  /** Returns false if the id is absent. */
  remove(id: number): boolean {
    if (this.log !== undefined) this.prepareWrite(id);
    const slot = this.heap.remove(id);
    if (slot === NO_SLOT) return false;
    if (this.values !== undefined) this.values.delete(slot);
    this.noteRemoval(id);
    return true;
  }

  /**
   * Removes the front entry, and returns its value. A map passes its `keys`, to have them prefetched. Precondition: the
   * store is not empty, and no batch is running.
   */
  pop(keys?: { keyOf(id: number): unknown }): V {
    const { values, wasm } = this;
    if (this.size >= MIN_PREFETCHED_SIZE && --this.prefetchedPops <= 0) this.prefetchedPops = prefetchPops(this, keys);
    const priority = values === undefined || values.hasGaps === true ? this.heap.peekPriority() : undefined;
    const slot = wasm === undefined ? this.heap.pop() : wasm.pop();
    this.noteRemoval((this.poppedId = wasm === undefined ? this.heap.idAt(slot) : wasm.idAt(slot)));
    if (values === undefined) return priority as V;
    const value = values.get(slot, priority);
    values.delete(slot);
    return value;
  }

  /** Returns a heap whose front is the entry that would leave last. */
  reversed(): Heap<P> {
    return (this.reverse ?? this.buildReverse()).heap;
  }

  /** Whether a new entry with `priority` would leave before the last one. It is false for an empty store. */
  beatsLast(priority: P): boolean {
    if (this.size === 0) return false;
    if (this.lastPriority === undefined) this.lastPriority = this.reversed().peekPriority();
    return newEntryLeavesBefore(this.options, priority, this.lastPriority);
  }

  /** Must follow when an id has left the heap. */
  noteRemoval(id: number): void {
    this.size--;
    this.iteratorToken = undefined;
    if (this.reverse !== undefined) this.mirror(id, undefined);
  }

  /** Must follow any other change that the owner has made to `heap` itself. */
  noteChange(): void {
    this.size = this.heap.size;
    this.iteratorToken = this.lastPriority = undefined;
  }

  /** Counts inserts that are about to be made, and migrates before them if that is due. */
  expect(count: number): void {
    if ((this.writesLeft -= count) < 0) this.migrate(this.size + count);
  }

  /**
   * Copies the entries of another store, in time proportional to its size even if it was once much larger. Each gets
   * the id that `idFor` returns for its old one, unless this returns true: then all have kept their ids. Precondition:
   * this store is new.
   */
  copyFrom(source: Store<V, P>, idFor: (id: number) => number): boolean {
    const { heap, wasm } = source;
    const keepsIds = wasm !== undefined && !wasm.isSparse;
    if (keepsIds) {
      this.heap = (this.wasm = wasm.clone()) as Heap<unknown> as Heap<P>;
      this.values = source.values?.clone();
      this.size = source.size;
    } else if (heap instanceof JsHeap) {
      heap.forEach((id) => {
        const priority = heap.priorityOf(id) as P;
        const slot = (this.heap as JsHeap<P>).addUnordered(idFor(id), priority, heap.stampOf(id));
        this.size++;
        this.setValue(slot, source.get(id)!, priority);
      });
    } else {
      heap.replay((id, priority) => this.put(idFor(id), source.get(id)!, priority, false));
    }
    return keepsIds;
  }

  /** Empties the store, frees its memory, and takes it back to JavaScript. */
  dispose(): void {
    if (this.size > 0) this.iteratorToken = undefined;
    this.heap.dispose();
    this.dropReverse();
    this.heap = newJsHeap(this.options);
    this.wasm = this.values = undefined;
    this.size = 0;
    this.writesLeft = migrationThresholds.writes;
  }

  setValue(slot: number, value: V, priority: P): void {
    if (this.values === undefined && Object.is(value, priority)) return;
    (this.values ??= new Values(this.size > 1, value)).set(slot, value, priority);
  }

  dropReverse(): void {
    this.reverse?.dispose();
    this.reverse = this.lastPriority = undefined;
  }

  private adopt(heap: JsHeap<P>, nodes: Quickheap<V, P>): void {
    heap.adopt((item, priority) => this.setValue(this.size++, item as V, priority));
    this.writesLeft -= Math.min(Math.abs(nodes.stamp), NEVER);
  }

  /**
   * Ends a write that was no improvement. An entry that got its own priority object again is reordered all the same.
   */
  private refuse(id: number, priority: P): false {
    if (this.reverse && typeof priority === 'object' && priority === this.heap.priorityOf(id)) {
      this.mirror(id, priority);
    }
    return false;
  }

  /** Logs an entry during a batch, and otherwise migrates. It never does both, since a migration changes the stamps. */
  private prepareWrite(id: number): void {
    const { heap, log } = this;
    if (log) log.push({ id, priority: heap.priorityOf(id), stamp: heap.stampOf(id), value: this.get(id)! });
    else this.migrate(this.size);
  }

  /** Moves the entries to Wasm, if they can go there and are about to be `size` or more. Else it starts a new count. */
  private migrate(size: number): void {
    const { heap } = this;
    const { flags, comparator, isIndexedHeap = false } = this.options;
    const writes = migrationThresholds.writes - this.writesLeft;
    this.writesLeft = NEVER;
    if (comparator !== undefined || this.wasm !== undefined) return;
    this.writesLeft = migrationThresholds.writes;
    if ((size < migrationThresholds.size && !isIndexedHeap) || !tryStartWasm(writes)) return;

    const wasm = new WasmHeap(flags, isIndexedHeap);
    let { values } = this;
    try {
      wasm.reserve(heap.capacity);
      heap.replay((id, priority) => wasm.put(id, priority as number, false));
      if (values && heap.size > 0 && (wasm.isHashed || !(heap as JsHeap<P>).isDirect)) {
        const moved = (values = new Values<V>(true, this.get(heap.peek())));
        heap.forEach((id) => moved.set(wasm.slotOf(id), this.get(id)!, heap.priorityOf(id)));
      }
    } catch {
      // Memory is short. The next attempt waits long enough to repay this one.
      wasm.dispose();
      this.writesLeft += size;
      return;
    }
    heap.dispose();
    this.heap = (this.wasm = wasm) as Heap<unknown> as Heap<P>;
    this.values = values;
  }

  private buildReverse(): Store<P, P> {
    const { flags, comparator } = this.options;
    const reverse = new Store<P, P>({ flags: flags ^ (MAX_ORDER | LIFO), comparator: comparator?.reversed() });
    reverse.expect(this.size);
    this.heap.replay((id, priority) => reverse.put(id, priority, priority, false));
    return (this.reverse = reverse);
  }

  /** Repeats a write on the reverse store. Without a priority, it is a removal. */
  private mirror(id: number, priority: P | undefined): void {
    this.lastPriority = undefined;
    try {
      if (priority === undefined) this.reverse!.remove(id);
      else this.reverse!.put(id, priority, priority, false);
    } catch {
      this.dropReverse();
    }
  }
}

function newJsHeap<P>({ flags, comparator }: Order<P>, nodes?: Quickheap<unknown, P>): JsHeap<P> {
  return new JsHeap((nodes ?? new Quickheap(flags, comparator)) as Quickheap<number, P>);
}
