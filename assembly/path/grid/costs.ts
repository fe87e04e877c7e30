// Stores the cost of each cell of a grid, and keeps the lower bounds on those costs that the A* heuristic relies on.

import { Span } from '../../span';
import { Window } from '../../window';
import { Fibonacci } from '../../fibonacci';
import { Cells } from './cells';
import { Direction } from './moves';

/** How much an edit, and an expansion made with loose bounds, add to `workSinceRefresh`. */
const WORK_PER_EDIT: f64 = 4;
const WORK_PER_EXPANSION: f64 = 4;

/**
 * Up to this many cells may cost less than the base cost. The heuristic subtracts their total discount, so that a few
 * cheap cells do not force it to assume their low cost for every step.
 */
const MAX_CHEAP_CELLS: i32 = 64;

/** Up to one cell in this many may cost less than `commonCost`. */
const CELLS_PER_UNCOMMON: i32 = 16;
/** `commonCost` is taken from this many cells. It only tunes the speed, so it need not be exact. */
const SAMPLES: i32 = 4096;
/** A double has this many exponents, and this many bits below its exponent. */
const EXPONENTS: i32 = 2048;
const MANTISSA_BITS: u64 = 52;

const SQRT2_ROUNDED_UP: f64 = 1.4143;

/**
 * The costs of the cells, and bounds on them. An edit only loosens the bounds, in constant time. They stay valid, and
 * `refreshCostBounds` makes them tight again.
 */
@unmanaged
export class Costs extends Cells {
  /** The reference cost of an open cell. On a grid whose open cells all cost the same, it is normally that cost. */
  baseCost: f64;
  /** A lower bound on the cost of every cell. */
  minCost: f64;
  /** The highest power of two that only few cells cost less than, as of the last `refreshCostBounds`, or else 0. */
  commonCost: f64;
  /** An upper bound on the sum of `baseCost - cost` over the cells that cost less than the base cost. */
  totalDiscount: f64;
  /** The work done since `refreshCostBounds`. Its unit is the time that a refresh spends on one cell. */
  workSinceRefresh: f64;
  openCells: i32;
  /** The number of open cells whose cost is not the base cost. */
  irregularCells: i32;
  /** An upper bound on the number of cells below the base cost. It stops counting at MAX_CHEAP_CELLS + 1. */
  cheapCells: i32;
  costsAt: usize;
  /** Whether the `costs` array exists. Without it, every open cell has the base cost. */
  hasCosts: bool;
  /** Whether an edit may have left the bounds lower than `refreshCostBounds` would make them. */
  mayBeLoose: bool;

  /** The cost of each cell. The entry of a wall has no meaning. Precondition: `hasCosts` is true. */
  @inline get costs(): Span<f64> {
    assert(this.hasCosts, 'the grid has a cost for each cell');
    return changetype<Span<f64>>(changetype<usize>(this) + this.costsAt);
  }

  /**
   * The most that cheap cells can save a path, compared with paying the base cost for every step. Each may be entered
   * diagonally, hence the factor of √2. It is Infinity if there are too many cheap cells for the bound to be useful.
   */
  @inline get maxDiscount(): f64 {
    return this.cheapCells <= MAX_CHEAP_CELLS ? this.totalDiscount * SQRT2_ROUNDED_UP : Infinity;
  }

  /** The width for the buckets of a ring. A few cheap cells do not set it, or most steps would lead beyond the ring. */
  @inline get bucketWidth(): f64 {
    return max(this.baseCost, this.commonCost);
  }

  /** Returns the cost of a straight step into a cell. Precondition: the cell is open. */
  @inline entryCost(cell: i32): f64 {
    assert(<u32>cell < <u32>this.cells, 'the cell is on the grid');
    return this.hasCosts ? this.costs[cell] : this.baseCost;
  }

  /** Returns the cost of a straight step into a cell, or Infinity for a wall. */
  costOf(cell: i32): f64 {
    return this.open[cell] == 0 ? Infinity : this.entryCost(cell);
  }

  /** Returns the cost of the step from a cell to another, or Infinity if there is no such step. */
  stepCost(from: i32, to: i32): f64 {
    for (let moves = this.legalMoves(from); moves != 0; moves &= moves - 1) {
      if (from + this.offset(ctz(moves)) == to) return Direction.length(ctz(moves)) * this.entryCost(to);
    }
    return Infinity;
  }

