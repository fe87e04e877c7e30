// Exports the functions of the binary that selects the best k scores.
//
// A `Selection` keeps the k highest scores, each with a slot: an index that tells JavaScript whose score it is. A score
// at or below the selection's cutoff is rejected. A cutoff of NaN means that there is none yet.

import { beginOrderedRead, endOrderedRead, nextInOrder } from '../heap/ordered-read';
import { Selection } from '../heap/selection';
import { Span } from '../span';
import { WINDOW, Window } from '../window';
import { RowSelection } from './rows';
import { scan } from './scan';

export { arenaStart } from '../memory';
export { WINDOW, WINDOW_BYTES } from '../window';
export { justBelow } from './cutoff';

export function bytesFor(capacity: i32): f64 {
  return <f64>Selection.bytesFor(capacity);
}

/** Starts an empty selection with no capacity. Whenever it holds `limit` scores, it drops all but the best `k`. */
export function init(selection: Selection, k: i32, limit: i32, cutoff: f64): void {
  selection.init(k, limit, cutoff);
}

/** Raises the capacity. Precondition: the block already has the size that `bytesFor` gives for it. */
export function grow(selection: Selection, capacity: i32): void {
  selection.heap.grow(capacity, 0);
}

/**
 * Adds a score, in place of the worst if there are k. Returns the slot of the worst score if there are k now, and
 * otherwise -1. Precondition: there is room, and if there are k scores, this one is above the worst.
 */
export function keep(selection: Selection, score: f64, slot: i32): i32 {
  const heap = selection.heap;
  if (heap.size == selection.k) heap.pop();
  selection.add(score, slot);
  return heap.size == selection.k ? heap.peek().slot : -1;
}

/** Offers the first `count` 64-bit floats in the window. `scan` describes the arguments and the result. */
export function scanDoubles(selection: Selection, count: i32, firstSlot: i32, lowest: bool, skipsNaN: bool): i32 {
  return scan<f64>(selection, WINDOW, count, firstSlot, lowest, skipsNaN);
}

/** Does the same as `scanDoubles`, for 32-bit floats. */
export function scanFloats(selection: Selection, count: i32, firstSlot: i32, lowest: bool, skipsNaN: bool): i32 {
  return scan<f32>(selection, WINDOW, count, firstSlot, lowest, skipsNaN);
}

export function sizeOf(selection: Selection): i32 {
  return selection.heap.size;
}

/** Drops all but the best k scores, sorts those for `readWindow`, and returns how many there are. */
export function beginRead(selection: Selection): i32 {
  selection.tighten();
  beginOrderedRead(selection.heap, selection.heap.size);
  return selection.heap.size;
}

/**
 * Writes the slots of the next `count` scores to the window as 32-bit integers, best first. The worst scores are read
 * first, and `done` is how many have been.
 */
export function readWindow(selection: Selection, done: i32, count: i32): void {
  while (count > 0) Window.as<i32>()[--count] = nextInOrder(selection.heap, done++).slot;
}

export function endRead(selection: Selection): void {
  endOrderedRead(selection.heap);
}

const rowSelection = changetype<RowSelection>(memory.data(offsetof<RowSelection>(), 8));

/** Says what the following calls of `selectRows` select. `RowSelection` describes the arguments of both. */
export function initRows(columns: i32, k: i32, cutoff: f64, lowest: bool, skipsNaN: bool): void {
  rowSelection.columns = columns;
  rowSelection.k = k;
  rowSelection.cutoff = cutoff;
  rowSelection.lowest = lowest;
  rowSelection.skipsNaN = skipsNaN;
}

export function selectRows(
  isFloat32: bool,
  rows: usize,
  rowCount: i32,
  indices: Span<i32>,
  scores: Span<f64>,
  ends: Span<i32>,
  firstOffset: i32,
): i32 {
  return isFloat32
    ? rowSelection.select<f32>(rows, rowCount, indices, scores, ends, firstOffset)
    : rowSelection.select<f64>(rows, rowCount, indices, scores, ends, firstOffset);
}
