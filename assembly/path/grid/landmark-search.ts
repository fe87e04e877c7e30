// Computes the distances of a landmark, and repairs them after edits.

import { DEBUG } from '../../features';
import { checkRing } from '../../heap/check';
import { Span } from '../../span';
import { Search, Status } from '../../search';
import { Around } from './around';
import { OPEN } from './cells';
import { Grid } from './grid';
import { LANDMARK_ROW_BYTES, Landmarks, MAX_LANDMARK_DISTANCE, Stored } from './landmarks';
import { NO_DIRECTION, STRAIGHT_DIRECTIONS, Step } from './moves';

/** The landmarks of a grid, with the methods that search. It adds no field. */
@unmanaged
export class LandmarkSearch extends Landmarks {
  /** Sets a search up for `seed` or `seedRepair`. Precondition: its heap is empty. */
  start(search: Search, grid: Grid): void {
    search.ring.init(max(floor(min(grid.bucketWidth, this.maxCellCost) * this.straightRate), 1));
    this.repairCursor = 0;
  }

  /**
   * Places a landmark at `cell`. The caller must then run `propagate` and `storeDraft`. `draft` is scratch space for a
   * distance per cell. The search runs there, since it misses the cache far less often than among the long rows.
   */
  seed(search: Search, grid: Grid, draft: Span<i32>, cell: i32): void {
    draft.fill(MAX_LANDMARK_DISTANCE, grid.cells);
    draft[cell] = 0;
    search.ring.pushToHeap(0, Step.of(cell, NO_DIRECTION));
  }

  storeDraft(grid: Grid, draft: Span<i32>, landmark: i32): void {
    for (let cell = 0; cell < grid.cells; cell++) this.setDistance(cell, landmark, draft[cell]);
  }

  /**
   * Pushes the cells at which a landmark is inconsistent, resuming at `repairCursor`. Each cell that it checks counts
   * as an expansion, and it pauses once the search has made `limit`. When it is done, the caller must run `propagate`.
   */
  seedRepair(search: Search, grid: Grid, landmark: i32, limit: i32): Status {
    const scanned = this.overflowed & (1 << landmark) ? grid.cells : 0;
    for (; this.repairCursor < scanned + this.editCount; this.repairCursor++) {
      if (search.expanded >= limit) return Status.Paused;
      if (!search.ring.hasRoom(5)) return Status.NeedsHeap;
      if (this.repairCursor < scanned) {
        this.pushIfInconsistent(search, grid, landmark, this.repairCursor);
        continue;
      }
      const edit = this.edit(this.repairCursor - scanned);
      if ((edit.landmarks & (1 << landmark)) == 0) continue;
      this.pushIfInconsistent(search, grid, landmark, edit.cell);
      for (let around = (<i32>grid.neighbours[edit.cell]) & STRAIGHT_DIRECTIONS; around != 0; around &= around - 1) {
        this.pushIfInconsistent(search, grid, landmark, edit.cell + grid.offset(ctz(around)));
      }
    }
    return Status.Done;
  }

  private pushIfInconsistent(search: Search, grid: Grid, landmark: i32, cell: i32): void {
    search.expanded++;
    if (!this.isInconsistentAt(grid, landmark, cell)) return;
    search.ring.pushToHeap(<f64>this.distance(cell, landmark), Step.of(cell, NO_DIRECTION));
  }

  /**
   * Runs Dijkstra's algorithm from the cells that have been pushed, lowering the distances of `landmark` wherever it
   * can: in `draft`, or else in the rows. It pauses once the search has expanded `limit` cells. When it is done, the
   * landmark is consistent.
   */
  propagate(search: Search, grid: Grid, landmark: i32, draft: Span<i32> | null, limit: i32): Status {
    const first = draft ? changetype<usize>(draft) : this.rowOf(0) + <usize>(3 * landmark);
    const stride = draft ? sizeof<i32>() : <usize>LANDMARK_ROW_BYTES;
    const ring = search.ring;
    if (DEBUG) checkRing(ring);
    const room = ring.roomFor(8);
    while (!ring.isEmpty) {
      if (search.expanded >= limit) return Status.Paused;
      if (!ring.hasRoom(room)) return Status.NeedsHeap;
      const entry = ring.pop();
      const cell = Step.cell(entry.slot);
      const known = first + <usize>cell * stride;
      const distance = Stored.load(known);
      // A cell may have become a wall while a repair was paused.
      if (entry.key != reinterpret<i64>(<f64>distance) || grid.open[cell] == 0) continue;
      search.expanded++;
      const onward = grid.onwardMoves(cell, Step.direction(entry.slot));
      let moves = this.improvingMoves(grid, landmark, cell, distance, onward, known, stride);
      for (; moves != 0; moves &= moves - 1) {
        const direction = ctz(moves);
        const next = cell + grid.offset(direction);
        const newDistance = distance + this.stepQuanta(grid, landmark, cell, next, direction);
        Stored.store(first + <usize>next * stride, newDistance);
        ring.push(<f64>newDistance, Step.of(next, direction));
      }
    }
    this.noteConsistent(landmark);
    return Status.Done;
  }

  /**
   * Returns those of `moves` that lower the distance of a neighbour. It tests them all without branching. `known` is
   * the address of the cell's own distance, and `stride` the number of bytes to that of the next cell.
   */
  @inline private improvingMoves(
    grid: Grid,
    landmark: i32,
    cell: i32,
    distance: i32,
    moves: i32,
    known: usize,
    stride: usize,
  ): i32 {
    const up = Around.up(grid.width, moves);
    const down = Around.down(grid.width, moves);
    let east = this.afterSteps(distance, f64x2.splat(grid.entryCost(cell)));
    let south = east;
    let west = east;
    let north = east;
    if (landmark & 1 && grid.open[cell] != OPEN) {
      const entered = changetype<usize>(grid.costs.from(cell));
      east = this.afterSteps(distance, Around.pair(entered, sizeof<f64>(), up, down, 0));
      south = this.afterSteps(distance, Around.pair(entered, sizeof<f64>(), up, down, 2));
      west = this.afterSteps(distance, Around.pair(entered, sizeof<f64>(), up, down, 4));
      north = this.afterSteps(distance, Around.pair(entered, sizeof<f64>(), up, down, 6));
    }
    const improving = Around.directions(
      LandmarkSearch.areLower(east, Around.pair(known, stride, up, down, 0)),
      LandmarkSearch.areLower(south, Around.pair(known, stride, up, down, 2)),
      LandmarkSearch.areLower(west, Around.pair(known, stride, up, down, 4)),
      LandmarkSearch.areLower(north, Around.pair(known, stride, up, down, 6)),
    );
    return moves & improving;
  }

  /** Returns a distance after a straight and after a diagonal step that pay these two costs, as 64-bit integers. */
  @inline private afterSteps(distance: i32, costs: v128): v128 {
    const rates = v128.load(changetype<usize>(this), offsetof<Landmarks>('straightRate'));
    return i64x2.add(i64x2.splat(<i64>distance), this.quanta(costs, rates));
  }

  /** Compares two distances with two stored ones, which are the low 24 bits of each half of `stored`. */
  @inline private static areLower(distances: v128, stored: v128): v128 {
    return i64x2.lt_s(distances, v128.and(stored, i64x2.splat(<i64>MAX_LANDMARK_DISTANCE)));
  }
}
