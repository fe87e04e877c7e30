// Has the kernel select a small k from short rows by counting, which assembly/scoring/rows.ts describes.

import type { NumberArray } from '../support/numbers.js';
import { MAX_COUNTED_K, ROW_PADDING_BYTES, kernel, runtime } from './kernel.js';
import { badScore, type Request } from './options.js';
import { transfer } from './transfer.js';

/** Counting reads a row twice, so the row should fit in the second-level cache. */
const MAX_COLUMNS = 2 ** 17;
/** Rows are copied to the kernel in pieces of about this size, which was chosen by measurement. */
const PIECE_BYTES = 32_768;

/** The results of some rows. They lie in Wasm memory, and must be read before any other use of the runtime. */
export interface CountedRows {
  /** How many rows are done. */
  done: number;
  /** How many winners those rows have. */
  count: number;
  /** The indexes in `runtime.words` of the winners' columns and of the rows' ends. */
  indicesAt: number;
  endsAt: number;
  /** The index in `runtime.doubles` of the winners' scores. */
  scoresAt: number;
}

export function canCount(k: number, scores: ArrayLike<number>, columns: number): boolean {
  // Counting takes twice as long for 64-bit floats.
  const most = fitsFloat32(scores) ? MAX_COUNTED_K : MAX_COUNTED_K / 2;
  return k > 0 && columns > 0 && columns <= MAX_COLUMNS && Math.min(k, columns) <= most;
}

/** Whether every value of the array's type is a 32-bit float, of which the kernel takes twice as many at once. */
function fitsFloat32(scores: ArrayLike<number>): boolean {
  return scores instanceof Float32Array || (scores as Float64Array).BYTES_PER_ELEMENT < 4;
}

/** Rounds up to whole cache lines. It uses no bit operation, since an address may be above 2 ** 31. */
function roundUp(bytes: number): number {
  return 64 * Math.ceil(bytes / 64);
}

/**
 * Selects from as many rows as fit in a piece, and at least one, from the index `start` on. The ends of the
 * rows count from `firstOffset`. Precondition: `canCount` holds.
 */
export function countRows(
  request: Request,
  scores: NumberArray,
  columns: number,
  cutoff: number,
  start: number,
  firstOffset: number,
): CountedRows {
  runtime.start();
  const k = Math.min(request.k, columns);
  const isFloat32 = fitsFloat32(scores);
  const rowBytes = columns * (isFloat32 ? 4 : 8);
  const rows = Math.min(Math.max(Math.floor(PIECE_BYTES / rowBytes), 1), (scores.length - start) / columns);
  const scoresBytes = roundUp(8 * (rows * k + 1));
  const rowsBytes = roundUp(rows * rowBytes) + ROW_PADDING_BYTES;
  runtime.resize(transfer, 64 + rowsBytes + 3 * scoresBytes);
  const rowsAt = roundUp(transfer.offset);
  const scoresAt = rowsAt + rowsBytes;
  const indicesAt = scoresAt + scoresBytes;
  const endsAt = indicesAt + scoresBytes;

  const piece = rows * columns === scores.length ? scores : scores.subarray(start, start + rows * columns);
  if (isFloat32) runtime.floats.set(piece, rowsAt / 4);
  else runtime.doubles.set(piece, rowsAt / 8);
  kernel.initRows(columns, k, cutoff, +(request.order === 'min'), +(request.nan === 'skip'));
  const done = kernel.selectRows(+isFloat32, rowsAt, rows, indicesAt, scoresAt, endsAt, firstOffset);
  if (done < rows) {
    let index = start + done * columns;
    while (index < scores.length - 1 && !Number.isNaN(scores[index])) index++;
    throw badScore(request.method, `scores[${index}]`, NaN);
  }
  const count = (runtime.words[endsAt / 4 + done - 1] - firstOffset) >>> 0;
  return { done, count, indicesAt: indicesAt / 4, endsAt: endsAt / 4, scoresAt: scoresAt / 8 };
}
