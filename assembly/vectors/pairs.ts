// Provides small operations on pairs, which are SIMD values that hold two 64-bit floats.

export class Pairs {
  /** Loads two 32-bit floats, and widens them to a pair. */
  @inline static loadFloats(address: usize): v128 {
    return f64x2.promote_low_f32x4(v128.load64_zero(address));
  }

  @inline static sum(pair: v128): f64 {
    return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  }

  @inline static largest(pair: v128): f64 {
    return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
  }

  @inline static addProduct(sum: v128, a: v128, b: v128): v128 {
    return f64x2.add(sum, f64x2.mul(a, b));
  }

  /**
   * Converts two pairs of whole numbers, each of which fits in an i32, to four i32 lanes. Adding 1.5 × 2^52 to such a
   * number leaves its integer value in the low 32 bits of the float, where a shuffle can pick it up.
   */
  @inline static toIntegers(first: v128, second: v128): v128 {
    const shift = f64x2.splat(6755399441055744);
    return i32x4.shuffle(f64x2.add(first, shift), f64x2.add(second, shift), 0, 2, 4, 6);
  }
}
