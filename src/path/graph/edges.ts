// The edge lists that a graph is made from, and their validation.

import { checkCount, wrongNumber, wrongType, wrongValue } from '../../support/checks.js';
import { toNumberArray } from '../../support/numbers.js';
import { readOptions, readSwitch } from '../../support/options.js';
import { badIndex } from '../checks.js';

/** A graph with this many nodes and this many undirected edges fills 3.5 GiB of the 4 GiB that Wasm can address. */
export const MAX_NODES = 2 ** 26;
export const MAX_EDGES = 2 ** 26;

/**
 * The input of `Graph.fromEdges`: three lists of equal length, as arrays or typed arrays. Edge `i` leads from the node
 * `from[i]` to the node `to[i]`, and has the weight `weight[i]`.
 */
export interface EdgeLists {
  /** The node at which each edge starts. Nodes are whole numbers from 0 up. */
  from: ArrayLike<number>;
  /** The node at which each edge ends. */
  to: ArrayLike<number>;
  /** The weight of each edge, from 0 up. A weight of Infinity closes the edge. */
  weight: ArrayLike<number>;
  /** The number of nodes, at most 2^26. The default is the highest node in `from` and `to`, plus 1. */
  nodeCount?: number;
  /** If false, every edge can be used in both directions. The default is true. */
  directed?: boolean;
}

/** Edge lists that have been validated, and copied into arrays that the graph owns. */
export interface Edges extends Required<EdgeLists> {
  from: Uint32Array;
  to: Uint32Array;
  weight: Float64Array;
}

export function checkWeight(method: string, name: string, weight: unknown): void {
  if (typeof weight !== 'number' || !(weight >= 0)) {
    throw wrongNumber(method, name, weight, 'a number from 0 up, or Infinity to close the edge');
  }
}

/** Validates and copies the user's lists. `method` is the name of the public call, for error messages. */
export function readEdges(method: string, lists: EdgeLists): Edges {
  if (typeof lists !== 'object' || lists === null || Array.isArray(lists)) {
    throw wrongType(method, 'edges', lists, 'arrays as { from, to, weight }');
  }
  const { nodeCount, directed: given = true } = readOptions(method, lists, [
    'from',
    'to',
    'weight',
    'nodeCount',
    'directed',
  ]);
  if (nodeCount !== undefined) checkCount(method, 'nodeCount', nodeCount, MAX_NODES);
  const directed = readSwitch(method, 'directed', given);
  const weights = toNumberArray(method, 'weight', lists.weight, MAX_EDGES);

  let highest = -1;
  const [from, to] = (['from', 'to'] as const).map((name) => {
    const given = toNumberArray(method, name, lists[name], MAX_EDGES);
    if (given.length !== weights.length) {
      throw wrongValue(method, `${name}.length`, given.length, `as many as there are weights, ${weights.length}`);
    }
    const nodes = new Uint32Array(given);
    const count = nodeCount ?? MAX_NODES;
    for (let edge = 0; edge < nodes.length; edge++) {
      if (nodes[edge] !== given[edge] || nodes[edge] >= count) {
        if (given[edge] >= MAX_NODES) {
          throw wrongValue(
            method,
            `${name}[${edge}]`,
            given[edge],
            `nodes below ${MAX_NODES}. Renumber larger ids from 0`,
          );
        }
        throw badIndex(method, `${name}[${edge}]`, given[edge], count);
      }
      highest = Math.max(highest, nodes[edge]);
    }
    return nodes;
  });
  const weight = new Float64Array(weights);
  const bad = weight.findIndex((value) => !(value >= 0));
  if (bad >= 0) checkWeight(method, `weight[${bad}]`, weight[bad]);
  return { from, to, weight, nodeCount: nodeCount ?? highest + 1, directed };
}

export function otherEnd({ from, to }: Edges, edge: number, node: number): number {
  return from[edge] === node ? to[edge] : from[edge];
}

/** Returns the edges with their directions reversed. It shares the arrays, so it follows changes of weight. */
export function reversed(edges: Edges): Edges {
  return { ...edges, from: edges.to, to: edges.from };
}