  /** Creates the `costs` array, filled with the base cost. Precondition: the block has been grown to hold it. */
  addCosts(): void {
    this.hasCosts = true;
    for (let cell = 0; cell < this.cells; cell++) this.costs[cell] = this.baseCost;
  }

  /**
   * Stores the new cost of a cell, and loosens the bounds to allow for it. Precondition: `hasCosts` is true, and `open`
   * does not show the change yet.
   */
  writeCost(cell: i32, cost: f64): void {
    const before = this.costOf(cell);
    this.irregularCells -= <i32>(isFinite(before) && before != this.baseCost);
    if (isFinite(cost)) this.addToBounds((this.costs[cell] = cost));
    const baseCells = this.openCells - this.irregularCells;
    if (min(before, cost) < this.baseCost || baseCells <= MAX_CHEAP_CELLS + 1) this.mayBeLoose = true;
    this.workSinceRefresh += WORK_PER_EDIT;
  }

  @inline private addToBounds(cost: f64): void {
    this.irregularCells += <i32>(cost != this.baseCost);
    if (cost >= this.baseCost) return;
    this.cheapCells = min(this.cheapCells, MAX_CHEAP_CELLS) + 1;
    this.totalDiscount += this.baseCost - cost;
    this.minCost = min(this.minCost, cost);
  }

  /** Records that a search has expanded `count` cells. That counts towards a refresh only if one might help. */
  @inline noteExpansions(count: i32): void {
    if (this.mayBeLoose) this.workSinceRefresh += WORK_PER_EXPANSION * <f64>count;
  }

  /** Whether edits and searches have done several times the work that a refresh takes, which amortizes its cost. */
  @inline get needsRefresh(): bool {
    return this.irregularCells > 0 && this.workSinceRefresh > <f64>this.cells;
  }

  /**
   * Recomputes the bounds in O(cells). The base cost becomes the highest cost that at most MAX_CHEAP_CELLS cells are
   * below. It overwrites the window. Precondition: `hasCosts` is true.
   */
  refreshCostBounds(): void {
    const open = this.open;
    const costs = this.costs;
    const cells = this.cells;
    // An insertion sort keeps the MAX_CHEAP_CELLS + 1 lowest costs in rising order.
    const lowest = Window.as<f64>();
    let found = 0;
    let cutoff = Infinity;
    for (let cell = 0; cell < cells; cell++) {
      if (!((<i32>(costs[cell] < cutoff)) & (<i32>open[cell]))) continue;
      let place = min(found, MAX_CHEAP_CELLS);
      found = place + 1;
      for (; place > 0 && lowest[place - 1] > costs[cell]; place--) lowest[place] = lowest[place - 1];
      lowest[place] = costs[cell];
      if (found > MAX_CHEAP_CELLS) cutoff = lowest[MAX_CHEAP_CELLS];
    }
    const baseCost = found > 0 ? lowest[found - 1] : this.baseCost;
    this.minCost = this.baseCost = baseCost;
    this.cheapCells = 0;
    this.totalDiscount = this.workSinceRefresh = 0;
    this.mayBeLoose = false;
    for (let index = 0; index < found; index++) this.addToBounds(lowest[index]);
    let irregularCells = 0;
    for (let cell = 0; cell < cells; cell++) irregularCells += (<i32>(costs[cell] != baseCost)) & (<i32>open[cell]);
    this.irregularCells = irregularCells;
    this.commonCost = this.sampleCommonCost();
  }

  private sampleCommonCost(): f64 {
    const cellsByExponent = Window.as<i32>();
    cellsByExponent.zero(EXPONENTS);
    let sampled = 0;
    for (let sample = min(SAMPLES, this.cells); sample > 0; sample--) {
      const cell = Fibonacci.hash(sample, this.cells);
      if (this.open[cell] == 0) continue;
      cellsByExponent.increase(<i32>(reinterpret<u64>(this.costs[cell]) >> MANTISSA_BITS), 1);
      sampled++;
    }
    let exponent = 0;
    for (let left = sampled / CELLS_PER_UNCOMMON; sampled > 0 && (left -= cellsByExponent[exponent]) >= 0;) exponent++;
    return reinterpret<f64>((<u64>exponent) << MANTISSA_BITS);
  }
}
