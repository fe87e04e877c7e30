// Computes the A* heuristic on a grid: a lower bound on the cost from a cell to the nearest target (see goals.ts).

import { Box, Goals } from './goals';
import { Grid } from '../grid';
import { GRID_LANDMARKS, MAX_LANDMARK_DISTANCE, Landmarks } from '../landmarks';
import { Place, Rule } from '../moves';

/**
 * These two are the highest ratio of a path's length on an empty grid to the straight-line distance, rounded up. The
 * first is for a grid with diagonal moves, and the second for one without.
 */
const OCTILE_DETOUR: f64 = 1.0824;
const TAXICAB_DETOUR: f64 = 1.4142136;

/** Landmarks are used only if there are at most about this many targets, since setting them up visits every target. */
const MAX_TARGETS: i32 = 4096;
const GOALS_AT: usize = (offsetof<Heuristic>() + 15) & ~15;
const POTENTIALS_BYTES: usize = <usize>GRID_LANDMARKS * sizeof<i32>();

/** Measurements show that landmarks slow a search unless they raise the heuristic at its start by this factor. */
const MIN_LANDMARK_GAIN: f64 = 1.08;

/**
 * An admissible heuristic. For each goal it takes the highest of three lower bounds, and then the lowest over the
 * goals:
 *
 * - the distance on an empty grid times `minCost`;
 * - that distance times `baseCost`, minus `maxDiscount`;
 * - the largest amount by which a landmark potential (see landmarks.ts) of the cell exceeds those of the goal's
 *   targets.
 *
 *     | header | goals | for each box of goals, the maximum of each potential over its targets |
 */
@unmanaged
export class Heuristic {
  /**
   * The bounds of `Costs`, in the unit of the search: `minCost` and `baseCost`, and what is subtracted from the bound
   * that each gives. A factor of 0 switches its bound off.
   */
  factors: v128;
  discounts: v128;
  /** How much longer a diagonal step is than a straight one. It is 1 if two straight steps must replace it. */
  diagonalExtra: f64;
  /** How much shorter the path to a target can be than the path to its goal, on an empty grid. */
  radiusAllowance: f64;
  /** The cost that a difference of 1 between potentials stands for, or 0 if landmarks are not used. */
  quantum: f64;
  /** The caller must set this before each use, since the block of the landmarks may have moved. */
  landmarks: Landmarks;
  maxPotentialsAt: usize;

  @inline static bytesFor(goals: i32): usize {
    return GOALS_AT + Goals.bytesFor(goals) + <usize>(2 * min(goals, MAX_TARGETS)) * POTENTIALS_BYTES;
  }

  @inline get goals(): Goals {
    return changetype<Goals>(changetype<usize>(this) + GOALS_AT);
  }

  /**
   * Sets the heuristic up without landmarks. `unit` is `GridSearch.unit`. Precondition: the goals have their radius.
   */
  init(grid: Grid, diagonal: f64, unit: f64): void {
    this.diagonalExtra = diagonal - 1;
    this.radiusAllowance = sqrt(this.goals.squaredRadius) * (grid.rule == Rule.Never ? TAXICAB_DETOUR : OCTILE_DETOUR);
    this.quantum = 0;
    this.readBounds(grid, unit);
  }

  /** Takes the bounds on the costs from the grid. */
  readBounds(grid: Grid, unit: f64): void {
    const baseCost = grid.baseCost / unit;
    const discount = grid.irregularCells > 0 ? grid.maxDiscount : 0;
    this.factors = f64x2(grid.irregularCells > 0 ? grid.minCost : baseCost, discount < Infinity ? baseCost : 0);
    this.discounts = f64x2(0, discount);
  }

  /** Adds the bound from `landmarks`, if that is likely to speed up a search that starts at (x, y). */
  useLandmarks(grid: Grid, unit: f64, x: i32, y: i32): void {
    const goals = this.goals;
    const side = <f64>(2 * goals.radius + 1);
    if (<f64>goals.count * side * side > MAX_TARGETS) return;
    const cell = y * grid.width + x;
    const withoutLandmarks = this.at(cell, Place.of(x, y));
    this.maxPotentialsAt = GOALS_AT + Goals.bytesFor(goals.total);
    this.quantum = this.landmarks.quantum / unit;
    this.readLandmarks(grid);
    if (this.at(cell, Place.of(x, y)) < MIN_LANDMARK_GAIN * withoutLandmarks) this.quantum = 0;
  }

  /** Takes the potentials of the targets from the landmarks, if those are in use. An edit calls for doing so again. */
  readLandmarks(grid: Grid): void {
    if (this.quantum == 0) return;
    for (let index = this.goals.boxCount - 1; index >= 0; index--) this.findMaxPotentials(grid, index);
  }

  /** Returns the address of the maximum potentials of box `index`, for one `group` of four landmarks. */
  @inline private maxPotentialsOf(index: i32, group: i32): usize {
    return (
      changetype<usize>(this) + this.maxPotentialsAt + <usize>index * POTENTIALS_BYTES + <usize>group * sizeof<v128>()
    );
  }

