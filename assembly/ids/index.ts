// The binary behind IndexedHeap. src/queues/id-kernel.ts documents these exports.

import { NO_SLOT } from '../heap/entry';
import { peekPriority, put } from '../heap/exports';
import { HashIndex } from '../heap/hash-index';
import { IdHeap } from '../heap/id-heap';
import { INSERTED, NOT_READY, UNCHANGED } from '../heap/indexed-heap';
import { nextLifted } from '../heap/lift';
import { Window } from '../window';

export * from '../heap/exports';

export function indexBytesFor(slots: i32): f64 {
  return <f64>HashIndex.bytesFor(slots);
}

export function growHashed(heap: IdHeap, capacity: i32, slots: i32, seed: u32): void {
  heap.growHashed(capacity, slots, seed);
}

export function putId(heap: IdHeap, id: f64, priority: f64, onlyIfBetter: i32): i32 {
  const integer = <i64>id;
  if (!heap.isHashed) {
    return <u64>integer < <u64>heap.slots ? put(heap, <i32>integer, priority, onlyIfBetter) : NOT_READY;
  }
  const index = heap.index;
  const slot = index.find(integer);
  const outcome = put(heap, slot == NO_SLOT ? index.free : slot, priority, onlyIfBetter);
  if (outcome == INSERTED) index.claim(integer);
  return outcome;
}

export function putWindow(heap: IdHeap, count: i32): bool {
  let changed = false;
  for (let index = 0; index < count; index++) {
    const outcome = putId(heap, Window.ids[index], Window.priorities[index], 0);
    assert(outcome != NOT_READY, 'room was made for the batch');
    if (outcome != UNCHANGED) changed = true;
  }
  return changed;
}

export function priorityOf(heap: IdHeap, id: f64): f64 {
  const slot = heap.slotOf(<i64>id);
  return slot == NO_SLOT ? NaN : heap.cells.at(slot).priority;
}

export function remove(heap: IdHeap, id: f64): bool {
  const slot = heap.slotOf(<i64>id);
  if (slot == NO_SLOT) return false;
  heap.remove(slot);
  heap.releaseId(slot);
  return true;
}

export function peek(heap: IdHeap): f64 {
  return <f64>heap.idOf(heap.peek().slot);
}

export function popId(heap: IdHeap): f64 {
  if (heap.isHashed) heap.warmFront();
  return <f64>heap.releaseId(heap.popSlot());
}

export function popWindow(heap: IdHeap, count: i32): void {
  for (let index = 0; index < count; index++) {
    if (heap.isHashed) heap.warmFront();
    Window.priorities[index] = peekPriority(heap);
    Window.ids[index] = popId(heap);
  }
}

export function readLifted(heap: IdHeap, count: i32, firstRank: i32): void {
  for (let index = 0; index < count; index++) {
    const slot = nextLifted(heap, firstRank + index).slot;
    Window.ids[index] = <f64>heap.idOf(slot);
    Window.priorities[index] = heap.cells.at(slot).priority;
  }
}

export function idSpan(heap: IdHeap): f64 {
  let highest: i64 = -1;
  for (let slot = 0; slot < heap.slots; slot++) {
    if (!heap.occupancy.has(slot)) continue;
    if (heap.idOf(slot) < 0) return Infinity;
    highest = max(highest, heap.idOf(slot));
  }
  return <f64>(highest + 1);
}
