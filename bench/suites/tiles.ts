// Times `TileWorld` in generated worlds that change before every search, against an A* that was written for each.

import EasyStar from 'easystarjs';
import { TileWorld, type Walker } from 'keyheap/tiles';
import { count, type Case, type Trial } from '../harness/case.js';
import { COLONY, DANGER, HEXES, HILLS, framesOf, type Frame, type Game } from '../inputs/tile-worlds.js';
import { HEX_COSTS, ROCK, SIDE, diceOf, type Point, type World } from '../inputs/worlds.js';
import { ColonySearch, HexSearch, HillSearch } from '../peers/world-searches.js';

const HAND_WRITTEN = 'A* by hand';
const FAR = { frames: 30, span: SIDE };
const NEAR = { frames: 300, span: 10 };
/** On these hexes, a range of this cost has about 100 of them. */
const RANGE_COST = 13;

/** What a game needs of a pathfinder. */
interface Player {
  setKind(at: Point, kind: number): unknown;
  setDanger?(at: Point, extra: number): unknown;
  findPath(from: Point, to: Point): { cost: number } | undefined;
}

function tileWorldPlayer<W extends World>(game: Game<W>, generated: W, isNewEachTime = false): Player {
  const { world, rules, danger } = game.load(generated);
  const walker = world.walker(rules);
  return {
    setKind: (at, kind) => world.setKind(at, kind),
    setDanger: (at, extra) => danger.set(at, extra),
    findPath(from, to) {
      if (!isNewEachTime) return walker.findPath(from, to);
      const newWalker = world.walker(rules);
      const path = newWalker.findPath(from, to);
      newWalker.dispose();
      return path;
    },
  };
}

/** Makes the edits of a frame, searches, and undoes the edits. Returns the cost of the path. */
function play(player: Player, { kinds, danger, from, to }: Frame): number {
  for (const [at, kind] of kinds) player.setKind(at, kind);
  for (const at of danger) player.setDanger!(at, DANGER);
  const cost = player.findPath(from, to)?.cost ?? Infinity;
  for (const at of danger) player.setDanger!(at, 0);
  for (const [at, , before] of kinds) player.setKind(at, before);
  return cost;
}

/** A search without a path floods the whole world by hand, so such frames are left to a case of their own. */
function playTrial<W extends World>(
  game: Game<W>,
  { frames, span }: typeof FAR,
  playerIn: (world: W) => Player,
): Trial {
  const world = game.generate();
  const player = playerIn(world);
  const played = framesOf(game, world, frames, span).filter((frame) => play(player, frame) < Infinity);
  return { units: played.length, run: () => played.reduce((sum, frame) => sum + play(player, frame), 0) };
}

function worldCases<W extends World>(name: string, game: Game<W>, Peer: new (world: W) => Player): Case[] {
  return [FAR, NEAR].map((trips) => ({
    table: `Paths in worlds of tiles between edits, ${trips === FAR ? 'between random tiles' : 'to a tile within 10'}`,
    name,
    unit: 'µs per path and its edits',
    contenders: {
      TileWorld: () => playTrial(game, trips, (world) => tileWorldPlayer(game, world)),
      ...(trips === FAR && {
        'a new walker each time': () => playTrial(game, trips, (world) => tileWorldPlayer(game, world, true)),
      }),
      [HAND_WRITTEN]: () => playTrial(game, trips, (world) => new Peer(world)),
    },
    ratios:
      trips === FAR
        ? [
            { ours: 'TileWorld', against: [HAND_WRITTEN], atLeast: 1.5 },
            { ours: 'TileWorld', against: ['a new walker each time'], atMost: 3 },
          ]
        : [{ ours: 'TileWorld', against: [HAND_WRITTEN] }],
  }));
}

function rangeTrial(rangeIn: (world: World) => (from: Point) => { costs: ArrayLike<number> }): Trial {
  const world = HEXES.generate();
  const rangeFrom = rangeIn(world);
  const frames = framesOf(HEXES, world, NEAR.frames, NEAR.span);
  return { units: frames.length, run: () => frames.reduce((sum, { from }) => sum + rangeFrom(from).costs.length, 0) };
}

const range: Case = {
  table: 'A range in a world of tiles',
  name: 'about 100 hexes',
  unit: 'µs per range',
  contenders: {
    reach: () =>
      rangeTrial((generated) => {
        const { world, rules } = HEXES.load(generated);
        const walker = world.walker(rules);
        return (from) => walker.reach(from, { maxCost: RANGE_COST });
      }),
    'Dijkstra by hand': () =>
      rangeTrial((world) => {
        const peer = new HexSearch(world);
        return (from) => peer.reach(from, RANGE_COST);
      }),
  },
  ratios: [{ ours: 'reach', against: ['Dijkstra by hand'], atLeast: 0.8 }],
};

