// Stores the 8-bit codes of eight rows, interleaved for SIMD. A search scans these instead of the floats.

import { Span } from '../span';
import { Residual, STEP_DIMENSIONS, stepsFor } from './residual';
import { Metric, Rows } from './rows';

/** The number of rows in a group. A row's position within its group is called its lane. */
export const GROUP_ROWS: i32 = 8;
/** The codes of a row range from minus this to plus this. */
export const MAX_ROW_CODE: i32 = 127;
/**
 * This is added to a query's coarse codes, so that they lie from 1 to 127. The dot product of relaxed SIMD gives the
 * same result on all engines only if one operand fits in 7 bits.
 */
export const COARSE_BIAS: i32 = 64;
/**
 * A bound is summed in 32-bit floats. This exceeds their rounding error, as a share of the sizes of the bound's terms.
 */
export const FLOAT_MARGIN: f64 = 1e-6;
/** This is added to each norm in a bound, which covers whatever underflows in 32 bits. */
export const MIN_NORM: f64 = 1e-18;
/**
 * A product of two norms up to this cannot overflow in 32 bits. A larger norm makes the bound NaN, which never rejects.
 */
export const MAX_NORM: f64 = 1e18;

/** The size of each of the five arrays of 32-bit floats at the start of a group. */
const TERM_BYTES: usize = <usize>GROUP_ROWS * sizeof<f32>();
const BIAS_AT: usize = 5 * TERM_BYTES;
const CODES_AT: usize = BIAS_AT + <usize>GROUP_ROWS * sizeof<i32>();
/** The size of one step of codes: four dimensions of all eight rows. */
export const STEP_BYTES: usize = <usize>(GROUP_ROWS * STEP_DIMENSIONS);

/**
 * The codes of eight rows, and the terms that turn a dot product of codes into an upper bound on a score.
 *
 * What is encoded is a row's residual r, which is the row minus the centre of its segment. A query has a residual q
 * too. Each residual equals its scale times its codes, plus a quantization error. With "error" for the norm of that
 * error, the Cauchy-Schwarz inequality gives
 *
 *     q · r <= both scales × the dot product of the codes + ‖q‖ × r's error + q's error × (‖r‖ + r's error)
 *
 * The layout is
 *
 *     | scales | errors | norms | high offsets | low offsets | bias terms | for each step: 4 codes of each row |
 */
@unmanaged
export class Group {
  @inline static bytesFor(dimensions: i32): usize {
    return CODES_AT + <usize>stepsFor(dimensions) * STEP_BYTES;
  }

  @inline plusBytes(bytes: usize): Group {
    return changetype<Group>(changetype<usize>(this) + bytes);
  }

  /** By lane, the value that a code of 1 stands for. */
  @inline get scales(): Span<f32> {
    return changetype<Span<f32>>(this);
  }

  /** By lane, the norm of the quantization error. */
  @inline get errors(): Span<f32> {
    return this.scales.from(GROUP_ROWS);
  }

  /** By lane, ‖r‖ + r's error, which is an upper bound on the norm of the scaled codes. */
  @inline get norms(): Span<f32> {
    return this.scales.from(2 * GROUP_ROWS);
  }

  /**
   * By lane, the part of a score that depends only on the row: r · centre or, for a distance, -‖r‖² / 2. It is raised
   * by `FLOAT_MARGIN`, for a query that gives it a positive weight.
   */
  @inline get highOffsets(): Span<f32> {
    return this.scales.from(3 * GROUP_ROWS);
  }

  /** The same, but lowered, for a negative weight. */
  @inline get lowOffsets(): Span<f32> {
    return this.highOffsets.from(GROUP_ROWS);
  }

  /** By lane, what to add to a dot product with coarse codes in order to cancel their `COARSE_BIAS`. */
  @inline get biasTerms(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + BIAS_AT);
  }

  /** The address of the codes of the first step. */
  @inline get codes(): usize {
    return changetype<usize>(this) + CODES_AT;
  }

  /** Writes a row's codes and terms. Precondition: it belongs to this group, and has had `Rows.padAndMeasure`. */
  encode(rows: Rows, row: i32, centre: Span<f32>): void {
    const lane = row % GROUP_ROWS;
    const residual = Residual.of(rows.floats(row), rows.factorOf(row), centre, 1, rows.dimensions);
    residual.quantize<i8>(MAX_ROW_CODE, 0, this.codes + <usize>(lane * STEP_DIMENSIONS), STEP_BYTES);
    const norm = residual.norm + residual.error;
    const offset = rows.metric == Metric.Euclidean ? -0.5 * residual.norm * residual.norm : residual.centreDot;
    const isInRange = norm <= MAX_NORM && abs(offset) <= MAX_NORM * MAX_NORM;
    this.scales[lane] = <f32>residual.scale;
    this.errors[lane] = isInRange ? <f32>(residual.error + MIN_NORM) : NaN;
    this.norms[lane] = <f32>(norm + MIN_NORM);
    this.highOffsets[lane] = <f32>(offset + FLOAT_MARGIN * abs(offset));
    this.lowOffsets[lane] = <f32>(offset - FLOAT_MARGIN * abs(offset));
    this.biasTerms[lane] = -COARSE_BIAS * residual.codeSum;
  }
}
