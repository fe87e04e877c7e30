// Computes the dot products of row codes with query codes, which is where a search spends its time.
//
// Each routine returns a bit mask of the candidates: the rows whose bound is high enough to need an exact score. Every
// sum has a variable of its own, so that the engine keeps them all in registers.

import { GROUP_ROWS, Group, STEP_BYTES } from './group';
import { Query } from './query';
import { Relaxed } from './relaxed';
import { STEP_DIMENSIONS } from './residual';

/** A quad is this many queries that share each load of row codes. Their own codes are interleaved, step by step. */
export const QUAD_QUERIES: i32 = 4;
/** The sizes of one step of one query's codes. */
export const FINE_STEP_BYTES: usize = <usize>STEP_DIMENSIONS * sizeof<i16>();
export const COARSE_STEP_BYTES: usize = <usize>STEP_DIMENSIONS;

class Dots {
  /** Adds the products of one step for two rows. Each row has two of the four lanes of `sums`. */
  @inline static addFine(sums: v128, rows: v128, query: v128): v128 {
    return i32x4.add(sums, i32x4.dot_i16x8_s(rows, query));
  }

  /** Adds up the lanes of two results of `addFine`, which gives the dot products of four rows. */
  @inline static ofFour(first: v128, second: v128): v128 {
    return i32x4.add(i32x4.shuffle(first, second, 0, 2, 4, 6), i32x4.shuffle(first, second, 1, 3, 5, 7));
  }

  @inline static candidatesOfEight(query: Query, group: Group, a: v128, b: v128, c: v128, d: v128): i32 {
    const low = query.rejectedByFine(group, 0, Dots.ofFour(a, b));
    const high = query.rejectedByFine(group, 4, Dots.ofFour(c, d));
    return i16x8.bitmask(i16x8.narrow_i32x4_s(low, high)) ^ 0xff;
  }
}

/** Returns a bit for each row of a group that is a candidate for one query. `codeBytes` is the size of its codes. */
export function candidatesInGroup(query: Query, group: Group, codeBytes: usize): i32 {
  let a = i32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  const stride = query.fineStride;
  for (
    let at = group.codes, end = at + codeBytes, queryAt = query.fineCodes;
    at < end;
    at += STEP_BYTES, queryAt += stride
  ) {
    const codes = v128.load64_splat(queryAt);
    a = Dots.addFine(a, v128.load8x8_s(at), codes);
    b = Dots.addFine(b, v128.load8x8_s(at, 8), codes);
    c = Dots.addFine(c, v128.load8x8_s(at, 16), codes);
    d = Dots.addFine(d, v128.load8x8_s(at, 24), codes);
  }
  return Dots.candidatesOfEight(query, group, a, b, c, d);
}

/**
 * Does the same for two groups, and returns the bits of `group` in the low byte and those of `other` in the next. A
 * single query is limited by memory, and two sequential streams are read faster than one.
 */
export function candidatesInTwoGroups(query: Query, group: Group, other: Group, codeBytes: usize): i32 {
  let a = i32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let f = a;
  let g = a;
  let h = a;
  const stride = query.fineStride;
  let queryAt = query.fineCodes;
  for (let at = group.codes, otherAt = other.codes, end = at + codeBytes; at < end; at += STEP_BYTES) {
    const codes = v128.load64_splat(queryAt);
    a = Dots.addFine(a, v128.load8x8_s(at), codes);
    e = Dots.addFine(e, v128.load8x8_s(otherAt), codes);
    b = Dots.addFine(b, v128.load8x8_s(at, 8), codes);
    f = Dots.addFine(f, v128.load8x8_s(otherAt, 8), codes);
    c = Dots.addFine(c, v128.load8x8_s(at, 16), codes);
    g = Dots.addFine(g, v128.load8x8_s(otherAt, 16), codes);
    d = Dots.addFine(d, v128.load8x8_s(at, 24), codes);
    h = Dots.addFine(h, v128.load8x8_s(otherAt, 24), codes);
    otherAt += STEP_BYTES;
    queryAt += stride;
  }
  return (
    Dots.candidatesOfEight(query, group, a, b, c, d) | (Dots.candidatesOfEight(query, other, e, f, g, h) << GROUP_ROWS)
  );
}

/**
 * Scans a group for four queries at once. The queries start at `first` and lie `queryBytes` apart. Each scan returns a
 * byte of candidate bits for each query, with that of the first query lowest.
 */
export class QueryQuad {
  @inline static query(first: Query, queryBytes: usize, index: i32): Query {
    return changetype<Query>(changetype<usize>(first) + <usize>index * queryBytes);
  }

