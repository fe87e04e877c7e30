// Tracks the connected regions of a grid, so that a search for a goal in another region can fail at once.

import { Span } from '../../span';
import { Cells } from './cells';

const HEADER_BYTES: usize = 16;

/**
 * A flood fill sets this bit in the label of each cell that it reaches. All marks are cleared before the kernel
 * returns.
 */
const MARK: i32 = 1 << 31;

/** Stands for the absence of a cell. */
export const NO_CELL: i32 = -1;

/**
 * Returns the number of labels. A grid has at most about half as many regions as cells. The other labels are for edits,
 * so that relabelling the whole grid is rare.
 */
function labelsFor(cells: i32): i32 {
  return cells / 2 + cells / 8 + 16;
}

/**
 * A label for each cell, and a union-find forest over the labels. A region is the cells whose labels share a root.
 *
 * Cells of different regions are never connected. Cells of one region may not be, since a new wall does not split a
 * region. It is split later, when a search finds that one part is enclosed.
 *
 *     | header | a label per cell | a parent per label |
 */
@unmanaged
export class Regions {
  cells: i32;
  /** The next unused label, or 0 if `labelAll` must run before the regions are used. */
  nextLabel: i32;
  /**
   * The first label that was made after the latest wall. Regions with this label or a higher one are truly connected.
   */
  firstExact: i32;

  @inline static bytesFor(cells: i32): usize {
    return HEADER_BYTES + Span.bytesFor<i32>(cells + labelsFor(cells));
  }

  @inline private get labels(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + HEADER_BYTES);
  }

  @inline private get parents(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + HEADER_BYTES + <usize>this.cells * sizeof<i32>());
  }

  @inline init(cells: i32): void {
    this.cells = cells;
    this.nextLabel = 0;
  }

  /**
   * Whether `labelAll` is due. That is so while one label is still left, which only `join` may take. A search that
   * splits regions therefore never invalidates the labels that it is using.
   */
  @inline get needsLabels(): bool {
    return this.nextLabel == 0 || this.nextLabel + 1 == labelsFor(this.cells);
  }

  /** Returns the region of a cell. Precondition: the cell is open and not marked, and `nextLabel` is not 0. */
  of(cell: i32): i32 {
    assert(
      this.nextLabel != 0 && <u32>cell < <u32>this.cells,
      'the labels are up to date, and the cell is on the grid',
    );
    assert(!this.isMarked(cell), 'the cell is not marked');
    const parents = this.parents;
    let label = this.labels[cell];
    while (parents[label] != label) {
      parents[label] = parents[parents[label]];
      label = parents[label];
    }
    return label;
  }

  /** Returns an unused label, or 0 if the labels have run out. */
  private newLabel(): i32 {
    const label = this.nextLabel;
    this.parents[label] = label;
    this.nextLabel = label == 0 || label + 1 == labelsFor(this.cells) ? 0 : label + 1;
    return label;
  }

  /** Whether all the cells of this cell's region are known to be connected. */
  @inline isExact(cell: i32): bool {
    return this.of(cell) >= this.firstExact;
  }

  /** Labels every cell from scratch, in O(cells). `queue` is scratch space for a number per cell. */
  labelAll(grid: Cells, queue: Span<i32>): void {
    this.nextLabel = this.firstExact = 1;
    this.labels.zero(this.cells);
    for (let cell = 0; cell < this.cells; cell++) {
      if (grid.open[cell] != 0 && this.labels[cell] == 0) this.splitOff(grid, cell, queue, this.cells);
    }
  }

  /**
   * Gives the cells connected to `start` a region of their own, if a label is left. If there are more than `limit` of
   * them, it changes nothing and returns false.
   */
  splitOff(grid: Cells, start: i32, queue: Span<i32>, limit: i32): bool {
    const count = this.markConnected(grid, start, NO_CELL, queue, limit);
    if (count > 0) this.relabel(queue, count);
    return count > 0;
  }

  @inline isMarked(cell: i32): bool {
    return (this.labels[cell] & MARK) != 0;
  }

  /** Marks a cell, or takes its mark away. */
  @inline setMarked(cell: i32, isMarked: bool): void {
    this.labels[cell] = (this.labels[cell] & ~MARK) | (isMarked ? MARK : 0);
  }

  /**
   * Marks the cells that are connected to `start`, lists them in `queue`, and returns their number. If the cell `stop`
   * is among them, or there are more than `limit`, it leaves none marked and returns 0. `stop` may be NO_CELL. The
   * queue needs room for `limit` + 8 cells.
   */
  markConnected(grid: Cells, start: i32, stop: i32, queue: Span<i32>, limit: i32): i32 {
    this.setMarked(start, true);
    queue[0] = start;
    let tail = 1;
    // Each breadth-first wave is a call of its own, so that the engine can switch to optimized code during a large
    // fill.
    for (let head = 0; head < tail;) {
      const wave = tail;
      tail = this.markNextWave(grid, queue, head, tail, limit);
      head = wave;
      if (tail <= limit && (stop == NO_CELL || !this.isMarked(stop))) continue;
      this.unmark(queue, tail);
      return 0;
    }
    return tail;
  }

  /** Marks and queues the unmarked neighbours of the cells from `head` up to `tail`, and returns the new tail. */
  private markNextWave(grid: Cells, queue: Span<i32>, head: i32, tail: i32, limit: i32): i32 {
    const labels = this.labels;
    const connectingDirections = grid.connectingDirections;
    for (const end = tail; head < end && tail <= limit; head++) {
      const cell = queue[head];
      for (
        let directions = (<i32>grid.neighbours[cell]) & connectingDirections;
        directions != 0;
        directions &= directions - 1
      ) {
        const neighbour = cell + grid.offset(ctz(directions));
        const label = labels[neighbour];
        if (label & MARK) continue;
        labels[neighbour] = label | MARK;
        queue[tail++] = neighbour;
      }
    }
    return tail;
  }

  unmark(cells: Span<i32>, count: i32): void {
    for (let index = 0; index < count; index++) this.setMarked(cells[index], false);
  }

  /** Unmarks the cells that `markConnected` has listed, and gives them a region of their own if a label is left. */
  relabel(cells: Span<i32>, count: i32): void {
    if (this.needsLabels) return this.unmark(cells, count);
    const label = this.newLabel();
    for (let index = 0; index < count; index++) this.labels[cells[index]] = label;
  }

  /** Writes the number of cells of each region to `sizes`, indexed by region. Precondition: `nextLabel` is not 0. */
  countCells(grid: Cells, sizes: Span<i32>): void {
    sizes.zero(this.nextLabel);
    for (let cell = 0; cell < this.cells; cell++) {
      if (grid.open[cell] != 0) sizes[this.of(cell)] = sizes[this.of(cell)] + 1;
    }
  }

  /** Records that a wall has been added, after which no existing region is known to be connected. */
  @inline noteWall(): void {
    this.firstExact = this.nextLabel;
  }

  /** Merges the regions around a cell that has just been opened, and labels that cell. */
  join(grid: Cells, cell: i32): void {
    if (this.nextLabel == 0) return;
    let label = 0;
    for (
      let directions = (<i32>grid.neighbours[cell]) & grid.connectingDirections;
      directions != 0;
      directions &= directions - 1
    ) {
      const region = this.of(cell + grid.offset(ctz(directions)));
      // The older label becomes the root, since the merged region is known to be connected only if each part was.
      if (label != 0) this.parents[max(region, label)] = min(region, label);
      label = label == 0 ? region : min(region, label);
    }
    this.labels[cell] = label != 0 ? label : this.newLabel();
  }
}
