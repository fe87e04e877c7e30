// Keeps a graph in Wasm as adjacency arrays, and runs Dijkstra's algorithm and A* on it.

import { Block } from '../../runtime/arena.js';
import {
  GraphColumn,
  MARKED_GOALS,
  NO_GOAL,
  POTENTIALS,
  Status,
  kernel,
  runtime,
  type GraphAddress,
} from '../kernel.js';
import { listReached, startReach } from '../reach.js';
import { MAX_EXPANSIONS, sharedWorkspace as workspace } from '../workspace.js';
import { adjacencyOf } from './adjacency.js';
import { otherEnd, type Edges } from './edges.js';
import type { GraphReach, GraphTree } from './types.js';

/**
 * If more than this share of the nodes are targets, searching the whole graph is faster than stopping at each target.
 */
const MAX_TARGET_SHARE = 1 / 16;

function inverseOf(permutation: Uint32Array): Uint32Array {
  const inverse = new Uint32Array(permutation.length);
  for (let index = 0; index < permutation.length; index++) inverse[permutation[index]] = index;
  return inverse;
}

/**
 * The memory block of a `KernelGraph`. It is a separate object, so that the arena does not keep the graph's arrays
 * alive.
 */
export class GraphBlock extends Block<GraphAddress> {
  readonly nodeCount: number;

  constructor(nodeCount: number) {
    super();
    this.nodeCount = nodeCount;
  }
}

/**
 * A graph in the kernel, for the searches that use no hierarchy. Its methods take and return the user's nodes and
 * edges, and translate them to the kernel's vertices and arcs (see `Adjacency`). Arguments are not checked.
 */
export class KernelGraph {
  readonly edges: Edges;
  /** For each node, its vertex: its number in the kernel, which is chosen so that neighbours lie close together. */
  readonly vertices: Uint32Array;
  readonly #block: GraphBlock;
  /** For each vertex, its node. It is made at its first use. */
  #nodes: Uint32Array | undefined = undefined;
  readonly #arcsByEdge: Uint32Array;
  readonly #edgesByArc: Uint32Array;

