// The binary behind IndexedHeap, PriorityMap and PriorityQueue. src/queues/kernel.ts documents these exports.

import { Key, NO_SLOT } from '../heap/entry';
import { HashIndex } from '../heap/hash-index';
import { Heap } from '../heap/heap';
import { INSERTED, NOT_READY, UNCHANGED } from '../heap/indexed-heap';
import { IdHeap } from '../heap/id-heap';

export { arenaStart } from '../memory';

/** Bulk calls pass through a window: this many ids, then as many priorities. */
export const WINDOW_ENTRIES: i32 = 1024;
export const WINDOW: usize = memory.data(2 * WINDOW_ENTRIES * sizeof<f64>(), 16);
const PRIORITIES: usize = <usize>WINDOW_ENTRIES * sizeof<f64>();

function windowAt(index: i32): usize {
  return WINDOW + <usize>index * sizeof<f64>();
}

function writeWindow(index: i32, id: i64, priority: f64): void {
  store<f64>(windowAt(index), <f64>id);
  store<f64>(windowAt(index), priority, PRIORITIES);
}

export function bytesFor(capacity: i32, slots: i32, isHashed: bool): f64 {
  return <f64>Heap.bytesFor(capacity, slots) + <f64>(isHashed ? HashIndex.bytesFor(slots) : 0);
}

export function init(heap: IdHeap, flags: i32): void {
  heap.init(flags);
}

export function grow(heap: IdHeap, capacity: i32, slots: i32): void {
  heap.grow(capacity, slots);
}

export function growHashed(heap: IdHeap, capacity: i32, slots: i32, seed: u32): void {
  heap.growHashed(capacity, slots, seed);
}

export function sizeOf(heap: IdHeap): i32 {
  return heap.size;
}

export function put(heap: IdHeap, slot: i32, priority: f64, onlyIfBetter: i32): i32 {
  return <u32>slot < <u32>heap.slots ? heap.put(slot, priority, onlyIfBetter != 0) : NOT_READY;
}

export function putCompared(heap: IdHeap, slot: i32, tieBreak: f64): i32 {
  return slot < heap.slots ? heap.putCompared(slot, tieBreak) : NOT_READY;
}

export function putId(heap: IdHeap, id: f64, priority: f64, onlyIfBetter: i32): i32 {
  const integer = <i64>id;
  if (!heap.isHashed)
    return <u64>integer < <u64>heap.slots ? put(heap, <i32>integer, priority, onlyIfBetter) : NOT_READY;
  const index = heap.index;
  const slot = index.find(integer);
  const outcome = put(heap, slot == NO_SLOT ? index.free : slot, priority, onlyIfBetter);
  if (outcome == INSERTED) index.claim(integer);
  return outcome;
}

export function putWindow(heap: IdHeap, count: i32): bool {
  let changed = false;
  for (let index = 0; index < count; index++) {
    const outcome = putId(heap, load<f64>(windowAt(index)), load<f64>(windowAt(index), PRIORITIES), 0);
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

export function peekPriority(heap: IdHeap): f64 {
  const entry = heap.peek();
  // The key is at hand, and lacks only the sign of a zero.
  return entry.key != 0 ? Key.toPriority(entry.key, heap.flip) : heap.cells.at(entry.slot).priority;
}

export function pop(heap: IdHeap): i32 {
  return heap.popSlot();
}

export function popId(heap: IdHeap): f64 {
  return <f64>heap.releaseId(heap.popSlot());
}

export function popWindow(heap: IdHeap, count: i32): void {
  for (let index = 0; index < count; index++) {
    const priority = peekPriority(heap);
    const slot = heap.popSlot();
    writeWindow(index, heap.releaseId(slot), priority);
  }
}

export function lift(heap: IdHeap, count: i32): void {
  heap.lift(count);
}

export function readLifted(heap: IdHeap, count: i32, firstRank: i32): void {
  for (let index = 0; index < count; index++) {
    const slot = heap.nextLifted(firstRank + index).slot;
    writeWindow(index, heap.idOf(slot), heap.cells.at(slot).priority);
  }
}

export function lower(heap: IdHeap): void {
  heap.lower();
}

export function stampsLeft(heap: IdHeap): i32 {
  return heap.stampsLeft;
}

export function renewStamps(heap: IdHeap): void {
  heap.renewStamps();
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

export function stampOf(heap: IdHeap, slot: i32): i32 {
  return heap.slotOf(slot) == NO_SLOT ? 0 : heap.cells.at(slot).stamp;
}

export function writeCell(heap: IdHeap, slot: i32, priority: f64, stamp: i32): void {
  if (slot >= heap.slots) return;
  heap.cells.at(slot).priority = priority;
  heap.cells.at(slot).stamp = stamp;
  if (heap.occupancy.has(slot) != (stamp != 0)) heap.occupancy.toggle(slot);
}

export function rebuild(heap: IdHeap): void {
  heap.rebuild();
}
