// What the debug build adds for the tests.

import { checkHeap, spendHeapStamps } from '../heap/check';
import { NO_SLOT } from '../heap/entry';
import { IdHeap } from './id-heap';

export * from './index';

export function check(heap: IdHeap): void {
  checkHeap(heap);
  if (!heap.isHashed) return;
  let free = 0;
  for (let slot = heap.index.free; slot != NO_SLOT; slot = heap.index.record(slot).next) free++;
  assert(free == heap.slots - heap.size, 'each vacant slot is free');
  for (let slot = 0; slot < heap.slots; slot++) {
    assert(!heap.occupancy.has(slot) || heap.slotOf(heap.idOf(slot)) == slot, 'each id leads to its slot');
  }
}

/** The mean number of other ids that a lookup passes. */
export function meanProbes(heap: IdHeap): f64 {
  const index = heap.index;
  let probes: f64 = 0;
  for (let slot = 0; slot < heap.slots; slot++) {
    if (!heap.occupancy.has(slot)) continue;
    for (let other = index.first(heap.idOf(slot)); other != slot; other = index.record(other).next) probes++;
  }
  return probes / heap.size;
}

export function spendStamps(heap: IdHeap, left: i32): void {
  spendHeapStamps(heap, left);
}
