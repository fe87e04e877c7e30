// Checks the tiles and kinds that users pass.

import { wrongNumber, wrongType } from '../support/checks.js';
import type { Tile } from './types.js';

export const MAX_COORDINATE = 0x200_0000;
export const MAX_KIND = 255;

/** A tile that has been checked and copied, so that reading it runs none of the user's code. */
export type Point = Required<Tile>;

function isWithin(value: number, most: number): boolean {
  return typeof value === 'number' && (value | 0) === value && value >= -most && value <= most;
}

/** Checks a tile, or an offset of at most `most`. Errors call it `name`, or `name[index]` if an index is given. */
export function readTile(method: string, name: string, tile: Tile, most = MAX_COORDINATE, index = -1): Point {
  if (typeof tile !== 'object' || tile === null) throw badTile(method, name, index, tile, most);
  const { x, y, z = 0 } = tile;
  if (!isWithin(x, most) || !isWithin(y, most) || !isWithin(z, most)) throw badTile(method, name, index, tile, most);
  // The `|` turns -0 into 0.
  return { x: x | 0, y: y | 0, z: z | 0 };
}

function badTile(method: string, name: string, index: number, tile: Tile, most: number): Error {
  const label = index < 0 ? name : `${name}[${index}]`;
  if (typeof tile !== 'object' || tile === null || !('x' in tile)) {
    return wrongType(method, label, tile, 'a tile as { x, y } or { x, y, z }');
  }
  const axis = !isWithin(tile.x, most) ? 'x' : !isWithin(tile.y, most) ? 'y' : 'z';
  return wrongNumber(method, `${label}.${axis}`, tile[axis], `a whole number from -${most} to ${most}`);
}

export function checkArray(method: string, name: string, list: unknown, expected: string): void {
  if (!Array.isArray(list)) throw wrongType(method, name, list, expected);
}

/** Checks an optional array of tiles or offsets. */
export function readTileList(method: string, name: string, tiles: readonly Tile[] = [], most?: number): Point[] {
  checkArray(method, name, tiles, 'an array of tiles');
  const points: Point[] = [];
  for (let index = 0; index < tiles.length; index++) points.push(readTile(method, name, tiles[index], most, index));
  return points;
}

/** Checks a tile or an array of tiles. */
export function readTiles(method: string, name: string, tiles: Tile | readonly Tile[]): Point[] {
  return Array.isArray(tiles) ? readTileList(method, name, tiles) : [readTile(method, name, tiles as Tile)];
}

/** Checks a number from 0 to Infinity, and returns it with -0 turned into 0. */
export function readCost(method: string, name: string, cost: number): number {
  if (typeof cost === 'number' && cost >= 0) return cost + 0;
  throw wrongNumber(method, name, cost, 'a number from 0 up');
}

export function disposedError(): Error {
  return new Error('keyheap: this world or walker has been disposed. Make a new one, or dispose it later.');
}
