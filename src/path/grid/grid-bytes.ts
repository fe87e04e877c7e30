// Serializes a grid and its preparation, for `Grid.toBytes` and `Grid.fromBytes`. docs/bytes.md describes the format.

import { Sections, damagedBytes, writeSections } from '../../support/bytes.js';
import { readStoredHierarchy, restoreHierarchy, sectionsOf } from '../hierarchy/hierarchy-bytes.js';
import { LANDMARK_ROW_BYTES, Rule, runtime } from '../kernel.js';
import { GridBlock } from './grid-block.js';
import { GridHierarchy, builderFor } from './grid-hierarchy.js';
import { Landmarks } from './landmarks.js';
import { MAX_CELLS } from './cell-arrays.js';
import { GridState } from './grid-state.js';

/** The newest format version. It only adds the hierarchy, so a grid without one is still written as version 1. */
const VERSION = 2;
/** The diagonal rules, indexed by their numbers in the format. */
const RULES = [Rule.NoCornerCutting, Rule.Never, Rule.OneCorner, Rule.Always];

function hierarchySections({ hierarchy, minSpan, covered }: GridHierarchy): ArrayBufferView[] {
  return [Uint32Array.of(hierarchy.arcCount, minSpan), covered, ...sectionsOf(hierarchy)];
}

function readHierarchy(sections: Sections, map: GridBlock, open: Uint8Array): GridHierarchy {
  const read = new GridHierarchy(map);
  const [arcCount, minSpan] = sections.next(Uint32Array, 2);
  const covered = sections.next(Uint8Array, map.cells);
  const stored = readStoredHierarchy(sections, read.hierarchy, arcCount);
  for (let cell = 0; cell < covered.length; cell++) {
    if (covered[cell] > 1) throw damagedBytes('Grid', `cell ${cell} is impossible`);
    // An open cell that the hierarchy does not cover was opened after `prepare`, so it is replayed as an edit.
    if (open[cell] > covered[cell]) read.noteEdit(cell, false);
  }
  restoreHierarchy('Grid', read.hierarchy, stored, builderFor(map, covered));
  read.minSpan = minSpan;
  return read;
}

export function writeGridBytes({ map, landmarks, hierarchy }: GridState): Uint8Array {
  hierarchy?.finishRepair();
  while (landmarks?.needsRepair) landmarks.repair(Infinity);
  // All blocks are made resident first, so that taking a view of one cannot move another.
  runtime.locateAll([map, landmarks, hierarchy?.hierarchy].filter((block) => block !== undefined));
  const distances = landmarks?.store();
  const { width, height, open, costs } = map.toCellArrays();
  return writeSections('Grid', hierarchy ? VERSION : 1, [
    Uint32Array.of(width, height, RULES.indexOf(map.rule)),
    open,
    costs ?? new Float64Array(0),
    Float64Array.from(distances ? [distances.quantum, distances.maxCellCost] : []),
    distances?.rows ?? new Uint8Array(0),
    ...(hierarchy ? hierarchySections(hierarchy) : []),
  ]);
}

export function readGridBytes(bytes: Uint8Array): GridState {
  const sections = new Sections('Grid', VERSION, bytes);
  const [width, height, rule] = sections.next(Uint32Array, 3);
  const cells = width * height;
  if (cells < 1 || cells > MAX_CELLS || rule >= RULES.length) {
    throw damagedBytes('Grid', 'the size or the rule is impossible');
  }
  const open = sections.next(Uint8Array, cells);
  const costs = sections.next(Float64Array, 0, cells);
  const scale = sections.next(Float64Array, 0, 2);
  const rows = sections.next(Uint8Array, scale.length > 0 ? cells * LANDMARK_ROW_BYTES : 0);
  for (let cell = 0; cell < cells; cell++) {
    if (open[cell] > 1 || (costs.length > 0 && !(costs[cell] > 0 && costs[cell] < Infinity))) {
      throw damagedBytes('Grid', `cell ${cell} is impossible`);
    }
  }
  const [quantum, maxCellCost] = scale;
  if (scale.length > 0 && !(quantum > 0 && quantum < Infinity && maxCellCost > 0)) {
    throw damagedBytes('Grid', 'the scale is impossible');
  }
  const map = GridBlock.of({ width, height, open, costs: costs.length > 0 ? costs : undefined }, RULES[rule]);
  return new GridState(map, {
    landmarks: scale.length > 0 ? Landmarks.restore(map, { quantum, maxCellCost, rows }) : undefined,
    hierarchy: sections.version >= 2 ? readHierarchy(sections, map, open) : undefined,
  });
}
