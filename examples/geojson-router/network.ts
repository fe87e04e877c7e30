// Joins roads where they share a position, and makes a graph of them.
//
// Only junctions become nodes: the ends of roads, and the positions that occur more than once. The bends between two
// junctions belong to the edge. That makes the graph several times smaller, and so faster to prepare and to search.

import { Graph } from 'keyheap/path';
import { isSamePosition, metresBetween, type Position } from './geometry.js';
import type { Directions } from './one-way.js';
import type { Road } from './read.js';
import { forEachRepeat } from './repeats.js';

/** The stretch of a road from one junction to the next. */
export interface Edge extends Directions {
  /** The nodes at its first and last position. */
  from: number;
  to: number;
  /** Where those two are in the network's `positions`. */
  first: number;
  last: number;
  metres: number;
  /** Whether a route may start or end on it. */
  canSnap: boolean;
}

export interface Network {
  /** Those of every road, one road after another. */
  positions: Position[];
  /** For each position, the metres to it from the start of its road. */
  along: Float64Array;
  edges: Edge[];
  /** `edges[i]` is two of its arcs: number 2i leads forward along the edge, and 2i + 1 backward. */
  graph: Graph;
}

/** Marks a position that is not a junction. */
const NO_NODE = -1;

/** For each position, its node or `NO_NODE`. */
function findJunctions(roads: Road[], positions: Position[]): Int32Array {
  const nodes = new Int32Array(positions.length).fill(NO_NODE);
  let nodeCount = 0;
  const makeNode = (index: number): number => (nodes[index] === NO_NODE ? (nodes[index] = nodeCount++) : nodes[index]);
  forEachRepeat(positions, (index, original) => (nodes[index] = makeNode(original)));
  let first = 0;
  for (const road of roads) {
    makeNode(first);
    // A road that turns straight back covers a segment twice, and `mergeTwins` needs each to be an edge of its own.
    for (let index = 2; index < road.positions.length; index++) {
      if (isSamePosition(road.positions[index - 2], road.positions[index])) makeNode(first + index - 1);
    }
    first += road.positions.length;
    makeNode(first - 1);
  }
  return nodes;
}

function cutAtJunctions(roads: Road[], snapsTo: (road: Road) => boolean): Omit<Network, 'graph'> {
  const positions: Position[] = [];
  for (const road of roads) for (const position of road.positions) positions.push(position);
  const nodes = findJunctions(roads, positions);
  const along = new Float64Array(positions.length);
  const edges: Edge[] = [];
  let first = 0;
  for (const road of roads) {
    const { forward, backward } = road;
    const canSnap = snapsTo(road);
    const end = first + road.positions.length;
    for (let last = first + 1; last < end; last++) {
      along[last] = along[last - 1] + metresBetween(positions[last - 1], positions[last]);
      if (nodes[last] === NO_NODE) continue;
      const metres = along[last] - along[first];
      edges.push({ from: nodes[first], to: nodes[last], first, last, metres, forward, backward, canSnap });
      first = last;
    }
    first = end;
  }
  return { positions, along, edges: mergeTwins(edges) };
}

/**
 * Makes one edge of all that cover the same segment, and lets it be travelled in any way that one of them allows. Some
 * exports list a street once in each direction. Two places on it could otherwise snap to different edges, which are
 * joined only at their ends. Both ends of a shared segment are junctions, so such edges have no bends.
 */
function mergeTwins(edges: Edge[]): Edge[] {
  const byEnds = new Map<number, Edge>();
  // A node is the end of an edge, so its number is below this.
  const nodeLimit = 2 * edges.length;
  return edges.filter((edge) => {
    if (edge.last > edge.first + 1) return true;
    const ends = Math.min(edge.from, edge.to) * nodeLimit + Math.max(edge.from, edge.to);
    const twin = byEnds.get(ends);
    if (!twin) return byEnds.set(ends, edge);
    twin.forward ||= twin.from === edge.from ? edge.forward : edge.backward;
    twin.backward ||= twin.from === edge.from ? edge.backward : edge.forward;
    twin.canSnap ||= edge.canSnap;
    return false;
  });
}

/** An arc against a one-way street is there too, but it is closed by a weight of Infinity. */
function graphOf(edges: Edge[]): Graph {
  const arcs = {
    from: new Uint32Array(2 * edges.length),
    to: new Uint32Array(2 * edges.length),
    weight: new Float64Array(2 * edges.length),
  };
  edges.forEach(({ from, to, metres, forward, backward }, edge) => {
    arcs.from[2 * edge] = arcs.to[2 * edge + 1] = from;
    arcs.to[2 * edge] = arcs.from[2 * edge + 1] = to;
    arcs.weight[2 * edge] = forward ? metres : Infinity;
    arcs.weight[2 * edge + 1] = backward ? metres : Infinity;
  });
  return Graph.fromEdges(arcs);
}

export function buildNetwork(roads: Road[], snapsTo: (road: Road) => boolean): Network {
  const open = roads.filter(({ forward, backward }) => forward || backward);
  if (open.length === 0) throw new RangeError('There is no open road. A road is a LineString or a MultiLineString.');
  const network = cutAtJunctions(open, snapsTo);
  if (!network.edges.some(({ canSnap }) => canSnap)) {
    throw new RangeError('snapsTo must accept at least one open road.');
  }
  return { ...network, graph: graphOf(network.edges) };
}

/**
 * Returns a test for whether an edge is part of the mainland: the strongly connected component with the most metres of
 * road. Every point of the mainland has a route to every other.
 */
export function findMainland({ edges, graph }: Network): (edge: Edge) => boolean {
  const components = graph.components();
  const metresIn = new Float64Array(graph.nodeCount);
  let mainland = 0;
  for (const { from, to, metres } of edges) {
    const component = components[from];
    if (component !== components[to]) continue;
    metresIn[component] += metres;
    if (metresIn[component] > metresIn[mainland]) mainland = component;
  }
  return ({ from, to }) => components[from] === mainland && components[to] === mainland;
}
