// Builds the contraction hierarchy of a grid, repairs it after edits, and decides when it can answer.

import { Builder, tryWithinBudget } from '../hierarchy/builder.js';
import type { WithBuilder } from '../hierarchy/hierarchy-bytes.js';
import { Hierarchy, type PathResult, type UnpackedPath } from '../hierarchy/hierarchy.js';
import { HierarchyColumn, Status, TopologyColumn, kernel, runtime } from '../kernel.js';
import { progressRange, type ProgressCallback } from '../preparing.js';
import type { GridBlock } from './grid-block.js';
import type { Repairable } from './upkeep.js';

/** The time to tell the kernel's hierarchy of one edit, in the unit of `Hierarchy.work`. */
const WORK_PER_EDIT = 1000;
/**
 * Queries of a stale hierarchy may fail this many times without penalty. After that, each failure doubles the number of
 * searches that skip the hierarchy, until the count of failures reaches MAX_FAILURES.
 */
const FREE_FAILURES = 2;
const MAX_FAILURES = 9;
/** The share of the reported progress that ordering the cells takes. Customizing takes the rest. */
const ORDERING_SHARE = 0.6;

/** Returns a function that sets up a `Builder` with the edges between the cells for which `covered` holds 1. */
export function builderFor(map: GridBlock, covered: Uint8Array): WithBuilder {
  const edgeCount = 4 * covered.reduce((count, isCovered) => count + isCovered, 0);
  return (limits, work) =>
    Builder.use({ nodeCount: map.cells, edgeCount, width: map.width }, limits, (builder) => {
      builder.write(TopologyColumn.Covered, covered);
      kernel.listGridEdges(builder.topology.address, map.rule);
      work(builder);
    });
}

/**
 * The hierarchy of a grid. It covers the cells that were open when it was built.
 *
 * An edit makes it stale until later searches have repaired it. If costs have only risen, it can still answer: its
 * stored costs are lower bounds, so a path whose steps still add up to its stored cost is a cheapest one.
 */
export class GridHierarchy implements Repairable {
  readonly hierarchy: Hierarchy;
  /** The hierarchy is used only if the ends are at least this many rows or columns apart. Landmarks serve the rest. */
  minSpan = 0;
  readonly #map: GridBlock;
  /** The changed cells that the kernel's hierarchy has not yet been told of. It cannot answer while there are any. */
  readonly #edits = new Set<number>();
  /** The open cells that the hierarchy does not cover. It cannot answer while there are any. */
  readonly #uncovered = new Set<number>();
  /** Whether a cost has fallen since the hierarchy was last up to date. */
  #hasFallen = false;
  /** This rises with each query of the stale hierarchy that fails, and falls with each that succeeds. */
  #failures = 0;
  /** How many more searches skip the stale hierarchy. */
  #skips = 0;

  constructor(map: GridBlock) {
    this.#map = map;
    this.hierarchy = new Hierarchy(map.cells, true, map);
  }

  /** Builds the hierarchy of a map. Returns `undefined` if it needs more than `maxBytes`, or memory runs out. */
  static build(map: GridBlock, maxBytes: number, report: ProgressCallback): GridHierarchy | undefined {
    const built = new GridHierarchy(map);
    // An arc takes 18 bytes for its two directions, and a separator of n cells has about n² / 2 arcs.
    const arcs = maxBytes / 18;
    const limits = { bytes: maxBytes, arcs, separatorSize: Math.min(Math.floor(Math.sqrt(2 * arcs)), map.cells) };
    return tryWithinBudget(report, (report) => {
      try {
        builderFor(map, map.toCellArrays().open)(limits, (builder) => {
          builder.setRanks(new Uint32Array(map.cells).map((_, cell) => cell));
          builder.order(progressRange(report, 0, ORDERING_SHARE));
          builder.build(built.hierarchy);
        });
        built.hierarchy.customize(progressRange(report, ORDERING_SHARE, 1));
        return built;
      } catch (error) {
        runtime.release(built.hierarchy);
        throw error;
      }
    });
  }

  /** Holds 1 for each cell that the hierarchy covers. It is a view, valid only until any block is next located. */
  get covered(): Uint8Array {
    return this.hierarchy.view(HierarchyColumn.Covered, this.#map.cells);
  }

  noteEdit(cell: number, hasFallen: boolean): void {
    this.#edits.add(cell);
    this.#hasFallen ||= hasFallen;
  }

  /** While an uncovered cell is open, the hierarchy cannot answer anyway, so its arcs are left as they are. */
  get needsRepair(): boolean {
    return this.#edits.size > 0 || (this.#uncovered.size === 0 && this.hierarchy.isStale);
  }

  repair(budget: number): number {
    if (this.#edits.size > 0) return this.#applyEdits(budget);
    const before = this.hierarchy.work;
    this.hierarchy.customizeSome(budget);
    return this.hierarchy.work - before;
  }

  finishRepair(): void {
    this.#applyEdits(Infinity);
    this.hierarchy.customize();
  }

  /**
   * Returns a cheapest path or `NoPath`, or else `undefined` if the caller must run an ordinary search instead. The
   * caller must also check the path's cost against `maxCost`.
   */
  find(from: number, to: number, maxCost: number): UnpackedPath | Status.NoPath | undefined {
    if (this.#edits.size > 0) return undefined;
    const { isStale } = this.hierarchy;
    if (!isStale) {
      this.#hasFallen = false;
      this.#failures = this.#skips = 0;
    }
    // A low `maxCost` keeps an ordinary search near its start, however far away the goal is.
    const span = Math.min(this.#map.spanBetween(from, to), maxCost / kernel.baseCostOf(this.#map.address));
    if (this.#uncovered.size > 0 || span < this.minSpan) return undefined;
    if (isStale && (this.#hasFallen || this.#skips-- > 0)) return undefined;
    const path = isStale ? this.#queryStale(from, to) : this.hierarchy.path(from, to);
    if (typeof path === 'object') return path.mayHaveCycle ? undefined : path;
    return path === Status.NoPath ? path : undefined;
  }

  /** Passes recorded edits to the kernel, which marks the vertices around them as stale. It returns its work. */
  #applyEdits(budget: number): number {
    const map = this.#map;
    let work = 0;
    for (const cell of this.#edits) {
      const isCovered = kernel.noteChangedCell(this.hierarchy.locate(), map.address, cell) !== 0;
      if (isCovered || map.costOf(cell) === Infinity) this.#uncovered.delete(cell);
      else this.#uncovered.add(cell);
      this.#edits.delete(cell);
      if ((work += WORK_PER_EDIT) >= budget) break;
    }
    return work;
  }

  /**
   * Queries the stale hierarchy, and backs off exponentially if such queries keep failing, so that little is wasted.
   */
  #queryStale(from: number, to: number): PathResult {
    const path = this.hierarchy.path(from, to);
    const hasFailed = path === Status.Stale;
    this.#failures = Math.min(Math.max(this.#failures + (hasFailed ? 1 : -1), 0), MAX_FAILURES);
    this.#skips = hasFailed ? Math.floor(2 ** (this.#failures - FREE_FAILURES - 1)) : 0;
    return path;
  }
}
