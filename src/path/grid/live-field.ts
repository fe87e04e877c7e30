// Implements the `LiveFlowField` that `Grid.liveFlowField` returns. assembly/path/grid/field/live-field.ts does the
// work.

import { Block } from '../../runtime/arena.js';
import { DISPOSE } from '../../support/dispose.js';
import { Status, kernel, runtime, type LiveFieldAddress } from '../kernel.js';
import { sharedWorkspace as workspace } from '../workspace.js';
import { CELLS_PER_SLICE, type Sources } from './fields.js';
import type { GridBlock } from './grid-block.js';
import type { GridState } from './grid-state.js';
import type { CheckedPathOptions } from './options.js';
import { positionsCovering } from './points.js';
import type { LiveFlowField } from './types.js';

/** Stands for a count of edits that is too long ago for any log, so that the next update computes every cell. */
const LONG_AGO = -Infinity;

/**
 * The grid knows nothing of its fields, so one that is dropped costs it nothing. Each reads the grid's log of edits.
 */
export class LiveField implements LiveFlowField {
  readonly costs: Float64Array;
  readonly next: Int32Array;
  readonly #state: GridState;
  readonly #options: CheckedPathOptions;
  readonly #block = new Block<LiveFieldAddress>();
  /** How many edits the grid had had at the last update that was completed. */
  #editCount = LONG_AGO;

  /** `goals` is a result of `positionsAt`. */
  constructor(state: GridState, goals: Sources, options: CheckedPathOptions) {
    const { cells } = state.map;
    this.#state = state;
    this.#options = options;
    this.costs = new Float64Array(cells);
    this.next = new Int32Array(cells);
    const field = runtime.resize(this.#block, kernel.liveFieldBytesFor(cells));
    kernel.initLiveField(field, cells);
    goals.cells.forEach((cell, index) => kernel.addLiveGoal(field, cell, goals.costs?.[index] ?? 0));
    state.edits.keep(cells);
    this.update();
  }

  /** A custom tag keeps reactive frameworks from wrapping this in a proxy, which could not reach its private fields. */
  get [Symbol.toStringTag](): string {
    return 'LiveFlowField';
  }

  update(): number {
    const block = this.#block;
    const { edits } = this.#state;
    if (block.bytes === 0) throw new Error('LiveFlowField.update: this field has been disposed. Make a new one.');
    const map = this.#state.mapFor(this.#options.shape);
    if (edits.count === this.#editCount) return 0;
    const edited = edits.since(this.#editCount);
    // If memory runs out below, the kernel's field is left half done.
    this.#editCount = LONG_AGO;
    const blocks = [map, block];
    const { search } = workspace;
    workspace.start(blocks, 0, 0);
    this.#forget(map, edited);
    kernel.startSpreading(block.address, search.address, map.address, this.#options.maxCost);
    const proceed = (): Status => kernel.updateLiveField(block.address, search.address, map.address, CELLS_PER_SLICE);
    while (workspace.run(blocks, proceed) === Status.Paused);
    this.#editCount = edits.count;
    return this.#copyChanges();
  }

  dispose(): void {
    runtime.release(this.#block);
  }

  [DISPOSE](): void {
    this.dispose();
  }

  /** Has the kernel forget what the edits of these cells may have changed, or everything if they are not known. */
  #forget(map: GridBlock, edited: number[] | undefined): void {
    const block = this.#block;
    const { shape } = this.#options;
    if (!edited || edited.length * shape.width * shape.height > map.cells) return kernel.forgetAllCells(block.address);
    const positions = positionsCovering(edited, shape, map);
    const list = workspace.reserveScratch([map, block], positions.length);
    runtime.writeWords(list, positions);
    kernel.forgetAroundEdits(block.address, map.address, list, positions.length);
  }

  /** Copies what the update has changed into `costs` and `next`, and returns the number of those cells. */
  #copyChanges(): number {
    const { costs, next } = this;
    const { doubles, words } = runtime;
    const field = this.#block.address;
    const [costsAt, parentsAt] = [kernel.fieldCostsOf(field) >>> 3, kernel.fieldParentsOf(field) >>> 2];
    let changed = 0;
    for (let at = kernel.changesOf(field) >>> 2, end = at + kernel.changeCountOf(field); at < end; at++) {
      const cell = words[at];
      const cost = doubles[costsAt + cell];
      const parent = words[parentsAt + cell] | 0;
      if (cost === costs[cell] && parent === next[cell]) continue;
      costs[cell] = cost;
      next[cell] = parent;
      changed++;
    }
    return changed;
  }
}
