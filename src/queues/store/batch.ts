// Makes several writes to a store all or nothing. The store logs each entry before it changes it.

import type { Store } from './store.js';

/** Runs `work`, which makes up to `count` writes, and undoes them all if it throws. */
export function atomically<V, P>(store: Store<V, P>, count: number, work: () => void): void {
  const { iteratorToken } = store;
  begin(store, count);
  try {
    if (store.reverse) begin(store.reverse, count);
    work();
  } catch (error) {
    // A reverse store that was built during the batch has no log.
    if (store.reverse?.log) undo(store.reverse);
    else store.dropReverse();
    undo(store);
    store.iteratorToken = iteratorToken;
    throw error;
  } finally {
    store.log = undefined;
    if (store.reverse) store.reverse.log = undefined;
  }
}

function begin<V, P>(store: Store<V, P>, count: number): void {
  store.expect(count);
  // A store that starts empty needs no log: emptying it undoes everything.
  if (store.size === 0) return;
  // Undoing a write takes a stamp too.
  store.heap.reserveStamps(2 * count);
  store.log = [];
}

/** An id may come back in another slot, so the values are taken out first and put back last. */
function undo<V, P>(store: Store<V, P>): void {
  const { heap, log } = store;
  if (log === undefined) return store.dispose();
  for (const { id } of log) if (store.has(id)) store.values?.delete(heap.slotOf(id));
  heap.restore(log.reverse());
  store.noteChange();
  for (const { id, value, priority } of log) if (store.has(id)) store.setValue(heap.slotOf(id), value, priority!);
}
