// Encodes one query of a search, bounds its score against each row, and scores the candidates exactly.

import { Span } from '../span';
import { BestRows } from './best-rows';
import { sumProducts, sumSquaredDifferences } from './exact';
import { COARSE_BIAS, FLOAT_MARGIN, GROUP_ROWS, Group, MAX_NORM, MAX_ROW_CODE, MIN_NORM } from './group';
import { Residual, STEP_DIMENSIONS, stepsFor } from './residual';
import { Metric, Rows } from './rows';
import { Segment } from './segment';

/**
 * Candidates are collected until there are this many, and then scored together. It must be 4, because exact.ts always
 * sums four rows.
 */
const PENDING_ROWS: i32 = 4;
const PENDING_AT: usize = (offsetof<Query>() + 15) & ~15;
const DOUBLES_AT: usize = PENDING_AT + <usize>PENDING_ROWS * sizeof<i32>();

/** A safety margin that exceeds the relative rounding error of a squared distance. */
const DISTANCE_MARGIN: f64 = 1e-9;
/** A cosine that is truly 1 stays above this, despite the rounding of two square roots. */
const NEARLY_ONE: f64 = 1 - 1e-15;

/** Returns the largest fine code of a query, such that it fits in 16 bits and a whole dot product fits in 32. */
function maxFineCode(dimensions: i32): i32 {
  return min(<i32>i16.MAX_VALUE, i32.MAX_VALUE / (MAX_ROW_CODE * dimensions));
}

/** Returns a margin above the relative rounding error of a sum of `dimensions` terms and a few more operations. */
function roundingMarginFor(dimensions: i32): f64 {
  return <f64>(dimensions + 16) * 1e-15;
}

/** Reads one term of the bounds of four rows. */
class Terms {
  @inline static load(terms: Span<f32>, lane: i32): v128 {
    return v128.load(changetype<usize>(terms.from(lane)));
  }

  @inline static times(terms: Span<f32>, lane: i32, factor: f32): v128 {
    return f32x4.mul(Terms.load(terms, lane), f32x4.splat(factor));
  }
}

/**
 * One query and its results so far. Higher scores are better, so a distance is negated.
 *
 * Codes are the small integers to which a vector is quantized, and they are stored in steps of four dimensions. The
 * cutoff is the lowest score that can still enter the results. A row whose upper bound reaches the cutoff is a
 * candidate.
 *
 * A query is quantized to 16-bit "fine" codes. With relaxed SIMD it also gets 7-bit "coarse" codes, which are faster to
 * multiply but give a looser bound.
 *
 * With c for the centre of a segment, a row is c + r, and the query is `centreWeight` × c + q. For a distance the
 * weight is 1. For the other metrics, it is the weight that makes q shortest. Then
 *
 *     -distance² / 2 = q · r + the row's offset - ‖q‖² / 2
 *     dot product    = q · r + centreWeight × the row's offset + query · c
 *
 * Under the cosine metric, each row is scaled to length 1 before it is encoded. The second line then gives the cosine
 * times the length of the query.
 *
 * A row's offset is the term that depends only on the row: -‖r‖² / 2 for a distance, and r · c otherwise. `Group`
 * stores it, and explains the upper bound on q · r. The last term of each line is the same for all the rows of a
 * segment, so it is subtracted from the cutoff once, instead of being added to each bound.
 *
 *     | header | pending rows | the query as 64-bit floats | the query as 32-bit floats | best rows |
 */
@unmanaged
export class Query {
  /** The address of the fine codes. Storing an address is safe here, since no block moves during a search. */
  fineCodes: usize;
  /** The bytes from one step of the fine codes to the next. */
  fineStride: usize;
  /** The address and the stride of the coarse codes, which only the build with relaxed SIMD uses. */
  coarseCodes: usize;
  coarseStride: usize;
  /** The rows that this query may not return, in rising order. */
  excluded: Span<i32>;
  excludedCount: i32;
  private bestAt: usize;
  private pendingCount: i32;
  private squaredNorm: f64;
  /** The id of the centre for which the codes and the fields below were made, or -1 if there is none yet. */
  private centreId: f64;
  private centreWeight: f32;
  /** Where a group's offsets for the sign of `centreWeight` lie, in floats from its high ones. */
  private offsetsAt: i32;
  private residualNorm: f32;
  private fineScale: f32;
  private fineError: f32;
  private coarseScale: f32;
  private coarseError: f32;
  /** An upper bound on the term of a score that is the same for all the rows of a segment. */
  private sharedTerm: f64;
  /** A row is a candidate if its bound, which leaves out `sharedTerm`, is at least this. */
  private minBound: f32;

