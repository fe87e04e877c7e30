// Stores the distances between every cell and a few landmark cells. By the triangle inequality, they give
// lower bounds on the cost between any two cells (the ALT method of Goldberg and Harrelson).

import { Grid } from './grid';
import { STRAIGHT_DIRECTIONS } from './moves';

/** The number of landmarks. Each cell stores its distance to each even landmark, and from each odd one. */
export const GRID_LANDMARKS: i32 = 16;
/** The size of the distances of one cell, which take three bytes each. */
export const LANDMARK_ROW_BYTES: i32 = 48;
/** The largest 24-bit number. It is the distance of a cell that is unreachable, or too far away to represent. */
export const MAX_LANDMARK_DISTANCE: i32 = 16777215;
/** The cost of a cell is capped at this many times the base cost, or a few costly cells would use up the 24 bits. */
const MAX_COST_RATIO: f64 = 256;
const TWO_TO_THE_52: f64 = 4503599627370496.0;
/** The capacity of the list of edits that await repair. */
const MAX_EDITS: i32 = 4096;
const ROWS_AT: usize = (offsetof<Landmarks>() + <usize>MAX_EDITS * offsetof<Edit>() + 15) & ~15;

/** An edit that awaits repair. */
@unmanaged
export class Edit {
  cell: i32;
  /** A bit for each landmark that the edit has made inconsistent, and that has not been repaired since. */
  landmarks: i32;
}

/** Reads and writes one stored distance, which takes three bytes. */
export class Stored {
  @inline static load(address: usize): i32 {
    return load<i32>(address) & MAX_LANDMARK_DISTANCE;
  }

  @inline static store(address: usize, distance: i32): void {
    store<u16>(address, distance);
    store<u8>(address, distance >> 16, 2);
  }
}

/**
 * The landmark distances of a grid. They are whole numbers of quanta, so that checking them involves no rounding error.
 *
 *     | header | the edited cells that await repair | a row of distances for each cell |
 *
 * Invariant: over any step, the distance of a consistent landmark grows by at most the step's cost in quanta, rounded
 * down. A higher cost or a new wall keeps that true. A lower cost may make a landmark inconsistent, and searches then
 * ignore it until `LandmarkSearch.propagate` has lowered the distances beyond the edited cell.
 */
@unmanaged
export class Landmarks {
  /** The cost that a stored distance of 1 stands for. */
  quantum: f64;
  /** A cell that costs more than this counts as costing this. */
  maxCellCost: f64;
  /**
   * These two turn the cost of a cell into the quanta of a straight and a diagonal step. They must stay adjacent, since
   * `stepQuanta` indexes them to avoid a branch.
   */
  straightRate: f64;
  diagonalRate: f64;
  /** A bit for each landmark, which is set while its distances violate the invariant. */
  inconsistent: i32;
  /** A bit for each landmark whose repair must check every cell, since the list of edits has overflowed and been emptied. */
  overflowed: i32;
  /** The length of the list of edits. */
  editCount: i32;
  /** How many cells and edits `LandmarkSearch.seedRepair` has checked, so that it can resume. */
  repairCursor: i32;

  static bytesFor(cells: i32): f64 {
    // `Around` reads one row past the last, and a vector load may run 16 bytes past that.
    return <f64>ROWS_AT + (<f64>cells + 1) * LANDMARK_ROW_BYTES + 16;
  }

  @inline protected edit(index: i32): Edit {
    return changetype<Edit>(changetype<usize>(this) + offsetof<Landmarks>() + <usize>index * offsetof<Edit>());
  }

  @inline rowOf(cell: i32): usize {
    return changetype<usize>(this) + ROWS_AT + <usize>cell * <usize>LANDMARK_ROW_BYTES;
  }

  @inline distance(cell: i32, landmark: i32): i32 {
    return Stored.load(this.rowOf(cell) + <usize>(3 * landmark));
  }

  @inline protected setDistance(cell: i32, landmark: i32, distance: i32): void {
    Stored.store(this.rowOf(cell) + <usize>(3 * landmark), distance);
  }

