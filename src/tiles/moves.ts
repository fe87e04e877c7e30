// The lists of moves: those of the named shapes, those of a walker among voxels, and the checks of any other.

import { checkCount, wrongNumber, wrongValue } from '../support/checks.js';
import { readChoice, readOptions, readSwitch } from '../support/options.js';
import { checkArray, readTile, readTileList, type Point } from './checks.js';
import { MAX_MOVES, MAX_OFFSET } from './kernel.js';
import type { Move, Rules, WalkingOptions } from './types.js';

/** A `Move` after checking, with every default filled in. */
export interface CheckedMove extends Point {
  length: number;
  open: Point[];
  solid: Point[];
}

const SHAPES = ['square4', 'square8', 'hex', 'cube6', 'cube26'] as const;
const AROUND = [-1, 0, 1];

function movesOf(shape: (typeof SHAPES)[number]): CheckedMove[] {
  const levels = shape.startsWith('cube') ? AROUND : [0];
  const touching = levels
    .flatMap((z) => AROUND.flatMap((y) => AROUND.map((x) => ({ x, y, z }))))
    .filter(({ x, y, z }) => x !== 0 || y !== 0 || z !== 0)
    // Among ties a search goes on with its last move, and a canonical path makes its longest moves first.
    .sort((a, b) => lengthOf(a) - lengthOf(b));
  if (shape === 'hex') {
    return touching.filter(({ x, y }) => x !== y).map((to) => ({ ...to, length: 1, open: [], solid: [] }));
  }
  const moves = touching.map((to) => ({
    ...to,
    length: lengthOf(to),
    open: touching.filter(({ x, y, z }) => x * to.x === x * x && y * to.y === y * y && z * to.z === z * z),
    solid: [],
  }));
  return shape === 'square8' || shape === 'cube26' ? moves : moves.filter(({ length }) => length === 1);
}

function lengthOf({ x, y, z }: Point): number {
  return Math.sqrt(x * x + y * y + z * z);
}

function readMove(method: string, name: string, move: Move): CheckedMove {
  const offset = readTile(method, name, move, MAX_OFFSET);
  if (lengthOf(offset) === 0) throw new RangeError(`${method}: ${name} leads nowhere. Pass an offset other than 0.`);
  const members = readOptions(`${method}: ${name}`, move, ['x', 'y', 'z', 'length', 'open', 'solid']);
  const { length = lengthOf(offset), open, solid } = members;
  if (typeof length !== 'number' || !(length > 0 && length < Infinity)) {
    throw wrongNumber(method, `${name}.length`, length, 'a finite number above 0');
  }
  return {
    ...offset,
    length,
    open: readTileList(method, `${name}.open`, open, MAX_OFFSET),
    solid: readTileList(method, `${name}.solid`, solid, MAX_OFFSET),
  };
}

export function readMoves(method: string, moves: Rules['moves']): CheckedMove[] {
  if (typeof moves === 'string') return movesOf(readChoice(method, 'moves', moves, SHAPES));
  checkArray(method, 'moves', moves, `${SHAPES.map((shape) => `"${shape}"`).join(', ')} or an array of moves`);
  if (moves.length > MAX_MOVES) throw wrongValue(method, 'moves.length', moves.length, `at most ${MAX_MOVES} moves`);
  return Array.from(moves, (move, index) => readMove(method, `moves[${index}]`, move));
}

/** Returns the tiles of a column from one level up to another, without that one. */
function column(x: number, y: number, from: number, to: number): Point[] {
  return Array.from({ length: to - from }, (_, index) => ({ x, y, z: from + index }));
}

/**
 * Returns the moves of a walker among voxels, which stands on solid tiles and needs open ones for its body. Its
 * position is the tile of its feet. Each move goes to a neighbouring column, on the level or up or down. A jump needs
 * room above the walker's head, and a fall needs a clear drop.
 *
 * @throws RangeError unless `height` is 1 or more, `height + jump` is at most 9, `fall` is at most 7, and there are at
 * most 64 moves.
 *
 * @example
 * ```ts
 * import { TileWorld, walkingMoves } from 'keyheap/tiles';
 *
 * const [AIR, STONE] = [1, 2];
 * const world = new TileWorld()
 *   .setKinds({ x: 0, y: 0, z: 0 }, { width: 3, height: 1, depth: 5 }, AIR)
 *   .setKinds({ x: 0, y: 0, z: 0 }, { width: 3, height: 1 }, STONE)
 *   .setKind({ x: 1, y: 0, z: 1 }, STONE);
 * const bot = world.walker({ costs: { [AIR]: 1 }, solid: [STONE], moves: walkingMoves() });
 * bot.findPath({ x: 0, y: 0, z: 1 }, { x: 2, y: 0, z: 1 })?.points.map(({ z }) => z); // => [1, 2, 1]
 * ```
 */
export function walkingMoves(options?: WalkingOptions): Move[] {
  const method = 'walkingMoves';
  const given = readOptions(method, options, ['height', 'jump', 'fall', 'diagonal']);
  const { height = 2, jump = 1, fall = 3 } = given;
  if (!Number.isInteger(height) || height < 1 || height > MAX_OFFSET + 1) {
    throw wrongNumber(method, 'height', height, `a whole number from 1 to ${MAX_OFFSET + 1}`);
  }
  checkCount(method, 'jump', jump, MAX_OFFSET + 1 - height);
  const ways = movesOf(readSwitch(method, 'diagonal', given.diagonal) ? 'square8' : 'square4');
  checkCount(method, 'jump', jump, MAX_MOVES / ways.length - 1);
  checkCount(method, 'fall', fall, Math.min(MAX_OFFSET - 1, MAX_MOVES / ways.length - 1 - jump));
  return ways.flatMap(({ x, y }) =>
    column(x, y, 0 - fall, jump + 1).map(({ z }) => {
      // The walker passes from one column to the next on the higher of the two levels.
      const passing = Math.max(z, 0);
      const top = passing + height;
      const sides = x !== 0 && y !== 0 ? [...column(x, 0, passing, top), ...column(0, y, passing, top)] : [];
      const open = [...column(0, 0, height, top), ...column(x, y, z + 1, top), ...sides];
      return { x, y, z, open, solid: [{ x, y, z: z - 1 }] };
    }),
  );
}
