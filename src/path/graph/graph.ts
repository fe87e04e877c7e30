// The public `Graph` class. It checks the arguments of each call, and leaves the work to a `Router`.

import { wrongValue } from '../../support/checks.js';
import { DISPOSE } from '../../support/dispose.js';
import { toNumberArray } from '../../support/numbers.js';
import { checkHasMaxCost, readLimit, readOptions, readSwitch } from '../../support/options.js';
import { checkIndex, disposedError, isIndex } from '../checks.js';
import { readPrepareOptions, type Preparation, type Preparing } from '../preparing.js';
import { componentsOf } from './components.js';
import { MAX_NODES, checkWeight, readEdges, type EdgeLists, type Edges } from './edges.js';
import { readRouter, writeRouter } from './graph-bytes.js';
import { parseDimacs } from './parse-dimacs.js';
import { Router } from './router.js';
import { routerFor } from './sparse-router.js';
import type {
  GraphDistanceOptions,
  GraphPath,
  GraphPathOptions,
  GraphReach,
  GraphReachOptions,
  GraphTree,
} from './types.js';

/** A matrix of this many costs takes 2 GiB. */
const MAX_MATRIX_PAIRS = 2 ** 28;

function readMaxCost(method: string, options: GraphPathOptions | undefined): number {
  return readLimit(method, 'maxCost', readOptions(method, options, ['maxCost']).maxCost, Infinity);
}

/** Replaces each cost above `maxCost` with Infinity. */
function cutOff(costs: Float64Array, maxCost: number): Float64Array {
  return maxCost === Infinity ? costs : costs.map((cost) => (cost <= maxCost ? cost : Infinity));
}

/** Makes a router, and builds its adjacency arrays at once instead of at the first search. */
function createRouter(edges: Edges): Router {
  const router = routerFor(edges);
  router.kernelGraph();
  return router;
}

/**
 * A weighted graph in which to find cheapest paths. Make one with `Graph.fromEdges`, `Graph.parseDimacs` or
 * `Graph.fromBytes`.
 *
 * Nodes are the numbers from 0 to `nodeCount - 1`. An edge is identified by its index in the lists that the graph was
 * made from, and has a weight of 0 or more. Loops and parallel edges are allowed. A graph holds up to 2^26 nodes and as
 * many edges. Its memory is reclaimed automatically, so calling `dispose` is optional.
 *
 * Every method throws a `RangeError` for a node, edge, weight or limit that is out of range, and a `TypeError` for an
 * argument of the wrong type or an unknown option.
 *
 * @example
 * ```ts
 * import { Graph } from 'keyheap/path';
 *
 * const graph = Graph.fromEdges({ from: [0, 0, 1], to: [1, 1, 2], weight: [5, 2, 1] });
 * graph.findPath(0, 2)?.cost; // => 3
 * ```
 */
export class Graph {
  readonly #router: Router;

  private constructor(router: Router) {
    if (!(router instanceof Router)) {
      throw new TypeError('Graph: it has no public constructor. Use Graph.fromEdges or Graph.parseDimacs.');
    }
    this.#router = router;
  }

  /**
   * Makes a graph from lists of edges, which it copies. It takes O(nodes + edges) time.
   *
   * @throws RangeError for a negative or NaN weight or an invalid node, naming its index, and for lists of different
   * lengths.
   *
   * @example
   * ```ts
   * import { Graph } from 'keyheap/path';
   *
   * const graph = Graph.fromEdges({ from: [0, 1], to: [1, 2], weight: [4, 3], directed: false });
   * graph.findPath(2, 0)?.cost; // => 7
   * ```
   */
  static fromEdges(edges: EdgeLists): Graph {
    return new Graph(createRouter(readEdges('Graph.fromEdges', edges)));
  }

  /**
   * Makes a directed graph from a DIMACS shortest-path file, given as text or as UTF-8 or UTF-16 bytes. Nodes keep the
   * file's numbers, so a file that counts from 1 leaves node 0 isolated. If the file has no `p` line, `nodeCount` is
   * the highest node number + 1.
   *
   * @throws RangeError for a malformed file, with the number of the line.
   *
   * @example
   * ```ts
   * import { Graph } from 'keyheap/path';
   *
   * const graph = Graph.parseDimacs('p sp 3 2\na 1 2 5\na 2 3 1\n');
   * graph.findPath(1, 3)?.cost; // => 6
   * ```
   */
  static parseDimacs(source: string | Uint8Array): Graph {
    const method = 'Graph.parseDimacs';
    return new Graph(createRouter(readEdges(method, parseDimacs(method, source))));
  }