  /** Returns the distances of a cell for one `group` of four landmarks, widened from 24 to 32 bits each. */
  @inline distances(cell: i32, group: i32): v128 {
    const bytes = v128.load(this.rowOf(cell) + <usize>(12 * group));
    return i32x4.shr_u(i8x16.shuffle(bytes, bytes, 0, 0, 1, 2, 3, 3, 4, 5, 6, 6, 7, 8, 9, 9, 10, 11), 8);
  }

  /**
   * Returns the potentials of a cell for one group of four landmarks. A potential falls by at most the cost of a step
   * along any path. It is the distance to a landmark, or the negated distance from one. The negation is a bitwise
   * complement, whose offset of -1 cancels when two potentials are subtracted.
   */
  @inline potentials(cell: i32, group: i32): v128 {
    return v128.xor(this.distances(cell, group), i32x4(0, -1, 0, -1));
  }

  /** Marks every cell as unreachable, and chooses the quantum so that distances up to the cost `longest` fit. */
  init(grid: Grid, longest: f64): void {
    this.setScale(min(max(longest / MAX_LANDMARK_DISTANCE, 1e-290), 1e290), MAX_COST_RATIO * grid.baseCost);
    memory.fill(this.rowOf(0), 0xff, <usize>grid.cells * <usize>LANDMARK_ROW_BYTES);
  }

  setScale(quantum: f64, maxCellCost: f64): void {
    this.quantum = quantum;
    this.maxCellCost = maxCellCost;
    // The lengths 1 and √2 are slightly understated, so that rounding here or in a search cannot make a bound too high.
    this.straightRate = 0.99999999 / quantum;
    this.diagonalRate = 1.41421355 / quantum;
    this.inconsistent = this.overflowed = this.editCount = 0;
  }

  /**
   * Returns how much the distance of `landmark` may grow from `cell` to its neighbour: the step's cost in quanta,
   * rounded down. For an odd landmark the step enters the neighbour, and for an even one it enters `cell`.
   */
  @inline protected stepQuanta(grid: Grid, landmark: i32, cell: i32, neighbour: i32, direction: i32): i32 {
    const rate = v128.load64_splat(
      changetype<usize>(this) + <usize>(direction & 1) * sizeof<f64>(),
      offsetof<Landmarks>('straightRate'),
    );
    return i32x4.extract_lane(this.quanta(f64x2.splat(grid.entryCost(landmark & 1 ? neighbour : cell)), rate), 0);
  }

  /** Turns two costs of cells into the quanta of two steps at these rates, as 64-bit integers. */
  @inline protected quanta(costs: v128, rates: v128): v128 {
    const capped = f64x2.pmin(costs, f64x2.splat(this.maxCellCost));
    const quanta = f64x2.floor(f64x2.pmin(f64x2.mul(capped, rates), f64x2.splat(MAX_LANDMARK_DISTANCE)));
    // Adding 2^52 leaves the whole number in the low bits of the double, which is faster than a conversion.
    return v128.xor(f64x2.add(quanta, f64x2.splat(TWO_TO_THE_52)), f64x2.splat(TWO_TO_THE_52));
  }

