import { Span } from '../../span';

/** A node has this many potentials: one cache line. */
export const POTENTIALS: i32 = 16;

/** More than the rounding error in the difference of two potentials, which lie between -2 and 2. */
const POTENTIAL_ERROR: f64 = 1.0 / 2097152;

/** Set in the head of an arc if that node has at most two neighbours, and no parallel arcs. */
export const IS_CHAIN_LINK: i32 = 1 << 31;

/**
 * Arcs, sorted by tail. The owner says where each array lies, and fills it.
 *
 *     | header | first arc by node | head by arc | tail by arc | weight by arc | potentials by node, once prepared |
 *
 * A potential p has p(u) - p(v) <= distance(u, v) / scale for all u and v. Each comes from the distances to or from
 * a landmark (Goldberg and Harrelson's ALT).
 */
@unmanaged
export class Graph {
  /** 0 while there are no potentials to go by. */
  scale: f64;
  firstAt: usize;
  headsAt: usize;
  tailsAt: usize;
  weightsAt: usize;
  potentialsAt: usize;
  mostArcs: i32;
  /** Whether every arc has its reverse, so that the negative of a potential is one too. */
  isSymmetric: bool;

  @inline get first(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + this.firstAt);
  }

  @inline get heads(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + this.headsAt);
  }

  @inline get tails(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + this.tailsAt);
  }

  @inline get weights(): Span<f64> {
    return changetype<Span<f64>>(changetype<usize>(this) + this.weightsAt);
  }

  @inline private gaps(node: i32, goal: i32, quarter: i32): v128 {
    const potentials = changetype<usize>(this) + this.potentialsAt + <usize>quarter * sizeof<v128>();
    const rowBytes = <usize>POTENTIALS * sizeof<f32>();
    const gaps = f32x4.sub(
      v128.load(potentials + <usize>node * rowBytes),
      v128.load(potentials + <usize>goal * rowBytes),
    );
    return this.isSymmetric ? f32x4.abs(gaps) : gaps;
  }

  /** Never more than the distance from `node` to `goal`. */
  @inline estimate(node: i32, goal: i32): f64 {
    if (this.scale == 0) return 0;
    let gaps = f32x4.pmax(
      f32x4.pmax(this.gaps(node, goal, 0), this.gaps(node, goal, 1)),
      f32x4.pmax(this.gaps(node, goal, 2), this.gaps(node, goal, 3)),
    );
    gaps = f32x4.pmax(gaps, f32x4.shuffle(gaps, gaps, 2, 3, 0, 1));
    gaps = f32x4.pmax(gaps, f32x4.shuffle(gaps, gaps, 1, 0, 3, 2));
    const gap = <f64>f32x4.extract_lane(gaps, 0) - POTENTIAL_ERROR;
    return gap > 0 ? gap * this.scale : 0;
  }
}
