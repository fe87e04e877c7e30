// Finds out how close a search can get to its goals, without running it. It scans the cells around the goals for one in
// the start's region. A region can contain pockets, which are groups of cells that new or temporary walls have cut off
// from the start, so it also tests each candidate with a flood fill of limited size.
//
// The work is limited by an "effort", which is counted in expansions of the search, so that scans take time in
// proportion to the search that they may save.

import { Span } from '../../../span';
import { Window } from '../../../window';
import { Goals } from './goals';
import { Grid } from '../grid';
import { NO_CELL } from '../regions';

/** A scan may visit BASE_STEPS cells, plus STEPS_PER_EFFORT for each unit of effort. */
const BASE_STEPS: f64 = 2048;
const STEPS_PER_EFFORT: f64 = 16;
/**
 * Its flood fills may visit BASE_FLOOD cells, plus FLOOD_PER_EFFORT for each unit of effort. They are wasted if the
 * goal is reachable, so these limits keep them to a few percent of the time of a search.
 */
const BASE_FLOOD: f64 = 16;
const FLOOD_PER_EFFORT: f64 = 0.5;
/** The queue of a flood fill needs extra room for the neighbours of its last cell. */
export const SPARE_QUEUE: i32 = 16;

/**
 * While scanning, each candidate gets a flood fill of `floodLimit` divided by this. Small pockets are thus skipped at
 * once, and only the few large ones make the scan start again.
 */
const SMALL_FLOOD_DIVISOR: i32 = 32;

/** The state of one scan. It is stored in the window, followed by the list of the regions that the start touches. */
@unmanaged
export class GoalScan {
  /** The squared distance from a goal to `cell`. While there is no candidate, it is the distance to beat. */
  private closest: f64;
  /** The best candidate so far, or NO_CELL if none is closer than the start and within the maximum distance. */
  private cell: i32;
  /** How many more cells the scan may visit. It gives up when this is negative. */
  private stepsLeft: i32;
  private start: i32;
  private regionCount: i32;
  /** Lists the cells of the pockets found so far. Their number is `flooded`, and may grow to `floodLimit`. */
  private queue: Span<i32>;
  private flooded: i32;
  private floodLimit: i32;
  private labelsPockets: bool;

