// The bulk calls of an IndexedHeap in Wasm, which pass their entries through the kernel's window.

import { MAX_SIZE } from '../../runtime/capacity.js';
import type { NumberArray } from '../../support/numbers.js';
import { NO_SLOT } from '../heap.js';
import { forEachDistinct } from './distinct.js';
import { kernel, runtime } from './kernel.js';
import { readWindows, type WasmHeap } from './wasm-heap.js';

/** Unused capacity up to this is not worth giving back. */
const SLACK = 16384;

/**
 * Puts each id in order, or none if there is no room, and returns whether anything changed. Without `ids`, each id is
 * its index. `span` is the highest id + 1, or Infinity if an id is negative.
 */
export function putMany(heap: WasmHeap, ids: NumberArray | undefined, priorities: NumberArray, span: number): boolean {
  const { capacity, size } = heap;
  let entries = size + priorities.length;
  if (ids && entries > capacity) entries = size + countAbsent(heap, ids, span, entries > MAX_SIZE);
  heap.reserve(entries, span);
  const hasChanged = write(heap, ids, priorities);
  // A repeated id was counted each time, so the heap may have grown far more than it needed to.
  if (heap.capacity > capacity && heap.capacity > 16 * heap.size + SLACK) heap.rebuild(Math.max(heap.size, capacity));
  return hasChanged;
}

/** Pops as many entries as `ids` is long. Precondition: there are that many. */
export function popMany(heap: WasmHeap, ids: Float64Array, priorities: Float64Array): void {
  const address = heap.locate();
  readWindows(ids.length, (length) => kernel.popWindow(address, length), ids, priorities);
}

/** Returns how many entries `ids` would add. Unless `exactly` is set, it may count a repeated id each time. */
function countAbsent(heap: WasmHeap, ids: NumberArray, span: number, exactly: boolean): number {
  const isEmpty = heap.size === 0;
  if (isEmpty && !exactly) return Math.min(ids.length, span);
  let absent = 0;
  const count = (id: number): void => {
    if (isEmpty || heap.slotOf(id) === NO_SLOT) absent++;
  };
  if (exactly) forEachDistinct(ids, count);
  else for (let index = 0; index < ids.length; index++) count(ids[index]);
  return Math.min(absent, span);
}

/** Precondition: there is room for all. */
function write(heap: WasmHeap, ids: NumberArray | undefined, priorities: NumberArray): boolean {
  heap.reserveStamps(priorities.length);
  const { address } = heap;
  const { doubles } = runtime;
  const [start, half] = [runtime.window, runtime.windowLength >> 1];
  let hasChanged = false;
  for (let first = 0; first < priorities.length; first += half) {
    const length = Math.min(half, priorities.length - first);
    if (ids) doubles.set(ids.subarray(first, first + length), start);
    else for (let index = 0; index < length; index++) doubles[start + index] = first + index;
    doubles.set(priorities.subarray(first, first + length), start + half);
    if (kernel.putWindow(address, length)) hasChanged = true;
  }
  return hasChanged;
}
