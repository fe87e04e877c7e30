// Writes a graph to bytes, and reads it back. docs/bytes.md describes the format.

import { Sections, damagedBytes, writeSections } from '../../support/bytes.js';
import {
  readStoredHierarchy,
  restoreHierarchy,
  sectionsOf,
  type HierarchySize,
  type StoredHierarchy,
} from '../hierarchy/hierarchy-bytes.js';
import { Hierarchy } from '../hierarchy/hierarchy.js';
import { POTENTIALS } from '../kernel.js';
import { MAX_EDGES, MAX_NODES, type Edges } from './edges.js';
import { builderFor } from './make-hierarchy.js';
import { Landmarks } from './landmarks.js';
import type { Router } from './router.js';
import { SparseRouter, indexIn, routerFor } from './sparse-router.js';

/**
 * The newest version. It differs from version 1 only in the hierarchy, so a graph without one is written as version 1.
 */
const VERSION = 2;

/** How the bytes record what `prepare` built. */
const enum PreparationCode {
  None,
  Hierarchy,
  Landmarks,
}

// The bytes have a rank or potentials for each of the user's nodes, while a `SparseRouter` has none for isolated ones.

/** Gives the isolated nodes the lowest ranks. They have no arcs, so the arcs stay as they are. */
function ranksOfAll(router: Router, bytes: Uint8Array): ArrayBufferView {
  if (!(router instanceof SparseRouter)) return bytes;
  const { nodes, given } = router;
  const inner = new Uint32Array(bytes.buffer, bytes.byteOffset, nodes.length);
  const ranks = new Uint32Array(given.nodeCount);
  for (let node = 0, index = 0; node < ranks.length; node++) {
    ranks[node] = node === nodes[index] ? ranks.length - nodes.length + inner[index++] : node - index;
  }
  return ranks;
}

function innerRanks(router: Router, ranks: Uint32Array): Uint32Array {
  if (!(router instanceof SparseRouter)) return ranks;
  const kept = router.nodes.map((node) => ranks[node]);
  const sorted = kept.slice().sort();
  return kept.map((rank) => indexIn(sorted, rank));
}

function potentialsOfAll(router: Router, inner: Float32Array): Float32Array {
  if (!(router instanceof SparseRouter)) return inner;
  const all = new Float32Array(router.given.nodeCount * POTENTIALS);
  router.nodes.forEach((node, index) => all.set(potentialsAt(inner, index), node * POTENTIALS));
  return all;
}

function innerPotentials(router: Router, all: Float32Array): Float32Array {
  if (!(router instanceof SparseRouter)) return all;
  const inner = new Float32Array(router.nodes.length * POTENTIALS);
  router.nodes.forEach((node, index) => inner.set(potentialsAt(all, node), index * POTENTIALS));
  return inner;
}

function potentialsAt(potentials: Float32Array, node: number): Float32Array {
  return potentials.subarray(node * POTENTIALS, (node + 1) * POTENTIALS);
}

export function writeRouter(router: Router): Uint8Array {
  const { given: edges, hierarchy, landmarks } = router;
  hierarchy?.customize();
  const stored = landmarks?.toPotentials();
  const [ranks, ...arcs] = hierarchy ? sectionsOf(hierarchy) : [];
  const preparation = hierarchy ? PreparationCode.Hierarchy : stored ? PreparationCode.Landmarks : PreparationCode.None;
  return writeSections('Graph', hierarchy ? VERSION : 1, [
    Uint32Array.of(edges.nodeCount, +edges.directed, preparation, hierarchy?.arcCount ?? 0),
    edges.from,
    edges.to,
    edges.weight,
    ...(hierarchy ? [ranksOfAll(router, ranks), ...arcs] : []),
    ...(stored ? [Float64Array.of(stored.unit), stored.weights, potentialsOfAll(router, stored.potentials)] : []),
  ]);
}

function readStoredEdges(sections: Sections, nodeCount: number, directed: boolean): Edges {
  const from = sections.next(Uint32Array).slice();
  const to = sections.next(Uint32Array, from.length).slice();
  const weight = sections.next(Float64Array, from.length).slice();
  if (from.length > MAX_EDGES) throw damagedBytes('Graph', 'there are too many edges');
  for (let edge = 0; edge < from.length; edge++) {
    if (from[edge] >= nodeCount || to[edge] >= nodeCount || !(weight[edge] >= 0)) {
      throw damagedBytes('Graph', `edge ${edge} is impossible`);
    }
  }
  return { from, to, weight, nodeCount, directed };
}

/**
 * Reads a hierarchy of version 1, of which only the ranks are used. The other sections are read to confirm that the
 * bytes are as large as their counts claim.
 */
function readVersion1(sections: Sections, { nodeCount, sides }: HierarchySize, arcCount: number): StoredHierarchy {
  const ranks = sections.next(Uint32Array, nodeCount);
  sections.next(Uint32Array, nodeCount + 1);
  sections.next(Uint32Array, arcCount);
  for (let section = 0; section < 2 * sides; section++) sections.next(Uint8Array, 8 * arcCount);
  return { ranks, arcCount };
}

function readHierarchy(sections: Sections, router: Router, arcCount: number): Hierarchy {
  const { edges, given } = router;
  const hierarchy = new Hierarchy(edges.nodeCount, edges.directed, undefined);
  const size = { nodeCount: given.nodeCount, sides: hierarchy.sides };
  const stored = (sections.version < 2 ? readVersion1 : readStoredHierarchy)(sections, size, arcCount);
  restoreHierarchy('Graph', hierarchy, { ...stored, ranks: innerRanks(router, stored.ranks) }, builderFor(edges));
  return hierarchy;
}

function readLandmarks(sections: Sections, router: Router): Landmarks {
  const [unit] = sections.next(Float64Array, 1);
  const weights = sections.next(Float64Array, router.edges.weight.length).slice();
  const potentials = sections.next(Float32Array, router.given.nodeCount * POTENTIALS);
  if (
    !(unit >= 0 && unit < Infinity) ||
    !weights.every((weight) => weight >= 0) ||
    !potentials.every((potential) => Math.abs(potential) <= 2)
  ) {
    throw damagedBytes('Graph', 'the landmarks are impossible');
  }
  return new Landmarks(router.kernelGraph(), { potentials: innerPotentials(router, potentials), unit, weights });
}

export function readRouter(bytes: Uint8Array): Router {
  const sections = new Sections('Graph', VERSION, bytes);
  const [nodeCount, directed, preparation, arcCount] = sections.next(Uint32Array, 4);
  if (nodeCount > MAX_NODES || directed > 1 || preparation > PreparationCode.Landmarks) {
    throw damagedBytes('Graph', 'the settings are impossible');
  }
  const router = routerFor(readStoredEdges(sections, nodeCount, directed === 1));
  if (preparation === PreparationCode.Hierarchy) router.hierarchy = readHierarchy(sections, router, arcCount);
  if (preparation === PreparationCode.Landmarks) router.landmarks = readLandmarks(sections, router);
  return router;
}