  @inline private get regions(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + ((offsetof<GoalScan>() + 3) & ~3));
  }

  /** Returns how many cells a scan with this effort may visit. */
  @inline static stepsFor(goals: Goals, effort: f64): i32 {
    return <i32>min(BASE_STEPS + 2 * <f64>goals.count + STEPS_PER_EFFORT * effort, <f64>i32.MAX_VALUE);
  }

  /** Returns how many cells its flood fills may visit. */
  @inline static floodLimitFor(grid: Grid, effort: f64): i32 {
    return <i32>min(BASE_FLOOD + FLOOD_PER_EFFORT * effort, <f64>grid.cells);
  }

  /**
   * Sets up a scan for a search from `start`. With `startsOnWall`, the start is a wall that is open for this search
   * only. It then has no region of its own, and the regions of its neighbours count instead.
   */
  static from(grid: Grid, start: i32, startsOnWall: bool, stepsLeft: i32): GoalScan {
    const scan = changetype<GoalScan>(Window.as<u8>());
    scan.start = start;
    scan.stepsLeft = stepsLeft;
    scan.regionCount = 0;
    if (!startsOnWall) scan.regions[scan.regionCount++] = grid.regions.of(start);
    for (let moves = startsOnWall ? grid.legalMoves(start) : 0; moves != 0; moves &= moves - 1) {
      scan.regions[scan.regionCount++] = grid.regions.of(start + grid.offset(ctz(moves)));
    }
    return scan;
  }

  /** Whether `cell` is an open cell other than the start, in one of the start's regions and in no known pocket. */
  @inline private mayBeReachable(grid: Grid, cell: i32): bool {
    if (cell == this.start || grid.open[cell] == 0 || grid.regions.isMarked(cell)) return false;
    const region = grid.regions.of(cell);
    let index = this.regionCount;
    while (index > 0 && this.regions[index - 1] != region) index--;
    return index > 0;
  }

  /**
   * Returns whether `cell` is in a pocket of at most `limit` cells. If so, they are marked or given their own region.
   */
  private markPocket(grid: Grid, cell: i32, limit: i32): bool {
    limit = min(limit, this.floodLimit - this.flooded);
    const pocket = this.queue.from(this.flooded);
    const count = limit > 0 ? grid.regions.markConnected(grid, cell, this.start, pocket, limit) : 0;
    if (count > 0 && this.labelsPockets && !grid.regions.needsLabels) grid.regions.relabel(pocket, count);
    this.flooded += count;
    return count > 0;
  }

  /**
   * Scans growing squares around each goal for the closest cell that may be reachable, and stores the result in `cell`
   * and `closest`. Returns false if it ran out of steps.
   */
  private findCandidate(goals: Goals, grid: Grid, maxSquaredDistance: f64, closeEnough: f64): bool {
    const width = grid.width;
    this.closest = goals.squaredDistance(this.start % width, this.start / width, maxSquaredDistance + 1, 0);
    this.cell = NO_CELL;
    for (let goal = 0; goal < goals.count && this.closest > closeEnough; goal++) {
      const x = goals.cells[goal] % width;
      const y = goals.cells[goal] / width;
      for (let ring = 0; <f64>ring * <f64>ring < this.closest && this.closest > closeEnough; ring++) {
        this.scanRing(grid, x, y, ring);
        if (this.stepsLeft < 0) return false;
      }
    }
    return true;
  }

  /** Scans the outline of the square that reaches `ring` cells from (x, y) in each direction. */
  private scanRing(grid: Grid, x: i32, y: i32, ring: i32): void {
    const last = min(x + ring, grid.width - 1);
    for (let row = max(y - ring, 0); row <= min(y + ring, grid.height - 1); row++, this.stepsLeft--) {
      const isWholeRow = abs(row - y) == ring;
      const first = isWholeRow ? max(x - ring, 0) : x - ring;
      for (let column = first; column <= last; column += isWholeRow ? 1 : 2 * ring, this.stepsLeft--) {
        const distance = <f64>(column - x) * <f64>(column - x) + <f64>(row - y) * <f64>(row - y);
        if (column < 0 || distance >= this.closest || !this.mayBeReachable(grid, row * grid.width + column)) continue;
        const limit = this.floodLimit / SMALL_FLOOD_DIVISOR;
        if (this.markPocket(grid, row * grid.width + column, limit)) continue;
        this.stepsLeft -= limit;
        this.closest = distance;
        this.cell = row * grid.width + column;
      }
    }
  }

  /**
   * Returns a lower bound on the squared distance between a goal and the closest cell that the start can reach. It
   * returns Infinity if that is above `maxSquaredDistance`, and NaN if the steps ran out. It stops early at any cell
   * within the squared distance `closeEnough`.
   *
   * The flood fills may find pockets of `floodLimit` cells in all. With `labelsPockets`, each pocket becomes a region
   * of its own, which is valid only if there are no temporary walls.
   */
  lowerBound(
    goals: Goals,
    grid: Grid,
    maxSquaredDistance: f64,
    closeEnough: f64,
    queue: Span<i32>,
    floodLimit: i32,
    labelsPockets: bool,
  ): f64 {
    this.queue = queue;
    this.flooded = 0;
    this.floodLimit = floodLimit;
    this.labelsPockets = labelsPockets;
    let isFinished = this.findCandidate(goals, grid, maxSquaredDistance, closeEnough);
    while (isFinished && this.cell != NO_CELL && this.markPocket(grid, this.cell, floodLimit)) {
      isFinished = this.findCandidate(goals, grid, maxSquaredDistance, closeEnough);
    }
    grid.regions.unmark(queue, this.flooded);
    if (!isFinished) return NaN;
    return this.closest > maxSquaredDistance ? Infinity : this.closest;
  }
}