  /**
   * Restores a graph from the output of `toBytes`, which it copies. It takes O(nodes + edges) time, and is far faster
   * than preparing the graph again. The adjacency arrays that `distances`, `tree` and `reach` need are built when they
   * are first needed.
   *
   * @throws TypeError for bytes that are not those of a graph.
   * @throws RangeError for bytes that are truncated, damaged or of a newer version.
   */
  static fromBytes(bytes: Uint8Array): Graph {
    return new Graph(readRouter(bytes));
  }

  /** The string `'Graph'`, which `Object.prototype.toString` shows. */
  get [Symbol.toStringTag](): string {
    return 'Graph';
  }

  /** The number of nodes. */
  get nodeCount(): number {
    return this.#router.given.nodeCount;
  }

  /** The number of edges. An undirected edge counts once. */
  get edgeCount(): number {
    return this.#router.edges.weight.length;
  }

  /**
   * What speeds up this graph's searches, as `prepare` built it or `fromBytes` restored it. It is `'none'` before that.
   */
  get preparation(): Preparation {
    return this.#router.preparation;
  }

  /**
   * Returns a cheapest path from the node `from` to the node `to`. If `to` is a list, the path leads to whichever of
   * those nodes is cheapest to reach. Returns `undefined` if there is no path within `maxCost`.
   *
   * An unprepared graph uses Dijkstra's algorithm, which visits every node that is cheaper to reach than the goal. Call
   * `prepare` first if there will be many queries.
   *
   * @example
   * ```ts
   * import { Graph } from 'keyheap/path';
   *
   * const graph = Graph.fromEdges({ from: [0, 0, 1], to: [1, 1, 2], weight: [5, 2, 1] });
   * const path = graph.findPath(0, 2)!;
   * [...path.nodes]; // => [0, 1, 2]
   * [...path.edges]; // => [1, 2]
   * graph.findPath(0, 2, { maxCost: 2 }); // => undefined
   * ```
   */
  findPath(from: number, to: number | ArrayLike<number>, options?: GraphPathOptions): GraphPath | undefined {
    const method = 'Graph.findPath';
    checkIndex(method, 'from', from, this.nodeCount);
    const goals = this.#readNodeOrList(method, 'to', to);
    const maxCost = readMaxCost(method, options);
    return this.#liveRouter().findPath(from, goals, maxCost);
  }

  /**
   * Returns the cost of a cheapest path for each pair of nodes in `queries`, which is a flat list: from, to, from, to
   * and so on. The cost is Infinity where there is no path within `maxCost`. Weights may be added in another order than
   * in `findPath`, so the two can differ by rounding unless the weights are whole numbers.
   *
   * @throws RangeError if the length of `queries` is odd.
   *
   * @example
   * ```ts
   * import { Graph } from 'keyheap/path';
   *
   * const graph = Graph.fromEdges({ from: [0, 1], to: [1, 2], weight: [2, 1] });
   * [...graph.costs([0, 2, 2, 0])]; // => [3, Infinity]
   * ```
   */
  costs(queries: ArrayLike<number>, options?: GraphPathOptions): Float64Array {
    const method = 'Graph.costs';
    const nodes = this.#readNodeList(method, 'queries', queries);
    if (nodes.length % 2 !== 0) throw wrongValue(method, 'queries.length', nodes.length, 'from and to for each query');
    const maxCost = readMaxCost(method, options);
    const router = this.#liveRouter();
    const costs = new Float64Array(nodes.length / 2).map((_, query) =>
      router.cost(nodes[2 * query], nodes[2 * query + 1], maxCost),
    );
    return cutOff(costs, maxCost);
  }