  /**
   * Computes the maximum potentials of box `index`. An inconsistent landmark gets the highest possible value, so that
   * it never adds to the bound. Precondition: the boxes with higher indexes, which include its children, are done.
   */
  private findMaxPotentials(grid: Grid, index: i32): void {
    const box = this.goals.box(index);
    const radius = this.goals.radius;
    for (let group = 0; group < GRID_LANDMARKS / 4; group++) {
      // This spreads the group's four bits of `inconsistent` over the four lanes, and tests each for 0.
      const isConsistent = i32x4.eq(
        v128.and(i32x4.splat(this.landmarks.inconsistent >> (4 * group)), i32x4(1, 2, 4, 8)),
        i32x4.splat(0),
      );
      let highest = v128.bitselect(
        i32x4.splat(~MAX_LANDMARK_DISTANCE),
        i32x4.splat(MAX_LANDMARK_DISTANCE),
        isConsistent,
      );
      if (box.secondChild != 0) {
        highest = i32x4.max_s(
          v128.load(this.maxPotentialsOf(index + 1, group)),
          v128.load(this.maxPotentialsOf(box.secondChild, group)),
        );
      }
      for (let y = box.top - radius; box.secondChild == 0 && y <= box.top + radius; y++) {
        for (let x = box.left - radius; x <= box.left + radius; x++) {
          const cell = y * grid.width + x;
          if (!grid.contains(x, y) || grid.open[cell] == 0 || box.squaredDistance(x, y) > this.goals.squaredRadius) {
            continue;
          }
          highest = i32x4.max_s(highest, this.landmarks.potentials(cell, group));
        }
      }
      v128.store(this.maxPotentialsOf(index, group), highest);
    }
  }

  /** Returns the potentials of a cell minus the maximum potentials of box `index`, for one group of four landmarks. */
  @inline private differences(cell: i32, index: i32, group: i32): v128 {
    return i32x4.sub(this.landmarks.potentials(cell, group), v128.load(this.maxPotentialsOf(index, group)));
  }

  /** Returns the higher of two doubles, in both lanes. `pmax` is one instruction, where the scalar `max` branches. */
  @inline private static higher(pair: v128): v128 {
    return f64x2.pmax(pair, f64x2.shuffle(pair, pair, 1, 0));
  }

  /** Returns a lower bound on the cost from a cell to any target of one box. */
  @inline private boundToBox(cell: i32, place: v128, box: Box, index: i32): f64 {
    // On an empty grid, a path takes a step for each cell of the larger offset, and a diagonal for each of the smaller.
    const offsets = box.offsets(place);
    const diagonals = f64x2.mul(f64x2.shuffle(offsets, offsets, 1, 0), f64x2.splat(this.diagonalExtra));
    const length = f64x2.sub(Heuristic.higher(f64x2.add(offsets, diagonals)), f64x2.splat(this.radiusAllowance));
    let bound = f64x2.pmax(
      f64x2.splat(0),
      Heuristic.higher(f64x2.sub(f64x2.mul(length, this.factors), this.discounts)),
    );
    if (this.quantum != 0) {
      let differences = i32x4.max_s(
        i32x4.max_s(this.differences(cell, index, 0), this.differences(cell, index, 1)),
        i32x4.max_s(this.differences(cell, index, 2), this.differences(cell, index, 3)),
      );
      // Two shuffles leave the maximum of the four lanes in every lane.
      differences = i32x4.max_s(differences, i32x4.shuffle(differences, differences, 2, 3, 0, 1));
      differences = i32x4.max_s(differences, i32x4.shuffle(differences, differences, 1, 0, 3, 2));
      bound = f64x2.pmax(bound, f64x2.mul(f64x2.convert_low_i32x4_s(differences), f64x2.splat(this.quantum)));
    }
    return f64x2.extract_lane(bound, 0);
  }

  /**
   * Returns the lowest bound over the goals of box `index`, or `best` if that is lower. It skips each subtree whose box
   * cannot improve on `best`. Precondition: the box is not a leaf.
   */
  private boundToNearest(cell: i32, place: v128, index: i32, best: f64): f64 {
    const goals = this.goals;
    let near = index + 1;
    let far = goals.box(index).secondChild;
    let toNear = this.boundToBox(cell, place, goals.box(near), near);
    let toFar = this.boundToBox(cell, place, goals.box(far), far);
    if (toFar < toNear) {
      const swapped = toNear;
      toNear = toFar;
      toFar = swapped;
      near = far;
      far = index + 1;
    }
    if (toNear < best) best = goals.box(near).secondChild == 0 ? toNear : this.boundToNearest(cell, place, near, best);
    if (toFar < best) best = goals.box(far).secondChild == 0 ? toFar : this.boundToNearest(cell, place, far, best);
    return best;
  }

  /** Returns the heuristic of `cell`, which is at this `Place`. */
  @inline at(cell: i32, place: v128): f64 {
    const box = this.goals.box(0);
    return box.secondChild == 0 ? this.boundToBox(cell, place, box, 0) : this.boundToNearest(cell, place, 0, Infinity);
  }
}