/** Walls in a square of the colony's ground floor, and asks for its middle from outside. */
function walledInTrial(side: number, player: Player): Trial {
  const corner = 20;
  for (let y = -1; y <= side; y++) {
    for (let x = -1; x <= side; x++) {
      const isWall = Math.min(x, y) < 0 || Math.max(x, y) === side;
      player.setKind({ x: corner + x, y: corner + y, z: 0 }, isWall ? ROCK : 1);
    }
  }
  const [from, to] = [COLONY.generate().stairs[0], { x: corner, y: corner, z: 0 }];
  return { units: 1, run: () => Number(player.findPath(from, to) === undefined) };
}

function walledInCase(side: number): Case {
  return {
    table: 'A goal that is walled in, in the colony',
    name: `a room of ${side} × ${side}`,
    unit: 'µs per search',
    contenders: {
      TileWorld: () => walledInTrial(side, tileWorldPlayer(COLONY, COLONY.generate())),
      [HAND_WRITTEN]: () => walledInTrial(side, new ColonySearch(COLONY.generate())),
    },
    ratios: [{ ours: 'TileWorld', against: [HAND_WRITTEN] }],
  };
}

/** Each walker in turn finds a path of five steps, after an edit of a tile and of a link. */
function crowdTrial(walkerCount: number, linkCount: number, arePortals: boolean): Trial {
  const roll = diceOf(31);
  const world = new TileWorld().setKinds({ x: 0, y: 0 }, { width: 1024, height: 1024, depth: 2 }, 1);
  const tile = (): Point => ({ x: roll(0, 1000), y: roll(0, 1000), z: 0 });
  const links = Array.from({ length: linkCount }, tile).map((from) => [
    from,
    { ...(arePortals ? tile() : from), z: 1 },
  ]);
  for (const [from, to] of links) world.setLink(from, to, 3);
  const walkers: Walker[] = Array.from({ length: walkerCount }, () =>
    world.walker({ costs: { 1: 1 }, moves: 'square8' }),
  );
  const starts = Array.from({ length: 500 }, tile);
  return {
    units: starts.length,
    run: () =>
      starts.reduce((sum, from, turn) => {
        const [entrance, exit] = links[turn % linkCount];
        world.setKind({ ...from, y: from.y + 4 }, 2).setLink(entrance, exit, Infinity);
        const { cost } = walkers[turn % walkerCount].findPath(from, { x: from.x + 5, y: from.y + 2 })!;
        world.setKind({ ...from, y: from.y + 4 }, 1).setLink(entrance, exit, 3);
        return sum + cost;
      }, 0),
  };
}

const crowd: Case = {
  table: 'A path of five steps in a world of tiles, with two edits of a tile and two of a link',
  name: '1,024 × 1,024 × 2',
  unit: 'µs per path and its edits',
  contenders: {
    '1 walker, 10 stairs': () => crowdTrial(1, 10, false),
    [`50 walkers, ${count(10_000)} stairs`]: () => crowdTrial(50, 10_000, false),
    [`50 walkers, ${count(10_000)} portals`]: () => crowdTrial(50, 10_000, true),
  },
};

/** The costs of the hexes, on squares with four moves. That is as much of these worlds as easystarjs can do. */
const SQUARES: Game = {
  ...HEXES,
  load: (world) => ({ ...HEXES.load(world), rules: { costs: HEX_COSTS, moves: 'square4' } }),
};

function easyStarPlayer({ kinds }: World): Player {
  const rows = Array.from({ length: SIDE }, (_, y) => [...kinds.subarray(y * SIDE, (y + 1) * SIDE)]);
  const finder = new EasyStar.js();
  finder.setGrid(rows);
  finder.setAcceptableTiles(Object.keys(HEX_COSTS).map(Number));
  for (const [kind, cost] of Object.entries(HEX_COSTS)) finder.setTileCost(Number(kind), cost);
  finder.enableSync();
  return {
    setKind: ({ x, y }, kind) => (rows[y][x] = kind),
    findPath(from, to) {
      let cost = 0;
      finder.findPath(from.x, from.y, to.x, to.y, (path) => {
        for (const { x, y } of path.slice(1)) cost += HEX_COSTS[rows[y][x]];
      });
      finder.calculate();
      return { cost };
    },
  };
}

const squares: Case = {
  table: 'Paths in a world of tiles between edits, against a library',
  name: 'squares with a random cost each',
  unit: 'µs per path and its edits',
  contenders: {
    TileWorld: () => playTrial(SQUARES, FAR, (world) => tileWorldPlayer(SQUARES, world)),
    easystarjs: () => playTrial(SQUARES, FAR, easyStarPlayer),
  },
  ratios: [{ ours: 'TileWorld', against: ['easystarjs'] }],
};

const inWorlds = [
  worldCases('colony', COLONY, ColonySearch),
  worldCases('hills', HILLS, HillSearch),
  worldCases('hexes', HEXES, HexSearch),
];

export const cases: Case[] = [
  ...inWorlds.map(([far]) => far),
  ...inWorlds.map(([, near]) => near),
  squares,
  range,
  ...[3, 10].map(walledInCase),
  crowd,
];
