// Plays ten seconds of a game that changes its map in every frame, and gives its searches a few milliseconds of each.

import { Grid, type Point } from 'keyheap/path';
import { lengthOf } from '../../workloads/path-length.js';
import { seededRandom } from '../../workloads/random.js';
import { each, type Case, type Trial } from '../harness/case.js';
import { format } from '../harness/format.js';
import { isOpen, paint, randomCells, type Terrain } from '../inputs/terrain.js';
import { TunedAStar } from '../peers/astar.js';

const SIDE = 512;
const FRAMES = 600;
const FRAMES_PER_SECOND = 60;
const SEARCH_MS_PER_FRAME = 3;
const EXPANSIONS_PER_STEP = 500;
/** A replay makes this many steps in each frame, however long they take. */
const REPLAYED_STEPS = 20;
/** This many walls stand at any time. Each frame opens the oldest, and builds a new one. */
const WALLS = 2000;
/** Each second, these discs move to new places. They add to the cost of the cells that they cover. */
const DANGER = { discs: 10, radius: 12, cost: 20 };
const TRIPS = 1000;
/** After the last frame, this many trips on the map as it then stands make the checksum. */
const CHECKED_TRIPS = 5;

type Edit = [cell: Point, cost: number];

interface Pathfinder {
  setCost(cell: Point, cost: number): void;
  /** Starts a search, and returns a function that does one slice of it. That gives the path once it is done. */
  start(from: Point, to: Point): () => Point[] | undefined;
}

function keyheap(grid: Grid): Pathfinder {
  return {
    setCost: ({ x, y }, cost) => grid.setCost(x, y, cost),
    start(from, to) {
      const search = grid.startSearch(from, to, { onEdit: 'continue' });
      return () => (search.step(EXPANSIONS_PER_STEP) === 'done' ? search.path!.points : undefined);
    },
  };
}

/** It carries on through edits, and starts again if a wall has come to stand on the path that it finds. */
function tunedJavaScript(grid: Grid): Pathfinder {
  const tuned = new TunedAStar(grid, 'no-corner-cutting');
  return {
    setCost: (cell, cost) => tuned.setCost(cell, cost),
    start(from, to) {
      tuned.begin(from, to);
      return () => {
        const path = tuned.step(EXPANSIONS_PER_STEP);
        if (!path || path.every((cell) => tuned.isOpen(cell))) return path;
        tuned.begin(from, to);
        return undefined;
      };
    },
  };
}

const PATHFINDERS: Record<string, (grid: Grid) => Pathfinder> = {
  keyheap,
  prepared: (grid) => keyheap(grid.prepare()),
  'tuned A*': tunedJavaScript,
};

function cellsInDanger(ground: Grid, random: () => number): Point[] {
  const span = Array.from({ length: 2 * DANGER.radius + 1 }, (_, index) => index - DANGER.radius);
  const disc = span.flatMap((y) => span.filter((x) => Math.hypot(x, y) <= DANGER.radius).map((x) => ({ x, y })));
  return randomCells(ground, DANGER.discs, random, () => true)
    .flatMap((centre) => disc.map(({ x, y }) => ({ x: centre.x + x, y: centre.y + y })))
    .filter((cell) => isOpen(ground, cell));
}

/** Returns the edits of each frame. The first `WALLS` of `sites` have walls to begin with. */
function editsByFrame(ground: Grid, sites: Point[], random: () => number): Edit[][] {
  const cellOf = ({ x, y }: Point): number => y * SIDE + x;
  const walls = new Set(sites.slice(0, WALLS).map(cellOf));
  let danger: Point[] = [];
  let dangerous = new Set<number>();
  const costOf = (cell: Point): number =>
    walls.has(cellOf(cell)) ? Infinity : ground.getCost(cell.x, cell.y) + DANGER.cost * +dangerous.has(cellOf(cell));
  return Array.from({ length: FRAMES }, (_, frame) => {
    let changed = [sites[frame], sites[WALLS + frame]];
    walls.delete(cellOf(changed[0]));
    walls.add(cellOf(changed[1]));
    if (frame % FRAMES_PER_SECOND === 0) {
      const before = danger;
      danger = cellsInDanger(ground, random);
      dangerous = new Set(danger.map(cellOf));
      changed = [...changed, ...before, ...danger];
    }
    return changed.map((cell) => [cell, costOf(cell)]);
  });
}

