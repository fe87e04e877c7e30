// Chooses how each query on a graph is answered: by its hierarchy, or by a search of its adjacency arrays.

import { ConcurrentModificationError } from '../../support/errors.js';
import type { Hierarchy } from '../hierarchy/hierarchy.js';
import { Status, kernel, runtime } from '../kernel.js';
import { progressRange, type Preparation, type ProgressCallback } from '../preparing.js';
import { sharedWorkspace } from '../workspace.js';
import { reversed, type Edges } from './edges.js';
import { makeHierarchy } from './make-hierarchy.js';
import { Landmarks, measurePotentials } from './landmarks.js';
import { KernelGraph } from './kernel-graph.js';
import { copyPath, pathAlong } from './path.js';
import type { GraphPath, GraphReach, GraphTree } from './types.js';

/**
 * A hierarchy handles one goal in the time that Dijkstra takes to expand this many nodes. This value was chosen by
 * benchmark.
 */
const NODES_PER_GOAL = 128;
/** With at most this many goals, the hierarchy is asked at once. */
const FEW_GOALS = 4;
/** Each path in a row that is too long to unpack quadruples the queries that skip the hierarchy, up to this often. */
const MAX_FAILURES = 3;
/** Two sums of the same weights, added in different orders, differ by less than this factor. */
const ROUNDING = 1 + 1e-9;
/**
 * The share of the progress of `prepare` that goes to building a hierarchy. The rest goes to updating an existing one,
 * or to the landmarks.
 */
const HIERARCHY_SHARE = 0.8;

/**
 * Owns a graph's edges and the structures that are derived from them, and keeps those in step with changes of weight.
 * Arguments are not checked.
 */
export class Router {
  /** The edges that are searched, and the edges as the user gave them. Only a `SparseRouter` numbers them apart. */
  readonly edges: Edges;
  readonly given: Edges;
  /** A prepared graph has either a hierarchy or landmarks, and never both. */
  hierarchy: Hierarchy | undefined = undefined;
  landmarks: Landmarks | undefined = undefined;
  isDisposed = false;
  /** The adjacency arrays of the graph, and those of its reverse. Each is made at its first use. */
  #forwards: KernelGraph | undefined = undefined;
  #backwards: KernelGraph | undefined = undefined;
  /** Counts the changes of weight, so that `prepare` can tell whether `onProgress` made one. */
  #editCount = 0;
  /** How many paths in a row were too long to unpack, and how many queries therefore skip the hierarchy. */
  #failures = 0;
  #skips = 0;

  constructor(edges: Edges, given = edges) {
    runtime.start();
    this.edges = edges;
    this.given = given;
  }

  get preparation(): Preparation {
    if (this.hierarchy) return 'hierarchy';
    return this.landmarks ? 'landmarks' : 'none';
  }

