// The JavaScript side of a contraction hierarchy: it customizes the hierarchy, and runs queries in scratch space.
// assembly/path/hierarchy/hierarchy.ts defines the terms.

import { Block } from '../../runtime/arena.js';
import { DOWN, HierarchyColumn, Status, UP, kernel, runtime, type HierarchyAddress } from '../kernel.js';
import type { GridAddress } from '../kernel.js';
import type { ProgressCallback } from '../preparing.js';
import { sharedWorkspace as workspace } from '../workspace.js';

/**
 * Customization runs in slices of this much work, so that it can report progress and the engine can switch to optimized
 * code between them.
 */
const WORK_PER_SLICE = 2 ** 24;
const INITIAL_PATH_CAPACITY = 4096;
/** The upward searches that `matrix` holds at one time take at most about this many bytes. */
const MATRIX_BYTES = 2 ** 24;
/** An edge that costs less than this share of a path may vanish in the rounding of its cost. */
const NEGLIGIBLE = 1e-12;

/** A path that has been unpacked into scratch space. It is valid until the next search. */
export interface UnpackedPath {
  /** The sum of the costs of its edges, added in order. */
  cost: number;
  /** The number of its nodes. */
  count: number;
  /**
   * The address of `count` nodes, followed by the `count - 1` edges between them, all as 32-bit words. There is room
   * for three words for each node.
   */
  points: number;
  /** Whether the path may contain a cycle, which can happen if one of its edges costs next to nothing. */
  mayHaveCycle: boolean;
}

/**
 * The result of a path query: a cheapest path, or else a status. NoPath means that there is none. Stale means that the
 * path has an arc whose cost is out of date. OverBudget means that it is so long that a plain search is faster than
 * unpacking it.
 */
export type PathResult = UnpackedPath | Status.NoPath | Status.Stale | Status.OverBudget;

/** The memory block of a hierarchy, for a grid or a graph. Arguments are not checked. */
export class Hierarchy extends Block<HierarchyAddress> {
  readonly nodeCount: number;
  /** The number of costs that each arc has: 1 for an undirected graph, and otherwise 2, for up and down. */
  readonly sides: number;
  /** The grid that it reads its edges from. A graph's edges are in the block. */
  readonly #grid: Block<GridAddress> | undefined;
  readonly #blocks: Block[];
  /** The number of nodes of a path that the scratch space has room for. It doubles whenever a path does not fit. */
  #pathCapacity = INITIAL_PATH_CAPACITY;

  constructor(nodeCount: number, isDirected: boolean, grid: Block<GridAddress> | undefined) {
    super();
    this.nodeCount = nodeCount;
    this.sides = isDirected ? 2 : 1;
    this.#grid = grid;
    this.#blocks = grid ? [grid, this] : [this];
  }

