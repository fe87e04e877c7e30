// Reads what an array holds for the eight neighbours of a cell, two at a time, so that all can be tested without a
// branch.

/** The sets of directions that lead into the row above, and into the row below. */
const UPWARDS: i32 = 0b11100000;
const DOWNWARDS: i32 = 0b00001110;

/**
 * The arrays have an element for each cell, and one to spare at each end. `up` and `down` are what a step into the rows
 * above and below takes from or adds to the number of a cell. They are 0 for a row that is not needed and may not
 * exist.
 */
export class Around {
  @inline static up(width: i32, moves: i32): usize {
    return select<usize>(<usize>width, 0, moves & UPWARDS);
  }

  @inline static down(width: i32, moves: i32): usize {
    return select<usize>(<usize>width, 0, moves & DOWNWARDS);
  }

  /**
   * Returns eight bytes each of the neighbours in a straight direction and in the diagonal one after it. `centre` is
   * the address of those bytes for the cell itself, and `size` is that of an element.
   */
  @inline static pair(centre: usize, size: usize, up: usize, down: usize, direction: i32): v128 {
    const above = centre - up * size;
    const below = centre + down * size;
    if (direction == 0) return Around.load(centre + size, below + size);
    if (direction == 2) return Around.load(below, below - size);
    if (direction == 4) return Around.load(centre - size, above - size);
    return Around.load(above, above + size);
  }

  /** Returns what a path costs after a straight and after a diagonal step, into cells of these two costs. */
  @inline static afterSteps(cost: f64, entered: v128, diagonal: f64): v128 {
    return f64x2.add(f64x2.splat(cost), f64x2.mul(entered, f64x2(1, diagonal)));
  }

  /** Turns the results of comparing the four pairs into a set of directions. */
  @inline static directions(east: v128, south: v128, west: v128, north: v128): i32 {
    return i64x2.bitmask(east) | (i64x2.bitmask(south) << 2) | (i64x2.bitmask(west) << 4) | (i64x2.bitmask(north) << 6);
  }

  @inline private static load(first: usize, second: usize): v128 {
    return v128.load64_lane(second, v128.load64_zero(first), 1);
  }
}
