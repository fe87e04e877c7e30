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

  let pathfinder: Pathfinder;
  let [paths, searchMs, longestStepMs] = [0, 0, 0];
  const startTrip = (trip: number): (() => Point[] | undefined) =>
    pathfinder.start(ends[2 * (trip % TRIPS)], ends[2 * (trip % TRIPS) + 1]);

  function play(frames: Edit[][]): void {
    let step: ReturnType<typeof startTrip> | undefined;
    paths = searchMs = longestStepMs = 0;
    for (const edits of frames) {
      for (const [cell, cost] of edits) pathfinder.setCost(cell, cost);
      const start = performance.now();
      let now = start;
      while (now < start + SEARCH_MS_PER_FRAME) {
        step ??= startTrip(paths);
        if (step()) [step, paths] = [undefined, paths + 1];
        const before = now;
        now = performance.now();
        longestStepMs = Math.max(longestStepMs, now - before);
      }
      searchMs += now - start;
    }
  }

  function costOfTrip(trip: number): number {
    for (const step = startTrip(trip); ;) {
      const path = step();
      if (path) return lengthOf(path, atLast);
    }
  }

  const reset = (): void => void (pathfinder = pathfinderOn(Grid.fromBytes(atFirst.toBytes())));
  return {
    units: 1,
    reset,
    sample: () => (reset(), play(frames.slice(0, 2 * FRAMES_PER_SECOND))),
    run() {
      play(frames);
      return Array.from({ length: CHECKED_TRIPS }, (_, trip) => costOfTrip(trip)).reduce((a, b) => a + b);
    },
    figure: () => searchMs / paths,
    remark: () => `${format(paths / FRAMES)} paths a frame, longest step ${format(longestStepMs)} ms`,
  };
}

export const cases: Case[] = (['biomes', 'noise'] as const).map((terrain) => ({
  table: `Sliced searches through ${FRAMES} frames of edits on ${SIDE} × ${SIDE}`,
  name: terrain,
  unit: 'ms per path',
  contenders: each(PATHFINDERS, (pathfinderOn) => framesTrial(terrain, pathfinderOn)),
  ratios: ['keyheap', 'prepared'].map((ours) => ({ ours, against: ['tuned A*'], atLeast: 2.5 })),
}));
