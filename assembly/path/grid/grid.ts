// Lays a grid out in memory, and keeps what is derived from its cells up to date when they are edited.

import { Span } from '../../span';
import { Bits } from '../bits';
import { MIXED, OPEN } from './cells';
import { Costs } from './costs';
import { Direction, Moves, Rule } from './moves';
import { Regions } from './regions';

const HEADER_BYTES: usize = (offsetof<Grid>() + 15) & ~15;
/** The number of straight directions. They have the even numbers 0, 2, 4 and 6. */
const RAY_DIRECTIONS: i32 = 4;

/**
 * The cells and costs of a grid, with the bitmaps that jump point search scans, and the connected regions.
 *
 *     | header | open | neighbours | stops and walls × 4 directions | regions | costs, if `hasCosts` |
 *
 * Each straight direction has two bitmaps with a bit per cell, in the order in which a ray in that direction meets the
 * cells. One marks the walls. The other marks the stops, at which a ray must end: walls, mixed cells (see cells.ts),
 * and cells where a canonical path may turn (see moves.ts). An extra wall bit separates each row or column from the
 * next.
 */
@unmanaged
export class Grid extends Costs {
  /** The number of stops that are not walls, summed over the four directions. */
  jumpPoints: i32;
  mixedCells: i32;
  bitmapsAt: usize;
  bitmapBytes: usize;
  regionsAt: usize;

  static bytesFor(width: i32, height: i32, hasCosts: bool): f64 {
    const cells = width * height;
    const fixed =
      HEADER_BYTES + 2 * Span.bytesFor<u8>(cells) + 2 * <usize>RAY_DIRECTIONS * Grid.bitmapBytesFor(width, height);
    // `Around` reads one cost past the last cell.
    return <f64>(fixed + Regions.bytesFor(cells)) + (hasCosts ? <f64>Span.bytesFor<f64>(cells + 1) : 0);
  }

  @inline static bitmapBytesFor(width: i32, height: i32): usize {
    return Bits.bytesFor(width * height + max(width, height) + 1);
  }

  @inline get regions(): Regions {
    return changetype<Regions>(changetype<usize>(this) + this.regionsAt);
  }

  @inline stops(direction: i32): Bits {
    return changetype<Bits>(changetype<usize>(this) + this.bitmapsAt + <usize>direction * this.bitmapBytes);
  }

  /** Straight directions are even, so the wall bitmap of each uses the odd index after its stop bitmap. */
  @inline walls(direction: i32): Bits {
    return this.stops(direction + 1);
  }

  /**
   * Returns the index of (x, y) in the bitmaps of a straight direction. It is linear in x and y, so a caller can
   * advance it by a fixed amount per step.
   */
  @inline bitIndex(direction: i32, x: i32, y: i32): i32 {
    const isVertical = (direction & 2) != 0;
    const index = select(x * (this.height + 1) + y, y * (this.width + 1) + x, isVertical) + 1;
    // West and north (4 and 6) have the order of east and south reversed. `select` avoids branches on this hot path.
    return select(this.cells + select(this.width, this.height, isVertical) - index, index, (direction & 4) != 0);
  }

  /**
   * Whether walls stop a ray about every eight cells, or over a third of the open cells are mixed. Measurements show
   * that A* is then at least as fast as jump point search.
   */
  @inline get isCluttered(): bool {
    return (
      this.jumpPoints - RAY_DIRECTIONS * this.mixedCells > (this.cells * RAY_DIRECTIONS) / 8 ||
      3 * this.mixedCells > this.openCells
    );
  }

  /** Writes the header. The caller must then fill `open` with 0 and 1, add any costs, and call `derive`. */
  init(width: i32, height: i32, rule: Rule): void {
    Moves.prepare(rule);
    memory.fill(changetype<usize>(this), 0, HEADER_BYTES);
    this.baseCost = this.minCost = 1;
    this.setSize(width, height);
    this.rule = rule;
    this.openAt = HEADER_BYTES;
    this.neighboursAt = HEADER_BYTES + Span.bytesFor<u8>(this.cells);
    this.bitmapsAt = this.neighboursAt + Span.bytesFor<u8>(this.cells);
    this.bitmapBytes = Grid.bitmapBytesFor(width, height);
    this.regionsAt = this.bitmapsAt + 2 * <usize>RAY_DIRECTIONS * this.bitmapBytes;
    this.costsAt = this.regionsAt + Regions.bytesFor(this.cells);
  }

  /** Computes the neighbours, bitmaps and cost bounds from `open` and the costs. It does not label the regions. */
  derive(): void {
    memory.fill(changetype<usize>(this.stops(0)), 0, 2 * <usize>RAY_DIRECTIONS * this.bitmapBytes);
    // This sets the wall bits that separate the rows or columns.
    for (let direction = 0; direction < 8; direction += 2) {
      const lineLength = (direction & 2 ? this.height : this.width) + 1;
      for (let index = 0; index <= this.cells + (direction & 2 ? this.width : this.height); index += lineLength) {
        this.stops(direction).put(index, true);
        this.walls(direction).put(index, true);
      }
    }
    for (let y = 0; y < this.height; y++) this.deriveRow(y);
    this.regions.init(this.cells);
    if (this.hasCosts) this.refreshCostBounds();
  }

