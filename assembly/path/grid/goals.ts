import { Span } from '../../span';
import { Grid } from './grid';

const HEADER_BYTES: usize = 32;

/**
 * The goals of a search, sorted by row. Its targets are the cells within a straight-line distance of one.
 *
 *     | header | x and y of each goal |
 */
@unmanaged
export class Goals {
  /** The square of that distance: a whole number. */
  squaredRadius: f64;
  /** The distance, rounded down. */
  reach: i32;
  count: i32;
  /** The box around the goals. */
  left: i32;
  top: i32;
  right: i32;
  bottom: i32;

  @inline static bytesFor(count: i32): usize {
    return HEADER_BYTES + Span.bytesFor<i32>(2 * count);
  }

  @inline private get coordinates(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + HEADER_BYTES);
  }

  @inline x(goal: i32): i32 {
    return this.coordinates[2 * goal];
  }

  @inline y(goal: i32): i32 {
    return this.coordinates[2 * goal + 1];
  }

  init(): void {
    this.count = this.reach = 0;
    this.squaredRadius = 0;
    this.left = this.top = i32.MAX_VALUE >> 1;
    this.right = this.bottom = -1;
  }

  /** Precondition: no earlier goal is in a later row. */
  add(x: i32, y: i32): void {
    this.coordinates[2 * this.count] = x;
    this.coordinates[2 * this.count + 1] = y;
    this.count++;
    this.left = min(this.left, x);
    this.top = min(this.top, y);
    this.right = max(this.right, x);
    this.bottom = y;
  }

  setRadius(squaredRadius: f64): void {
    this.squaredRadius = squaredRadius;
    this.reach = <i32>sqrt(squaredRadius);
  }

  @inline squaredDistanceTo(goal: i32, x: i32, y: i32): f64 {
    const across = <f64>(x - this.x(goal));
    const down = <f64>(y - this.y(goal));
    return across * across + down * down;
  }

  /** The squared distance to the closest of the goals that are within `rows` rows. */
  squaredDistance(x: i32, y: i32, rows: i32): f64 {
    let goal = 0;
    for (let high = this.count; goal < high;) {
      const middle = (goal + high) >> 1;
      if (y - this.y(middle) > rows) goal = middle + 1;
      else high = middle;
    }
    let closest = Infinity;
    for (; goal < this.count && this.y(goal) - y <= rows; goal++) {
      closest = min(closest, this.squaredDistanceTo(goal, x, y));
    }
    return closest;
  }

  @inline mayBeInRow(y: i32): bool {
    return y + this.reach >= this.top && y - this.reach <= this.bottom;
  }

  @inline mayBeInColumn(x: i32): bool {
    return x + this.reach >= this.left && x - this.reach <= this.right;
  }

  @inline isTarget(x: i32, y: i32): bool {
    return this.mayBeInRow(y) && this.mayBeInColumn(x) && this.squaredDistance(x, y, this.reach) <= this.squaredRadius;
  }

  /** How many straight steps of (stepX, stepY), at least 1, lead from (x, y) to a target. i32.MAX_VALUE if none do. */
  stepsToTarget(x: i32, y: i32, stepX: i32, stepY: i32): i32 {
    let fewest = i32.MAX_VALUE;
    for (let goal = 0; goal < this.count; goal++) {
      const along = (this.x(goal) - x) * stepX + (this.y(goal) - y) * stepY;
      const aside = <f64>((this.x(goal) - x) * stepY + (this.y(goal) - y) * stepX);
      if (aside * aside > this.squaredRadius) continue;
      const halfChord = <i32>sqrt(this.squaredRadius - aside * aside);
      if (along + halfChord >= 1) fewest = min(fewest, max(along - halfChord, 1));
    }
    return fewest;
  }

  /**
   * The squared distance from a goal to the closest cell in the region of `start`, or Infinity if that is above `most`.
   * It looks in growing squares, and settles for the first distance that is at most `enough`. After `budget` steps
   * it gives up, with NaN.
   */
  closestIn(grid: Grid, start: i32, most: f64, enough: f64, budget: i32): f64 {
    const region = grid.regions.of(start);
    let closest = min(most + 1, this.squaredDistance(start % grid.width, start / grid.width, i32.MAX_VALUE));
    for (let goal = 0; goal < this.count; goal++) {
      const x = this.x(goal);
      const y = this.y(goal);
      for (let ring = 0; <f64>ring * <f64>ring < closest && closest > enough; ring++) {
        for (let row = max(y - ring, 0); row <= min(y + ring, grid.height - 1); row++, budget--) {
          const isEdge = abs(row - y) == ring;
          const last = min(x + ring, grid.width - 1);
          for (
            let column = isEdge ? max(x - ring, 0) : x - ring;
            column <= last;
            column += isEdge ? 1 : 2 * ring, budget--
          ) {
            const cell = row * grid.width + column;
            if (column < 0 || grid.open[cell] == 0 || grid.regions.of(cell) != region) continue;
            closest = min(closest, this.squaredDistanceTo(goal, column, row));
          }
        }
        if (budget < 0) return NaN;
      }
    }
    return closest > most ? Infinity : closest;
  }
}
