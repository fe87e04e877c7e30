// Computes a cost for every cell, for `Grid.distances` and `Grid.flowField`. assembly/path/grid/field does the work.

import { Status, kernel, runtime, type FieldAddress } from '../kernel.js';
import { sharedWorkspace as workspace } from '../workspace.js';
import type { GridBlock } from './grid-block.js';
import type { CheckedPathOptions } from './options.js';
import { withOverlay } from './overlay.js';
import { goalPositions } from './path.js';
import { squaredRadiusOn, visitCellsAround } from './points.js';
import type { FlowField } from './types.js';

/** A field is spread in slices of this many cells, so that the engine can switch to optimized code between them. */
export const CELLS_PER_SLICE = 16_384;

/** The cells at which a field starts. Each starts at the cost with its index, or at 0 if there are no `costs`. */
export interface Sources {
  cells: number[];
  costs?: number[] | undefined;
}

/** Returns every position at which a unit has arrived at one of the goals, with the cost of the cheapest such goal. */
export function positionsAt(goals: Sources, options: CheckedPathOptions, map: GridBlock): Sources {
  const squaredRadius = squaredRadiusOn(map, options.within);
  if (squaredRadius === 0 && !options.measuresFromBody) return goals;
  const costOf = (goal: number): number => goals.costs?.[goal] ?? 0;
  const cheapestFirst = Array.from(goals.cells.keys()).sort((a, b) => costOf(a) - costOf(b));
  const centres = cheapestFirst.map((goal) => goalPositions([goals.cells[goal]], options, map));
  const positions: Sources = { cells: [], costs: goals.costs && [] };
  visitCellsAround(centres, squaredRadius, map, (cell, rank) => {
    positions.cells.push(cell);
    positions.costs?.push(costOf(cheapestFirst[rank]));
  });
  return positions;
}

/** The field lies in the scratch space, until the next search. */
function scratchField(): FieldAddress {
  return workspace.scratch.address as FieldAddress;
}

/** Computes a field in the scratch space, and returns a copy of its costs. */
function spread(map: GridBlock, sources: Sources, options: CheckedPathOptions, isReverse: boolean): Float64Array {
  const { cells, costs } = sources;
  const { search } = workspace;
  const blocks = [map];
  const unit = withOverlay(map, options, cells, Infinity, () => {
    workspace.start(blocks, 0, cells.length);
    workspace.reserveScratch(blocks, kernel.fieldBytesFor(map.cells) / 4);
    const unit = kernel.initField(scratchField(), map.address, +isReverse, +(costs === undefined));
    kernel.startSpreading(scratchField(), search.address, map.address, options.maxCost);
    cells.forEach((cell, index) => {
      kernel.addFieldSource(scratchField(), search.address, map.address, cell, costs?.[index] ?? 0);
    });
    const proceed = (): Status => kernel.spreadField(scratchField(), search.address, map.address, CELLS_PER_SLICE);
    while (workspace.run(blocks, proceed) === Status.Paused);
    return unit;
  });
  runtime.locate(workspace.scratch);
  const first = kernel.fieldCostsOf(scratchField()) >>> 3;
  const result = runtime.doubles.slice(first, first + map.cells);
  if (unit !== 1) for (let cell = 0; cell < result.length; cell++) result[cell] *= unit;
  return result;
}

/** Returns the cost of the cheapest path from any of the sources to each cell. */
export function distancesFrom(map: GridBlock, sources: number[], options: CheckedPathOptions): Float64Array {
  return spread(map, { cells: sources }, options, false);
}

/** `goals` is a result of `positionsAt`. */
export function flowFieldTo(map: GridBlock, goals: Sources, options: CheckedPathOptions): FlowField {
  const costs = spread(map, goals, options, true);
  const parents = kernel.fieldParentsOf(scratchField()) >>> 0;
  return { costs, next: new Int32Array(runtime.words.buffer, parents, map.cells).slice() };
}
