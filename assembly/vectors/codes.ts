import { Span } from '../span';
import { Metric, Rows } from './rows';

/** Rows are scanned this many at a time. */
export const GROUP_ROWS: i32 = 4;
/** The dimensions of one step of a scan. */
export const STEP: i32 = 8;
const HIGHEST_CODE: i32 = 127;
/** More than the relative rounding error of any 64-bit sum here. */
export const ROUNDING: f64 = 1e-9;

const TERMS_BYTES: usize = <usize>GROUP_ROWS * sizeof<f64>();
const CODES_AT: usize = 3 * TERMS_BYTES;

export function stepsFor(dimensions: i32): i32 {
  return (dimensions + STEP - 1) / STEP;
}

/** The highest code of a query: it fits 16 bits, and a whole dot product of codes 32. */
export function highestQueryCode(dimensions: i32): i32 {
  return min(<i32>i16.MAX_VALUE, i32.MAX_VALUE / (HIGHEST_CODE * dimensions));
}

export function largestOf(floats: Span<f32>, count: i32): f64 {
  // The bits of magnitudes are in their order.
  let largest = 0;
  for (let index = 0; index < count; index++) largest = max(largest, reinterpret<i32>(floats[index]) & i32.MAX_VALUE);
  return reinterpret<f32>(largest);
}

/**
 * Four rows, rounded to 8 bits a number. A row x is `scale` times its codes plus a rest, and so for any query q,
 *
 *     q · x <= scale × (q's own scale) × (the dot product of the codes) + ‖q‖ × slack
 *
 * where `slack` is the norm of the rest, and an allowance for rounding q. Under the cosine, x is taken at length 1.
 * For a distance, -‖q - x‖² is 2 q · x - ‖x‖² - ‖q‖², and `offset` is -‖x‖² / 2. It is NaN for a deleted row.
 *
 *     | scales | slacks | offsets | for each step: 8 codes of each row |
 */
@unmanaged
export class Group {
  @inline static bytesFor(dimensions: i32): usize {
    return CODES_AT + <usize>(stepsFor(dimensions) * STEP * GROUP_ROWS);
  }

  /** In the array of groups that starts with this one. */
  @inline of(rows: Rows, row: i32): Group {
    return this.plusBytes(<usize>(row / GROUP_ROWS) * Group.bytesFor(rows.dimensions));
  }

  @inline plusBytes(bytes: usize): Group {
    return changetype<Group>(changetype<usize>(this) + bytes);
  }

  @inline get scales(): Span<f64> {
    return changetype<Span<f64>>(this);
  }

  @inline get slacks(): Span<f64> {
    return changetype<Span<f64>>(changetype<usize>(this) + TERMS_BYTES);
  }

  @inline get offsets(): Span<f64> {
    return changetype<Span<f64>>(changetype<usize>(this) + 2 * TERMS_BYTES);
  }

  /** The address of a row's codes in one step. */
  @inline codesAt(lane: i32, step: i32): usize {
    return changetype<usize>(this) + CODES_AT + <usize>((step * GROUP_ROWS + lane) * STEP);
  }

  /** Precondition: the row is finished, and belongs to this group. */
  encode(rows: Rows, row: i32): void {
    const lane = row % GROUP_ROWS;
    const dimensions = rows.dimensions;
    const floats = rows.floats(row);
    const norm = rows.norm(row);
    const scale = largestOf(floats, dimensions) / HIGHEST_CODE;
    const inverse = scale > 0 ? 1 / scale : 0;
    let squares: f64 = 0;
    store<u64>(this.codesAt(lane, stepsFor(dimensions) - 1), 0);
    for (let index = 0; index < dimensions; index++) {
      const code = nearest(floats[index] * inverse);
      const rest = floats[index] - code * scale;
      squares += rest * rest;
      store<i8>(this.codesAt(lane, index >> 3) + <usize>(index & 7), <i32>code);
    }
    // Each of a query's numbers is off by at most half its scale, which is at most ‖q‖ over its highest code.
    const queryError = sqrt(<f64>dimensions) / (2.0 * highestQueryCode(dimensions)) + ROUNDING;
    const unit = rows.metric == Metric.Cosine ? norm : 1;
    this.scales[lane] = scale / unit;
    this.slacks[lane] = (sqrt(squares) + queryError * (norm + sqrt(squares))) / unit;
    this.offsets[lane] = rows.metric == Metric.Euclidean ? -norm * norm * (0.5 - ROUNDING) : 0;
  }

  /** Copies a row of another group, or of this one. */
  take(lane: i32, source: Group, sourceLane: i32, steps: i32): void {
    this.scales[lane] = source.scales[sourceLane];
    this.slacks[lane] = source.slacks[sourceLane];
    this.offsets[lane] = source.offsets[sourceLane];
    for (let step = 0; step < steps; step++) {
      store<u64>(this.codesAt(lane, step), load<u64>(source.codesAt(sourceLane, step)));
    }
  }
}