  /**
   * Returns the cost of a cheapest path from each node of `from` to each node of `to`. The cost from `from[i]` to
   * `to[j]` is at index `i * to.length + j`, and is Infinity if there is no path within `maxCost`. As with `costs`, it
   * can differ from that of `findPath` by rounding.
   *
   * With a hierarchy, it takes about as long as one `findPath` for each node of the two lists. Without one, it runs a
   * search from each node of the shorter list, as far as the farthest node of the other list.
   *
   * @throws RangeError for more than 2^28 pairs.
   *
   * @example
   * ```ts
   * import { Graph } from 'keyheap/path';
   *
   * const graph = Graph.fromEdges({ from: [0, 1], to: [1, 2], weight: [2, 1] });
   * [...graph.matrix([0, 1], [1, 2])]; // => [2, 3, 0, 1]
   * ```
   */
  matrix(from: ArrayLike<number>, to: ArrayLike<number>, options?: GraphPathOptions): Float64Array {
    const method = 'Graph.matrix';
    const [sources, targets] = [this.#readNodeList(method, 'from', from), this.#readNodeList(method, 'to', to)];
    const pairs = sources.length * targets.length;
    if (pairs > MAX_MATRIX_PAIRS) {
      throw wrongValue(method, 'from.length × to.length', pairs, `at most ${MAX_MATRIX_PAIRS} pairs at a time`);
    }
    const maxCost = readMaxCost(method, options);
    return cutOff(this.#liveRouter().matrix(sources, targets, maxCost), maxCost);
  }

  /**
   * Lists the nodes that are within `maxCost` of the nearest source, cheapest first. `from` is one source or a list of
   * them. Once a first call has set up its arrays, its time and memory depend on the number of nodes that it reaches,
   * and not on the size of the graph.
   *
   * @throws TypeError if `maxCost` is missing.
   *
   * @example
   * ```ts
   * import { Graph } from 'keyheap/path';
   *
   * const graph = Graph.fromEdges({ from: [0, 1], to: [1, 2], weight: [2, 1] });
   * [...graph.reach(0, { maxCost: 2 }).nodes]; // => [0, 1]
   * ```
   */
  reach(from: number | ArrayLike<number>, options: GraphReachOptions): GraphReach {
    const [sources, maxCost, reverse] = this.#readDistanceQuery('Graph.reach', from, options);
    checkHasMaxCost('Graph.reach', options);
    return this.#liveRouter().reach(sources, maxCost, reverse);
  }

  /**
   * Returns, for each node, the number of its strongly connected component. Two nodes share a component if each has a
   * path to the other. Components are numbered by falling size, so the largest is 0. Edges of weight Infinity are
   * ignored. It takes O(nodes + edges) time.
   *
   * @example
   * ```ts
   * import { Graph } from 'keyheap/path';
   *
   * const graph = Graph.fromEdges({ from: [0, 1, 2], to: [1, 2, 1], weight: [1, 1, 1] });
   * [...graph.components()]; // => [1, 0, 0]
   * ```
   */
  components(): Uint32Array {
    return componentsOf(this.#liveRouter().given);
  }

  /**
   * Returns, for each node, the cost of a cheapest path from the nearest source, or Infinity if there is none within
   * `maxCost`. `from` is one source or a list of them. It takes at least O(nodes) time even with a low `maxCost`, so
   * use `reach` for a small area.
   *
   * @example
   * ```ts
   * import { Graph } from 'keyheap/path';
   *
   * const graph = Graph.fromEdges({ from: [0, 1], to: [1, 2], weight: [2, 1] });
   * [...graph.distances(1)]; // => [Infinity, 0, 1]
   * [...graph.distances(1, { reverse: true })]; // => [2, 0, Infinity]
   * ```
   */
  distances(from: number | ArrayLike<number>, options?: GraphDistanceOptions): Float64Array {
    const [sources, maxCost, reverse] = this.#readDistanceQuery('Graph.distances', from, options);
    return this.#liveRouter().distances(sources, maxCost, reverse);
  }

  /**
   * Returns a shortest-path tree: the costs that `distances` returns, and for each node the next node and edge towards
   * its nearest source. `from` is one source or a list of them. Like `distances`, it takes at least O(nodes) time.
   *
   * @example
   * ```ts
   * import { Graph } from 'keyheap/path';
   *
   * const graph = Graph.fromEdges({ from: [0, 1], to: [1, 2], weight: [2, 1] });
   * [...graph.tree(0).parents]; // => [-1, 0, 1]
   * ```
   */
  tree(from: number | ArrayLike<number>, options?: GraphDistanceOptions): GraphTree {
    const [sources, maxCost, reverse] = this.#readDistanceQuery('Graph.tree', from, options);
    return this.#liveRouter().tree(sources, maxCost, reverse);
  }

  /**
   * Changes the weight of an edge, and returns this graph. A weight of Infinity closes the edge. Results stay exact on
   * a prepared graph. The call takes O(1) time; if there is a hierarchy, the next query updates it.
   *
   * @example
   * ```ts
   * import { Graph } from 'keyheap/path';
   *
   * const graph = Graph.fromEdges({ from: [0, 0], to: [1, 1], weight: [5, 2] });
   * graph.setWeight(1, Infinity).findPath(0, 1)?.cost; // => 5
   * ```
   */
  setWeight(edge: number, weight: number): this {
    const method = 'Graph.setWeight';
    checkIndex(method, 'edge', edge, this.edgeCount);
    checkWeight(method, 'weight', weight);
    // Adding 0 turns -0 into +0.
    this.#liveRouter().setWeight(edge, weight + 0);
    return this;
  }

  /**
   * Builds a contraction hierarchy, which makes `findPath`, `costs` and `matrix` faster, and returns this graph.
   * Calling it again only brings the hierarchy up to date with the calls of `setWeight` since.
   *
   * A graph gets landmarks instead if no small set of nodes cuts it in two, as in a dense or random graph, or if memory
   * runs out. `preparation` tells which it got. Landmarks take about as long to build as 20 calls of `distances`, and
   * speed up only searches for a single goal. Lowering a weight below its value at the time of `prepare` makes them
   * less effective, until it is raised again or `prepare` is called again.
   *
   * @throws ConcurrentModificationError if `onProgress` changes or disposes of the graph.
   *
   * @example
   * ```ts
   * import { Graph } from 'keyheap/path';
   *
   * const graph = Graph.fromEdges({ from: [0, 1], to: [1, 2], weight: [2, 1] }).prepare();
   * graph.preparation; // => 'hierarchy'
   * ```
   */
  prepare(options?: Preparing): this {
    const { report } = readPrepareOptions('Graph.prepare', options, ['onProgress']);
    this.#liveRouter().prepare(report);
    return this;
  }

  /**
   * Returns the graph in a versioned binary format, to store or to transfer. It includes the current weights and
   * whatever `prepare` built. `Graph.fromBytes` restores it. It takes O(nodes + edges) time.
   *
   * @example
   * ```ts
   * import { Graph } from 'keyheap/path';
   *
   * const bytes = Graph.fromEdges({ from: [0], to: [1], weight: [7] }).toBytes();
   * Graph.fromBytes(bytes).findPath(0, 1)?.cost; // => 7
   * ```
   */
  toBytes(): Uint8Array {
    return writeRouter(this.#liveRouter());
  }

  /**
   * Frees the graph's Wasm memory for reuse at once. Calling it is optional. A later search or edit throws an `Error`.
   */
  dispose(): void {
    this.#router.dispose();
  }

  /** Calls `dispose`, so that a graph works with a `using` declaration. */
  [DISPOSE](): void {
    this.dispose();
  }

  /** Returns the router, or throws if the graph has been disposed. */
  #liveRouter(): Router {
    if (this.#router.isDisposed) throw disposedError();
    return this.#router;
  }

  #readNodeList(method: string, name: string, given: ArrayLike<number>): number[] {
    const nodes = Array.from(toNumberArray(method, name, given, MAX_NODES));
    const bad = nodes.findIndex((node) => !isIndex(node, this.nodeCount));
    if (bad >= 0) checkIndex(method, `${name}[${bad}]`, nodes[bad], this.nodeCount);
    return nodes;
  }

  #readNodeOrList(method: string, name: string, given: number | ArrayLike<number>): number[] {
    if (typeof given === 'object') return this.#readNodeList(method, name, given);
    checkIndex(method, name, given, this.nodeCount);
    return [given];
  }

  #readDistanceQuery(
    method: string,
    from: number | ArrayLike<number>,
    options: GraphDistanceOptions | undefined,
  ): [sources: number[], maxCost: number, reverse: boolean] {
    const sources = this.#readNodeOrList(method, 'from', from);
    const { maxCost, reverse } = readOptions(method, options, ['maxCost', 'reverse']);
    return [sources, readLimit(method, 'maxCost', maxCost, Infinity), readSwitch(method, 'reverse', reverse)];
  }
}