  constructor(edges: Edges) {
    const { vertices, arcs, first, heads, tails, edges: edgesByArc } = adjacencyOf(edges);
    this.edges = edges;
    this.vertices = vertices;
    this.#block = new GraphBlock(vertices.length);
    this.#arcsByEdge = arcs;
    this.#edgesByArc = edgesByArc;
    runtime.start();
    const graph = runtime.resize(this.#block, kernel.graphBytesFor(vertices.length, tails.length));
    const maxDegree = first.reduce((max, end, vertex) => (vertex > 0 ? Math.max(max, end - first[vertex - 1]) : 0), 0);
    kernel.initGraph(graph, vertices.length, tails.length, maxDegree, +!edges.directed);
    runtime.write(kernel.graphColumnOf(graph, GraphColumn.FirstArc), first);
    runtime.write(kernel.graphColumnOf(graph, GraphColumn.Heads), heads);
    runtime.write(kernel.graphColumnOf(graph, GraphColumn.Tails), tails);
    const weights = this.#columnAddress(GraphColumn.Weights) / Float64Array.BYTES_PER_ELEMENT;
    for (let arc = 0; arc < tails.length; arc++) runtime.doubles[weights + arc] = edges.weight[edgesByArc[arc]];
  }

  #columnAddress(column: GraphColumn): number {
    return kernel.graphColumnOf(runtime.locate(this.#block), column) >>> 0;
  }

  setWeight(edge: number, weight: number): void {
    const weights = this.#columnAddress(GraphColumn.Weights) / Float64Array.BYTES_PER_ELEMENT;
    // An undirected edge has a second arc, which is listed one edge count further on.
    for (let given = edge; given < this.#arcsByEdge.length; given += this.edges.weight.length) {
      runtime.doubles[weights + this.#arcsByEdge[given]] = weight;
    }
  }

  /**
   * Calls `visit` for each potential, with a view of Wasm memory, the potential's index in that view, and its index in
   * a list that is ordered by node.
   */
  #forEachPotential(visit: (floats: Float32Array, inMemory: number, inList: number) => void): void {
    const first = this.#columnAddress(GraphColumn.Potentials) / Float32Array.BYTES_PER_ELEMENT;
    const { floats } = runtime;
    this.vertices.forEach((vertex, node) => {
      for (let index = 0; index < POTENTIALS; index++) {
        visit(floats, first + vertex * POTENTIALS + index, node * POTENTIALS + index);
      }
    });
  }

  /** Grows the block, and copies the potentials into it. The list has `POTENTIALS` values for each node in turn. */
  setPotentials(potentials: Float32Array): void {
    const start = this.#columnAddress(GraphColumn.Potentials) - this.#block.offset;
    runtime.resize(this.#block, start + potentials.byteLength);
    this.#forEachPotential((floats, inMemory, inList) => (floats[inMemory] = potentials[inList]));
  }

  readPotentials(): Float32Array {
    const potentials = new Float32Array(this.vertices.length * POTENTIALS);
    this.#forEachPotential((floats, inMemory, inList) => (potentials[inList] = floats[inMemory]));
    return potentials;
  }

  /** Sets the factor that turns a difference of potentials into a distance. */
  setPotentialScale(scale: number): void {
    kernel.setPotentialScale(runtime.locate(this.#block), scale);
  }

  /** Runs a search in the shared workspace. `goal` is a vertex, `NO_GOAL` or `MARKED_GOALS`. */
  #search(
    sources: readonly number[],
    goal: number,
    maxCost: number,
    limit = MAX_EXPANSIONS,
    mayEstimate = true,
  ): Status {
    const block = this.#block;
    workspace.start([block], this.vertices.length, sources.length, maxCost);
    const { search, nodes } = workspace;
    for (const source of sources) kernel.addGraphSource(search.address, nodes.address, this.vertices[source]);
    const status = this.#continueSearch(goal, mayEstimate, limit);
    return status === Status.OverBudget ? this.#search(sources, goal, maxCost, limit, false) : status;
  }

  #continueSearch(goal: number, mayEstimate: boolean, limit: number): Status {
    const block = this.#block;
    const { search, nodes } = workspace;
    return workspace.run([block], () =>
      kernel.searchGraph(search.address, block.address, nodes.address, goal, +mayEstimate, limit),
    );
  }

  distances(sources: readonly number[], maxCost: number): Float64Array {
    const vertices = this.vertices;
    this.#search(sources, NO_GOAL, maxCost);
    const byVertex = workspace.readCosts(vertices.length);
    const byNode = new Float64Array(vertices.length);
    for (let node = 0; node < vertices.length; node++) byNode[node] = byVertex[vertices[node]];
    return byNode;
  }

  /** Lists the nodes within `maxCost` of any of `sources`. */
  reach(sources: readonly number[], maxCost: number): GraphReach {
    const { vertices } = this;
    const block = this.#block;
    const space = startReach(block, block.nodeCount, sources.length, maxCost);
    for (const source of sources) kernel.addReachSource(space.search.address, space.nodes.address, vertices[source]);
    const { ids, costs, parents } = listReached(block, (list) =>
      kernel.reachOnGraph(space.search.address, block.address, block.nodeCount, space.nodes.address, list),
    );
    const byVertex = (this.#nodes ??= inverseOf(vertices));
    const nodes = new Uint32Array(ids.buffer);
    for (let index = 0; index < nodes.length; index++) nodes[index] = byVertex[nodes[index]];
    return { nodes, costs, parents };
  }

  /**
   * Calls `take` with the index of each target and its distance from `source`. Unless the targets are a large share of
   * the nodes, the search stops at the farthest one.
   */
  distancesTo(
    source: number,
    targets: readonly number[],
    maxCost: number,
    take: (index: number, distance: number) => void,
  ): void {
    if (targets.length === 1) this.#search([source], this.vertices[targets[0]], maxCost);
    else if (targets.length > MAX_TARGET_SHARE * this.vertices.length) this.#search([source], NO_GOAL, maxCost);
    else this.#whileMarked(targets, (count) => this.#searchAll(source, count, maxCost));
    targets.forEach((target, index) => take(index, kernel.costTo(workspace.nodes.address, this.vertices[target])));
  }

  /** Searches until it has found all `count` marked goals. */
  #searchAll(source: number, count: number, maxCost: number): void {
    let status = this.#search([source], MARKED_GOALS, maxCost);
    for (let found = 1; found < count && status === Status.Found; found++) {
      kernel.continuePastGoal(workspace.search.address, this.#block.address, workspace.nodes.address);
      status = this.#continueSearch(MARKED_GOALS, false, MAX_EXPANSIONS);
    }
  }

  tree(sources: readonly number[], maxCost: number): GraphTree {
    const vertices = this.vertices;
    const costs = this.distances(sources, maxCost);
    const arcs = workspace.readWords(vertices.length, (first, count) =>
      kernel.readParentArcs(workspace.nodes.address, first, count),
    );
    const [parents, edges] = [new Int32Array(vertices.length).fill(-1), new Int32Array(vertices.length).fill(-1)];
    for (let node = 0; node < vertices.length; node++) {
      if (arcs[vertices[node]] < 0) continue;
      edges[node] = this.#edgesByArc[arcs[vertices[node]]];
      parents[node] = otherEnd(this.edges, edges[node], node);
    }
    return { costs, parents, edges };
  }

  /**
   * Returns the edges of a cheapest path to any of `goals`. Otherwise it returns `Status.NoPath`, or `Status.Paused` if
   * it has expanded `limit` nodes without an answer.
   */
  findPathEdges(from: number, goals: readonly number[], maxCost: number, limit?: number): Uint32Array | Status {
    const block = this.#block;
    const status =
      goals.length === 1
        ? this.#search([from], this.vertices[goals[0]], maxCost, limit)
        : this.#whileMarked(goals, () => this.#search([from], MARKED_GOALS, maxCost, limit));
    if (status !== Status.Found) return status;
    workspace.locate([block]);
    const goal = kernel.foundGoalOf(workspace.search.address);
    // The first call only counts the arcs, and the second writes them, last arc first.
    const count = kernel.traceGraphPath(block.address, workspace.nodes.address, goal, 0, 0);
    const scratch = workspace.reserveScratch([block], count);
    kernel.traceGraphPath(block.address, workspace.nodes.address, goal, scratch, count);
    const edges = new Uint32Array(count);
    for (let step = 0; step < count; step++) {
      edges[step] = this.#edgesByArc[runtime.words[(scratch >>> 2) + count - 1 - step]];
    }
    return edges;
  }

  /** Marks the goals in the kernel while `work` runs, and passes it the number of distinct goals. */
  #whileMarked<T>(goals: readonly number[], work: (count: number) => T): T {
    const mark = (value: number): number => {
      const marks = this.#columnAddress(GraphColumn.Goals);
      let changed = 0;
      for (const goal of goals) {
        changed += runtime.bytes[marks + this.vertices[goal]] ^ value;
        runtime.bytes[marks + this.vertices[goal]] = value;
      }
      return changed;
    };
    const count = mark(1);
    try {
      return work(count);
    } finally {
      mark(0);
    }
  }

  dispose(): void {
    runtime.release(this.#block);
  }
}
