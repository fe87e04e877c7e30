// Selects the best k of each row of a matrix, for a small k, by counting and almost without branches.
//
// A row is dealt into a few more than k interleaved parts, and the highest score of each part is its peak. At least k
// scores reach the k-th highest peak, and few others do. Those are the candidates, which are ranked by counting.

import { LINE_BYTES, countLarger } from '../heap/count-larger';
import { Span } from '../span';
import { CutoffTest, GROUP_SCORES, justBelow } from './cutoff';

/** Counting is quadratic, and was measured to beat the heap up to about this k. */
export const MAX_COUNTED_K: i32 = 128;
/** The rows must be followed by this many bytes that may be read and overwritten. */
export const ROW_PADDING_BYTES: i32 = 512;

/** Candidates are gathered from this many scores at a time, which have one bit each in a 64-bit mask. */
const MASK_SCORES: i32 = 64;
/** A row's candidates are thinned out to k once there are over twice that many, plus these. */
const SPARE_CANDIDATES: i32 = 32;
/** The most candidates that a row can have, and a line more. */
const CANDIDATE_ROOM: i32 = 2 * MAX_COUNTED_K + SPARE_CANDIDATES + MASK_SCORES + GROUP_SCORES;
/**
 * Each step is done for this many rows before the next step begins. Within a row every step waits for the one before
 * it, so this lets the processor work on several rows at once.
 */
const ROWS_AT_ONCE: i32 = 8;

/** The peaks of one row. */
const PEAKS: usize = memory.data(2 * MAX_COUNTED_K * sizeof<f64>(), 64);
/** What `countLarger` gives for the peaks or the candidates of one row. */
const RANKS: usize = memory.data(CANDIDATE_ROOM * sizeof<i64>(), 64);
/** The size of a `Candidates`, whose header takes one line. */
const CANDIDATES_BYTES: usize = LINE_BYTES + <usize>CANDIDATE_ROOM * (sizeof<f64>() + 2 * sizeof<i32>());
const CANDIDATES: usize = memory.data(ROWS_AT_ONCE * <i32>CANDIDATES_BYTES, 64);
/** A line of ones and then a line of zeros. A line that is loaded from within them masks the end of a row. */
const END_MASKS: usize = memory.data<i64>([-1, -1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0], 64);

/**
 * The candidates of one row, in the order of their columns.
 *
 *     | header | scores | columns | placed |
 */
@unmanaged
class Candidates {
  /** The row's k-th highest peak. */
  peak: f64;
  count: i32;

  @inline static at(index: i32): Candidates {
    return changetype<Candidates>(CANDIDATES + <usize>index * CANDIDATES_BYTES);
  }

  @inline scores<T>(): Span<T> {
    return changetype<Span<T>>(changetype<usize>(this) + LINE_BYTES);
  }

  @inline get columns(): Span<i32> {
    return changetype<Span<i32>>(this.scores<f64>().from(CANDIDATE_ROOM));
  }

  /** By rank, how many candidates have been placed. Equal scores share a rank. */
  @inline get placed(): Span<i32> {
    return this.columns.from(CANDIDATE_ROOM);
  }

  /**
   * Returns the position of a candidate in the sorted row, from its entry in `RANKS`. Call it for each candidate in
   * turn, so that equal scores are placed in the order of their columns.
   */
  @inline takePlace<T>(candidate: i32): i32 {
    const rank = load<i32>(RANKS + <usize>candidate * sizeof<T>());
    return rank + this.placed.increase(rank, 1) - 1;
  }
}

/** Operations on vectors of scores. `T` is f64 or f32. */
class Scores {
  @inline static all<T>(score: f64): v128 {
    return sizeof<T>() == sizeof<f64>() ? f64x2.splat(score) : f32x4.splat(<f32>score);
  }

  /** Raises `peaks` to the scores at `at`, in the lanes that the mask at `maskAt` selects. NaN raises nothing. */
  @inline static raiseMasked<T>(peaks: v128, at: usize, maskAt: usize): v128 {
    return v128.pmax<T>(peaks, v128.bitselect(v128.load(at), peaks, v128.load(maskAt)));
  }

  /** Returns the peaks at a byte offset in `PEAKS`, with Infinity for each that is not among the best k. */
  @inline static peaksAmongBest<T>(offset: usize, k: i32): v128 {
    const ranks = v128.load(RANKS + offset);
    const isAmongBest =
      sizeof<T>() == sizeof<f64>() ? i64x2.lt_s(ranks, i64x2.splat(k)) : i32x4.lt_s(ranks, i32x4.splat(k));
    return v128.bitselect(v128.load(PEAKS + offset), Scores.all<T>(Infinity), isAmongBest);
  }

