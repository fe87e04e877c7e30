// Defines the eight directions, and the tables of which moves a search must try from a cell.
//
// Directions are numbered clockwise from east, so the odd ones are diagonal. A set of directions is a byte with a bit
// for each. Loops visit a set with `ctz`, and drop its lowest member with `set &= set - 1`.
//
//     5 6 7
//     4 · 0
//     3 2 1
//
// On cells of equal cost, many paths differ only in the order of their steps. A search follows just one of them, the
// canonical path, which makes its sweeping moves as early as the walls allow. The sweeping moves are the diagonal ones
// or, under `Rule.Never`, the vertical ones.

import { Span } from '../../span';

/** The direction of arrival at the start of a search, which no step has led to. */
export const NO_DIRECTION: i32 = 8;
export const STRAIGHT_DIRECTIONS: i32 = 0b01010101;

/** When a diagonal step is allowed. */
export const enum Rule {
  /** Both cells beside the step must be open. */
  NoCornerCutting,
  Never,
  /** At least one of the cells beside the step must be open. */
  OneCorner,
  Always,
}

/** The x and the y of the step in each direction. */
const VECTORS: usize = memory.data<i32>([1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1]);
const VECTOR_BYTES: usize = 2 * sizeof<i32>();
/** The lengths of a straight and a diagonal step. */
const LENGTHS: usize = memory.data<f64>([1, 1.4142135623730951]);
const DIRECTION_BITS: i32 = 4;
/** A table has a byte for each of the nine directions of arrival and each of the 256 sets of open neighbours. */
const TABLE_BYTES: i32 = (NO_DIRECTION + 1) << 8;
const TABLES: usize = memory.data(4 * TABLE_BYTES);

export class Direction {
  @inline static x(direction: i32): i32 {
    return load<i32>(<usize>direction * VECTOR_BYTES, VECTORS);
  }

  @inline static y(direction: i32): i32 {
    return load<i32>(<usize>direction * VECTOR_BYTES + sizeof<i32>(), VECTORS);
  }

  @inline static length(direction: i32): f64 {
    return load<f64>(<usize>(direction & 1) * sizeof<f64>(), LENGTHS);
  }

  @inline static opposite(direction: i32): i32 {
    return direction ^ 4;
  }

  /** Returns the set that holds only the direction `turns` × 45° clockwise from `direction`. */
  @inline static turned(direction: i32, turns: i32): i32 {
    return 1 << ((direction + turns) & 7);
  }

  /**
   * Returns the angle at which canonical paths branch off to either side of a sweeping move, in units of 45°: 1 for a
   * diagonal move, and 2 for a vertical move under `Rule.Never`. It returns 0 for a move that is not a sweeping one.
   */
  @inline static branching(rule: Rule, direction: i32): i32 {
    return direction & (rule == Rule.Never ? 2 : 1);
  }

  /**
   * Returns the set of the five directions within 90° of `direction`, or all eight for NO_DIRECTION. A cheapest path
   * never turns more sharply, since it could have reached that cell more cheaply from the cell before.
   */
  @inline static onward(direction: i32): i32 {
    // The byte 0b11000111 is the set for east. Shifting two copies of it rotates it by `direction`.
    return direction == NO_DIRECTION ? 0xff : ((0b11000111_11000111 << direction) >> 8) & 0xff;
  }

  /** Returns the set of directions in which a canonical path continues when no wall is near. */
  @inline static natural(rule: Rule, direction: i32): i32 {
    const turns = Direction.branching(rule, direction);
    return (1 << direction) | Direction.turned(direction, turns) | Direction.turned(direction, -turns);
  }
}

/** A "place" is the x and the y of a cell as the first two lanes of a vector, so that one instruction serves both. */
export class Place {
  @inline static of(x: i32, y: i32): v128 {
    return i32x4.replace_lane(i32x4.splat(x), 1, y);
  }

  @inline static after(place: v128, direction: i32): v128 {
    return i32x4.add(place, v128.load64_zero(<usize>direction * VECTOR_BYTES, VECTORS));
  }
}

/** Packs a cell and a direction, which may be NO_DIRECTION, into one integer. */
export class Step {
  @inline static of(cell: i32, direction: i32): i32 {
    return (cell << DIRECTION_BITS) | direction;
  }

  @inline static cell(step: i32): i32 {
    return step >>> DIRECTION_BITS;
  }

  @inline static direction(step: i32): i32 {
    return step & ((1 << DIRECTION_BITS) - 1);
  }
}

/** Returns the set of moves that the rule allows, given the set of directions in which the neighbour is `open`. */
function legalMoves(rule: Rule, open: i32): i32 {
  let moves = open & STRAIGHT_DIRECTIONS;
  if (rule == Rule.Never) return moves;
  const cornersNeeded = rule == Rule.NoCornerCutting ? 2 : rule == Rule.OneCorner ? 1 : 0;
  for (let diagonal = 1; diagonal < 8; diagonal += 2) {
    const corners = popcnt(open & (Direction.turned(diagonal, 1) | Direction.turned(diagonal, -1)));
    if (corners >= cornersNeeded) moves |= open & (1 << diagonal);
  }
  return moves;
}

/**
 * Returns the moves to one `side` (1 for clockwise, or -1) that a path must try here because a wall kept it from making
 * them earlier. Harabor and Grastien call their destinations forced neighbours.
 */
function forcedMoves(rule: Rule, direction: i32, open: i32, side: i32): i32 {
  const isSweep = Direction.branching(rule, direction) != 0;
  const ahead = Direction.turned(direction, side);
  const beside = Direction.turned(direction, 2 * side);
  const isWallBehind = (open & Direction.turned(direction, 3 * side)) == 0;
  if (rule == Rule.Never || rule == Rule.NoCornerCutting) return !isSweep && isWallBehind ? beside | ahead : 0;
  if (isSweep) return isWallBehind ? beside : 0;
  return (open & beside) == 0 ? ahead : 0;
}

/** The lookup table of moves for one rule, indexed by the direction of arrival and the set of open neighbours. */
@unmanaged
export class Moves {
  @inline static of(rule: Rule): Moves {
    return changetype<Moves>(TABLES + <usize>(rule * TABLE_BYTES));
  }

  /** Fills the table of a rule on first use. Its last byte is nonzero once it has been filled. */
  static prepare(rule: Rule): void {
    const table = changetype<Span<u8>>(Moves.of(rule));
    if (table[TABLE_BYTES - 1] != 0) return;
    for (let open = 0; open < 256; open++) {
      const legal = legalMoves(rule, open);
      for (let direction = 0; direction < 8; direction++) {
        const forced = forcedMoves(rule, direction, open, 1) | forcedMoves(rule, direction, open, -1);
        table[(direction << 8) | open] = <u8>(legal & (Direction.natural(rule, direction) | forced));
      }
      table[(NO_DIRECTION << 8) | open] = <u8>legal;
    }
  }

  /** Returns the moves by which a canonical path continues after `direction`, or all legal moves for NO_DIRECTION. */
  @inline after(direction: i32, open: i32): i32 {
    return changetype<Span<u8>>(this)[(direction << 8) | open];
  }
}
