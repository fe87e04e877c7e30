// The functions that JavaScript calls to build a hierarchy, to keep it up to date and to query it.

import { WINDOW } from '../../window';
import { Bits } from '../bits';
import { Topology } from '../ordering/topology';
import { Status } from '../../search';
import { buildArcs } from './build';
import { Contraction } from './contraction';
import { Hierarchy, HierarchyColumn } from './hierarchy';

export { customize } from './customize';
export { listGridEdges, noteChangedCell, setEdgeWeight } from './edges';
export * from './query';
export { unpack, unpackBytesFor } from './unpack';

export function contractionBytesFor(vertexCount: i32, headCapacity: i32): f64 {
  changetype<Contraction>(WINDOW).layOut(vertexCount, headCapacity);
  return changetype<Contraction>(WINDOW).bytes;
}

/** Lays out a contraction. Call it before `beginContraction`, and again whenever the block has grown. */
export function layOutContraction(contraction: Contraction, vertexCount: i32, headCapacity: i32): void {
  contraction.layOut(vertexCount, headCapacity);
}

export function beginContraction(contraction: Contraction, vertexCount: i32): void {
  contraction.begin(vertexCount);
}

/** See `Contraction.run`. */
export function contract(contraction: Contraction, topology: Topology, limit: i32, maxArcs: f64): Status {
  return contraction.run(topology, limit, maxArcs);
}

function layOutArcs(hierarchy: Hierarchy, contraction: Contraction, topology: Topology): void {
  const count = topology.nodeCount;
  const isGrid = topology.width > 0;
  hierarchy.layOutArcs(count, contraction.headCount, isGrid ? 0 : topology.edgeCount, isGrid ? count : 0);
}

/** The size of a hierarchy without its costs. */
export function hierarchyBytesFor(contraction: Contraction, topology: Topology): f64 {
  layOutArcs(changetype<Hierarchy>(WINDOW), contraction, topology);
  return changetype<Hierarchy>(WINDOW).bytes;
}

/**
 * Builds the arcs. Returns the size that the block must grow to for their costs, or Infinity if the elimination tree is
 * too high.
 */
export function buildHierarchy(
  hierarchy: Hierarchy,
  contraction: Contraction,
  topology: Topology,
  isDirected: bool,
): f64 {
  layOutArcs(hierarchy, contraction, topology);
  if (!buildArcs(hierarchy, contraction, topology, isDirected)) return Infinity;
  hierarchy.layOutCosts(isDirected);
  return hierarchy.bytes;
}

/**
 * Marks every vertex as stale, or as up to date. The latter is for costs that have been copied in from stored bytes.
 */
export function markAll(hierarchy: Hierarchy, isStale: bool): void {
  memory.fill(changetype<usize>(hierarchy.stale), isStale ? 0xff : 0, Bits.bytesFor(hierarchy.vertexCount));
  hierarchy.staleCount = isStale ? hierarchy.vertexCount : 0;
  hierarchy.lowestStale = hierarchy.vertexCount - hierarchy.staleCount;
}

/** Returns the address of a column. */
export function hierarchyColumnOf(hierarchy: Hierarchy, column: HierarchyColumn): usize {
  return changetype<usize>(hierarchy.ints(column));
}

export function arcCountOf(hierarchy: Hierarchy): i32 {
  return hierarchy.arcCount;
}

export function staleCountOf(hierarchy: Hierarchy): i32 {
  return hierarchy.staleCount;
}

/** See `Hierarchy.work`. */
export function workOf(hierarchy: Hierarchy): f64 {
  return hierarchy.work;
}
