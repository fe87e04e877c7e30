// The exports of the binary behind the three queues, which src/queues/wasm calls. Ids are passed as doubles, so that
// they can be any safe integer. An id is its own slot unless the heap is hashed.

import { Key, NO_SLOT } from '../heap/entry';
import { HashIndex } from '../heap/hash-index';
import { IdHeap } from '../heap/id-heap';
import { nextInOrder, renewStamps } from '../heap/ordered-read';
import { OUTCOME_BITS, OUTCOME_MASK, Outcome } from '../heap/slot-heap';
import { Scratch } from '../memory';
import { Window } from '../window';

export { beginOrderedRead, endOrderedRead } from '../heap/ordered-read';
export { arenaStart } from '../memory';
export { WINDOW, WINDOW_BYTES } from '../window';

/** Adding this to a smaller integer leaves that integer in the low bits of the double. */
const SHIFTER: f64 = 6755399441055744; // 1.5 × 2^52

/** The same as `<i64>id`, but it mostly avoids that instruction, whose checks are slow. */
function toInteger(id: f64): i64 {
  return abs(id) < SHIFTER / 3 ? reinterpret<i64>(id + SHIFTER) - reinterpret<i64>(SHIFTER) : <i64>id;
}

export function bytesFor(capacity: i32, slots: i32, isHashed: bool): f64 {
  return <f64>IdHeap.bytesFor(capacity, slots) + (isHashed ? <f64>HashIndex.bytesFor(slots) : 0);
}

export function init(heap: IdHeap, flags: i32): void {
  heap.init(flags);
}

/** Raises the capacity and the number of slots. Precondition: the block already has its new size. */
export function grow(heap: IdHeap, capacity: i32, slots: i32): void {
  heap.grow(capacity, slots);
}

/** Like `grow`, but ids go through a hash index from then on. */
export function growHashed(heap: IdHeap, capacity: i32, slots: i32, seed: u32): void {
  heap.growHashed(capacity, slots, seed);
}

export function sizeOf(heap: IdHeap): i32 {
  return heap.size;
}

/**
 * Inserts an id or changes its priority. If `onlyIfBetter` is not 0, only a strictly better priority is taken. The low
 * `OUTCOME_BITS` of the result are an `Outcome`, and the rest is the slot, or 0 if the heap is not ready.
 */
export function putId(heap: IdHeap, id: f64, priority: f64, onlyIfBetter: i32): i32 {
  const integer = toInteger(id);
  if (!heap.isHashed) {
    return <u64>integer < <u64>heap.slots ? putSlot(heap, <i32>integer, priority, onlyIfBetter) : Outcome.NotReady;
  }
  const index = heap.index;
  const slot = index.find(integer);
  const result = putSlot(heap, slot == NO_SLOT ? index.free : slot, priority, onlyIfBetter);
  if ((result & OUTCOME_MASK) == Outcome.Inserted) index.claim(integer, heap.slots);
  return result;
}

/** A faster `putId` for a 32-bit id in a heap that is not hashed. */
export function putSlot(heap: IdHeap, slot: i32, priority: f64, onlyIfBetter: i32): i32 {
  if (<u32>slot >= <u32>heap.slots) return Outcome.NotReady;
  const outcome = heap.put(slot, priority, onlyIfBetter != 0);
  return outcome == Outcome.NotReady ? outcome : (slot << OUTCOME_BITS) | outcome;
}

/**
 * Puts the first `count` entries of the window, and returns whether anything changed. Precondition: there are room and
 * stamps for all.
 */
export function putWindow(heap: IdHeap, count: i32): bool {
  let changed = false;
  for (let index = 0; index < count; index++) {
    const outcome = putId(heap, Window.ids[index], Window.priorities[index], 0) & OUTCOME_MASK;
    assert(outcome != Outcome.NotReady, 'room was made for the batch');
    if (outcome != Outcome.Unchanged) changed = true;
  }
  return changed;
}

/** Returns NO_SLOT for an absent id. */
export function slotOf(heap: IdHeap, id: f64): i32 {
  return heap.slotOf(toInteger(id));
}

/** Brings the states of the first `count` ids in the window into the cache, in one loop so that the misses overlap. */
export function prefetch(heap: IdHeap, count: i32): void {
  let sum = 0;
  for (let index = 0; index < count; index++) sum += stampOf(heap, Window.ids[index]);
  Scratch.keep(sum);
}