/** Searches for one trip after another. `ends` has the start and the goal of each in turn. */
class Game {
  paths = 0;
  #step: (() => Point[] | undefined) | undefined;

  constructor(
    readonly pathfinder: Pathfinder,
    readonly ends: Point[],
  ) {}

  edit(edits: Edit[]): void {
    for (const [cell, cost] of edits) this.pathfinder.setCost(cell, cost);
  }

  /** Does one slice, and returns its milliseconds. Those of the first slice of a trip include starting it. */
  timeStep(): number {
    const start = performance.now();
    this.#step ??= this.#start(this.paths % TRIPS);
    if (this.#step()) [this.#step, this.paths] = [undefined, this.paths + 1];
    return performance.now() - start;
  }

  findAtOnce(trip: number): Point[] {
    for (const step = this.#start(trip); ;) {
      const path = step();
      if (path) return path;
    }
  }

  #start(trip: number): () => Point[] | undefined {
    return this.pathfinder.start(this.ends[2 * trip], this.ends[2 * trip + 1]);
  }
}

/** The figure is the time of all slices divided by the paths that they have found. Each run begins on a new map. */
function framesTrial(terrain: Terrain, pathfinderOn: (grid: Grid) => Pathfinder): Trial {
  const ground = paint(new Grid(SIDE, SIDE), terrain);
  const random = seededRandom(10);
  const cells = randomCells(ground, WALLS + FRAMES + 2 * TRIPS, random, () => true);
  const [sites, ends] = [cells.slice(0, WALLS + FRAMES), cells.slice(WALLS + FRAMES)];
  const frames = editsByFrame(ground, sites, random);
  const atFirst = paint(new Grid(SIDE, SIDE), terrain);
  for (const { x, y } of sites.slice(0, WALLS)) atFirst.setCost(x, y, Infinity);
  const atLast = Grid.fromBytes(atFirst.toBytes());
  for (const [{ x, y }, cost] of frames.flat()) atLast.setCost(x, y, cost);

  let game: Game;
  let [searchMs, longestStepMs] = [0, 0];
  const newGame = (): Game => new Game(pathfinderOn(Grid.fromBytes(atFirst.toBytes())), ends);

  function play(frames: Edit[][]): void {
    searchMs = longestStepMs = 0;
    for (const edits of frames) {
      game.edit(edits);
      for (const end = searchMs + SEARCH_MS_PER_FRAME; searchMs < end;) {
        const stepMs = game.timeStep();
        searchMs += stepMs;
        longestStepMs = Math.max(longestStepMs, stepMs);
      }
    }
  }

  /** Plays the same steps twice. The shorter time of each leaves out the garbage collector and the machine's stalls. */
  function longestRepeatedStepMs(): number {
    const [first, second] = [newGame(), newGame()].map((replay) =>
      frames.flatMap((edits) => (replay.edit(edits), Array.from({ length: REPLAYED_STEPS }, () => replay.timeStep()))),
    );
    return first.reduce((longest, stepMs, step) => Math.max(longest, Math.min(stepMs, second[step])), 0);
  }

  return {
    units: 1,
    reset: () => void (game = newGame()),
    sample: () => ((game = newGame()), play(frames.slice(0, 2 * FRAMES_PER_SECOND))),
    run() {
      play(frames);
      const paths = Array.from({ length: CHECKED_TRIPS }, (_, trip) => game.findAtOnce(trip));
      return paths.reduce((sum, path) => sum + lengthOf(path, atLast), 0);
    },
    figure: () => searchMs / game.paths,
    remark: () =>
      `${format(game.paths / FRAMES)} paths a frame; longest step ${format(longestStepMs)} ms, ` +
      `or ${format(longestRepeatedStepMs())} ms in both of two replays`,
  };
}

export const cases: Case[] = (['biomes', 'noise'] as const).map((terrain) => ({
  table: `Sliced searches through ${FRAMES} frames of edits on ${SIDE} × ${SIDE}`,
  name: terrain,
  unit: 'ms per path',
  contenders: each(PATHFINDERS, (pathfinderOn) => framesTrial(terrain, pathfinderOn)),
  ratios: ['keyheap', 'prepared'].map((ours) => ({ ours, against: ['tuned A*'], atLeast: 2.5 })),
}));
