// Applies the options `avoid` and `leaveWall`, by closing and opening cells of a grid while a search runs.

import { Span } from '../../span';
import { Grid } from './grid';

const HEADER_BYTES: usize = (offsetof<Overlay>() + 15) & ~15;

/** Closing this many cells takes about as long as a short search, so skipping fewer is not worthwhile. */
const MIN_SKIPPED: f64 = 64;
/** No grid is as wide or as tall as this. */
const MAX_MARGIN: f64 = 134217728;

/**
 * The temporary changes that one search makes to a grid. They stand only between `apply` and `remove`, and none of the
 * user's code runs in between, so no other search can see them. Meanwhile nothing may label regions, unless the overlay
 * is empty, since the labels would outlast the temporary walls.
 *
 *     | header | the avoided cells | the cells that are forced open | the cells that `apply` has flipped |
 *
 * A long list of avoided cells is slow to apply, so `narrow` can restrict the overlay to a box around the search.
 */
@unmanaged
export class Overlay {
  avoidedCount: i32;
  /** The number of start cells that count as open even if they are walls or avoided. */
  forcedCount: i32;
  /** The size of the unit. It may stand nowhere that it would cover an avoided cell. */
  unitWidth: i32;
  unitHeight: i32;
  /** How many avoided cells can affect a path inside the box. They come first, and only they are applied. */
  nearCount: i32;
  flippedCount: i32;
  /** The edges of the box, which belong to it. They have a meaning only if `isNarrowed`. */
  left: i32;
  top: i32;
  right: i32;
  bottom: i32;
  /** Whether a cell that is forced open is a wall of the grid. Such a cell belongs to no connected region. */
  startsOnWall: bool;

  /** `words` is the greatest length of the three lists together. */
  @inline static bytesFor(words: i32): usize {
    return HEADER_BYTES + Span.bytesFor<i32>(words);
  }

  /** The avoided cells, followed by those that are forced open. */
  @inline get cells(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + HEADER_BYTES);
  }

  @inline private get flipped(): Span<i32> {
    return this.cells.from(this.avoidedCount + this.forcedCount);
  }

  /** Whether the overlay changes nothing. Precondition: it has been applied. */
  @inline get isEmpty(): bool {
    return !this.startsOnWall && this.avoidedCount == 0;
  }

  @inline get isNarrowed(): bool {
    return this.nearCount < this.avoidedCount;
  }

  /** About how many cells are left open because the avoided cells that would close them lie outside the box. */
  @inline get skippedCount(): f64 {
    return <f64>(this.avoidedCount - this.nearCount) * <f64>this.unitWidth * <f64>this.unitHeight;
  }

  /** The caller must then fill in `cells`. */
  init(avoidedCount: i32, forcedCount: i32, unitWidth: i32, unitHeight: i32): void {
    this.avoidedCount = this.nearCount = avoidedCount;
    this.forcedCount = forcedCount;
    this.unitWidth = unitWidth;
    this.unitHeight = unitHeight;
    this.flippedCount = 0;
  }

  /**
   * Restricts the overlay to a box, grown by `margin` on each side. If that would skip too few cells to be worthwhile,
   * the overlay covers the whole grid instead.
   */
  narrow(grid: Grid, left: i32, top: i32, right: i32, bottom: i32, margin: f64): void {
    const cells = this.cells;
    const width = grid.width;
    const grown = <i32>min(margin, MAX_MARGIN);
    this.left = left - grown;
    this.top = top - grown;
    this.right = right + grown;
    this.bottom = bottom + grown;
    // A diagonal step depends on the positions beside it, and a position on every cell that the unit covers there.
    const first = max(this.top - 1, 0) * width;
    const end = min(this.bottom + this.unitHeight + 1, grid.height) * width;
    let near = 0;
    for (let index = 0; index < this.avoidedCount; index++) {
      const cell = cells[index];
      if (cell < first || cell >= end) continue;
      if (cell % width < this.left - 1 || cell % width > this.right + this.unitWidth) continue;
      cells[index] = cells[near];
      cells[near++] = cell;
    }
    this.nearCount = near;
    if (this.skippedCount < MIN_SKIPPED) this.nearCount = this.avoidedCount;
  }

  /** Whether a path stays where every avoided cell takes effect. `points` has an x and a y for each of `count`. */
  covers(points: Span<i32>, count: i32): bool {
    for (let at = 0; at < 2 * count && this.isNarrowed; at += 2) {
      if (points[at] < this.left || points[at] > this.right) return false;
      if (points[at + 1] < this.top || points[at + 1] > this.bottom) return false;
    }
    return true;
  }

  /** Closes each position at which the unit would cover an avoided cell, and opens the cells that are forced open. */
  apply(grid: Grid): void {
    const width = grid.width;
    const forced = this.cells.from(this.avoidedCount);
    this.startsOnWall = false;
    for (let index = 0; index < this.forcedCount; index++) if (grid.open[forced[index]] == 0) this.startsOnWall = true;
    for (let index = 0; index < this.nearCount; index++) {
      const right = this.cells[index] % width;
      const bottom = this.cells[index] / width;
      for (let y = max(bottom - this.unitHeight + 1, 0); y <= bottom; y++) {
        for (let x = max(right - this.unitWidth + 1, 0); x <= right; x++) this.setOpen(grid, x, y, false);
      }
    }
    for (let index = 0; index < this.forcedCount; index++) {
      this.setOpen(grid, forced[index] % width, forced[index] / width, true);
    }
  }

  /** Undoes `apply`. */
  remove(grid: Grid): void {
    while (this.flippedCount > 0) {
      const cell = this.flipped[--this.flippedCount];
      grid.setOpen(cell % grid.width, cell / grid.width, grid.open[cell] == 0);
    }
  }

  private setOpen(grid: Grid, x: i32, y: i32, isOpen: bool): void {
    const cell = y * grid.width + x;
    if ((grid.open[cell] != 0) == isOpen) return;
    grid.setOpen(x, y, isOpen);
    this.flipped[this.flippedCount++] = cell;
  }
}
