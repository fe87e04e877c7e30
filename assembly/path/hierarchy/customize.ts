// Customization computes the costs of the arcs. The same routine serves a new hierarchy, in which every vertex is
// stale, and an edited one, in which only a few are.

import { Span } from '../../span';
import { Grid } from '../grid/grid';
import { Status } from '../../search';
import { relaxEdges } from './edges';
import { DOWN, Hierarchy, HierarchyColumn, LowerRows, MAX_HINT_INDEX, Vertex } from './hierarchy';
import { Rows, relaxFourRows } from './rows';

/**
 * What is added to `Hierarchy.work`, apart from the rows themselves, for visiting a vertex or one of its `LowerRows`,
 * and for each head that the visit involves. Both values were chosen by benchmark.
 */
const WORK_PER_VISIT: i32 = 80;
const WORK_PER_HEAD: i32 = 8;

/**
 * Does what `Hierarchy.relaxArc` does for `length` arcs, with no branch on the costs. The arc to the head at
 * `depths[index]` is relaxed with the cost `offset + row[index]`.
 */
function relaxArcs(hierarchy: Hierarchy, depths: Span<u16>, length: i32, row: Span<f64>, offset: f64, hint: i32): void {
  const costs = hierarchy.column<f64>(HierarchyColumn.CostsByDepth);
  const hints = hierarchy.column<u8>(HierarchyColumn.HintsByDepth);
  for (let index = 0; index < length; index++) {
    const depth = <i32>depths[index];
    const cost = offset + row[index];
    hints[depth] = select(<u8>hint, hints[depth], cost < costs[depth]);
    costs[depth] = Rows.min(costs[depth], cost);
  }
}

/**
 * Relaxes the arcs of a vertex with the lower triangles whose middle vertices are `rows`. Such a triangle joins the
 * vertex to a middle vertex, and that to one of its later heads.
 */
function relaxLowerTriangles(hierarchy: Hierarchy, rows: LowerRows, side: i32, hint: i32): void {
  const length = <i32>rows.fromEnd - 1;
  const tail = hierarchy.vertex(rows.firstTail);
  const depths = hierarchy.headDepths.from(tail.headsEnd - length);
  const costs = hierarchy.costs(side);
  const offsets = hierarchy.costs(DOWN - side);
  // `arc` joins the current middle vertex to the vertex being customized. The same arc of the next row is `stride`
  // further on, and each row is one shorter than the one before.
  let arc = tail.next.firstArc - <i32>rows.fromEnd;
  let stride = tail.degree - 1;
  let count = <i32>rows.count;
  if (count < 3 || length < 2) {
    for (; count > 0; count--, arc += stride--) {
      relaxArcs(hierarchy, depths, length, costs.from(arc + 1), offsets[arc], hint);
    }
    return;
  }
  // With many rows, it is faster to take their minimum in a dense row first, and to relax the arcs only once.
  const row = hierarchy.column<f64>(HierarchyColumn.Row);
  for (let index = 0; index < length; index++) row[index] = Infinity;
  // Four strides, each one less than the last, add up to 4 * stride - 6.
  for (; count >= 4; count -= 4, arc += 4 * stride - 6, stride -= 4) {
    relaxFourRows(row, length, costs.from(arc + 1), offsets.from(arc), stride);
  }
  for (; count > 0; count--, arc += stride--) Rows.relax(row, length, costs.from(arc + 1), offsets[arc]);
  relaxArcs(hierarchy, depths, length, row, 0, hint);
}

/**
 * Copies the costs and hints from the scratch columns to the arcs of a vertex. Returns the index of the last arc whose
 * cost changed + 1, or 0 if none did.
 */
function storeCosts(hierarchy: Hierarchy, vertex: Vertex, side: i32): i32 {
  const depths = hierarchy.headDepths.from(vertex.headsEnd - vertex.degree);
  const costsByDepth = hierarchy.column<f64>(HierarchyColumn.CostsByDepth);
  const hintsByDepth = hierarchy.column<u8>(HierarchyColumn.HintsByDepth);
  const costs = hierarchy.costs(side).from(vertex.firstArc);
  const hints = hierarchy.hints(side).from(vertex.firstArc);
  let changed = 0;
  for (let index = 0, degree = vertex.degree; index < degree; index++) {
    const cost = costsByDepth[depths[index]];
    changed = select(index + 1, changed, cost != costs[index]);
    costs[index] = cost;
    hints[index] = hintsByDepth[depths[index]];
  }
  return changed;
}

/** Recomputes one side of the arcs of a vertex, and returns the result of `storeCosts`. */
function customizeSide(hierarchy: Hierarchy, grid: Grid | null, tail: i32, side: i32): i32 {
  const vertex = hierarchy.vertex(tail);
  const depths = hierarchy.headDepths.from(vertex.headsEnd - vertex.degree);
  for (let index = 0, degree = vertex.degree; index < degree; index++) {
    hierarchy.column<f64>(HierarchyColumn.CostsByDepth)[depths[index]] = Infinity;
    hierarchy.column<u8>(HierarchyColumn.HintsByDepth)[depths[index]] = 0;
  }
  relaxEdges(hierarchy, grid, tail, side);
  let work = <f64>(WORK_PER_VISIT + WORK_PER_HEAD * vertex.degree);
  for (let index = 0; index < vertex.next.firstLowerRows - vertex.firstLowerRows; index++) {
    const rows = hierarchy.lowerRows(vertex.firstLowerRows + index);
    // If this vertex is the last head of those rows, they form no triangle with it.
    if (rows.fromEnd == 1) continue;
    relaxLowerTriangles(hierarchy, rows, side, min(index, MAX_HINT_INDEX));
    work += WORK_PER_VISIT + <f64>rows.fromEnd * (WORK_PER_HEAD + <i32>rows.count);
  }
  hierarchy.work += work;
  return storeCosts(hierarchy, vertex, side);
}

/**
 * Recomputes the arcs of a vertex, and marks the heads that this affects as stale. Precondition: no lower one is stale.
 */
function customizeVertex(hierarchy: Hierarchy, grid: Grid | null, tail: i32): void {
  assert(tail < hierarchy.vertexCount, 'a stale vertex was found');
  let changed = 0;
  for (let side = 0; side < hierarchy.sides; side++) changed = max(changed, customizeSide(hierarchy, grid, tail, side));
  const areAllStale = hierarchy.staleCount == hierarchy.vertexCount - tail - 1;
  if (areAllStale) return;
  // An arc between two heads belongs to the lower of them, so no head after the last changed one is affected.
  const heads = hierarchy.heads.from(hierarchy.vertex(tail).headsEnd - hierarchy.vertex(tail).degree);
  for (let index = 0; index < changed; index++) hierarchy.markStale(heads[index]);
}

/** Customizes the stale vertices, lowest first. Returns Done, or Paused once it has done `budget` units of work. */
export function customize(hierarchy: Hierarchy, grid: Grid | null, budget: f64): Status {
  for (const limit = hierarchy.work + budget; hierarchy.staleCount > 0;) {
    if (hierarchy.work >= limit) return Status.Paused;
    const tail = hierarchy.stale.next(hierarchy.lowestStale);
    hierarchy.stale.put(tail, false);
    hierarchy.staleCount--;
    hierarchy.lowestStale = tail + 1;
    customizeVertex(hierarchy, grid, tail);
  }
  hierarchy.lowestStale = hierarchy.vertexCount;
  return Status.Done;
}