  kernelGraph(isReversed = false): KernelGraph {
    if (isReversed && this.edges.directed) return (this.#backwards ??= new KernelGraph(reversed(this.edges)));
    return (this.#forwards ??= new KernelGraph(this.edges));
  }

  setWeight(edge: number, weight: number): void {
    const { from, to } = this.edges;
    const before = this.edges.weight[edge];
    const write = (value: number): void => {
      for (const kernelGraph of [this.#forwards, this.#backwards]) kernelGraph?.setWeight(edge, value);
      if (this.hierarchy) kernel.setEdgeWeight(this.hierarchy.locate(), edge, from[edge], to[edge], value);
    };
    if (weight === before) return;
    try {
      write(weight);
    } catch (error) {
      // There was no memory to bring a parked block back. The blocks that were already written are resident, so their
      // change can be undone.
      write(before);
      throw error;
    }
    this.edges.weight[edge] = weight;
    this.landmarks?.updateWeight(edge, before, weight);
    this.#editCount++;
  }

  findPath(from: number, goals: number[], maxCost: number): GraphPath | undefined {
    if (goals.length === 0) return undefined;
    const hierarchy = this.#skips > 0 ? undefined : this.hierarchy;
    if (this.#skips > 0) this.#skips--;
    // With many goals, one is often near, so a short Dijkstra search comes first. It pauses once it has taken as long
    // as the hierarchy would.
    if (!hierarchy || goals.length > FEW_GOALS) {
      const edges = this.kernelGraph().findPathEdges(from, goals, maxCost, hierarchy && NODES_PER_GOAL * goals.length);
      if (!hierarchy || edges !== Status.Paused) return this.#pathOrUndefined(from, edges);
    }
    hierarchy.customize();
    const unpacked = hierarchy.path(from, cheapestGoal(hierarchy, from, goals));
    this.#failures = unpacked === Status.OverBudget ? Math.min(this.#failures + 1, MAX_FAILURES) : 0;
    this.#skips = 4 ** this.#failures - 1;
    if (unpacked === Status.NoPath) return undefined;
    if (typeof unpacked === 'object') {
      const path = copyPath(this.edges, unpacked);
      if (path.cost <= maxCost && path.cost < Infinity) return path;
      if (path.cost > maxCost * ROUNDING) return undefined;
    }
    // Either the path was too long to unpack, or its cost is so near the limit that an equally cheap path may round to
    // within it. A plain search decides.
    return this.#pathOrUndefined(from, this.kernelGraph().findPathEdges(from, goals, maxCost));
  }

  #pathOrUndefined(from: number, edges: Uint32Array | Status): GraphPath | undefined {
    return typeof edges === 'object' ? pathAlong(this.edges, from, edges) : undefined;
  }

  /** Returns the cost of a cheapest path. One above `maxCost` may be returned as it is or as Infinity. */
  cost(from: number, to: number, maxCost: number): number {
    this.hierarchy?.customize();
    if (this.hierarchy) return this.hierarchy.cost(from, to);
    let cost = Infinity;
    this.kernelGraph().distancesTo(from, [to], maxCost, (_, distance) => (cost = distance));
    return cost;
  }

  /** Returns what `cost` would for each pair, row by row. With no hierarchy, it searches from the shorter list. */
  matrix(from: number[], to: number[], maxCost: number): Float64Array {
    const costs = new Float64Array(from.length * to.length);
    if (costs.length === 0) return costs;
    if (this.hierarchy) {
      this.hierarchy.customize();
      this.hierarchy.matrix(from, to, costs);
    } else if (from.length <= to.length) {
      from.forEach((node, row) =>
        this.kernelGraph().distancesTo(node, to, maxCost, (column, cost) => (costs[row * to.length + column] = cost)),
      );
    } else {
      to.forEach((node, column) =>
        this.kernelGraph(true).distancesTo(
          node,
          from,
          maxCost,
          (row, cost) => (costs[row * to.length + column] = cost),
        ),
      );
    }
    return costs;
  }

  reach(sources: number[], maxCost: number, isReversed: boolean): GraphReach {
    return this.kernelGraph(isReversed).reach(sources, maxCost);
  }

  distances(sources: number[], maxCost: number, isReversed: boolean): Float64Array {
    return this.kernelGraph(isReversed).distances(sources, maxCost);
  }

  tree(sources: number[], maxCost: number, isReversed: boolean): GraphTree {
    return this.kernelGraph(isReversed).tree(sources, maxCost);
  }

  /** Only the first call tries to build a hierarchy. Later calls update it, or compute the landmarks again. */
  prepare(onProgress: ProgressCallback): void {
    const editCount = this.#editCount;
    const report: ProgressCallback = (fraction) => {
      onProgress(fraction);
      if (this.#editCount === editCount && !this.isDisposed) return;
      throw new ConcurrentModificationError('Graph.prepare: onProgress changed the graph. Do that before or after.');
    };
    if (this.edges.weight.length === 0) return report(1);
    const hierarchy =
      this.preparation === 'none'
        ? makeHierarchy(this.kernelGraph(), progressRange(report, 0, HIERARCHY_SHARE))
        : this.hierarchy;
    const reportRest = progressRange(report, HIERARCHY_SHARE, 1);
    hierarchy?.customize(reportRest);
    const potentials = hierarchy ? undefined : measurePotentials(this.kernelGraph(), reportRest);
    report(1);
    this.hierarchy = hierarchy;
    if (potentials) this.landmarks = new Landmarks(this.kernelGraph(), potentials);
  }

  dispose(): void {
    for (const kernelGraph of [this.#forwards, this.#backwards]) kernelGraph?.dispose();
    if (this.hierarchy) runtime.release(this.hierarchy);
    this.#forwards = this.#backwards = this.hierarchy = this.landmarks = undefined;
    this.isDisposed = true;
    sharedWorkspace.releaseFor(this.edges.nodeCount);
  }
}

function cheapestGoal(hierarchy: Hierarchy, from: number, goals: number[]): number {
  if (goals.length === 1) return goals[0];
  const costs = new Float64Array(goals.length);
  hierarchy.matrix([from], goals, costs);
  return goals[costs.reduce((best, cost, index) => (cost < costs[best] ? index : best), 0)];
}
