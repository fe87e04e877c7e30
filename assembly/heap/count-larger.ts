// Ranks a few dozen values by counting with SIMD. That takes quadratic time, but has no branch to mispredict.

/** Values are ranked in lines of this many bytes, which is four vectors. */
export const LINE_BYTES: usize = 64;

class Tally {
  /** Adds 1 to each lane of `counts` in which `value` is larger. A true comparison gives -1, so it is subtracted. */
  @inline static add<T>(counts: v128, value: v128, others: v128): v128 {
    const isLarger = v128.gt<T>(value, others);
    return sizeof<T>() == sizeof<i64>() ? i64x2.sub(counts, isLarger) : i32x4.sub(counts, isLarger);
  }
}

/**
 * For each of the `count` values at the address `values`, writes to `counts` how many of them are larger, as an integer
 * of the same size as `T`. Both arrays need room for whole lines.
 */
export function countLarger<T>(values: usize, count: i32, counts: usize): void {
  const end = values + <usize>count * sizeof<T>();
  for (let line = values; line < end; line += LINE_BYTES, counts += LINE_BYTES) {
    const values0 = v128.load(line);
    const values1 = v128.load(line, 16);
    const values2 = v128.load(line, 32);
    const values3 = v128.load(line, 48);
    let larger0 = i32x4.splat(0);
    let larger1 = larger0;
    let larger2 = larger0;
    let larger3 = larger0;
    for (let other = values; other < end; other += sizeof<T>()) {
      const value = v128.load_splat<T>(other);
      larger0 = Tally.add<T>(larger0, value, values0);
      larger1 = Tally.add<T>(larger1, value, values1);
      larger2 = Tally.add<T>(larger2, value, values2);
      larger3 = Tally.add<T>(larger3, value, values3);
    }
    v128.store(counts, larger0);
    v128.store(counts, larger1, 16);
    v128.store(counts, larger2, 32);
    v128.store(counts, larger3, 48);
  }
}
