// The interface of the heap behind the three queues. The folders js/ and wasm/ each implement it, and store/ chooses
// between the two. No method checks its arguments, and a method that throws has no effect.
//
// These terms are used throughout src/queues:
// - An entry "leaves" when it is popped or removed. The "front" entry leaves first, and a "better" priority sooner.
// - An "id" is the safe integer by which a heap's owner knows an entry. It is the same in either heap.
// - A "slot" is the small integer at which a heap keeps an entry. While the ids are dense, each is its own slot.
// - A "stamp" is the sequence number that an entry gets with each new priority. Of two entries with equal priorities,
//   the one with the lower stamp leaves first.
// - To "migrate" is to copy the entries of a queue from the JavaScript heap to the Wasm heap.

export { NO_SLOT, OUTCOME_BITS, OUTCOME_MASK, Outcome } from '../../build/boundary/queues.js';

/** An entry as it was before a write. The priority is `undefined` if the id was absent. */
export interface Snapshot<P> {
  id: number;
  priority: P | undefined;
  stamp: number;
}

/** An array, or a typed array, for a heap to fill. */
export type Output<T> = { [index: number]: T };

/** Orders ids by their priorities, which are of type `P`. */
export interface Heap<P> {
  readonly size: number;
  /** How many entries there is room for. */
  readonly capacity: number;

  /**
   * Inserts an id or changes its priority. An equal priority keeps its stamp, and counts as no change. With
   * `onlyIfBetter`, a priority that is not strictly better is ignored. The low `OUTCOME_BITS` of the result are an
   * `Outcome`, and the rest is the slot.
   */
  put(id: number, priority: P, onlyIfBetter: boolean): number;
  /** Removes an id, without calling the comparator. Returns the slot that it had, or `NO_SLOT` if it was absent. */
  remove(id: number): number;

  /** Returns the front id. Precondition of `peek`, `peekPriority` and `pop`: the heap is not empty. */
  peek(): number;
  peekPriority(): P;
  /** Removes the front entry, and returns the slot that it had. */
  pop(): number;

  /** Returns `NO_SLOT` for an absent id. */
  slotOf(id: number): number;
  /** Returns the id that has a slot, or that had it if the last write vacated it. */
  idAt(slot: number): number;
  priorityOf(id: number): P | undefined;
  /** Returns 0 for an absent id. */
  stampOf(id: number): number;
  /** Returns how many entries leave before that of `id`. Precondition: the id is present. */
  rankOf(id: number): number;
  /** Returns the first id from `id` on that is absent. */
  nextAbsent(id: number): number;

  /** Writes the first `count` ids in order, and their priorities if asked to. Precondition: count <= size. */
  top(count: number, ids: Output<number>, priorities?: Output<P>): void;
  /** Visits every id, in no particular order. `visit` may look ids up, but must not change or peek at the heap. */
  forEach(visit: (id: number) => void): void;
  /** Visits every entry, in such an order that putting them into a new heap reproduces the order of ties. */
  replay(visit: (id: number, priority: P) => void): void;

  /** Makes sure that the stamps in snapshots stay valid through the next `count` writes, and through undoing those. */
  reserveStamps(count: number): void;
  /**
   * Undoes writes, without calling the comparator. The snapshot of the latest write comes first. In Wasm, the next read
   * may then take linear time.
   */
  restore(snapshots: Snapshot<P>[]): void;

  /** Makes room for `capacity` entries. */
  reserve(capacity: number): void;
  /** Removes every entry, and keeps the capacity. */
  clear(): void;
  /** Frees the heap's memory. It may not be used afterwards. */
  dispose(): void;
}
