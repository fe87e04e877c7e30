// Writes and reads the sections of bytes in which grids and graphs store a hierarchy. docs/bytes.md describes the
// format.

import { damagedBytes, type Kind, type Sections } from '../../support/bytes.js';
import { runtime, HierarchyColumn, kernel } from '../kernel.js';
import { OverBudget, type Builder, type Limits } from './builder.js';
import type { Hierarchy } from './hierarchy.js';

/**
 * A hierarchy as it is stored. The arcs are left out and rebuilt from the ranks, so no bytes can give a hierarchy that
 * is unsafe to use.
 */
export interface StoredHierarchy {
  ranks: Uint32Array;
  arcCount: number;
  /** The costs and the hints of each side. If they are missing, the hierarchy is customized again. */
  costsAndHints?: Uint8Array[];
}

/**
 * Returns the sections to store, as views that are valid until any block is next located. Precondition: no vertex is
 * stale.
 */
export function sectionsOf(hierarchy: Hierarchy): Uint8Array[] {
  const ranks = hierarchy.view(HierarchyColumn.Ranks, Uint32Array.BYTES_PER_ELEMENT * hierarchy.nodeCount);
  return [ranks, ...hierarchy.costsAndHints()];
}

export type HierarchySize = Pick<Hierarchy, 'nodeCount' | 'sides'>;

/** Reads the sections that `sectionsOf` wrote. */
export function readStoredHierarchy(
  sections: Sections,
  { nodeCount, sides }: HierarchySize,
  arcCount: number,
): StoredHierarchy {
  const ranks = sections.next(Uint32Array, nodeCount);
  const bytesPerArc = Array.from({ length: sides }, () => [Float64Array.BYTES_PER_ELEMENT, 1]).flat();
  return { ranks, arcCount, costsAndHints: bytesPerArc.map((bytes) => sections.next(Uint8Array, bytes * arcCount)) };
}

/**
 * A function that makes a builder with the given limits, fills in the edges of a grid or a graph, and passes it to
 * `work`.
 */
export type WithBuilder = (limits: Limits, work: (builder: Builder) => void) => void;

/**
 * Fills an empty hierarchy from its stored form. Throws a `RangeError` if the ranks or the number of arcs are
 * impossible.
 */
export function restoreHierarchy(
  kind: Kind,
  hierarchy: Hierarchy,
  stored: StoredHierarchy,
  withBuilder: WithBuilder,
): void {
  const { ranks, arcCount, costsAndHints } = stored;
  try {
    withBuilder({ bytes: Infinity, arcs: arcCount, separatorSize: 0 }, (builder) => {
      if (!builder.setRanks(ranks)) throw new OverBudget();
      if (!costsAndHints) builder.postorder();
      builder.build(hierarchy);
    });
    if (hierarchy.arcCount !== arcCount) throw new OverBudget();
  } catch (error) {
    runtime.release(hierarchy);
    throw error instanceof OverBudget ? damagedBytes(kind, 'the hierarchy is impossible') : error;
  }
  if (!costsAndHints) return hierarchy.customize();
  hierarchy.costsAndHints().forEach((column, index) => column.set(costsAndHints[index]));
  kernel.markAll(hierarchy.address, 0);
}