  /** Makes the block resident, and its grid with it. */
  locate(): HierarchyAddress {
    if (this.address === 0 || this.#grid?.address === 0) runtime.locateAll(this.#blocks);
    return this.address;
  }

  get arcCount(): number {
    return kernel.arcCountOf(this.locate());
  }

  /** Whether the costs of some arcs may be out of date. */
  get isStale(): boolean {
    return kernel.staleCountOf(this.locate()) > 0;
  }

  /** A running total of the work of queries and of customization. One unit is the time to relax one arc. */
  get work(): number {
    return kernel.workOf(this.locate());
  }

  /** Returns a view of the first `bytes` bytes of a column, which is valid until any block is next located. */
  view(column: HierarchyColumn, bytes: number): Uint8Array {
    const start = kernel.hierarchyColumnOf(this.locate(), column) >>> 0;
    return runtime.bytes.subarray(start, start + bytes);
  }

  /** Returns views of the columns that customization fills in: for each side, the costs and then the hints. */
  costsAndHints(): Uint8Array[] {
    return [UP, DOWN]
      .slice(0, this.sides)
      .flatMap((side) => [
        this.view(HierarchyColumn.UpCosts + side, Float64Array.BYTES_PER_ELEMENT * this.arcCount),
        this.view(HierarchyColumn.UpHints + side, this.arcCount),
      ]);
  }

  /** Customizes stale vertices until about `budget` units of work are done. Returns true if no stale vertex is left. */
  customizeSome(budget: number): boolean {
    return kernel.customize(this.locate(), this.#grid?.address ?? 0, budget) === Status.Done;
  }

  /** Brings the costs of all arcs up to date. */
  customize(report?: ProgressCallback): void {
    while (!this.customizeSome(WORK_PER_SLICE)) report?.(1 - kernel.staleCountOf(this.address) / this.nodeCount);
  }

  /** Returns the address of scratch space for `searchCount` upward searches, followed by `bytes` more bytes. */
  #reserve(searchCount: number, bytes: number): number {
    workspace.dropIfParked(this);
    const words = (searchCount * kernel.upwardSearchBytesFor(this.locate()) + bytes) / 4;
    return workspace.reserveScratch(this.#blocks, words) >>> 0;
  }

  /** Returns the cost of a cheapest path, or Infinity if there is none. Precondition: no vertex is stale. */
  cost(from: number, to: number): number {
    const searches = this.#reserve(2, 0);
    return kernel.searchHierarchy(this.address, searches, from, to);
  }

  /** Finds a cheapest path, and unpacks it into nodes and edges. */
  path(from: number, to: number): PathResult {
    const capacity = this.#pathCapacity;
    const unpackBytes = kernel.unpackBytesFor(capacity);
    const searches = this.#reserve(2, unpackBytes + 3 * Int32Array.BYTES_PER_ELEMENT * capacity);
    const { address } = this;
    const bestCost = kernel.searchHierarchy(address, searches, from, to);
    if (bestCost === Infinity) return Status.NoPath;
    const unpackScratch = searches + 2 * kernel.upwardSearchBytesFor(address);
    const points = unpackScratch + unpackBytes;
    const status = kernel.unpack(
      address,
      this.#grid?.address ?? 0,
      searches,
      bestCost,
      unpackScratch,
      points,
      capacity,
    );
    if (status === Status.Stale || status === Status.OverBudget) return status;
    if (status === Status.NeedsScratch) {
      this.#pathCapacity = 2 * capacity;
      return this.path(from, to);
    }
    // The kernel's `PathSummary` is three doubles: the cost, the cost of the cheapest edge, and the number of nodes.
    const { doubles, window } = runtime;
    const cost = doubles[window];
    return { cost, count: doubles[window + 2] | 0, points, mayHaveCycle: doubles[window + 1] <= cost * NEGLIGIBLE };
  }

  /** Makes room for the upward searches of one source and of a batch of targets, and returns the size of that batch. */
  #reserveBatch(targets: number): number {
    const maxCount = Math.ceil(MATRIX_BYTES / kernel.upwardSearchBytesFor(this.locate()));
    for (let count = Math.min(targets, maxCount, runtime.windowLength); ; count >>= 1) {
      try {
        this.#reserve(count + 1, 0);
        return count;
      } catch (error) {
        // Memory has run out, and a smaller batch may fit.
        if (count <= 1) throw error;
      }
    }
  }

  /**
   * Fills `costs` with the cost from each of `from` to each of `to`, row by row. It searches upward once from each
   * target, and from each source once per batch of targets. A pair then needs only a pass over its common ancestors
   * (after Knopp and others).
   */
  matrix(from: readonly number[], to: readonly number[], costs: Float64Array): void {
    const batchSize = this.#reserveBatch(to.length);
    for (let first = 0; first < to.length; first += batchSize) {
      const count = Math.min(batchSize, to.length - first);
      const searches = this.#reserve(count + 1, 0);
      const { address } = this;
      for (let index = 0; index < count; index++) {
        kernel.searchToRoot(address, searches, index + 1, to[first + index], DOWN);
      }
      from.forEach((source, row) => {
        kernel.searchToRoot(address, searches, 0, source, UP);
        kernel.readPairCosts(address, searches, count);
        costs.set(runtime.doubles.subarray(runtime.window, runtime.window + count), row * to.length + first);
      });
    }
  }
}
