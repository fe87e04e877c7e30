// The layout of a graph in Wasm memory, and the lower bounds on distances that its landmarks give to A*.

import { Span } from '../../span';
import { Columns } from '../columns';

/** The number of potentials of each node. As 32-bit floats, they fill one cache line. */
export const POTENTIALS: i32 = 16;

/** 2^-21, which exceeds the rounding error in the difference of two potentials. Potentials lie between -2 and 2. */
const POTENTIAL_ERROR: f64 = 1.0 / 2097152;

/**
 * The sign bit. It is set in an entry of `Heads` if the head is a chain node: one that has at most two neighbours, no
 * loop and no parallel arcs.
 */
export const IS_CHAIN_NODE: i32 = -2147483648;

export const enum GraphColumn {
  /** For each node, the index of its first arc. An extra entry at the end holds the number of arcs. */
  FirstArc,
  /**
   * For each arc, the node that it leads to (`Heads`), the node that it leaves (`Tails`) and its weight. `Heads` has an
   * extra entry at the end as padding.
   */
  Heads,
  Tails,
  Weights,
  /** For each node, 1 while it is a goal of a search with `MARKED_GOALS`, and otherwise 0. */
  Goals,
  /** For each node, its potentials. This column is last, so that it takes no space until there are landmarks. */
  Potentials,
}

/**
 * A graph as adjacency arrays: its arcs are sorted by tail. JavaScript fills in the columns.
 *
 * A potential is a function p of the nodes with p(u) - p(v) <= distance(u, v) / scale for all u and v. Each is made
 * from the distances to or from one landmark (Goldberg and Harrelson's ALT).
 */
@unmanaged
export class Graph extends Columns {
  /** The factor that turns a difference of potentials into a distance. It is 0 while there are no usable potentials. */
  scale: f64;
  /** The greatest number of arcs that leave one node. */
  maxDegree: i32;
  /** Whether every arc has a reverse arc of the same weight. The negative of a potential is then a potential too. */
  isSymmetric: bool;

  @inline get firstArc(): Span<i32> {
    return this.column<i32>(GraphColumn.FirstArc);
  }

  @inline get heads(): Span<i32> {
    return this.column<i32>(GraphColumn.Heads);
  }

  @inline get tails(): Span<i32> {
    return this.column<i32>(GraphColumn.Tails);
  }

  @inline get weights(): Span<f64> {
    return this.column<f64>(GraphColumn.Weights);
  }

  @inline get goals(): Span<u8> {
    return this.column<u8>(GraphColumn.Goals);
  }

  layOut(nodeCount: i32, arcCount: i32): void {
    this.clearLayout<Graph>();
    this.add<i32>(GraphColumn.FirstArc, nodeCount + 1);
    this.add<i32>(GraphColumn.Heads, arcCount + 1);
    this.add<i32>(GraphColumn.Tails, arcCount);
    this.add<f64>(GraphColumn.Weights, arcCount);
    this.add<u8>(GraphColumn.Goals, nodeCount);
    this.add<f32>(GraphColumn.Potentials, 0);
  }

  /** Returns p(node) - p(goal) for four potentials. `quarter`, from 0 to 3, says which four. */
  @inline private differences(node: i32, goal: i32, quarter: i32): v128 {
    const potentials = changetype<usize>(this.column<f32>(GraphColumn.Potentials)) + <usize>quarter * sizeof<v128>();
    const rowBytes = <usize>POTENTIALS * sizeof<f32>();
    const differences = f32x4.sub(
      v128.load(potentials + <usize>node * rowBytes),
      v128.load(potentials + <usize>goal * rowBytes),
    );
    return this.isSymmetric ? f32x4.abs(differences) : differences;
  }

  /** Returns a lower bound on the distance from `node` to `goal`, from the greatest difference of their potentials. */
  @inline estimate(node: i32, goal: i32): f64 {
    if (this.scale == 0) return 0;
    let differences = f32x4.pmax(
      f32x4.pmax(this.differences(node, goal, 0), this.differences(node, goal, 1)),
      f32x4.pmax(this.differences(node, goal, 2), this.differences(node, goal, 3)),
    );
    // Two shuffles bring the maximum of the four lanes into lane 0.
    differences = f32x4.pmax(differences, f32x4.shuffle(differences, differences, 2, 3, 0, 1));
    differences = f32x4.pmax(differences, f32x4.shuffle(differences, differences, 1, 0, 3, 2));
    const difference = <f64>f32x4.extract_lane(differences, 0) - POTENTIAL_ERROR;
    return difference > 0 ? difference * this.scale : 0;
  }
}
