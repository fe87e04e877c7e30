// Converts points to cell numbers, and computes sets of cells around them. Cell (x, y) has the number y * width + x.

import { wrongType } from '../../support/checks.js';
import { squaredRadiusOf } from '../../support/options.js';
import { badIndex, isIndex } from '../checks.js';

/** The coordinates of a cell of a grid. (0, 0) is the top left cell. */
export interface Point {
  /** The column, a whole number from 0 to `width - 1`. */
  x: number;
  /** The row, a whole number from 0 to `height - 1`. */
  y: number;
}

/** The size of a map or of a unit, in cells. */
export interface Extent {
  readonly width: number;
  readonly height: number;
}

/** A rectangle of cells, including its edges. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Returns the bounding box of the cells. */
export function boxAround(cells: readonly number[], { width, height }: Extent): Box {
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (const cell of cells) {
    const [x, y] = [cell % width, Math.floor(cell / width)];
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  }
  return { left, top, right, bottom };
}

/** Returns the number of the cell at (x, y), or -1 if those are not the coordinates of a cell. */
export function cellAt(x: number, y: number, { width, height }: Extent): number {
  return isIndex(x, width) && isIndex(y, height) ? y * width + x : -1;
}

/** Throws the error for coordinates that `cellAt` has refused. The message puts `label` before "x" or "y". */
export function throwBadCoordinate(
  method: string,
  label: string,
  x: number,
  y: number,
  { width, height }: Extent,
): never {
  throw isIndex(x, width) ? badIndex(method, `${label}y`, y, height) : badIndex(method, `${label}x`, x, width);
}

/** Checks a point and returns its cell number. Errors call it `name`, or `name[index]` if an index is given. */
export function cellOf(method: string, name: string, point: Point, extent: Extent, index = -1): number {
  const isPoint = typeof point === 'object' && point !== null && 'x' in point;
  const cell = isPoint ? cellAt(point.x, point.y, extent) : -1;
  if (cell >= 0) return cell;
  const label = index < 0 ? name : `${name}[${index}]`;
  if (!isPoint) throw wrongType(method, label, point, 'a point as { x, y }');
  return throwBadCoordinate(method, `${label}.`, point.x, point.y, extent);
}

/** Checks a point or an array of points, and returns their cell numbers. */
export function cellsOf(method: string, name: string, points: Point | readonly Point[], extent: Extent): number[] {
  if (!Array.isArray(points)) return [cellOf(method, name, points as Point, extent)];
  const cells = new Array<number>(points.length);
  for (let index = 0; index < cells.length; index++) cells[index] = cellOf(method, name, points[index], extent, index);
  return cells;
}

/** Returns the largest whole squared distance that counts as within `radius`, capped at the diagonal of the map. */
export function squaredRadiusOn({ width, height }: Extent, radius: number): number {
  return Math.min(squaredRadiusOf(radius), width ** 2 + height ** 2);
}

/**
 * Visits each cell that lies within a squared distance of a centre, once, with the index of the first group of centres
 * that it is so near to. It takes time for every cell of the map, and for each row of each circle.
 */
export function visitCellsAround(
  groups: number[][],
  squaredRadius: number,
  { width, height }: Extent,
  visit: (cell: number, group: number) => void,
): void {
  const wholeRadius = Math.floor(Math.sqrt(squaredRadius));
  // For a cell that has been visited, this holds a later cell up to which all have been. For any other it holds 0.
  const skips = new Int32Array(width * height + 1);
  function unvisitedFrom(cell: number): number {
    while (skips[cell] !== 0) cell = skips[cell] = skips[skips[cell]] || skips[cell];
    return cell;
  }
  groups.forEach((centres, group) => {
    for (const centre of centres) {
      const [x, y] = [centre % width, Math.floor(centre / width)];
      for (let row = Math.max(y - wholeRadius, 0); row <= Math.min(y + wholeRadius, height - 1); row++) {
        const halfChord = Math.floor(Math.sqrt(squaredRadius - (row - y) ** 2));
        const [start, end] = [
          row * width + Math.max(x - halfChord, 0),
          row * width + Math.min(x + halfChord + 1, width),
        ];
        for (let cell = unvisitedFrom(start); cell < end; cell = unvisitedFrom(cell + 1)) {
          skips[cell] = cell + 1;
          visit(cell, group);
        }
      }
    }
  });
}

/** Returns the positions of a unit's top left cell at which the unit covers any of `cells`. There may be duplicates. */
export function positionsCovering(cells: number[], unit: Extent, { width }: Extent): number[] {
  if (unit.width === 1 && unit.height === 1) return cells;
  const positions: number[] = [];
  for (const cell of cells) {
    const [right, bottom] = [cell % width, Math.floor(cell / width)];
    for (let y = Math.max(bottom - unit.height + 1, 0); y <= bottom; y++) {
      for (let x = Math.max(right - unit.width + 1, 0); x <= right; x++) positions.push(y * width + x);
    }
  }
  return positions;
}
