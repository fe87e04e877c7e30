// Exports the functions of the binary that selects the best k scores.
//
// It serves three jobs: one long array (scan.ts), the rows of a matrix (rows.ts), and streams (lists.ts, batch.ts). The
// highest scores are the best. Each has a slot: an index that tells JavaScript whose score it is. A score at or below
// the cutoff is rejected, and a cutoff of NaN means that there is none yet.

import { Selection } from '../heap/selection';
import { Span } from '../span';
import { WINDOW, Window } from '../window';
import { Piece, readPiece } from './batch';
import { Lists, Winner } from './lists';
import { RowSelection } from './rows';
import { scan } from './scan';

export { arenaStart } from '../memory';
export { WINDOW, WINDOW_BYTES } from '../window';
export { endBatch, lookUpIds } from './batch';
export { justBelow } from './cutoff';

// One long array. A `Selection` keeps its k highest scores.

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

/** Drops all but the best k scores. */
export function tighten(selection: Selection): void {
  selection.tighten();
}

/** Removes the worst `count` scores, and writes their slots to the window as 32-bit integers, best first. */
export function popWindow(selection: Selection, count: i32): void {
  while (count > 0) Window.as<i32>()[--count] = selection.heap.pop().slot;
}

// The rows of a matrix.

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

// Streams. The methods of `Lists` describe the arguments and the results.

export function listsBytesFor(capacity: i32, poolBytes: f64): f64 {
  return Lists.bytesFor(capacity, poolBytes);
}

export function initLists(lists: Lists, k: i32): void {
  lists.init(k);
}

export function growLists(lists: Lists, capacity: i32, poolBytes: usize): void {
  lists.grow(capacity, poolBytes);
}

export function wantedBytes(lists: Lists): f64 {
  return lists.wantedBytes;
}

export function countOf(lists: Lists): i32 {
  return lists.count;
}

export function addList(lists: Lists): i32 {
  return lists.addList();
}

/** Removes all but the first `count` lists. Precondition: the others are empty. */
export function truncate(lists: Lists, count: i32): void {
  lists.count = count;
}

export function sizeOfList(lists: Lists, id: i32): i32 {
  return lists.list(id).size;
}

export function cutoffOf(lists: Lists, id: i32): f64 {
  return lists.cutoffs[id];
}

export function worstSlotOf(lists: Lists, id: i32): i32 {
  return lists.worstSlotOf(lists.list(id));
}

export function add(lists: Lists, id: i32, score: f64): i32 {
  return lists.add(id, score);
}

export function reserveAll(lists: Lists, winners: Winner, count: i32): i32 {
  return lists.reserveAll(winners, count);
}

export function addAll(lists: Lists, winners: Winner, count: i32): void {
  lists.addAll(winners, count);
}

export function copyList(lists: Lists, id: i32, out: Winner): void {
  lists.copyOut(lists.list(id), id, out);
}

/** Copies out every list. With `byPartner`, its winners get the id of its partner in place of its own. */
export function copyAll(lists: Lists, byPartner: bool, out: Winner): void {
  for (let id = 0; id < lists.count; id++) {
    const list = lists.list(id);
    out = lists.copyOut(list, byPartner ? list.partner : id, out);
  }
}

/** Returns the address in the window at which the ids of a piece of a batch go. */
export function pieceIds(): usize {
  return changetype<usize>(Piece.ids);
}

/** `readPiece` describes the arguments and the result. */
export function readRows(
  isFloat32: bool,
  groups: Lists,
  batch: Lists,
  first: i32,
  end: i32,
  firstRow: i32,
  sign: f64,
  skipsNaN: bool,
): i32 {
  return isFloat32
    ? readPiece<f32>(groups, batch, first, end, firstRow, sign, skipsNaN)
    : readPiece<f64>(groups, batch, first, end, firstRow, sign, skipsNaN);
}