/** Returns the id that has a slot, or that had it last if it has just been vacated. */
export function idAt(heap: IdHeap, slot: i32): f64 {
  return <f64>heap.idOf(slot);
}

/** Returns the first slot from `slot` on that is in use. Precondition: there is one. */
export function nextSlot(heap: IdHeap, slot: i32): i32 {
  return heap.occupancy.next(slot);
}

/** Returns the first id from `id` on that is absent. */
export function nextAbsent(heap: IdHeap, id: f64): f64 {
  return <f64>heap.nextAbsent(toInteger(id));
}

/** Returns NaN for an absent id. */
export function priorityOf(heap: IdHeap, id: f64): f64 {
  const slot = slotOf(heap, id);
  return slot == NO_SLOT ? NaN : heap.states.at(slot).priority;
}

/** Returns the stamp of an id, or 0 if it is absent. Of two ids that tie, the one with the lower stamp leaves first. */
export function stampOf(heap: IdHeap, id: f64): i32 {
  const slot = slotOf(heap, id);
  return slot == NO_SLOT ? 0 : heap.states.at(slot).stamp;
}

/** Returns how many entries leave before `id`. Precondition: the id is present. */
export function rankOf(heap: IdHeap, id: f64): i32 {
  return heap.rankOf(slotOf(heap, id));
}

/** Removes an id and returns the slot that it had, or NO_SLOT if it was absent. */
export function remove(heap: IdHeap, id: f64): i32 {
  const slot = slotOf(heap, id);
  if (slot == NO_SLOT) return slot;
  heap.remove(slot);
  heap.releaseId(slot);
  return slot;
}

/** Precondition of this and of the other functions that peek or pop: the heap is not empty. */
export function peek(heap: IdHeap): f64 {
  return <f64>heap.idOf(heap.peek().slot);
}

export function peekPriority(heap: IdHeap): f64 {
  if (heap.isHashed) heap.prefetchFront();
  const entry = heap.peek();
  // Converting the key avoids a cache miss on the state. Only a zero needs the state, since its key has no sign.
  return entry.key != 0 ? Key.toPriority(entry.key, heap.orderMask) : heap.states.at(entry.slot).priority;
}

export function frontSize(heap: IdHeap): i32 {
  heap.peek();
  return heap.front.count;
}

/** Removes the front entry, and returns the slot that it had. */
export function pop(heap: IdHeap): i32 {
  if (heap.isHashed) heap.prefetchFront();
  const slot = heap.popSlot();
  if (heap.isHashed) heap.index.release(slot);
  return slot;
}

/** Pops `count` entries into the window. Precondition: count <= size. */
export function popWindow(heap: IdHeap, count: i32): void {
  for (let index = 0; index < count; index++) {
    Window.priorities[index] = peekPriority(heap);
    Window.ids[index] = idAt(heap, pop(heap));
  }
}

/** Copies the next `count` of the entries that `beginOrderedRead` has ordered to the window. */
export function readInOrder(heap: IdHeap, count: i32, firstRank: i32, withPriorities: bool): void {
  for (let index = 0; index < count; index++) {
    const slot = nextInOrder(heap, firstRank + index).slot;
    Window.ids[index] = <f64>heap.idOf(slot);
    if (withPriorities) Window.priorities[index] = heap.states.at(slot).priority;
  }
}

/** Returns the highest id + 1, or Infinity if an id is negative. */
export function idSpan(heap: IdHeap): f64 {
  let highest: i64 = -1;
  for (let slot = 0; slot < heap.slots; slot++) {
    if (!heap.occupancy.has(slot)) continue;
    if (heap.idOf(slot) < 0) return Infinity;
    highest = max(highest, heap.idOf(slot));
  }
  return <f64>(highest + 1);
}

/** Renews the stamps now, if `count` writes would use them up. */
export function reserveStamps(heap: IdHeap, count: i32): void {
  if (heap.stampsLeft < count) renewStamps(heap);
}

/** Gives an id back a stamp that it had before, unless the id is absent. The next read orders the heap anew. */
export function restoreStamp(heap: IdHeap, id: f64, stamp: i32): void {
  const slot = slotOf(heap, id);
  if (slot == NO_SLOT) return;
  if (!heap.isDeferred) heap.defer();
  heap.states.at(slot).stamp = stamp;
}
