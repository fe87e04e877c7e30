// Stores which cells of a grid are open, and tells which steps lead from each. A kernel grid is one object whose class
// is built up in three layers: `Cells` here, `Costs` in costs.ts, and `Grid` in grid.ts.

import { Span } from '../../span';
import { Direction, Moves, NO_DIRECTION, Rule, STRAIGHT_DIRECTIONS } from './moves';

/** The bit of `Cells.open` that is set for every cell that is not a wall. */
export const OPEN: i32 = 1;
/**
 * The bit of `Cells.open` that is set for a mixed cell: an open cell with an open neighbour whose cost differs from its
 * own. The pruning to canonical paths (see moves.ts) assumes equal costs, so it does not apply to a mixed cell.
 */
export const MIXED: i32 = 2;

/** The size of a grid, its open cells and their neighbours. Cell (x, y) has the number y * width + x. */
@unmanaged
export class Cells {
  width: i32;
  height: i32;
  rule: Rule;
  /** The offset in bytes of `open` from this object. Every field whose name ends in `At` is such an offset. */
  openAt: usize;
  neighboursAt: usize;
  /** These two hold the eight results of `offset`. */
  private firstOffsets: v128;
  private lastOffsets: v128;

  @inline get cells(): i32 {
    return this.width * this.height;
  }

  @inline get moves(): Moves {
    return Moves.of(this.rule);
  }

  /** A byte per cell: 0 for a wall, and otherwise OPEN or OPEN | MIXED. */
  @inline get open(): Span<u8> {
    return changetype<Span<u8>>(changetype<usize>(this) + this.openAt);
  }

  /** A byte per cell: the set of directions in which its neighbour is open. */
  @inline get neighbours(): Span<u8> {
    return changetype<Span<u8>>(changetype<usize>(this) + this.neighboursAt);
  }

  /**
   * The directions to follow when finding connected regions. Diagonals count only under `Rule.Always`: under the other
   * rules, wherever a diagonal step is legal, two straight steps lead to the same cell.
   */
  @inline get connectingDirections(): i32 {
    return this.rule == Rule.Always ? 0xff : STRAIGHT_DIRECTIONS;
  }

  /** Returns the set of directions in which a step from `cell` is allowed. The reverse step is always allowed too. */
  @inline legalMoves(cell: i32): i32 {
    return this.moves.after(NO_DIRECTION, this.neighbours[cell]);
  }

  /** Returns the moves by which a canonical path continues from a cell that it entered in the direction `arrival`. */
  @inline canonicalMoves(cell: i32, arrival: i32): i32 {
    return this.moves.after(arrival, this.neighbours[cell]);
  }

  /** Returns the legal moves that do not turn back, from a cell that was entered in the direction `arrival`. */
  @inline onwardMoves(cell: i32, arrival: i32): i32 {
    return this.legalMoves(cell) & Direction.onward(arrival);
  }

  /** Returns the moves that a search must try: the canonical ones or, from a mixed cell, the onward ones. */
  @inline movesOnFrom(cell: i32, arrival: i32): i32 {
    return this.open[cell] == OPEN ? this.canonicalMoves(cell, arrival) : this.onwardMoves(cell, arrival);
  }

  /** Returns what a step in `direction` adds to the number of a cell. */
  @inline offset(direction: i32): i32 {
    return load<i32>(changetype<usize>(this) + <usize>direction * sizeof<i32>(), offsetof<Cells>('firstOffsets'));
  }

  protected setSize(width: i32, height: i32): void {
    this.width = width;
    this.height = height;
    this.firstOffsets = i32x4(1, width + 1, width, width - 1);
    this.lastOffsets = i32x4.neg(this.firstOffsets);
  }

  @inline contains(x: i32, y: i32): bool {
    return <u32>x < <u32>this.width && <u32>y < <u32>this.height;
  }
}
