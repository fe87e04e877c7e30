// Exports the functions through which JavaScript builds and edits a grid, its overlays and its landmarks. Most of them
// wrap one method.

import { Span } from '../../span';
import { Window } from '../../window';
import { Search, Status } from '../../search';
import { Grid } from './grid';
import { LandmarkSearch } from './landmark-search';
import { GRID_LANDMARKS, Landmarks } from './landmarks';
import { Rule } from './moves';
import { Overlay } from './overlay';

export { fillUnitGrid, updateUnitGrid, footprintBytesFor, initFootprint } from './footprint';

// Cells and costs

export function gridBytesFor(width: i32, height: i32, hasCosts: bool): f64 {
  return Grid.bytesFor(width, height, hasCosts);
}

export function initGrid(grid: Grid, width: i32, height: i32, rule: Rule): void {
  grid.init(width, height, rule);
}

/** Returns the address of `Cells.open`. Before `deriveGrid`, write 1 there for each open cell and 0 for each wall. */
export function openOf(grid: Grid): usize {
  return changetype<usize>(grid.open);
}

/** Returns the address of the cost of each cell, as doubles. Precondition: the grid has costs. */
export function costsOf(grid: Grid): usize {
  return changetype<usize>(grid.costs);
}

export function addCosts(grid: Grid): void {
  grid.addCosts();
}

export function deriveGrid(grid: Grid): void {
  grid.derive();
}

/** Returns whether it was due. */
export function refreshCostBoundsIfDue(grid: Grid): bool {
  const isDue = grid.needsRefresh;
  if (isDue) grid.refreshCostBounds();
  return isDue;
}

export function costOf(grid: Grid, cell: i32): f64 {
  return grid.costOf(cell);
}

export function baseCostOf(grid: Grid): f64 {
  return grid.baseCost;
}

/** Returns a lower bound on the cost of every cell. */
export function minCostOf(grid: Grid): f64 {
  return grid.minCost;
}

/** Precondition: the cost differs from the cell's current one, and the grid has costs unless it is 1 or Infinity. */
export function setCost(grid: Grid, cell: i32, cost: f64): void {
  grid.setCost(cell % grid.width, cell / grid.width, cost);
}

// Overlays. The methods of `Overlay` describe these in full.

export function overlayBytesFor(words: i32): f64 {
  return <f64>Overlay.bytesFor(words);
}

/** Returns the address at which to write the avoided cells, and then those that are forced open. */
export function initOverlay(overlay: Overlay, avoided: i32, forced: i32, unitWidth: i32, unitHeight: i32): usize {
  overlay.init(avoided, forced, unitWidth, unitHeight);
  return changetype<usize>(overlay.cells);
}

/** Narrows an overlay to a box and its margin, and applies it. */
export function applyOverlay(
  overlay: Overlay,
  grid: Grid,
  left: i32,
  top: i32,
  right: i32,
  bottom: i32,
  margin: f64,
): void {
  overlay.narrow(grid, left, top, right, bottom, margin);
  overlay.apply(grid);
}

export function removeOverlay(overlay: Overlay, grid: Grid): void {
  overlay.remove(grid);
}

// Connected regions. A `queue` is scratch space for a flood fill, which takes four bytes per cell.

/** Whether `labelRegions` must run before the regions are next used. */
export function needsRegionLabels(grid: Grid): bool {
  return grid.regions.needsLabels;
}

export function labelRegions(grid: Grid, queue: Span<i32>): void {
  grid.regions.labelAll(grid, queue);
}

/**
 * Finds the regions that are large enough for a landmark: those with at least 1/16 of the cells of the largest, up to
 * 64 of them. For each, it writes one of its cells and its size to the window, as two words. Returns their number.
 * `sizes` is scratch space for a number per cell, plus 16.
 */
export function findLargeRegions(grid: Grid, sizes: Span<i32>): i32 {
  grid.regions.countCells(grid, sizes);
  let largest = 0;
  for (let region = 0; region < grid.regions.nextLabel; region++) largest = max(largest, sizes[region]);
  let count = 0;
  for (let cell = 0; cell < grid.cells && count < 4 * GRID_LANDMARKS; cell++) {
    if (grid.open[cell] == 0) continue;
    const region = grid.regions.of(cell);
    if (sizes[region] * GRID_LANDMARKS < largest) continue;
    Window.as<i32>()[2 * count] = cell;
    Window.as<i32>()[2 * count++ + 1] = sizes[region];
    sizes[region] = 0;
  }
  return count;
}

// Landmarks. The methods of `Landmarks` and `LandmarkSearch` describe these in full.

export function landmarksBytesFor(cells: i32): f64 {
  return Landmarks.bytesFor(cells);
}

/** Clears the distances, and returns the quantum with which costs up to `longest` can be stored. */
export function initLandmarks(landmarks: Landmarks, grid: Grid, longest: f64): f64 {
  landmarks.init(grid, longest);
  return landmarks.quantum;
}

/** Sets the scale of stored landmarks. The caller must then copy their distances to `landmarkRowsOf`. */
export function restoreLandmarks(landmarks: Landmarks, quantum: f64, maxCellCost: f64): void {
  landmarks.setScale(quantum, maxCellCost);
}

export function maxCellCostOf(landmarks: Landmarks): f64 {
  return landmarks.maxCellCost;
}

/** Returns the address of the distances, which take LANDMARK_ROW_BYTES for each cell. */
export function landmarkRowsOf(landmarks: Landmarks): usize {
  return landmarks.rowOf(0);
}

export function nextLandmark(landmarks: Landmarks, grid: Grid, member: i32): i32 {
  return landmarks.nextLandmark(grid, member);
}

/** The result is in quanta. */
export function distanceToNearestLandmark(landmarks: Landmarks, cell: i32): i32 {
  return landmarks.distanceToNearest(cell);
}

export function seedLandmark(landmarks: LandmarkSearch, search: Search, grid: Grid, draft: Span<i32>, cell: i32): void {
  landmarks.start(search, grid);
  landmarks.seed(search, grid, draft, cell);
}

export function spreadDraft(
  landmarks: LandmarkSearch,
  search: Search,
  grid: Grid,
  draft: Span<i32>,
  landmark: i32,
): Status {
  const status = landmarks.propagate(search, grid, landmark, draft, i32.MAX_VALUE);
  if (status == Status.Done) landmarks.storeDraft(grid, draft, landmark);
  return status;
}

export function beginRepair(landmarks: LandmarkSearch, search: Search, grid: Grid): void {
  landmarks.start(search, grid);
}

export function seedRepair(landmarks: LandmarkSearch, search: Search, grid: Grid, landmark: i32, limit: i32): Status {
  return landmarks.seedRepair(search, grid, landmark, limit);
}

export function spreadDistance(
  landmarks: LandmarkSearch,
  search: Search,
  grid: Grid,
  landmark: i32,
  limit: i32,
): Status {
  return landmarks.propagate(search, grid, landmark, null, limit);
}

/** Call this after a cell has been opened or made cheaper. Returns a bit for each landmark that is inconsistent. */
export function noteCheaper(landmarks: Landmarks, grid: Grid, cell: i32, wasWall: bool): i32 {
  landmarks.noteCheaper(grid, cell, wasWall);
  return landmarks.inconsistent;
}
