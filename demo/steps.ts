// Turns a move of the pointer, or a key, into steps from cell to cell. Both pages share it.

import type { Point } from 'keyheap/path';

/** Both lists of keys are in the order of `WAYS`. */
const ARROWS = ['ArrowRight', 'ArrowDown', 'ArrowLeft', 'ArrowUp'];
const LONG_STEP_KEYS = ['End', 'PageDown', 'Home', 'PageUp'];
/** A long step is this share of the map's longer side, and at least `LEAST_LONG_STEP` cells. */
const LONG_STEP_SHARE = 1 / 16;
const LEAST_LONG_STEP = 4;

/** East, south, west and north. */
export const WAYS = [
  { x: 1, y: 0 },
  { x: 0, y: 1 },
  { x: -1, y: 0 },
  { x: 0, y: -1 },
];

export interface Size {
  width: number;
  height: number;
}

export function isOnMap({ x, y }: Point, { width, height }: Size): boolean {
  return x >= 0 && x < width && y >= 0 && y < height;
}

/** Returns the cell of the map that is nearest to `cell`. */
export function clamp({ x, y }: Point, { width, height }: Size): Point {
  return { x: Math.max(0, Math.min(x, width - 1)), y: Math.max(0, Math.min(y, height - 1)) };
}

/** Returns the cell to which a key moves the cursor, or `undefined` if it is not a key that moves. */
export function cursorAfter(key: string, { x, y }: Point, map: Size): Point | undefined {
  const isLong = LONG_STEP_KEYS.includes(key);
  const way = WAYS[(isLong ? LONG_STEP_KEYS : ARROWS).indexOf(key)];
  const length = isLong ? Math.max(Math.round(LONG_STEP_SHARE * Math.max(map.width, map.height)), LEAST_LONG_STEP) : 1;
  return way && clamp({ x: x + length * way.x, y: y + length * way.y }, map);
}

/**
 * Returns the cells of a line, without its first. The line takes only straight steps, so that no diagonal move slips
 * through a wall that is drawn along it.
 */
export function lineAfter(from: Point, to: Point): Point[] {
  const [across, down] = [to.x - from.x, to.y - from.y];
  const cells: Point[] = [];
  let { x, y } = from;
  while (x !== to.x || y !== to.y) {
    if (y === to.y || Math.abs((to.x - x) * down) > Math.abs((to.y - y) * across)) x += Math.sign(across);
    else y += Math.sign(down);
    cells.push({ x, y });
  }
  return cells;
}
