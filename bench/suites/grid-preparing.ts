// Measures the time and memory of `Grid.prepare`, the time to load a prepared grid, and its searches after edits.

import { Grid, type Point } from 'keyheap/path';
import { seededRandom } from '../../workloads/random.js';
import { count, type Case, type Trial } from '../harness/case.js';
import { bytesPerEntry } from '../harness/memory.js';
import { searches } from '../harness/searches.js';
import { CITY_MAP, readMap, readQueries } from '../inputs/grid-maps.js';
import { isOpen, randomCells, type Terrain } from '../inputs/terrain.js';
import { MAX_BYTES, keyheap } from '../peers/planners.js';

const MAZE = 'maze512-8-0';
const EDIT_COUNTS = [1, 100];

/** The options of `prepare` that give only landmarks, and those that allow a contraction hierarchy too. */
const PREPARATIONS = { landmarks: {}, hierarchy: { maxBytes: MAX_BYTES } };
type Preparation = keyof typeof PREPARATIONS;

/**
 * Times `make`, which is given an unprepared grid and returns a prepared one. The time includes one short search, so
 * that work which is put off until the first query counts too.
 */
async function prepareTrial(map: string, terrain: Terrain, make: (unprepared: Grid) => Grid): Promise<Trial> {
  const bytes = (await readMap(map, terrain)).toBytes();
  const [{ from, to }] = await readQueries(map);
  let grids: Grid[] = [];
  return {
    units: 1,
    reset() {
      for (const grid of grids) grid.dispose();
      grids = [Grid.fromBytes(bytes)];
    },
    run() {
      grids[1] = make(grids[0]);
      return grids[1].findPath(from, to)!.cost;
    },
  };
}

const bytesCache = new Map<string, Uint8Array>();

/** Returns a prepared grid as bytes. They are cached, since a process serves several cases and preparing is slow. */
async function preparedBytes(map: string, terrain: Terrain, preparation: Preparation): Promise<Uint8Array> {
  const key = `${map}, ${terrain}, ${preparation}`;
  if (!bytesCache.has(key)) {
    bytesCache.set(key, (await readMap(map, terrain)).prepare(PREPARATIONS[preparation]).toBytes());
  }
  return bytesCache.get(key)!;
}

function prepareCase(map: string, terrain: Terrain, preparation: Preparation): Case {
  return {
    table: 'Preparing a grid of 512 × 512',
    name: `${map}, ${terrain}, ${preparation}`,
    unit: 'ms',
    needsData: true,
    sharesProcesses: true,
    contenders: {
      prepare: () => prepareTrial(map, terrain, (unprepared) => unprepared.prepare(PREPARATIONS[preparation])),
      async fromBytes() {
        const bytes = await preparedBytes(map, terrain, preparation);
        return prepareTrial(map, terrain, () => Grid.fromBytes(bytes));
      },
    },
    ratios: [{ ours: 'fromBytes', against: ['prepare'], atLeast: 10 }],
  };
}

function sizeCase(preparation: Preparation): Case {
  const options = PREPARATIONS[preparation];
  return {
    table: 'The size of a prepared grid',
    name: `${CITY_MAP}, noise, ${preparation}`,
    unit: 'bytes per cell',
    needsData: true,
    coldStarts: 1,
    contenders: {
      async 'memory that prepare adds'() {
        const grid = await readMap(CITY_MAP, 'noise');
        // A first search allocates the working memory that every search needs, so that it is not counted below.
        const { from, to } = (await readQueries(CITY_MAP)).at(-1)!;
        grid.findPath(from, to);
        return bytesPerEntry(grid.width * grid.height, () => grid.prepare(options));
      },
      async toBytes() {
        const grid = (await readMap(CITY_MAP, 'noise')).prepare(options);
        const cells = grid.width * grid.height;
        return { units: cells, run: () => cells, figure: () => grid.toBytes().length / cells };
      },
    },
  };
}

/** A kind of edit: on `map`, random cells for which `appliesTo` is true are set to `cost`. */
interface Edit {
  map: string;
  cost: number;
  appliesTo(grid: Grid, cell: Point): boolean;
}

