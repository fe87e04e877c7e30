// Tests many scores at once against the cutoff, which is the score that another must beat to be among the best k.

import { Key } from '../heap/entry';

/** `skipRejected` skips this many bytes of scores at a time, as long as none of them beats the cutoff. */
export const STRIDE_BYTES: usize = 256;
/** Candidates are picked out of this many scores at a time. */
export const GROUP_SCORES: i32 = 16;

/** Returns the greatest 64-bit float that is less than `score`, or NaN for -Infinity. */
export function justBelow(score: f64): f64 {
  return Key.toPriority(Key.of(score, 0) - 1, 0);
}

/**
 * Compares scores with the cutoff. A score that does not beat it is rejected, and any other is a candidate. NaN is
 * always a candidate, so that the caller finds it. `T` is f64 or f32, and `lowest` says whether low scores are the
 * best.
 */
export class CutoffTest {
  /** Returns all ones in the lane of each rejected score. */
  @inline static rejected<T>(scores: v128, cutoffs: v128, lowest: bool): v128 {
    return lowest ? v128.ge<T>(scores, cutoffs) : v128.le<T>(scores, cutoffs);
  }

  /** Tests the four scores at the address `at`, and returns all ones in the 32-bit lane of each rejected one. */
  @inline static rejectedOfFour<T>(at: usize, cutoffs: v128, lowest: bool): v128 {
    const first = CutoffTest.rejected<T>(v128.load(at), cutoffs, lowest);
    if (sizeof<T>() == sizeof<f32>()) return first;
    return i16x8.narrow_i32x4_s(first, CutoffTest.rejected<T>(v128.load(at, 16), cutoffs, lowest));
  }

  /** Returns a bit for each candidate in the group of scores at the address `at`. */
  @inline static candidates<T>(at: usize, cutoffs: v128, lowest: bool): i32 {
    const step = 4 * sizeof<T>();
    const low = i16x8.narrow_i32x4_s(
      CutoffTest.rejectedOfFour<T>(at, cutoffs, lowest),
      CutoffTest.rejectedOfFour<T>(at + step, cutoffs, lowest),
    );
    const high = i16x8.narrow_i32x4_s(
      CutoffTest.rejectedOfFour<T>(at + 2 * step, cutoffs, lowest),
      CutoffTest.rejectedOfFour<T>(at + 3 * step, cutoffs, lowest),
    );
    return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) ^ ((1 << GROUP_SCORES) - 1);
  }

  /**
   * Returns the cutoff in every lane, with the sign of the input. For 32-bit floats it is rounded so as to let too many
   * scores through rather than too few, and the caller tests each candidate again in 64 bits.
   */
  @inline static cutoffs<T>(cutoff: f64, lowest: bool): v128 {
    if (sizeof<T>() == sizeof<f64>()) return f64x2.splat(lowest ? -cutoff : cutoff);
    let narrow = <f32>cutoff;
    if (<f64>narrow > cutoff) narrow -= abs(narrow) * f32.EPSILON + f32.MIN_VALUE;
    return f32x4.splat(lowest ? -narrow : narrow);
  }

  /** Tests 64 bytes of scores, a cache line. A lane is all ones if it is rejected in all four of the loads. */
  @inline static rejectedInLine<T>(at: usize, cutoffs: v128, lowest: bool): v128 {
    return v128.and(
      v128.and(
        CutoffTest.rejected<T>(v128.load(at), cutoffs, lowest),
        CutoffTest.rejected<T>(v128.load(at, 16), cutoffs, lowest),
      ),
      v128.and(
        CutoffTest.rejected<T>(v128.load(at, 32), cutoffs, lowest),
        CutoffTest.rejected<T>(v128.load(at, 48), cutoffs, lowest),
      ),
    );
  }

  /**
   * Returns the address of the first stride from `at` on that has a candidate, or an address at or past `end` if none
   * has. This loop is where a scan spends its time.
   */
  @inline static skipRejected<T>(at: usize, end: usize, cutoffs: v128, lowest: bool): usize {
    for (; at < end; at += STRIDE_BYTES) {
      const allRejected = v128.and(
        v128.and(
          CutoffTest.rejectedInLine<T>(at, cutoffs, lowest),
          CutoffTest.rejectedInLine<T>(at + 64, cutoffs, lowest),
        ),
        v128.and(
          CutoffTest.rejectedInLine<T>(at + 128, cutoffs, lowest),
          CutoffTest.rejectedInLine<T>(at + 192, cutoffs, lowest),
        ),
      );
      if (i32x4.bitmask(allRejected) != 0b1111) break;
    }
    return at;
  }
}
