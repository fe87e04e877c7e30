// Owns the block of Wasm memory that holds the cells and costs of a grid. assembly/path/grid/grid.ts draws its layout.

import { Block } from '../../runtime/arena.js';
import { disposedError } from '../checks.js';
import { kernel, runtime, type GridAddress, type Rule } from '../kernel.js';
import { sharedWorkspace } from '../workspace.js';
import type { CellArrays } from './cell-arrays.js';

/** The time that labelling the regions, or refreshing the cost bounds, takes for a cell, in the unit of `Upkeep`. */
const LABELLING_WORK = 40;
const REFRESHING_WORK = 8;

/** The JavaScript handle of the kernel's `Grid`. Its methods do not check their arguments. */
export class GridBlock extends Block<GridAddress> {
  readonly width: number;
  readonly height: number;
  readonly rule: Rule;
  /** Whether the block has a cost for each cell. Without that, every open cell costs 1. */
  hasCosts: boolean;

  /** Allocates a map whose cells are not yet set. The caller must fill them in, and then call `derive`. */
  constructor(width: number, height: number, rule: Rule, hasCosts: boolean) {
    super();
    runtime.start();
    this.width = width;
    this.height = height;
    this.rule = rule;
    this.hasCosts = hasCosts;
    kernel.initGrid(runtime.resize(this, kernel.gridBytesFor(width, height, +hasCosts)), width, height, rule);
  }

  /** Creates a map that is ready to search, from a copy of the given cells. */
  static of({ width, height, open, costs }: CellArrays, rule: Rule): GridBlock {
    const map = new GridBlock(width, height, rule, costs !== undefined);
    runtime.bytes.set(open, kernel.openOf(map.address) >>> 0);
    if (costs) {
      kernel.addCosts(map.address);
      runtime.doubles.set(costs, kernel.costsOf(map.address) >>> 3);
    }
    return map.derive();
  }

  get cells(): number {
    return this.width * this.height;
  }

  /** Returns the Chebyshev distance between two cells: the difference of their rows or columns, whichever is larger. */
  spanBetween(one: number, other: number): number {
    const { width } = this;
    const rows = Math.floor(one / width) - Math.floor(other / width);
    return Math.max(Math.abs(rows), Math.abs(one - other - rows * width));
  }

  /** Computes the neighbours, bitmaps and regions of cells that have just been filled in. */
  derive(): this {
    kernel.deriveGrid(this.locate());
    this.updateRegions();
    return this;
  }

  /** Returns the cells. `open` is a copy, but `costs` is a view that is valid only until any block is next located. */
  toCellArrays(): CellArrays {
    const { width, height, cells } = this;
    const openAt = kernel.openOf(this.locate()) >>> 0;
    const costsAt = this.hasCosts ? kernel.costsOf(this.address) >>> 3 : 0;
    const open = runtime.bytes.slice(openAt, openAt + cells).map((bits) => bits & 1);
    return {
      width,
      height,
      open,
      costs: this.hasCosts ? runtime.doubles.subarray(costsAt, costsAt + cells) : undefined,
    };
  }

  /** Makes the block resident and returns its address. It throws if the grid has been disposed. */
  locate(): GridAddress {
    if (this.bytes === 0) throw disposedError();
    return runtime.locate(this);
  }

  /** Grows the block to hold a cost for each cell, unless it already does. */
  addCosts(): void {
    if (this.hasCosts) return;
    kernel.addCosts(runtime.resize(this, kernel.gridBytesFor(this.width, this.height, 1)));
    this.hasCosts = true;
  }

  costOf(cell: number): number {
    return kernel.costOf(this.locate(), cell);
  }

  /**
   * Labels the connected regions again if the labels have run out, and returns whether it did. That takes O(cells), but
   * at least cells / 8 labels are spare afterwards, and an edit or a split of a region uses at most one.
   */
  updateRegions(): boolean {
    const isDue = kernel.needsRegionLabels(this.locate()) !== 0;
    if (isDue) this.labelRegions();
    return isDue;
  }

  /** Does the upkeep that is due and that takes one pass over the whole map, and returns its work. */
  catchUp(): number {
    const labelling = this.updateRegions() ? LABELLING_WORK : 0;
    return this.cells * (labelling + (kernel.refreshCostBoundsIfDue(this.address) ? REFRESHING_WORK : 0));
  }

  labelRegions(): void {
    const queue = this.reserveQueue();
    kernel.labelRegions(this.address, queue);
  }

  /** Returns the address of scratch space for the queue of a flood fill: a word for each cell, and 16 more. */
  reserveQueue(): number {
    sharedWorkspace.dropIfParked(this);
    return sharedWorkspace.reserveScratch([this], this.cells + 16);
  }
}
