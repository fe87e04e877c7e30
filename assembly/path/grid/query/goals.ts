// Stores the goals of a search in a bounding-box tree, so that a query about them visits only a few.

import { Span } from '../../../span';

const HEADER_BYTES: usize = 48;

/**
 * A node of the tree: the bounding box of some goals, edges included. A leaf is a single cell. Any other box has two
 * children, of which the first follows it directly in memory.
 */
@unmanaged
export class Box {
  left: i32;
  top: i32;
  right: i32;
  bottom: i32;
  /** The index of the second child, or 0 for a leaf. */
  secondChild: i32;

  /** Returns the horizontal distance from column `x` to the box, which is 0 inside it. */
  @inline dx(x: i32): i32 {
    return max(max(this.left - x, x - this.right), 0);
  }

  /** Returns the vertical distance from row `y` to the box, which is 0 inside it. */
  @inline dy(y: i32): i32 {
    return max(max(this.top - y, y - this.bottom), 0);
  }

  /** Returns `dx` and `dy` of a `Place`, as two doubles. */
  @inline offsets(place: v128): v128 {
    const topLeft = v128.load64_zero(changetype<usize>(this), offsetof<Box>('left'));
    const bottomRight = v128.load64_zero(changetype<usize>(this), offsetof<Box>('right'));
    return f64x2.convert_low_i32x4_s(i32x4.sub(i32x4.max_s(place, topLeft), i32x4.min_s(place, bottomRight)));
  }

  @inline squaredDistance(x: i32, y: i32): f64 {
    const dx = <f64>this.dx(x);
    const dy = <f64>this.dy(y);
    return dx * dx + dy * dy;
  }
}

/**
 * The goals of a search. A target is a cell within a given straight-line radius of a goal, and the search ends at the
 * first target that it expands. With a radius of 0, the targets are the goals themselves.
 *
 *     | header | boxes, depth first | the cell of each goal |
 */
@unmanaged
export class Goals {
  /** The square of the radius, which is a whole number. */
  squaredRadius: f64;
  /** The radius, rounded down. */
  radius: i32;
  /**
   * The number of goals, and how many of them are in use. Those come first in `cells`, and only they are in the tree.
   */
  total: i32;
  count: i32;
  boxCount: i32;
  cellsAt: usize;
  /** These four describe the box around all targets. */
  firstColumn: i32;
  columns: u32;
  firstRow: i32;
  rows: u32;

  @inline static bytesFor(count: i32): usize {
    return (HEADER_BYTES + Span.bytesFor<i32>(count) + <usize>(2 * count + 1) * offsetof<Box>() + 15) & ~15;
  }