  /** Scans half a group, the four rows from `lane` on, with the fine codes. */
  static fineCandidates(first: Query, queryBytes: usize, group: Group, lane: i32, codeBytes: usize): i32 {
    let a0 = i32x4.splat(0);
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = a0;
    let b1 = a0;
    let b2 = a0;
    let b3 = a0;
    let queryAt = first.fineCodes;
    for (let at = group.codes + <usize>(lane * STEP_DIMENSIONS), end = at + codeBytes; at < end; at += STEP_BYTES) {
      const a = v128.load8x8_s(at);
      const b = v128.load8x8_s(at, 8);
      let codes = v128.load64_splat(queryAt);
      a0 = Dots.addFine(a0, a, codes);
      b0 = Dots.addFine(b0, b, codes);
      codes = v128.load64_splat(queryAt, 8);
      a1 = Dots.addFine(a1, a, codes);
      b1 = Dots.addFine(b1, b, codes);
      codes = v128.load64_splat(queryAt, 16);
      a2 = Dots.addFine(a2, a, codes);
      b2 = Dots.addFine(b2, b, codes);
      codes = v128.load64_splat(queryAt, 24);
      a3 = Dots.addFine(a3, a, codes);
      b3 = Dots.addFine(b3, b, codes);
      queryAt += <usize>QUAD_QUERIES * FINE_STEP_BYTES;
    }
    return (
      QueryQuad.fineCandidatesOf(first, queryBytes, 0, group, lane, Dots.ofFour(a0, b0)) |
      QueryQuad.fineCandidatesOf(first, queryBytes, 1, group, lane, Dots.ofFour(a1, b1)) |
      QueryQuad.fineCandidatesOf(first, queryBytes, 2, group, lane, Dots.ofFour(a2, b2)) |
      QueryQuad.fineCandidatesOf(first, queryBytes, 3, group, lane, Dots.ofFour(a3, b3))
    );
  }

  /** Returns the candidates of one query among the four rows from `lane` on, shifted to their bits of its byte. */
  @inline private static fineCandidatesOf(
    first: Query,
    queryBytes: usize,
    index: i32,
    group: Group,
    lane: i32,
    dots: v128,
  ): i32 {
    const rejected = QueryQuad.query(first, queryBytes, index).rejectedByFine(group, lane, dots);
    return (i32x4.bitmask(rejected) ^ 0xf) << (index * GROUP_ROWS + lane);
  }

  /**
   * Returns all ones in the 16-bit lane of each row that one query rejects. `a` and `b` have four dot products each.
   */
  @inline private static coarseRejected(
    first: Query,
    queryBytes: usize,
    index: i32,
    group: Group,
    a: v128,
    b: v128,
  ): v128 {
    const query = QueryQuad.query(first, queryBytes, index);
    return i16x8.narrow_i32x4_s(query.rejectedByCoarse(group, 0, a), query.rejectedByCoarse(group, 4, b));
  }

  /**
   * Scans a whole group with the coarse codes. It needs relaxed SIMD, whose dot product takes twice as many codes at
   * once but allows the query's codes only 7 bits.
   */
  static coarseCandidates<Dot>(first: Query, queryBytes: usize, group: Group, codeBytes: usize): i32 {
    let a0 = v128.load(changetype<usize>(group.biasTerms));
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = v128.load(changetype<usize>(group.biasTerms), sizeof<v128>());
    let b1 = b0;
    let b2 = b0;
    let b3 = b0;
    const ones = Relaxed.ones;
    let queryAt = first.coarseCodes;
    for (let at = group.codes, end = at + codeBytes; at < end; at += STEP_BYTES) {
      const a = v128.load(at);
      const b = v128.load(at, 16);
      let codes = v128.load32_splat(queryAt);
      a0 = Relaxed.add<Dot>(a0, a, codes, ones);
      b0 = Relaxed.add<Dot>(b0, b, codes, ones);
      codes = v128.load32_splat(queryAt, 4);
      a1 = Relaxed.add<Dot>(a1, a, codes, ones);
      b1 = Relaxed.add<Dot>(b1, b, codes, ones);
      codes = v128.load32_splat(queryAt, 8);
      a2 = Relaxed.add<Dot>(a2, a, codes, ones);
      b2 = Relaxed.add<Dot>(b2, b, codes, ones);
      codes = v128.load32_splat(queryAt, 12);
      a3 = Relaxed.add<Dot>(a3, a, codes, ones);
      b3 = Relaxed.add<Dot>(b3, b, codes, ones);
      queryAt += <usize>QUAD_QUERIES * COARSE_STEP_BYTES;
    }
    const low = i8x16.narrow_i16x8_s(
      QueryQuad.coarseRejected(first, queryBytes, 0, group, a0, b0),
      QueryQuad.coarseRejected(first, queryBytes, 1, group, a1, b1),
    );
    const high = i8x16.narrow_i16x8_s(
      QueryQuad.coarseRejected(first, queryBytes, 2, group, a2, b2),
      QueryQuad.coarseRejected(first, queryBytes, 3, group, a3, b3),
    );
    return ~(i8x16.bitmask(low) | (i8x16.bitmask(high) << (2 * GROUP_ROWS)));
  }
}
