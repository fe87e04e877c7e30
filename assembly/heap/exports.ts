// The exports that the slots and ids binaries have in common. src/queues/heap-block.ts documents them.

import { Key } from './entry';
import { IndexedHeap, NOT_READY } from './indexed-heap';

export { arenaStart } from '../memory';
export { WINDOW, WINDOW_BYTES } from '../window';
export { lift, lower, renewStamps } from './lift';

export function bytesFor(capacity: i32, slots: i32): f64 {
  return <f64>IndexedHeap.bytesFor(capacity, slots);
}

export function init(heap: IndexedHeap, flags: i32): void {
  heap.init(flags);
}

export function grow(heap: IndexedHeap, capacity: i32, slots: i32): void {
  heap.grow(capacity, slots);
}

export function sizeOf(heap: IndexedHeap): i32 {
  return heap.size;
}

export function put(heap: IndexedHeap, slot: i32, priority: f64, onlyIfBetter: i32): i32 {
  return <u32>slot < <u32>heap.slots ? heap.put(slot, priority, onlyIfBetter != 0) : NOT_READY;
}

export function peekPriority(heap: IndexedHeap): f64 {
  const entry = heap.peek();
  // The key is at hand, and lacks only the sign of a zero.
  return entry.key != 0 ? Key.toPriority(entry.key, heap.flip) : heap.cells.at(entry.slot).priority;
}

export function pop(heap: IndexedHeap): i32 {
  return heap.popSlot();
}

export function stampsLeft(heap: IndexedHeap): i32 {
  return heap.stampsLeft;
}
