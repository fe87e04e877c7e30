// The binary behind PriorityMap and PriorityQueue. src/queues/slot-kernel.ts documents these exports.

import { IndexedHeap, NOT_READY } from '../heap/indexed-heap';
import { nextLifted } from '../heap/lift';
import { Window } from '../window';

export * from '../heap/exports';

export function putCompared(heap: IndexedHeap, slot: i32, tieBreak: f64): i32 {
  return slot < heap.slots ? heap.putCompared(slot, tieBreak) : NOT_READY;
}

export function stampOf(heap: IndexedHeap, slot: i32): i32 {
  return heap.has(slot) ? heap.cells.at(slot).stamp : 0;
}

export function priorityOf(heap: IndexedHeap, slot: i32): f64 {
  return heap.has(slot) ? heap.cells.at(slot).priority : NaN;
}

export function remove(heap: IndexedHeap, slot: i32): bool {
  if (!heap.has(slot)) return false;
  heap.remove(slot);
  return true;
}

export function peek(heap: IndexedHeap): i32 {
  return heap.peek().slot;
}

export function readLifted(heap: IndexedHeap, count: i32, firstRank: i32): void {
  for (let index = 0; index < count; index++) Window.ids[index] = nextLifted(heap, firstRank + index).slot;
}

export function writeCell(heap: IndexedHeap, slot: i32, priority: f64, stamp: i32): void {
  if (slot >= heap.slots) return;
  heap.cells.at(slot).priority = priority;
  heap.cells.at(slot).stamp = stamp;
  if (heap.occupancy.has(slot) != (stamp != 0)) heap.occupancy.toggle(slot);
}

export function rebuild(heap: IndexedHeap): void {
  heap.rebuild();
}
