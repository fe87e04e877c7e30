// Fibonacci hashing, which spreads consecutive numbers evenly over a range, in step with no pattern of a map.

export class Fibonacci {
  /** Returns an index below `range`. It scales the fraction of `value` over the golden ratio to that range. */
  @inline static hash(value: u32, range: u32): i32 {
    return <i32>((<u64>(value * 0x9e3779b1) * <u64>range) >> 32);
  }
}