  @inline static least<T>(scores: v128): f64 {
    scores = v128.pmin<T>(scores, i64x2.shuffle(scores, scores, 1, 0));
    if (sizeof<T>() == sizeof<f64>()) return f64x2.extract_lane(scores, 0);
    return f32x4.extract_lane(f32x4.pmin(scores, i32x4.shuffle(scores, scores, 1, 0, 3, 2)), 0);
  }
}

/** Writes the peaks of a row to `PEAKS`, where they fill `peakBytes`. A part without a score gets -Infinity. */
function findPeaks<T>(row: usize, end: usize, peakBytes: usize): void {
  for (let offset: usize = 0; offset < peakBytes; offset += LINE_BYTES) {
    let peaks0 = Scores.all<T>(-Infinity);
    let peaks1 = peaks0;
    let peaks2 = peaks0;
    let peaks3 = peaks0;
    let at = row + offset;
    for (; at + LINE_BYTES <= end; at += peakBytes) {
      peaks0 = v128.pmax<T>(peaks0, v128.load(at));
      peaks1 = v128.pmax<T>(peaks1, v128.load(at, 16));
      peaks2 = v128.pmax<T>(peaks2, v128.load(at, 32));
      peaks3 = v128.pmax<T>(peaks3, v128.load(at, 48));
    }
    if (at < end) {
      const maskAt = END_MASKS + LINE_BYTES - (end - at);
      peaks0 = Scores.raiseMasked<T>(peaks0, at, maskAt);
      peaks1 = Scores.raiseMasked<T>(peaks1, at + 16, maskAt + 16);
      peaks2 = Scores.raiseMasked<T>(peaks2, at + 32, maskAt + 32);
      peaks3 = Scores.raiseMasked<T>(peaks3, at + 48, maskAt + 48);
    }
    v128.store(PEAKS + offset, peaks0);
    v128.store(PEAKS + offset, peaks1, 16);
    v128.store(PEAKS + offset, peaks2, 32);
    v128.store(PEAKS + offset, peaks3, 48);
  }
}

/** Returns the k-th highest peak of a row. */
function kthPeak<T>(row: usize, columns: i32, k: i32): f64 {
  // More parts leave fewer candidates, but take longer to rank. Half as many again as k was measured to be the best.
  const parts = min(k + (k >> 1), columns);
  const peakBytes = (<usize>parts * sizeof<T>() + LINE_BYTES - 1) & ~(LINE_BYTES - 1);
  findPeaks<T>(row, row + <usize>columns * sizeof<T>(), peakBytes);
  countLarger<T>(PEAKS, <i32>(peakBytes / sizeof<T>()), RANKS);
  let least = Scores.all<T>(Infinity);
  for (let offset: usize = 0; offset < peakBytes; offset += LINE_BYTES) {
    const low = v128.pmin<T>(Scores.peaksAmongBest<T>(offset, k), Scores.peaksAmongBest<T>(offset + 16, k));
    const high = v128.pmin<T>(Scores.peaksAmongBest<T>(offset + 32, k), Scores.peaksAmongBest<T>(offset + 48, k));
    least = v128.pmin<T>(least, v128.pmin<T>(low, high));
  }
  return Scores.least<T>(least);
}

/**
 * Keeps only the best k of `count` candidates, still in the order of their columns, and returns the k-th best score.
 * This is needed where the high scores of a row crowd into fewer than k parts.
 */
function thinOut<T>(candidates: Candidates, count: i32, k: i32): f64 {
  const scores = candidates.scores<T>();
  countLarger<T>(changetype<usize>(scores), count, RANKS);
  let worst: f64 = Infinity;
  for (let candidate = 0, kept = 0; candidate < count; candidate++) {
    if (candidates.takePlace<T>(candidate) >= k) continue;
    worst = min(worst, <f64>scores[candidate]);
    scores[kept] = scores[candidate];
    candidates.columns[kept++] = candidates.columns[candidate];
  }
  candidates.placed.zero(k);
  return worst;
}

/**
 * Gathers the candidates of a row, whose k-th highest peak is known. Returns false if the row has a NaN that may not be
 * skipped.
 */
