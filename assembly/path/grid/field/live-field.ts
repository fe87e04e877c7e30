// Brings a flow field up to date after edits, in time for the cells whose paths they touch (after Ramalingam and Reps).

import { Span } from '../../../span';
import { Search, Status } from '../../../search';
import { Grid } from '../grid';
import { NO_CELL } from '../regions';
import { CellSet } from './cell-set';
import { Field } from './field';

/**
 * A reverse field that remembers its goals. An update first forgets each cell whose path has become impossible or
 * dearer. It then spreads from the rim of those, from any goals among them, and from around the edited cells.
 *
 *     | the field | what each cell starts at | the changes |
 */
@unmanaged
export class LiveField extends Field {
  /** How many of `changes` the update has to spread from, and how many of those it has pushed. */
  seedCount: i32;
  pushedCount: i32;

  static bytesFor(cells: i32): usize {
    return Field.bytesFor(cells) + Span.bytesFor<f64>(cells) + CellSet.bytesFor(cells);
  }

  /** The cost that each goal starts at. It is Infinity for any other cell. */
  @inline get goalCosts(): Span<f64> {
    return changetype<Span<f64>>(changetype<usize>(this) + Field.bytesFor(this.cells));
  }

  /** The cells whose cost or parent the last update may have changed. */
  @inline get changes(): CellSet {
    return changetype<CellSet>(changetype<usize>(this.goalCosts) + Span.bytesFor<f64>(this.cells));
  }

  /** Makes a field that has no goals yet. */
  initWithoutGoals(cells: i32): void {
    this.init(cells, true, 1);
    this.goalCosts.fill(Infinity, cells);
    this.changes.init(cells);
  }

  /** Begins an update that computes every cell anew. */
  forgetAll(): void {
    this.changes.clear();
    for (let cell = 0; cell < this.cells; cell++) this.forget(cell);
    this.endForgetting();
  }

  /** Begins an update for the edits of `count` cells, which may repeat. */
  forgetAround(grid: Grid, edited: Span<i32>, count: i32): void {
    const changes = this.changes;
    changes.clear();
    // An edit changes the steps into its cell, and may allow or forbid diagonal steps between its neighbours.
    for (let index = 0; index < count; index++) {
      const cell = edited[index];
      this.forgetIfTooCheap(grid, cell);
      for (let around = <i32>grid.neighbours[cell]; around != 0; around &= around - 1) {
        this.forgetIfTooCheap(grid, cell + grid.offset(ctz(around)));
      }
    }
    for (let index = 0; index < changes.size; index++) this.forgetChildren(grid, changes.list[index]);
    for (let index = 0, forgotten = changes.size; index < forgotten; index++) this.addAround(grid, changes.list[index]);
    for (let index = 0; index < count; index++) this.addAround(grid, edited[index]);
    this.endForgetting();
  }

  /** Continues an update for up to `count` expansions. Returns Done, Paused or NeedsHeap. */
  update(search: Search, grid: Grid, count: i32): Status {
    for (; this.pushedCount < this.seedCount; this.pushedCount++) {
      if (!search.ring.hasRoom(1)) return Status.NeedsHeap;
      const cell = this.changes.list[this.pushedCount];
      this.trySource(search, grid, cell, this.goalCosts[cell]);
      if (this.costs[cell] < Infinity) this.spreadFrom(search, cell);
    }
    return this.spread(search, grid, this.changes, count);
  }

  @inline private endForgetting(): void {
    this.seedCount = this.changes.size;
    this.pushedCount = 0;
  }

  private forget(cell: i32): void {
    this.costs[cell] = Infinity;
    this.parents[cell] = NO_CELL;
    this.changes.add(cell);
  }

  /** Forgets a cell that has become a wall, or whose step to its parent has become impossible or dearer. */
  private forgetIfTooCheap(grid: Grid, cell: i32): void {
    const parent = this.parents[cell];
    const isTooCheap = parent != NO_CELL && this.costs[cell] < this.costs[parent] + grid.stepCost(cell, parent);
    if (isTooCheap || grid.open[cell] == 0) this.forget(cell);
  }

  private forgetChildren(grid: Grid, cell: i32): void {
    for (let around = <i32>grid.neighbours[cell]; around != 0; around &= around - 1) {
      const neighbour = cell + grid.offset(ctz(around));
      if (this.parents[neighbour] == cell) this.forget(neighbour);
    }
  }

  /** Adds a cell to the changes, with those of its neighbours that have a path. */
  private addAround(grid: Grid, cell: i32): void {
    this.changes.add(cell);
    for (let around = <i32>grid.neighbours[cell]; around != 0; around &= around - 1) {
      const neighbour = cell + grid.offset(ctz(around));
      if (this.costs[neighbour] < Infinity) this.changes.add(neighbour);
    }
  }
}
