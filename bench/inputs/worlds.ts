// Generates the worlds of tiles that the benchmark searches. The seeds are fixed.

import type { Tile } from 'keyheap/tiles';
import { seededRandom } from '../../workloads/random.js';

export type Point = Required<Tile>;

/** The width and height of every world. The tiles along its border are closed, so a peer need not test for the edge. */
export const SIDE = 256;

/** A box of kinds from (0, 0, 0) on, in the order of `setKinds`. */
export interface World {
  depth: number;
  kinds: Uint8Array;
}

export function indexOf({ x, y, z }: Point): number {
  return (z * SIDE + y) * SIDE + x;
}

export function pointOf(index: number): Point {
  return { x: index % SIDE, y: Math.floor(index / SIDE) % SIDE, z: Math.floor(index / SIDE ** 2) };
}

/** Returns a function that gives a whole number from `least` to `most`. */
export function diceOf(seed: number): (least: number, most: number) => number {
  const random = seededRandom(seed);
  return (least, most) => least + Math.floor(random() * (most - least + 1));
}

function worldOf(depth: number, kindAt: (tile: Point) => number): World {
  const kinds = new Uint8Array(SIDE * SIDE * depth).map((_, index) => {
    const tile = pointOf(index);
    return Math.min(tile.x, tile.y) === 0 || Math.max(tile.x, tile.y) === SIDE - 1 ? 0 : kindAt(tile);
  });
  return { depth, kinds };
}

/** Returns smooth noise from 0 to 1, whose features are about `period` tiles wide. */
function noiseOf(seed: number, period: number): (x: number, y: number) => number {
  const random = seededRandom(seed);
  const columns = SIDE / period + 1;
  const knots = Float64Array.from({ length: columns ** 2 }, random);
  return (x, y) => {
    const [across, down] = [(x / period) % 1, (y / period) % 1];
    const first = Math.floor(y / period) * columns + Math.floor(x / period);
    const along = (knot: number): number => knots[knot] * (1 - across) + knots[knot + 1] * across;
    return along(first) * (1 - down) + along(first + columns) * down;
  };
}

export const [ROCK, OWN_DOOR, OTHER_DOOR] = [5, 6, 7];
/** The kinds 1 to 4 are ground. The walker may use the doors of its own faction. */
export const COLONY_COSTS: Record<number, number> = { 1: 1, 2: 1.5, 3: 2, 4: 3, [OWN_DOOR]: 2 };
export const STAIRS_COST = 3;
/** A belt cannot be left against its direction, which is east: not to the west, nor to the two tiles beside that. */
export const AGAINST_BELT = [-1, 0, 1].map((y) => ({ x: -1, y }));

export interface Colony extends World {
  belts: Point[];
  /** The lower end of each flight of stairs, which leads straight up and down. */
  stairs: Point[];
}

/** Three floors with patches of four costs, rock, rooms with doors, belts, and a dozen stairs between two floors. */
export function colony(): Colony {
  const roll = diceOf(1);
  const [patches, rocks] = [0, 3].map((seed) => [0, 1, 2].map((z) => noiseOf(seed + z, seed === 0 ? 16 : 8)));
  const world = worldOf(3, ({ x, y, z }) => (rocks[z](x, y) > 0.78 ? ROCK : 1 + Math.floor(4 * patches[z](x, y))));
  const { kinds } = world;
  const belts: Point[] = [];
  for (let z = 0; z < 3; z++) {
    for (let room = 0; room < 60; room++) {
      const [left, top, width, height] = [roll(2, SIDE - 24), roll(2, SIDE - 24), roll(6, 20), roll(6, 20)];
      for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++) {
          const isWall = x === 0 || y === 0 || x === width - 1 || y === height - 1;
          const door = y === height >> 1 && x === 0 && room % 3 === 0 ? OTHER_DOOR : OWN_DOOR;
          const isDoor = x === width >> 1 || y === height >> 1;
          kinds[indexOf({ x: left + x, y: top + y, z })] = !isWall ? 1 : isDoor ? door : ROCK;
        }
      }
    }
    for (let belt = 0; belt < 20; belt++) {
      const [left, y] = [roll(2, SIDE - 34), roll(2, SIDE - 3)];
      for (let x = left; x < left + 30; x++) belts.push({ x, y, z });
    }
  }
  const stairs = Array.from({ length: 24 }, (_, index) => ({ x: roll(2, 253), y: roll(2, 253), z: index % 2 }));
  for (const tile of stairs) kinds[indexOf(tile)] = kinds[indexOf({ ...tile, z: tile.z + 1 })] = 1;
  for (const tile of belts) kinds[indexOf(tile)] = 1;
  return { ...world, belts, stairs };
}

export const [AIR, STONE] = [1, 2];

/** Hills of 64 levels with cliffs, and trees whose crowns hang over the ground. */
export function hills(): World {
  const [wide, narrow] = [noiseOf(11, 64), noiseOf(12, 8)];
  const heightAt = (x: number, y: number): number => 4 + Math.floor(42 * wide(x, y) + 9 * narrow(x, y));
  const world = worldOf(64, ({ x, y, z }) => (z < heightAt(x, y) ? STONE : AIR));
  const roll = diceOf(13);
  for (let tree = 0; tree < 800; tree++) {
    const [x, y] = [roll(3, SIDE - 4), roll(3, SIDE - 4)];
    const crown = heightAt(x, y) + roll(2, 4);
    for (let z = 0; z < crown; z++) world.kinds[indexOf({ x, y, z })] = STONE;
    for (let leaf = 0; leaf < 9; leaf++) {
      world.kinds[indexOf({ x: x - 1 + (leaf % 3), y: y - 1 + Math.floor(leaf / 3), z: crown })] = STONE;
    }
  }
  return world;
}

export const HEX_COSTS: Record<number, number> = { 1: 1, 2: 2, 3: 3, 4: 4, 5: 5 };

/** Hexes with a random cost each. */
export function hexes(): World {
  const roll = diceOf(21);
  return worldOf(1, () => roll(1, 5));
}
