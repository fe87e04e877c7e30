// Reads that pick several ids from a store. They work on either heap.

import { beats, leavesBefore } from '../support/order.js';
import { SPARSE_SHARE } from '../wasm/wasm-heap.js';
import type { Store } from './store.js';

/** `between` first looks for its range among this many entries at the front, and then among four times as many. */
const FIRST_PREFIX = 16;
/** When that would be more than this share of all entries, `between` makes one pass over all of them instead. */
const MAX_PREFIX_SHARE = 1 / 64;

/** Returns the result of `read` for each of the first `count` entries in order, or for all if there are fewer. */
export function mapInOrder<V, P, Result>(
  store: Store<V, P>,
  count: number,
  read: (id: number, value: V, priority: P) => Result,
): Result[] {
  const length = Math.min(count, store.size);
  const [ids, priorities] = [new Array<number>(length), new Array<P>(length)];
  store.heap.top(length, ids, priorities);
  return ids.map((id, rank) => read(id, store.get(id, priorities[rank])!, priorities[rank]));
}

/**
 * Returns the ids that pass `test`, in no particular order. A user's callback must run over the result and not inside
 * `test`, because it may peek at the queue, which relinks the nodes.
 */
export function filter<V, P>({ heap }: Store<V, P>, test: (id: number) => boolean = () => true): number[] {
  const passed: number[] = [];
  heap.forEach((id) => {
    if (test(id)) passed.push(id);
  });
  return passed;
}

/** Sorts ids into the order in which they would leave. */
export function sort<V, P>({ heap, options: order }: Store<V, P>, ids: number[]): number[] {
  return ids
    .map((id) => ({ id, priority: heap.priorityOf(id)!, stamp: heap.stampOf(id) }))
    .sort((a, b) => (leavesBefore(order, a, b) ? -1 : 1))
    .map(({ id }) => id);
}

/** Returns, in order, the ids whose priorities are neither better than `first` nor worse than `last`. */
export function between<V, P>(store: Store<V, P>, first: P, last: P): number[] {
  const { heap, options: order } = store;
  const best = (count: number): number[] => mapInOrder(store, count, (id) => id);
  const isWithin = (id: number): boolean => {
    const priority = heap.priorityOf(id)!;
    return !beats(order, priority, first) && !beats(order, last, priority);
  };
  for (let count = FIRST_PREFIX; count <= heap.size * MAX_PREFIX_SHARE; count *= 4) {
    const ids = best(count);
    if (beats(order, last, heap.priorityOf(ids[count - 1])!)) return ids.filter(isWithin);
  }
  const within = filter(store, isWithin);
  // The kernel sorts several times as fast as JavaScript, so for a large result it is faster to order the whole heap.
  if (order.comparator || within.length < heap.size * SPARSE_SHARE) return sort(store, within);
  return best(Infinity).filter(isWithin);
}
