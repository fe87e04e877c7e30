// Defines `topKRows`, which selects the best k of each row of a matrix.

import { wrongNumber, wrongValue } from '../support/checks.js';
import { toNumberArray, type NumberArray } from '../support/numbers.js';
import { readOptions } from '../support/options.js';
import { canCount, countRows, type CountedRows } from './counted-rows.js';
import { runtime } from './kernel.js';
import { TOP_K_OPTIONS, readRequest, type TopKOptions } from './options.js';
import { selectByHeap } from './scan.js';
import { addTies, cutoffFor } from './select.js';

/** The result of {@link topKRows}: the winners of all rows end to end, with the best of each row first. */
export type TopKRowsResult = {
  /** The column of each winner. */
  indices: Uint32Array;
  /** The score of each winner. */
  scores: Float64Array;
  /** The winners of row r lie from `offsets[r]` to before `offsets[r + 1]`. */
  offsets: Uint32Array;
};

/** Collects the winners of a matrix, row after row, in arrays that grow as needed. */
class RowWinners {
  /** The number of rows so far, and of their winners. */
  rows = 0;
  count = 0;
  private readonly matrix: NumberArray;
  private readonly columns: number;
  private readonly offsets: Uint32Array;
  private indices: Uint32Array;
  private scores: Float64Array;

  constructor(matrix: NumberArray, columns: number, expected: number) {
    this.matrix = matrix;
    this.columns = columns;
    this.offsets = new Uint32Array(matrix.length / columns + 1);
    this.indices = new Uint32Array(expected);
    this.scores = new Float64Array(expected);
  }

  /** Adds the next row, given the columns of its winners. */
  addRow(winners: Uint32Array): void {
    this.reserve(winners.length);
    const start = this.rows * this.columns;
    for (let rank = 0; rank < winners.length; rank++) {
      this.indices[this.count] = winners[rank];
      this.scores[this.count++] = this.matrix[start + winners[rank]];
    }
    this.offsets[++this.rows] = this.count;
  }

  addCounted({ done, count, indicesAt, scoresAt, endsAt }: CountedRows): void {
    this.reserve(count);
    this.indices.set(runtime.words.subarray(indicesAt, indicesAt + count), this.count);
    this.scores.set(runtime.doubles.subarray(scoresAt, scoresAt + count), this.count);
    this.offsets.set(runtime.words.subarray(endsAt, endsAt + done), this.rows + 1);
    this.rows += done;
    this.count += count;
  }

  result(): TopKRowsResult {
    if (this.count < this.indices.length) this.resize(this.count);
    return { indices: this.indices, scores: this.scores, offsets: this.offsets };
  }

  private reserve(more: number): void {
    const needed = this.count + more;
    if (needed > this.indices.length) this.resize(Math.min(2 * needed, this.matrix.length));
  }

  private resize(length: number): void {
    const { indices, scores, count } = this;
    this.indices = new Uint32Array(length);
    this.scores = new Float64Array(length);
    this.indices.set(indices.subarray(0, count));
    this.scores.set(scores.subarray(0, count));
  }
}

/** Returns the winners of each row, followed by the scores that tie with its k-th. */
function withTies(
  matrix: NumberArray,
  columns: number,
  k: number,
  { indices, offsets }: TopKRowsResult,
): TopKRowsResult {
  const all = new RowWinners(matrix, columns, indices.length);
  for (let row = 0; row < offsets.length - 1; row++) {
    const winners = indices.subarray(offsets[row], offsets[row + 1]);
    all.addRow(winners.length === k ? addTies(winners, matrix, row * columns, columns) : winners);
  }
  return all.result();
}

/**
 * Returns what {@link topK} would for each row of a matrix, in one call that is much faster for short rows. `scores`
 * holds the rows end to end, each of `options.columns` scores, and is not changed. The indices in the result are
 * columns. A row has fewer than `k` winners if fewer of its scores qualify, and more only with `withTies`.
 *
 * @throws TypeError or RangeError for a score that {@link topK} would refuse. The message gives its index in `scores`.
 * @throws RangeError if `columns` is not a whole number from 1 up that divides the length of `scores`.
 *
 * @example
 * ```ts
 * import { topKRows } from 'keyheap';
 *
 * const { indices, offsets } = topKRows(Float32Array.of(1, 5, 3, 9, 2, 4), 2, { columns: 3 });
 * [...indices.subarray(offsets[1], offsets[2])]; // => [0, 2]
 * ```
 */
export function topKRows(
  scores: ArrayLike<number>,
  k: number,
  options: TopKOptions & {
    /** The number of scores in each row. */
    columns: number;
  },
): TopKRowsResult {
  const method = 'topKRows';
  const given = readOptions(method, options, ['columns', ...TOP_K_OPTIONS]);
  const request = readRequest(method, k, given);
  const { columns } = given;
  if (columns === undefined || !Number.isInteger(columns) || columns < 1) {
    throw wrongNumber(method, 'columns', columns, 'the length of a row, as in { columns: 10 }');
  }
  const matrix = toNumberArray(method, 'scores', scores, 2 ** 32 - 1);
  if (matrix.length % columns !== 0) {
    throw wrongValue(method, 'scores.length', matrix.length, `whole rows of ${columns}`);
  }

  const rows = matrix.length / columns;
  const cutoff = cutoffFor(request, request.threshold);
  const winners = new RowWinners(matrix, columns, request.threshold === undefined ? rows * Math.min(k, columns) : 0);
  const isCounted = canCount(k, matrix, columns);
  while (winners.rows < rows) {
    const start = winners.rows * columns;
    if (isCounted) winners.addCounted(countRows(request, matrix, columns, cutoff, start, winners.count));
    else winners.addRow(selectByHeap(request, matrix.subarray(start, start + columns), cutoff, start));
  }
  return request.withTies && k > 0 ? withTies(matrix, columns, k, winners.result()) : winners.result();
}