  @inline get cells(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + this.cellsAt);
  }

  @inline box(index: i32): Box {
    return changetype<Box>(changetype<usize>(this) + HEADER_BYTES + <usize>index * offsetof<Box>());
  }

  /** The caller must then fill in `cells`, and call `use` and `setRadius`. */
  init(total: i32): void {
    this.total = total;
    this.cellsAt = HEADER_BYTES + <usize>(2 * total + 1) * offsetof<Box>();
  }

  /** Builds the tree of the first `count` goals, which reorders them. */
  use(count: i32, width: i32): void {
    this.count = count;
    this.boxCount = 0;
    this.build(0, count, width);
  }

  /** Precondition: the tree has been built. */
  setRadius(squaredRadius: f64): void {
    const box = this.box(0);
    this.squaredRadius = squaredRadius;
    this.radius = <i32>sqrt(squaredRadius);
    this.firstColumn = box.left - this.radius;
    this.columns = box.right + this.radius + 1 - this.firstColumn;
    this.firstRow = box.top - this.radius;
    this.rows = box.bottom + this.radius + 1 - this.firstRow;
  }

  /**
   * Returns the "span" between two cells, which is the difference of their rows or of their columns, whichever is
   * larger. If their numbers alone show that it is above `bound`, it saves the division and returns `bound` + 1.
   */
  @inline private static span(one: i32, other: i32, width: i32, bound: i64): i64 {
    if (<i64>abs(one - other) >= (bound + 1) * <i64>width) return bound + 1;
    const rows = one / width - other / width;
    return <i64>max(abs(rows), abs(one - other - rows * width));
  }

  /** Returns the least span between a cell and a goal. Precondition: there is a goal. */
  spanToNearest(cell: i32, width: i32): i32 {
    let least = <i64>i32.MAX_VALUE;
    for (let goal = 0; goal < this.total; goal++) least = min(least, Goals.span(this.cells[goal], cell, width, least));
    return <i32>least;
  }

  /** Moves the goals within a span of `margin` from a cell to the front, and returns their number. */
  moveNearToFront(cell: i32, width: i32, margin: i64): i32 {
    const cells = this.cells;
    let near = 0;
    for (let goal = 0; goal < this.total; goal++) {
      const candidate = cells[goal];
      if (Goals.span(candidate, cell, width, margin) > margin) continue;
      cells[goal] = cells[near];
      cells[near++] = candidate;
    }
    return near;
  }

  /**
   * Builds the subtree of the goals from `first` up to but not including `end`. Each level halves the longer side of
   * the box, so the depth of the recursion is logarithmic in the size of the grid.
   */
  private build(first: i32, end: i32, width: i32): void {
    const cells = this.cells;
    const box = this.box(this.boxCount++);
    box.left = box.top = i32.MAX_VALUE >> 2;
    box.right = box.bottom = -1;
    box.secondChild = 0;
    for (let goal = first; goal < end; goal++) {
      box.left = min(box.left, cells[goal] % width);
      box.right = max(box.right, cells[goal] % width);
      box.top = min(box.top, cells[goal] / width);
      box.bottom = max(box.bottom, cells[goal] / width);
    }
    if (box.left >= box.right && box.top >= box.bottom) return;
    const isWide = box.right - box.left > box.bottom - box.top;
    let middle = first;
    for (let goal = first; goal < end; goal++) {
      const cell = cells[goal];
      if (isWide ? 2 * (cell % width) > box.left + box.right : 2 * (cell / width) > box.top + box.bottom) continue;
      cells[goal] = cells[middle];
      cells[middle++] = cell;
    }
    this.build(first, middle, width);
    box.secondChild = this.boxCount;
    this.build(middle, end, width);
  }

  /** Returns the squared distance from (x, y) to the closest goal in box `index`, or `bound` if that is less. */
  squaredDistance(x: i32, y: i32, bound: f64, index: i32): f64 {
    const box = this.box(index);
    const distance = box.squaredDistance(x, y);
    if (distance >= bound || box.secondChild == 0) return min(distance, bound);
    const isSecondNearer = this.box(box.secondChild).squaredDistance(x, y) < this.box(index + 1).squaredDistance(x, y);
    bound = this.squaredDistance(x, y, bound, isSecondNearer ? box.secondChild : index + 1);
    return this.squaredDistance(x, y, bound, isSecondNearer ? index + 1 : box.secondChild);
  }

  @inline mayBeInRow(y: i32): bool {
    return <u32>(y - this.firstRow) < this.rows;
  }

  @inline mayBeInColumn(x: i32): bool {
    return <u32>(x - this.firstColumn) < this.columns;
  }

  @inline isTarget(x: i32, y: i32): bool {
    if (!this.mayBeInRow(y) || !this.mayBeInColumn(x)) return false;
    return this.squaredDistance(x, y, this.squaredRadius + 1, 0) <= this.squaredRadius;
  }

  /**
   * Returns how many straight steps of (stepX, stepY) lead from (x, y) to the first target of box `index`, ignoring
   * walls. The result is at least 1. It is `fewest` if no target lies fewer steps away than that.
   */
  stepsToTarget(x: i32, y: i32, stepX: i32, stepY: i32, fewest: i32, index: i32): i32 {
    const box = this.box(index);
    const aside = <f64>(stepX == 0 ? box.dx(x) : box.dy(y));
    if (aside * aside > this.squaredRadius) return fewest;
    const halfChord = <i32>sqrt(this.squaredRadius - aside * aside);
    const first = (box.left - x) * stepX + (box.top - y) * stepY;
    const last = (box.right - x) * stepX + (box.bottom - y) * stepY;
    const steps = max(min(first, last) - halfChord, 1);
    if (max(first, last) + halfChord < 1 || steps >= fewest) return fewest;
    if (box.secondChild == 0) return steps;
    const isForward = stepX + stepY > 0;
    fewest = this.stepsToTarget(x, y, stepX, stepY, fewest, isForward ? index + 1 : box.secondChild);
    return this.stepsToTarget(x, y, stepX, stepY, fewest, isForward ? box.secondChild : index + 1);
  }
}
