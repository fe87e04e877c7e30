// Exports the functions through which JavaScript computes a field, and keeps a live one up to date. The methods of
// `Field` and `LiveField` describe them in full.

import { Span } from '../../../span';
import { Search, Status } from '../../../search';
import { Grid } from '../grid';
import { limitFor } from '../query/grid-search';
import { Field } from './field';
import { LiveField } from './live-field';

export function fieldBytesFor(cells: i32): f64 {
  return <f64>Field.bytesFor(cells);
}

/**
 * Makes an empty field, and returns its unit. With `mayCountSteps`, a grid of one cost is measured in steps, whose sums
 * have less rounding error.
 */
export function initField(field: Field, grid: Grid, isReverse: bool, mayCountSteps: bool): f64 {
  field.init(grid.cells, isReverse, mayCountSteps && grid.irregularCells == 0 ? grid.baseCost : 1);
  return field.unit;
}

/** Sets a search up to spread over a field. Precondition: `startSearch` has been called. */
export function startSpreading(field: Field, search: Search, grid: Grid, maxCost: f64): void {
  search.maxCost = limitFor(maxCost, field.unit);
  search.ring.init(grid.bucketWidth / field.unit);
}

/** Precondition: the heap has room. */
export function addFieldSource(field: Field, search: Search, grid: Grid, cell: i32, cost: f64): void {
  if (field.trySource(search, grid, cell, cost)) field.spreadFrom(search, cell);
}

export function spreadField(field: Field, search: Search, grid: Grid, count: i32): Status {
  return field.spread(search, grid, null, count);
}

/** Returns the address of the costs, which are doubles. */
export function fieldCostsOf(field: Field): usize {
  return changetype<usize>(field.costs);
}

/** Returns the address of the parents, which are 32-bit integers. */
export function fieldParentsOf(field: Field): usize {
  return changetype<usize>(field.parents);
}

export function liveFieldBytesFor(cells: i32): f64 {
  return <f64>LiveField.bytesFor(cells);
}

export function initLiveField(field: LiveField, cells: i32): void {
  field.initWithoutGoals(cells);
}

export function addLiveGoal(field: LiveField, cell: i32, cost: f64): void {
  field.goalCosts[cell] = min(field.goalCosts[cell], cost);
}

export function forgetAllCells(field: LiveField): void {
  field.forgetAll();
}

export function forgetAroundEdits(field: LiveField, grid: Grid, edited: Span<i32>, count: i32): void {
  field.forgetAround(grid, edited, count);
}

export function updateLiveField(field: LiveField, search: Search, grid: Grid, count: i32): Status {
  return field.update(search, grid, count);
}

/** Returns the address of the list of the cells that the last update may have changed. */
export function changesOf(field: LiveField): usize {
  return changetype<usize>(field.changes.list);
}

export function changeCountOf(field: LiveField): i32 {
  return field.changes.size;
}
