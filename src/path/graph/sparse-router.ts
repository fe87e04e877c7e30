// Serves a graph in which most nodes are isolated, with time and memory that follow its edges.

import type { Edges } from './edges.js';
import { Router } from './router.js';
import type { GraphPath, GraphReach, GraphTree } from './types.js';

const ABSENT = -1;
/** Fewer isolated nodes than this cost too little to be worth leaving out. */
const FEW_NODES = 1024;

/** Returns the index of a value in a sorted array, or `ABSENT`. */
export function indexIn(sorted: Uint32Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === value ? low : ABSENT;
}

/** Returns a `SparseRouter` if the edges are too few to touch even half of the nodes, and otherwise a plain one. */
export function routerFor(edges: Edges): Router {
  return edges.nodeCount > 4 * edges.from.length + FEW_NODES ? new SparseRouter(edges) : new Router(edges);
}

/**
 * A router over only the nodes that have an edge, which it numbers from 0 in rising order. Its queries take and return
 * the user's nodes, and it answers for the isolated ones itself.
 */
export class SparseRouter extends Router {
  /** For each inner number, the user's node. */
  readonly nodes: Uint32Array;

  constructor(given: Edges) {
    const ends = new Uint32Array(2 * given.from.length);
    ends.set(given.from);
    ends.set(given.to, given.from.length);
    const nodes = ends.sort().filter((node, index) => node !== ends[index - 1]);
    const [from, to] = [given.from, given.to].map((list) => list.map((node) => indexIn(nodes, node)));
    super({ ...given, from, to, nodeCount: nodes.length }, given);
    this.nodes = nodes;
  }

  override findPath(from: number, goals: number[], maxCost: number): GraphPath | undefined {
    if (this.#isIsolated(from)) {
      return goals.includes(from) ? { cost: 0, nodes: Uint32Array.of(from), edges: new Uint32Array(0) } : undefined;
    }
    const path = super.findPath(indexIn(this.nodes, from), this.#inner(goals), maxCost);
    return path && { ...path, nodes: path.nodes.map((inner) => this.nodes[inner]) };
  }

  override cost(from: number, to: number, maxCost: number): number {
    const [source, target] = this.#inner([from, to]);
    if (target === undefined) return from === to ? 0 : Infinity;
    return super.cost(source, target, maxCost);
  }

  override matrix(from: number[], to: number[], maxCost: number): Float64Array {
    const inner = super.matrix(this.#inner(from), this.#inner(to), maxCost);
    const isTargetIsolated = to.map((node) => this.#isIsolated(node));
    const costs = new Float64Array(from.length * to.length);
    let [pair, innerPair] = [0, 0];
    for (const source of from) {
      const isSourceIsolated = this.#isIsolated(source);
      to.forEach((target, column) => {
        if (isSourceIsolated || isTargetIsolated[column]) costs[pair++] = source === target ? 0 : Infinity;
        else costs[pair++] = inner[innerPair++];
      });
    }
    return costs;
  }

  override reach(sources: number[], maxCost: number, isReversed: boolean): GraphReach {
    const inner = super.reach(this.#inner(sources), maxCost, isReversed);
    const isolated = [...new Set(sources)].filter((node) => this.#isIsolated(node));
    const count = isolated.length + inner.nodes.length;
    const reach = {
      nodes: new Uint32Array(count),
      costs: new Float64Array(count),
      parents: new Int32Array(count).fill(-1),
    };
    reach.nodes.set(isolated);
    reach.costs.set(inner.costs, isolated.length);
    inner.nodes.forEach((node, index) => {
      reach.nodes[isolated.length + index] = this.nodes[node];
      if (inner.parents[index] >= 0) reach.parents[isolated.length + index] = isolated.length + inner.parents[index];
    });
    return reach;
  }

  override distances(sources: number[], maxCost: number, isReversed: boolean): Float64Array {
    return this.#spreadCosts(super.distances(this.#inner(sources), maxCost, isReversed), sources);
  }

  override tree(sources: number[], maxCost: number, isReversed: boolean): GraphTree {
    const inner = super.tree(this.#inner(sources), maxCost, isReversed);
    const [parents, edges] = [0, 0].map(() => new Int32Array(this.given.nodeCount).fill(-1));
    this.nodes.forEach((node, index) => {
      parents[node] = this.nodes[inner.parents[index]] ?? -1;
      edges[node] = inner.edges[index];
    });
    return { costs: this.#spreadCosts(inner.costs, sources), parents, edges };
  }

  #isIsolated(node: number): boolean {
    return indexIn(this.nodes, node) === ABSENT;
  }

  /** Returns the inner numbers of those of the nodes that are not isolated. */
  #inner(nodes: number[]): number[] {
    return nodes.map((node) => indexIn(this.nodes, node)).filter((inner) => inner !== ABSENT);
  }

  /** Turns the costs of the inner nodes into those of all the user's nodes. */
  #spreadCosts(inner: Float64Array, sources: number[]): Float64Array {
    const costs = new Float64Array(this.given.nodeCount).fill(Infinity);
    this.nodes.forEach((node, index) => (costs[node] = inner[index]));
    for (const source of sources) costs[source] = 0;
    return costs;
  }
}