  @inline static floatsAt(dimensions: i32): usize {
    return DOUBLES_AT + 2 * Span.bytesFor<f32>(dimensions);
  }

  @inline static bestAtFor(dimensions: i32): usize {
    return Query.floatsAt(dimensions) + Span.bytesFor<f32>(dimensions);
  }

  /** The candidates that wait for their exact scores. */
  @inline private get pending(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + PENDING_AT);
  }

  /** The query, widened to 64-bit floats for exact scoring. */
  @inline private get doubles(): Span<f64> {
    return changetype<Span<f64>>(changetype<usize>(this) + DOUBLES_AT);
  }

  @inline private floats(dimensions: i32): Span<f32> {
    return changetype<Span<f32>>(changetype<usize>(this) + Query.floatsAt(dimensions));
  }

  @inline get best(): BestRows {
    return changetype<BestRows>(changetype<usize>(this) + this.bestAt);
  }

  /**
   * Precondition: the query's floats have been written. The caller must initialize `best` afterwards, since this sets
   * its address. The codes lie in the `Batch`, which sets their addresses.
   */
  init(dimensions: i32): void {
    const floats = this.floats(dimensions);
    let squares: f64 = 0;
    for (let index = 0; index < STEP_DIMENSIONS * stepsFor(dimensions); index++) {
      if (index >= dimensions) floats[index] = 0;
      const value: f64 = floats[index];
      this.doubles[index] = value;
      squares += value * value;
    }
    this.squaredNorm = squares;
    this.bestAt = Query.bestAtFor(dimensions);
    this.pendingCount = 0;
    this.excludedCount = 0;
    this.centreId = -1;
  }

  /** Encodes the query around the centre of a segment, unless it is already encoded around the same centre. */
  encodeFor(rows: Rows, segment: Segment): void {
    if (segment.centreId == this.centreId) return;
    this.centreId = segment.centreId;
    const dimensions = rows.dimensions;
    const floats = this.floats(dimensions);
    const centre = segment.centre;
    // With a factor of 1 and a centre weight of 0, a residual is the vector itself. So these are query · c and ‖c‖.
    const centreDot = Residual.of(floats, 1, centre, 0, dimensions).centreDot;
    const centreNorm = Residual.of(centre, 1, centre, 0, dimensions).norm;
    const isDistance = rows.metric == Metric.Euclidean;
    const weight = isDistance ? 1 : centreNorm > 0 ? centreDot / (centreNorm * centreNorm) : 0;

    const residual = Residual.of(floats, 1, centre, weight, dimensions);
    const rounding = roundingMarginFor(dimensions) * (sqrt(this.squaredNorm) + residual.norm);
    const isInRange = max(max(residual.norm, centreNorm), abs(weight) * max(centreNorm, 1)) <= MAX_NORM;
    this.centreWeight = <f32>weight;
    this.offsetsAt = weight < 0 ? GROUP_ROWS : 0;
    this.residualNorm = isInRange ? <f32>(residual.norm + MIN_NORM) : NaN;
    this.sharedTerm = isDistance
      ? -residual.norm * residual.norm * (0.5 - DISTANCE_MARGIN)
      : centreDot + rounding * centreNorm;
    // An offset that underflows is off by less than the least 32-bit float.
    this.sharedTerm += abs(weight) * <f64>f32.MIN_VALUE;
    // A query's error is at most its norm, so the terms with codes and errors are at most 4 × the two norms in all.
    const margin = rounding + 4 * FLOAT_MARGIN * residual.norm + MIN_NORM;
    residual.quantize<i16>(maxFineCode(dimensions), 0, this.fineCodes, this.fineStride);
    this.fineScale = <f32>residual.scale;
    this.fineError = <f32>(residual.error + margin);
    if (ASC_FEATURE_RELAXED_SIMD) {
      residual.quantize<i8>(COARSE_BIAS - 1, COARSE_BIAS, this.coarseCodes, this.coarseStride);
      this.coarseScale = <f32>residual.scale;
      this.coarseError = <f32>(residual.error + margin);
    }
    this.updateMinBound(rows.metric);
  }

  /** Converts the cutoff from a score to the units of a bound: -distance² / 2, or a dot product. */
  private updateMinBound(metric: Metric): void {
    let cutoff = this.best.cutoff;
    if (metric == Metric.Euclidean) cutoff = -cutoff * cutoff * (0.5 + DISTANCE_MARGIN);
    if (metric == Metric.Cosine) cutoff *= sqrt(this.squaredNorm);
    // Rounding keeps the order, so a bound that reaches the exact value also reaches the rounded one.
    this.minBound = <f32>(cutoff - this.sharedTerm);
  }

  /**
   * Tests the four rows from `lane` on, whose dot products with the fine codes are `dots`. Returns all ones in the lane
   * of each row that is rejected, which means that it is no candidate.
   */
  @inline rejectedByFine(group: Group, lane: i32, dots: v128): v128 {
    return this.rejected(group, lane, dots, this.fineScale, this.fineError);
  }

  /** Does the same as `rejectedByFine`, for dot products with the coarse codes. */
  @inline rejectedByCoarse(group: Group, lane: i32, dots: v128): v128 {
    return this.rejected(group, lane, dots, this.coarseScale, this.coarseError);
  }

  @inline private rejected(group: Group, lane: i32, dots: v128, scale: f32, error: f32): v128 {
    const codes = f32x4.mul(f32x4.mul(f32x4.convert_i32x4_s(dots), f32x4.splat(scale)), Terms.load(group.scales, lane));
    const errors = f32x4.add(Terms.times(group.errors, lane, this.residualNorm), Terms.times(group.norms, lane, error));
    const offsets = Terms.times(group.highOffsets, this.offsetsAt + lane, this.centreWeight);
    return f32x4.lt(f32x4.add(codes, f32x4.add(errors, offsets)), f32x4.splat(this.minBound));
  }

  /** Offers the rows of a group whose bits are set in `lanes`. `first` is the first row of the group. */
  offerLanes(rows: Rows, first: i32, lanes: i32): void {
    assert(lanes < 1 << GROUP_ROWS, 'the lanes are those of one group');
    for (; lanes != 0; lanes &= lanes - 1) this.offer(rows, first + ctz(lanes));
  }

  /** Searches the excluded rows by bisection. Only candidates are looked up, so the scan itself pays nothing. */
  @inline private isExcluded(row: i32): bool {
    let first = 0;
    for (let count = this.excludedCount; count > 1; count -= count >> 1) {
      first += (count >> 1) & -(<i32>(this.excluded[first + (count >> 1)] <= row));
    }
    return this.excluded[first] == row;
  }

  /** Queues a row for exact scoring, unless it is excluded. */
  offer(rows: Rows, row: i32): void {
    if (this.excludedCount > 0 && this.isExcluded(row)) return;
    this.pending[this.pendingCount++] = row;
    if (this.pendingCount == PENDING_ROWS) this.scorePending(rows);
  }

  /** Scores the pending rows exactly, keeps the good ones, and raises `minBound` to match. */
  scorePending(rows: Rows): void {
    const count = this.pendingCount;
    const pending = this.pending;
    if (count == 0) return;
    // Four rows are always summed, so unused places repeat the first row.
    for (let index = count; index < PENDING_ROWS; index++) pending[index] = pending[0];
    const sums = changetype<Span<f64>>(memory.data(PENDING_ROWS * sizeof<f64>(), 16));
    if (rows.metric == Metric.Euclidean) sumSquaredDifferences(rows, pending, this.doubles, sums);
    else sumProducts(rows, pending, this.doubles, sums);
    for (let index = 0; index < count; index++) {
      this.best.offer(rows, pending[index], this.scoreOf(rows, pending[index], sums[index]));
    }
    this.pendingCount = 0;
    this.updateMinBound(rows.metric);
  }

  /** Turns a row's exact sum, which is a dot product or a squared distance, into its score. */
  @inline private scoreOf(rows: Rows, row: i32, sum: f64): f64 {
    if (rows.metric != Metric.Cosine) return rows.metric == Metric.Dot ? sum : -sqrt(sum);
    const squaredNorm = rows.trailer(row).squaredNorm;
    const cosine = sum / (sqrt(this.squaredNorm) * sqrt(squaredNorm));
    if (abs(cosine) < NEARLY_ONE) return cosine;
    // The square root of a square is exact, so this form gives a vector's cosine with itself as exactly 1. The cosine
    // with another vector may round to just past 1 or -1, so it is clamped.
    return min(max(sum / sqrt(this.squaredNorm * squaredNorm), -1), 1);
  }
}