  /** Whether some step from `cell` violates the invariant, because the neighbour's distance is too high. */
  isInconsistentAt(grid: Grid, landmark: i32, cell: i32): bool {
    const distance = this.distance(cell, landmark);
    for (let moves = grid.open[cell] != 0 ? grid.legalMoves(cell) : 0; moves != 0; moves &= moves - 1) {
      const next = cell + grid.offset(ctz(moves));
      if (distance + this.stepQuanta(grid, landmark, cell, next, ctz(moves)) < this.distance(next, landmark)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Lowers the distances of a cell that has just been opened or made cheaper, and records which landmarks now need a
   * repair. If the cell was a wall, it checks the four cells beside it too, which may have new diagonal steps.
   */
  noteCheaper(grid: Grid, cell: i32, wasWall: bool): void {
    const neighbours = wasWall ? (<i32>grid.neighbours[cell]) & STRAIGHT_DIRECTIONS : 0;
    let inconsistent = 0;
    for (let landmark = 0; landmark < GRID_LANDMARKS; landmark++) {
      let distance = this.distance(cell, landmark);
      for (let moves = grid.legalMoves(cell); moves != 0; moves &= moves - 1) {
        const other = cell + grid.offset(ctz(moves));
        distance = min(
          distance,
          this.distance(other, landmark) + this.stepQuanta(grid, landmark, other, cell, ctz(moves)),
        );
      }
      this.setDistance(cell, landmark, distance);
      let isInconsistent = this.isInconsistentAt(grid, landmark, cell);
      for (let around = neighbours; around != 0 && !isInconsistent; around &= around - 1) {
        isInconsistent = this.isInconsistentAt(grid, landmark, cell + grid.offset(ctz(around)));
      }
      inconsistent |= (<i32>isInconsistent) << landmark;
    }
    if (inconsistent == 0) return;
    if (this.editCount == MAX_EDITS) {
      this.overflowed = this.inconsistent;
      this.editCount = this.repairCursor = 0;
    }
    this.inconsistent |= inconsistent;
    // A repair in progress will reach this edit at the end of the list.
    const edit = this.edit(this.editCount++);
    edit.cell = cell;
    edit.landmarks = inconsistent;
  }

  /** Records that a landmark is consistent, and drops the edits that no other is waiting for. */
  protected noteConsistent(landmark: i32): void {
    const others = ~(1 << landmark);
    this.inconsistent &= others;
    this.overflowed &= others;
    let kept = 0;
    for (let index = 0; index < this.editCount; index++) {
      const edit = this.edit(index);
      this.edit(kept).cell = edit.cell;
      this.edit(kept).landmarks = edit.landmarks & others;
      if (this.edit(kept).landmarks != 0) kept++;
    }
    this.editCount = kept;
  }

  /**
   * Chooses the cell for the next landmark in the region of the cell `member`. It maximizes the distance to the nearest
   * landmark times the distance to the farthest. The second factor favours the edge of the region: a landmark gives
   * good bounds for routes that lead towards or away from it, and few do so for one in the middle.
   */
  nextLandmark(grid: Grid, member: i32): i32 {
    let chosen = member;
    let highest: f64 = 0;
    for (let cell = 0; cell < grid.cells; cell++) {
      if (grid.open[cell] == 0) continue;
      const toFarthest = <f64>this.distanceToFarthest(cell);
      const score = <f64>this.distanceToNearest(cell) * toFarthest;
      if (score <= highest || grid.regions.of(cell) != grid.regions.of(member)) continue;
      highest = score;
      chosen = cell;
    }
    return chosen;
  }

  /** Returns the distance in quanta to the farthest landmark that is reachable. */
  @inline private distanceToFarthest(cell: i32): i32 {
    let farthest = i32x4.splat(0);
    for (let group = 0; group < GRID_LANDMARKS / 4; group++) {
      const distances = this.distances(cell, group);
      farthest = i32x4.max_s(farthest, v128.andnot(distances, i32x4.eq(distances, i32x4.splat(MAX_LANDMARK_DISTANCE))));
    }
    farthest = i32x4.max_s(farthest, i32x4.shuffle(farthest, farthest, 2, 3, 0, 1));
    return max(i32x4.extract_lane(farthest, 0), i32x4.extract_lane(farthest, 1));
  }

  /** Returns the distance in quanta to the nearest landmark. */
  @inline distanceToNearest(cell: i32): i32 {
    let nearest = i32x4.min_s(
      i32x4.min_s(this.distances(cell, 0), this.distances(cell, 1)),
      i32x4.min_s(this.distances(cell, 2), this.distances(cell, 3)),
    );
    nearest = i32x4.min_s(nearest, i32x4.shuffle(nearest, nearest, 2, 3, 0, 1));
    return min(i32x4.extract_lane(nearest, 0), i32x4.extract_lane(nearest, 1));
  }
}
