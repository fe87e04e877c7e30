// What the debug build adds for the tests.

import { checkIdHeap, spendHeapStamps } from '../heap/check';
import { IdHeap } from '../heap/id-heap';

export * from './index';

export function check(heap: IdHeap): void {
  checkIdHeap(heap);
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
