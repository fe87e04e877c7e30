// Times one frame of a game: a few walls change, and then each of many units finds its movement range and a path.

import type { Grid, Point } from 'keyheap/path';
import { lengthOf } from '../../workloads/path-length.js';
import { seededRandom } from '../../workloads/random.js';
import { each, type Case, type Trial } from '../harness/case.js';
import { format } from '../harness/format.js';
import { readMap } from '../inputs/grid-maps.js';
import { chebyshevDistance, isOpen, randomCells, type Terrain } from '../inputs/terrain.js';
import { TunedAStar } from '../peers/astar.js';

/** A level of the game Dragon Age, 256 × 257 cells. */
const LEVEL = 'den520d';
const UNITS = 200;
/** A unit's movement range is the cells that it can reach at this cost or less. */
const RANGE_COST = 8.9;
/** A unit avoids the other units that are within this many rows and columns of it. */
const AVOID_DISTANCE = 10;
/** Each frame removes the walls that the previous frame added, and adds this many others. */
const WALLS_PER_FRAME = 3;
const FRAMES_PER_RUN = 2;

/** What the game needs from a pathfinder. `range` returns the number of cells in the movement range. */
interface Pathfinder {
  setOpen(cell: Point, isOpen: boolean): void;
  range(from: Point, avoid: Point[]): number;
  path(from: Point, to: Point, avoid: Point[]): Point[] | undefined;
}

/** `original` is an unedited copy of `grid`. It supplies the cost of a cell when its wall is removed. */
function keyheap(grid: Grid, original: Grid): Pathfinder {
  return {
    setOpen: ({ x, y }, isOpen) => grid.setCost(x, y, isOpen ? original.getCost(x, y) : Infinity),
    range: (from, avoid) => grid.reach(from, { maxCost: RANGE_COST, avoid }).cells.length,
    path: (from, to, avoid) => grid.findPath(from, to, { avoid })?.points,
  };
}

/** TunedAStar has no `avoid` option, so the cells to avoid are made walls for the length of each search. */
function tunedJavaScript(grid: Grid): Pathfinder {
  const tuned = new TunedAStar(grid, 'no-corner-cutting');
  function avoiding<T>(avoid: Point[], search: () => T): T {
    for (const cell of avoid) tuned.setOpen(cell, false);
    const result = search();
    for (const cell of avoid) tuned.setOpen(cell, true);
    return result;
  }
  return {
    setOpen: (cell, isOpen) => tuned.setOpen(cell, isOpen),
    range: (from, avoid) => avoiding(avoid, () => tuned.reach(from, RANGE_COST)).cells.length,
    path: (from, to, avoid) => avoiding(avoid, () => tuned.findPath(from, to)),
  };
}

const PATHFINDERS: Record<string, (grid: Grid, original: Grid) => Pathfinder> = {
  keyheap,
  prepared: (grid, original) => keyheap(grid.prepare(), original),
  'tuned JavaScript': tunedJavaScript,
};

/** Places the units, each with a goal within `maxGoalDistance` rows and columns. No wall or goal lies on a unit. */
function framesTrial(level: Grid, pathfinder: Pathfinder, maxGoalDistance: number): Trial {
  const random = seededRandom(6);
  const places = randomCells(level, UNITS + FRAMES_PER_RUN * WALLS_PER_FRAME, random, (cell) => isOpen(level, cell));
  const isFree = (cell: Point): boolean =>
    isOpen(level, cell) && places.every((place) => chebyshevDistance(place, cell) > 0);
  const units = places.slice(0, UNITS).map((from, _, all) => ({
    from,
    to: randomCells(level, 1, random, (cell) => chebyshevDistance(cell, from) <= maxGoalDistance && isFree(cell))[0],
    avoid: all.filter((other) => other !== from && chebyshevDistance(other, from) <= AVOID_DISTANCE),
  }));
  const wallsOf = (frame: number): Point[] =>
    places.slice(UNITS).filter((_, wall) => wall % FRAMES_PER_RUN === frame % FRAMES_PER_RUN);
  let checksum: number | undefined;

  /**
   * Plays all frames, and returns the checksum. Each use of the pathfinder goes through `call`, so that it can be timed
   * alone. Only the first run adds up the costs of its paths: later runs find the same ones, and reuse its checksum.
   */
  function play(call: <T>(work: () => T) => T): number {
    let sum = 0;
    for (let frame = 0; frame < FRAMES_PER_RUN; frame++) {
      for (const cell of wallsOf(frame + 1)) call(() => pathfinder.setOpen(cell, true));
      for (const cell of wallsOf(frame)) call(() => pathfinder.setOpen(cell, false));
      for (const { from, to, avoid } of units) {
        sum += call(() => pathfinder.range(from, avoid));
        const path = call(() => pathfinder.path(from, to, avoid));
        if (path && checksum === undefined) sum += lengthOf(path, level);
      }
    }
    return (checksum ??= sum);
  }

  function longestCall(): string {
    let longest = 0;
    play((work) => {
      const start = performance.now();
      const result = work();
      longest = Math.max(longest, performance.now() - start);
      return result;
    });
    return `longest call ${format(longest)} ms`;
  }

  return { units: FRAMES_PER_RUN, run: () => play((work) => work()), remark: longestCall };
}

function frameCase(terrain: Terrain, goalLabel: string, maxGoalDistance: number): Case {
  return {
    table: `A frame of a game: ${UNITS} units on ${LEVEL}`,
    name: `${terrain}, destinations ${goalLabel}`,
    unit: 'ms per frame',
    needsData: true,
    sharesProcesses: true,
    contenders: each(PATHFINDERS, async (pathfinderOn) => {
      const [level, grid] = [await readMap(LEVEL, terrain), await readMap(LEVEL, terrain)];
      return framesTrial(level, pathfinderOn(grid, level), maxGoalDistance);
    }),
    ratios: [
      { ours: 'prepared', against: ['tuned JavaScript'], atLeast: 5 },
      { ours: 'keyheap', against: ['tuned JavaScript'] },
    ],
  };
}

export const cases: Case[] = [
  frameCase('biomes', 'anywhere', Infinity),
  frameCase('noise', 'anywhere', Infinity),
  frameCase('biomes', 'within 30 cells', 30),
];
