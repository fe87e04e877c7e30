// Exports the functions of the binary behind keyheap/vectors. The binary is built twice, with and without relaxed SIMD,
// and both builds give the same answers.
//
// A table stores each vector twice: as a row of floats (rows.ts), and quantized to 8-bit integers, which are called
// codes (group.ts, segment.ts). A search scans the codes to get an upper bound on each row's score (batch.ts, scan.ts).
// A row whose bound reaches the k-th best score so far is a candidate, and only candidates are scored exactly
// (query.ts).

import { Key } from '../heap/entry';
import { Heap } from '../heap/heap';
import { Span } from '../span';
import { Window } from '../window';
import { Batch, ceilPowerOfTwo } from './batch';
import { Query } from './query';
import { Metric, Rows } from './rows';
import { Segment, segmentRowsFor } from './segment';

export { arenaStart } from '../memory';
export { WINDOW, WINDOW_BYTES } from '../window';

// Storing vectors. `segments` is the first segment of the codes of `rows`, and `size` is the number of rows that the
// table has once the call is done.

export function rowsBytesFor(dimensions: i32, capacity: i32): f64 {
  return Rows.bytesFor(dimensions, capacity);
}

/** Precondition: `capacity` is a multiple of `GROUP_ROWS`. */
export function segmentsBytesFor(dimensions: i32, capacity: i32): f64 {
  return Segment.bytesFor(dimensions, capacity);
}

export function initRows(rows: Rows, dimensions: i32, metric: Metric): void {
  rows.dimensions = dimensions;
  rows.metric = metric;
  rows.rowBytes = Rows.rowBytesFor(dimensions);
}

/** Returns the address of a row's floats. */
export function floatsOf(rows: Rows, row: i32): usize {
  return changetype<usize>(rows.floats(row));
}

/** Returns a row's stamp, which is lower for a key that was added earlier. */
export function stampOf(rows: Rows, row: i32): f64 {
  return rows.trailer(row).stamp;
}

/** Starts a new last row, and a new segment if the row is the first of one. The caller then writes the floats. */
export function addRow(rows: Rows, segments: Segment, row: i32, stamp: f64): void {
  rows.trailer(row).stamp = stamp;
  if (row % segmentRowsFor(rows.dimensions) != 0) return;
  segments.segmentOf(rows, row).init(rows.dimensions, row > 0 ? segments.segmentOf(rows, row - 1) : null);
}

/**
 * Makes the codes of a row whose floats have just been written. Precondition: the floats are finite, and under the
 * cosine metric they are not all zero.
 */
export function encodeRow(rows: Rows, segments: Segment, row: i32, size: i32): void {
  rows.padAndMeasure(row);
  segments.segmentOf(rows, row).encode(rows, row, size);
}

/** Completes the deletion of `row`, by overwriting it with the former last row, whose index is `size`. */
export function moveLastRow(rows: Rows, segments: Segment, row: i32, size: i32): void {
  rows.copy(size, row);
  segments.segmentOf(rows, row).encode(rows, row, size);
}

// Searching. Each query keeps its `k` best rows, and `tieCount` more that tie with the worst of those. `tieLimit` is
// the `limit` of the `Selection` that holds the ties. `index` is the position of a query in its batch.

/** Returns the size of a batch of `count` queries. */
export function batchBytesFor(dimensions: i32, k: i32, tieLimit: i32, count: i32): f64 {
  return Batch.bytesFor(dimensions, k, tieLimit, count);
}

export function initBatch(batch: Batch, dimensions: i32, k: i32, tieLimit: i32, count: i32): void {
  batch.init(dimensions, k, tieLimit, count);
}

/** Returns the address at which the caller must write the floats of a query before it calls `initQuery`. */
export function queryFloatsOf(batch: Batch, index: i32, dimensions: i32): usize {
  return changetype<usize>(batch.query(index)) + Query.floatsAt(dimensions);
}

/** Starts a query. `threshold` is the worst score to accept, as the user gave it: a distance is not yet negated. */
export function initQuery(
  batch: Batch,
  index: i32,
  rows: Rows,
  k: i32,
  tieCount: i32,
  tieLimit: i32,
  threshold: f64,
): void {
  const query = batch.query(index);
  query.init(rows.dimensions);
  query.best.init(k, tieCount, tieLimit, rows.metric == Metric.Euclidean ? -threshold : threshold);
}

/** Bars `count` rows, which are in rising order, from the results of a query that has been started. */
export function excludeRows(batch: Batch, index: i32, excluded: Span<i32>, count: i32): void {
  batch.query(index).excluded = excluded;
  batch.query(index).excludedCount = count;
}

/**
 * Returns how many calls of `scanSegment` make a whole scan. JavaScript makes one call per segment, since an engine can
 * switch to optimized Wasm code only between calls.
 */
export function scanCallCount(rows: Rows, size: i32): i32 {
  const length = segmentRowsFor(rows.dimensions);
  return ceilPowerOfTwo((size + length - 1) / length);
}

/**
 * Scans one segment for all the queries of a batch. `call` counts from 0 to `scanCallCount - 1`. `masks` is the address
 * of a bit array of the rows that the search may return, or 0 if it may return any.
 */
export function scanSegment(batch: Batch, rows: Rows, segments: Segment, size: i32, masks: usize, call: i32): void {
  batch.scanSegment(rows, segments, size, changetype<Span<u8>>(masks), call, scanCallCount(rows, size));
}

/** Scores `count` distinct rows exactly. This replaces the scan when a search is limited to a few rows. */
export function scoreRows(batch: Batch, index: i32, rows: Rows, listed: Span<i32>, count: i32): void {
  for (let place = 0; place < count; place++) batch.query(index).offer(rows, listed[place]);
}

/** Scores the candidates that are still pending after the scan, and returns how many results the query has. */
export function finishQuery(batch: Batch, index: i32, rows: Rows): i32 {
  batch.query(index).scorePending(rows);
  return batch.query(index).best.heap.size;
}

/** Returns how many rows the query has kept, besides its results, that tie with its worst result. */
export function tieCountOf(batch: Batch, index: i32): i32 {
  return batch.query(index).best.ties.heap.size;
}

/** Removes one of the rows that `tieCountOf` counts, and returns it. */
export function popTie(batch: Batch, index: i32): i32 {
  return batch.query(index).best.ties.heap.pop().slot;
}

/**
 * Removes the worst `count` results of a query, and writes their rows and scores to the window, best first. Equal
 * scores come in any order. Distances are made positive again.
 */
export function popBestRows(batch: Batch, index: i32, rows: Rows, count: i32): void {
  const heap: Heap = batch.query(index).best.heap;
  while (count-- > 0) {
    const entry = heap.pop();
    const score = Key.toPriority(entry.key, 0);
    Window.ids[count] = entry.slot;
    Window.priorities[count] = rows.metric == Metric.Euclidean ? abs(score) : score;
  }
}