function gather<T>(candidates: Candidates, row: usize, columns: i32, k: i32, cutoff: f64, skipsNaN: bool): bool {
  const peak = candidates.peak;
  // A score that only equals the peak cannot win once k candidates have come before it.
  let laterCutoff = cutoff > peak ? cutoff : peak;
  const firstCutoff = cutoff >= peak ? cutoff : justBelow(peak);
  let cutoffs = CutoffTest.cutoffs<T>(firstCutoff, false);
  const end = row + <usize>columns * sizeof<T>();
  const isSparse = columns > 2 * MASK_SCORES * k;
  let count = 0;
  for (let first = 0; first < columns; first += MASK_SCORES) {
    let at = row + <usize>first * sizeof<T>();
    if (isSparse) {
      at = CutoffTest.skipRejected<T>(at, end, cutoffs, false);
      if (at >= end) break;
      first = <i32>((at - row) / sizeof<T>());
    }
    const step = <usize>GROUP_SCORES * sizeof<T>();
    const left = columns - first;
    let mask = <u64>CutoffTest.candidates<T>(at, cutoffs, false);
    if (left > GROUP_SCORES) {
      mask |=
        ((<u64>CutoffTest.candidates<T>(at + step, cutoffs, false)) << GROUP_SCORES) |
        ((<u64>CutoffTest.candidates<T>(at + 2 * step, cutoffs, false)) << (2 * GROUP_SCORES)) |
        ((<u64>CutoffTest.candidates<T>(at + 3 * step, cutoffs, false)) << (3 * GROUP_SCORES));
    }
    if (left < MASK_SCORES) mask &= ((<u64>1) << left) - 1;
    if (mask == 0) continue;
    do {
      const column = first + <i32>ctz(mask);
      const score = changetype<Span<T>>(row)[column];
      if (!skipsNaN && isNaN(score)) return false;
      candidates.scores<T>()[count] = score;
      candidates.columns[count] = column;
      candidates.placed[count] = 0;
      const isEarly = (<i32>(count < k)) & (<i32>!(<f64>score <= firstCutoff)) & (<i32>!isNaN(score));
      count += isEarly | (<i32>(<f64>score > laterCutoff));
      mask &= mask - 1;
    } while (mask != 0);
    if (count > 2 * k + SPARE_CANDIDATES) {
      laterCutoff = thinOut<T>(candidates, count, k);
      count = k;
    }
    if (count >= k) cutoffs = CutoffTest.cutoffs<T>(laterCutoff, false);
  }
  candidates.count = count;
  return true;
}

/** Writes the best k candidates in order, with their scores times `sign`. It may overwrite one more place. */
function place<T>(candidates: Candidates, k: i32, sign: f64, indices: Span<i32>, scores: Span<f64>): void {
  const count = candidates.count;
  countLarger<T>(changetype<usize>(candidates.scores<T>()), count, RANKS);
  for (let candidate = 0; candidate < count; candidate++) {
    const position = min(candidates.takePlace<T>(candidate), k);
    indices[position] = candidates.columns[candidate];
    scores[position] = sign * <f64>candidates.scores<T>()[candidate];
  }
}

function negate<T>(at: usize, end: usize): void {
  for (; at < end; at += sizeof<v128>()) v128.store(at, v128.neg<T>(v128.load(at)));
}

/** What to select from some rows, and the addresses of the results. */
@unmanaged
export class RowSelection {
  /** Only scores above this count. NaN lets all count. */
  cutoff: f64;
  columns: i32;
  /** Precondition: k is from 1 to `MAX_COUNTED_K`, and at most `columns`. */
  k: i32;
  lowest: bool;
  skipsNaN: bool;

  /**
   * Selects from `rowCount` rows at the address `row`, which it may overwrite. It writes the winners end to end to
   * `indices` and `scores`, which need room for k for each row and one more. For each row it writes to `ends` how many
   * winners there are so far, plus `firstOffset`.
   *
   * It stops at a row with a NaN that may not be skipped, and returns the number of rows that are done.
   */
  select<T>(row: usize, rowCount: i32, indices: Span<i32>, scores: Span<f64>, ends: Span<i32>, firstOffset: i32): i32 {
    const k = this.k;
    const rowBytes = <usize>this.columns * sizeof<T>();
    if (this.lowest) negate<T>(row, row + <usize>rowCount * rowBytes);
    const columns = this.columns;
    for (let done = 0, written = 0; done < rowCount; row += <usize>ROWS_AT_ONCE * rowBytes) {
      const count = min(rowCount - done, ROWS_AT_ONCE);
      for (let index = 0; index < count; index++) {
        Candidates.at(index).peak = kthPeak<T>(row + <usize>index * rowBytes, columns, k);
      }
      let gathered = 0;
      for (let at = row; gathered < count; gathered++, at += rowBytes) {
        if (!gather<T>(Candidates.at(gathered), at, columns, k, this.cutoff, this.skipsNaN)) break;
      }
      for (let index = 0; index < gathered; index++) {
        place<T>(Candidates.at(index), k, this.lowest ? -1 : 1, indices.from(written), scores.from(written));
        written += min(Candidates.at(index).count, k);
        ends[done++] = firstOffset + written;
      }
      if (gathered < count) return done;
    }
    return rowCount;
  }
}