/** Whether the cell is a wall with open cells on two opposite sides, so that opening it makes a passage. */
function isThinWall(grid: Grid, { x, y }: Point): boolean {
  const joins = (across: number, down: number): boolean =>
    isOpen(grid, { x: x - across, y: y - down }) && isOpen(grid, { x: x + across, y: y + down });
  return !isOpen(grid, { x, y }) && (joins(1, 0) || joins(0, 1));
}

const ADD_WALL: Edit = { map: CITY_MAP, cost: Infinity, appliesTo: isOpen };
const LOWER_COST: Edit = {
  map: CITY_MAP,
  cost: 1,
  appliesTo: (grid, cell) => isOpen(grid, cell) && grid.getCost(cell.x, cell.y) > 1,
};
const REMOVE_WALL: Edit = { map: MAZE, cost: 1, appliesTo: isThinWall };

/** Picks the cells to edit on `original`, and returns a function that makes those edits on any copy of it. */
function planEdits(original: Grid, { cost, appliesTo }: Edit, edits: number): (grid: Grid) => Grid {
  const cells = randomCells(original, edits, seededRandom(2), (cell) => appliesTo(original, cell));
  return (grid) => cells.reduce((edited, { x, y }) => edited.setCost(x, y, cost), grid);
}

/**
 * Times the queries of a map after some edits. An edit makes part of a hierarchy out of date, and the searches that
 * follow repair it bit by bit. So the hierarchy is timed both during those repairs and after them.
 */
function afterEditsCase(name: string, edit: Edit, edits: number): Case {
  const apply = (grid: Grid): Grid => planEdits(grid, edit, edits)(grid);
  const load = async (preparation: Preparation): Promise<() => Grid> => {
    const bytes = await preparedBytes(edit.map, 'biomes', preparation);
    const [{ from, to }] = await readQueries(edit.map);
    return () => {
      const grid = Grid.fromBytes(bytes);
      // The first search allocates working memory, which may move the grid that was just loaded. It runs here so that
      // its time is not blamed on the edits.
      grid.findPath(from, to);
      return apply(grid);
    };
  };

  /** Each run starts from a grid that has just been edited, so its time includes the repairs. */
  async function rightAfterEdits(preparation: Preparation): Promise<Trial> {
    const loadEdited = await load(preparation);
    const first = loadEdited();
    let grid = first;
    // The first grid is never disposed of, because `searches` reads the costs of the paths from it.
    const trial = searches(first, await readQueries(edit.map), {
      ...keyheap()(first),
      find: (from, to) => grid.findPath(from, to)!.points,
    });
    function reset(): void {
      if (grid !== first) grid.dispose();
      grid = loadEdited();
    }
    return { ...trial, reset };
  }

  return {
    table: 'Paths over biomes, after edits to a prepared grid',
    name: `${edit.map}, ${name}: ${count(edits)}`,
    unit: 'µs per path',
    needsData: true,
    sharesProcesses: true,
    turns: 1,
    contenders: {
      landmarks: () => rightAfterEdits('landmarks'),
      'hierarchy, during repair': () => rightAfterEdits('hierarchy'),
      async 'hierarchy, after repair'() {
        const grid = (await load('hierarchy'))();
        // `toBytes` finishes all outstanding repairs.
        grid.toBytes();
        return searches(grid, await readQueries(edit.map), keyheap()(grid));
      },
    },
    ratios: ['hierarchy, during repair', 'hierarchy, after repair'].map((ours) => ({
      ours,
      against: ['landmarks'],
      atLeast: 1,
    })),
  };
}

export const cases: Case[] = [
  prepareCase(CITY_MAP, 'noise', 'landmarks'),
  prepareCase(CITY_MAP, 'noise', 'hierarchy'),
  sizeCase('landmarks'),
  sizeCase('hierarchy'),
  ...EDIT_COUNTS.map((edits) => afterEditsCase('walls added', ADD_WALL, edits)),
  ...EDIT_COUNTS.map((edits) => afterEditsCase('costs lowered', LOWER_COST, edits)),
  afterEditsCase('walls removed', REMOVE_WALL, 100),
];
