// The functions that JavaScript calls to order the nodes of a grid or a graph for a hierarchy.

import { WINDOW } from '../../window';
import { Status } from '../../search';
import { Dissection } from './dissection';
import { MinimumDegree } from './minimum-degree';
import { Topology, TopologyColumn } from './topology';

export { postorder } from './postorder';

export function topologyBytesFor(nodeCount: i32, edgeCount: i32, width: i32): f64 {
  changetype<Topology>(WINDOW).layOut(nodeCount, edgeCount, width);
  return changetype<Topology>(WINDOW).bytes;
}

export function layOutTopology(topology: Topology, nodeCount: i32, edgeCount: i32, width: i32): void {
  topology.layOut(nodeCount, edgeCount, width);
}

/** Returns the address of a column. */
export function topologyColumnOf(topology: Topology, column: TopologyColumn): usize {
  return changetype<usize>(topology.ints(column));
}

/** See `Topology.renumber`. */
export function renumber(topology: Topology): bool {
  return topology.renumber();
}

/** See `Topology.listNeighbours`. */
export function listNeighbours(topology: Topology): void {
  topology.listNeighbours();
}

/** Returns the number of nodes that the minimum degree step has not eliminated. */
export function remainingNodesOf(topology: Topology): i32 {
  return topology.remaining;
}

export function minimumDegreeBytesFor(topology: Topology): f64 {
  changetype<MinimumDegree>(WINDOW).layOut(topology);
  return changetype<MinimumDegree>(WINDOW).bytes;
}

/** See `MinimumDegree.round`. */
export function eliminateRound(minimumDegree: MinimumDegree, topology: Topology, maxDegree: i32): void {
  minimumDegree.layOut(topology);
  minimumDegree.round(topology, maxDegree);
}

export function dissectionBytesFor(topology: Topology): f64 {
  changetype<Dissection>(WINDOW).layOut(topology);
  return changetype<Dissection>(WINDOW).bytes;
}

export function beginDissection(dissection: Dissection, topology: Topology, maxSeparatorSize: i32): void {
  dissection.layOut(topology);
  dissection.begin(topology, maxSeparatorSize);
}

/** See `Dissection.run`. */
export function dissect(dissection: Dissection, topology: Topology, limit: i32): Status {
  return dissection.run(topology, limit);
}
