// Loads the worlds of the benchmark into a `TileWorld`, and makes the frames of a game that is played in each.

import { TileWorld, walkingMoves, type CostLayer, type Rules } from 'keyheap/tiles';
import type { VoxelMap } from '../../workloads/voxels.js';
import {
  AGAINST_BELT,
  AIR,
  COLONY_COSTS,
  HEX_COSTS,
  ROCK,
  SIDE,
  STAIRS_COST,
  STONE,
  colony,
  diceOf,
  hexes,
  hills,
  indexOf,
  type Colony,
  type Point,
  type World,
} from './worlds.js';

/** Some edits, and then a search. The edits are undone after it, so that every run meets the same worlds. */
export interface Frame {
  kinds: [at: Point, kind: number, before: number][];
  danger: Point[];
  from: Point;
  to: Point;
}

export interface Loaded {
  world: TileWorld;
  rules: Rules;
  danger: CostLayer;
}

export interface Game<W extends World = World> {
  generate(): W;
  load(world: W): Loaded;
  /** Returns the tile at which a unit stands in this column, if there is one. */
  standAt(world: W, column: Point): Point | undefined;
  /** The kind that an edit sets. */
  built: number;
  hasDanger?: boolean;
}

export const DANGER = 8;
const DANGER_RADIUS = 5;
const EDITS_PER_FRAME = 5;

function load({ depth, kinds }: World, rules: Rules): Loaded {
  const world = new TileWorld().setKinds({ x: 0, y: 0 }, { width: SIDE, height: SIDE, depth }, kinds);
  return { world, rules, danger: world.layer() };
}

export const COLONY: Game<Colony> = {
  generate: colony,
  load(generated) {
    const { world, rules, danger } = load(generated, { costs: COLONY_COSTS, moves: 'square8' });
    for (const tile of generated.belts) {
      for (const { x, y } of AGAINST_BELT) world.setStep(tile, { x: tile.x + x, y: tile.y + y, z: tile.z }, false);
    }
    for (const foot of generated.stairs) {
      const top = { ...foot, z: foot.z + 1 };
      world.setLink(foot, top, STAIRS_COST).setLink(top, foot, STAIRS_COST);
    }
    return { world, rules: { ...rules, layers: [danger] }, danger };
  },
  standAt({ kinds, stairs }, tile) {
    const isOnStairs = stairs.some(({ x, y }) => x === tile.x && y === tile.y);
    return kinds[indexOf(tile)] < ROCK && !isOnStairs ? tile : undefined;
  },
  built: ROCK,
  hasDanger: true,
};

export const HILLS: Game = {
  generate: hills,
  load: (world) => load(world, { costs: { [AIR]: 1 }, solid: [STONE], moves: walkingMoves() }),
  standAt({ kinds }, column) {
    const tile = { ...column, z: 0 };
    while (kinds[indexOf(tile)] === STONE) tile.z++;
    return kinds[indexOf(tile) + SIDE ** 2] === AIR ? tile : undefined;
  },
  built: STONE,
};

export const HEXES: Game = {
  generate: hexes,
  load: (world) => load(world, { costs: HEX_COSTS, moves: 'hex' }),
  standAt: (_, tile) => tile,
  built: 5,
};

/** Returns frames whose goals lie at most `span` columns and rows from their starts. Some may have no path. */
export function framesOf<W extends World>(game: Game<W>, world: W, count: number, span: number): Frame[] {
  const roll = diceOf(span);
  function tileNear(centre?: Point): Point {
    const near = (part = SIDE / 2): number =>
      centre ? roll(Math.max(part - span, 8), Math.min(part + span, SIDE - 9)) : roll(8, SIDE - 9);
    const z = centre && span < SIDE ? centre.z : roll(0, world.depth - 1);
    return game.standAt(world, { x: near(centre?.x), y: near(centre?.y), z }) ?? tileNear(centre);
  }
  return Array.from({ length: count }, () => {
    const from = tileNear();
    const [to, threat] = [tileNear(from), tileNear()];
    const built = Array.from({ length: EDITS_PER_FRAME }, () => tileNear());
    const danger = [];
    for (let y = -DANGER_RADIUS; game.hasDanger && span >= SIDE && y <= DANGER_RADIUS; y++) {
      for (let x = -DANGER_RADIUS; x <= DANGER_RADIUS; x++) {
        if (Math.hypot(x, y) <= DANGER_RADIUS) danger.push({ x: threat.x + x, y: threat.y + y, z: threat.z });
      }
    }
    const kinds = built
      .filter((at) => indexOf(at) !== indexOf(from))
      .map((at): Frame['kinds'][number] => [at, game.built, world.kinds[indexOf(at)]]);
    return { kinds, danger, from, to };
  });
}

export function loadVoxels({ size, blocked }: VoxelMap): Loaded {
  const world = new TileWorld().setKinds({ x: 0, y: 0, z: 0 }, size, AIR);
  for (const voxel of blocked) world.setKind(voxel, STONE);
  return { world, rules: { costs: { [AIR]: 1 }, moves: 'cube26' }, danger: world.layer() };
}