  /** Each row is a call of its own, so that the engine can switch to optimized code partway through a large grid. */
  private deriveRow(y: i32): void {
    const open = this.open;
    const width = this.width;
    for (let x = 0, cell = y * width; x < width; x++, cell++) {
      const isInner = x > 0 && y > 0 && x < width - 1 && y < this.height - 1;
      let around = 0xff;
      if (
        !isInner ||
        !(this.areThreeInRowOpen(cell - width) && this.areThreeInRowOpen(cell) && this.areThreeInRowOpen(cell + width))
      ) {
        around = 0;
        for (let direction = 0; direction < 8; direction++) {
          if (!isInner && !this.contains(x + Direction.x(direction), y + Direction.y(direction))) continue;
          around |= ((<i32>open[cell + this.offset(direction)]) & OPEN) << direction;
        }
      }
      this.neighbours[cell] = <u8>around;
      this.openCells += <i32>open[cell];
      if (this.hasCosts) this.updateMixed(cell);
      if (around != 0xff || open[cell] != OPEN) this.updateBitmaps(x, y);
    }
  }

  /** Whether `cell` and the cells to its left and right are all open. */
  @inline private areThreeInRowOpen(cell: i32): bool {
    return (this.open[cell - 1] & this.open[cell] & this.open[cell + 1]) != 0;
  }

  /** Recomputes the MIXED bit of a cell, and updates `mixedCells`. Precondition: `hasCosts` is true. */
  private updateMixed(cell: i32): void {
    if (this.open[cell] == 0) return;
    const cost = this.costs[cell];
    let others = <i32>this.neighbours[cell];
    // This drops neighbours of equal cost from the set until it meets one that differs.
    while (others != 0 && this.costs[cell + this.offset(ctz(others))] == cost) others &= others - 1;
    // Shifting `open` right by one gives the old MIXED bit as 0 or 1.
    this.mixedCells += <i32>(others != 0) - ((<i32>this.open[cell]) >> 1);
    this.open[cell] = <u8>(others != 0 ? OPEN | MIXED : OPEN);
  }

  /** Whether the walls around a cell let a canonical path that arrives in a straight direction turn there. */
  @inline mayTurnAt(cell: i32, direction: i32): bool {
    const around = <i32>this.neighbours[cell];
    return around != 0xff && (this.moves.after(direction, around) & ~(1 << direction)) != 0;
  }

  /** Recomputes the bits of a cell in all the bitmaps, and updates `jumpPoints`. */
  private updateBitmaps(x: i32, y: i32): void {
    const cell = y * this.width + x;
    const isWall = this.open[cell] == 0;
    const isMixed = <i32>this.open[cell] > OPEN;
    for (let direction = 0; direction < 8; direction += 2) {
      const index = this.bitIndex(direction, x, y);
      const isStop = isMixed || this.mayTurnAt(cell, direction);
      this.jumpPoints += <i32>(!isWall && isStop);
      this.jumpPoints -= <i32>this.stops(direction).has(index) - <i32>this.walls(direction).has(index);
      this.stops(direction).put(index, isWall || isStop);
      this.walls(direction).put(index, isWall);
    }
  }

  /**
   * Changes the cost of a cell in constant time. Precondition: the cost differs from the current one and, unless
   * `hasCosts` is true, is Infinity or the base cost.
   */
  setCost(x: i32, y: i32, cost: f64): void {
    const cell = y * this.width + x;
    assert(cost > 0 && cost != this.costOf(cell), 'the cost is valid, and new to the cell');
    assert(this.hasCosts || cost == Infinity || cost == this.baseCost, 'the grid can hold the cost');
    const wasOpen = this.open[cell] != 0;
    if (this.hasCosts) this.writeCost(cell, cost);
    this.setOpen(x, y, isFinite(cost));
    if (!isFinite(cost)) this.regions.noteWall();
    else if (!wasOpen) this.regions.join(this, cell);
  }

  /**
   * Opens or closes a cell, and updates the neighbours and bitmaps around it. It does not touch the regions or the cost
   * bounds. Both stay valid when cells are closed, so calling this alone is enough for a temporary wall.
   */
  setOpen(x: i32, y: i32, isOpen: bool): void {
    const cell = y * this.width + x;
    const flips = (this.open[cell] != 0) != isOpen;
    this.openCells += <i32>isOpen - <i32>(this.open[cell] != 0);
    this.mixedCells -= (<i32>this.open[cell]) >> 1;
    this.open[cell] = <u8>isOpen;
    this.updateCell(x, y, cell);
    for (let direction = 0; direction < 8; direction++) {
      if (!this.contains(x + Direction.x(direction), y + Direction.y(direction))) continue;
      if (flips) this.neighbours[cell + this.offset(direction)] ^= <u8>Direction.turned(direction, 4);
      this.updateCell(x + Direction.x(direction), y + Direction.y(direction), cell + this.offset(direction));
    }
  }

  @inline private updateCell(x: i32, y: i32, cell: i32): void {
    if (this.hasCosts) this.updateMixed(cell);
    this.updateBitmaps(x, y);
  }
}
