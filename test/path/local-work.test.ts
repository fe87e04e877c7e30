// Tests that the time of a call depends on the part of the map that it touches, and not on the size of the map. Each
// call is made on a small map and on a far larger one, and the debug build counts the work.

import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Graph, Grid } from '../../src/path/index.js';
import { kernel } from '../../src/path/kernel.js';
import { IS_DEBUG } from '../support/kernel.js';
import { disposeAll } from '../support/path-kernel.js';
import { range, seededRandom } from '../support/properties.js';

/** The work may grow by this factor, since hash tables and landmarks differ a little between the two maps. */
const MAX_GROWTH = 1.5;

const at = (x, y) => ({ x, y });
const [ME, ENEMY] = [at(40, 40), at(45, 40)];
const ringOf = (radius, { x, y } = ENEMY) =>
  range((2 * radius + 1) ** 2)
    .map((index) => at(x - radius + (index % (2 * radius + 1)), y - radius + Math.floor(index / (2 * radius + 1))))
    .filter((cell) => Math.max(Math.abs(cell.x - x), Math.abs(cell.y - y)) === radius);

function workOf(call) {
  const before = kernel.workSoFar();
  call();
  return kernel.workSoFar() - before;
}

/** Compares the work of a second call on each map. The first may build something for the whole map, once. */
function expectSameWork(maps, call) {
  const [small, large] = maps.map((map) => (call(map), workOf(() => call(map))));
  expect(small).toBeGreaterThan(0);
  expect(large).toBeLessThan(MAX_GROWTH * small);
}

function whileWalled(grid, cells, call) {
  const costs = cells.map(({ x, y }) => grid.getCost(x, y));
  for (const { x, y } of cells) grid.setCost(x, y, Infinity);
  const result = call();
  cells.forEach(({ x, y }, index) => grid.setCost(x, y, costs[index]));
  return result;
}

function finish(search) {
  while (search.step(100) === 'running');
  return search.path;
}

const GRID_CALLS = {
  'a short path': (grid) => expect(grid.findPath(ME, ENEMY, { smooth: true }).reached).toBe(true),
  'a short path for a body': (grid) => expect(grid.findPath(ME, ENEMY, { body: 2, within: 1 }).reached).toBe(true),
  'a short sliced search': (grid) => expect(finish(grid.startSearch(ME, ENEMY)).reached).toBe(true),
  'a batch of costs': (grid) => expect(grid.costs([40, 40, 45, 40])[0]).toBeLessThan(Infinity),
  'a far goal beyond maxCost': (grid) => {
    const corner = at(grid.width - 1, grid.height - 1);
    expect(grid.findPath(ME, corner, { maxCost: 9, nearest: true, algorithm: 'dijkstra' }).reached).toBe(false);
  },
  'a range': (grid) =>
    expect(grid.reach(ME, { maxCost: 6, body: 2, avoid: [ENEMY] }).cells[0]).toBe(40 * grid.width + 40),
  'a goal in a ring to avoid': (grid) => expect(grid.findPath(ME, ENEMY, { avoid: ringOf(1) })).toBeUndefined(),
  'a goal in a wide ring to avoid': (grid) =>
    expect(grid.findPath(at(30, 40), ENEMY, { avoid: ringOf(6) })).toBeUndefined(),
  'the nearest cell to a goal in two rings': (grid) => {
    const { points } = grid.findPath(at(30, 40), ENEMY, { avoid: [...ringOf(1), ...ringOf(4)], nearest: true });
    expect(Math.hypot(points.at(-1).x - ENEMY.x, points.at(-1).y - ENEMY.y)).toBe(5);
  },
  'several goals, each in a ring': (grid) => {
    const goals = [ENEMY, at(50, 50), at(30, 50)];
    expect(grid.findPath(ME, goals, { avoid: goals.flatMap((goal) => ringOf(2, goal)), within: 1 })).toBeUndefined();
  },
  'a start in a ring': (grid) => expect(grid.findPath(ENEMY, ME, { avoid: ringOf(2) })).toBeUndefined(),
  'a start on a wall, and a goal in a ring': (grid) =>
    whileWalled(grid, [ME, ...ringOf(1)], () => expect(grid.findPath(ME, ENEMY, { leaveWall: true })).toBeUndefined()),
  'a goal that edits have just sealed': (grid) =>
    whileWalled(grid, ringOf(3), () => expect(grid.findPath(ME, ENEMY)).toBeUndefined()),
  'a start that edits have just sealed': (grid) =>
    whileWalled(grid, ringOf(3), () => expect(grid.findPath(ENEMY, ME)).toBeUndefined()),
  'the nearest cell for a body to a sealed goal': (grid) =>
    whileWalled(grid, ringOf(3), () =>
      expect(grid.findPath(at(30, 40), ENEMY, { nearest: true, body: 2 }).reached).toBe(false),
    ),
  'a sliced search for a sealed goal': (grid) =>
    whileWalled(grid, ringOf(3), () => expect(finish(grid.startSearch(ME, ENEMY))).toBeUndefined()),
};

const rough = (side) =>
  Grid.from(
    new Float64Array(side * side).map((_, cell) => 1 + ((((cell % side) * 7) ^ (Math.floor(cell / side) * 13)) % 3)),
    { width: side },
  );

describe.runIf(IS_DEBUG).each([
  ['terrain', [128, 1024], rough],
  ['prepared terrain', [96, 320], (side) => rough(side).prepare()],
])('on %s', (_, sides, make) => {
  let grids;
  beforeAll(() => void (grids = sides.map(make)), 120_000);
  afterAll(disposeAll);
  test.each(Object.keys(GRID_CALLS))('%s takes no more work on a larger map', (name) =>
    expectSameWork(grids, GRID_CALLS[name]),
  );
});

describe.runIf(IS_DEBUG)('on open ground', () => {
  const SIDE = 1620;
  let grid;
  beforeAll(() => void (grid = new Grid(SIDE, SIDE)), 120_000);
  afterAll(disposeAll);

  test('the first search makes nothing for the whole map', () => {
    expect(workOf(() => grid.findPath(ME, ENEMY))).toBeLessThan(SIDE ** 2 / 10);
  });

  test('a path of five steps takes the work that it does on a small map', () => {
    expectSameWork([new Grid(64, 64), new Grid(1024, 1024)], (map) => map.findPath(ME, ENEMY));
  });

  test('a small range after a large one takes no more work than before it', () => {
    const small = () => grid.reach(ME, { maxCost: 5 });
    const before = (small(), workOf(small));
    grid.reach(ME, { maxCost: 400 });
    expect(workOf(small)).toBeLessThan(MAX_GROWTH * before);
  });

  // A jump crosses the whole map, so the work grows with its side.
  test.each(Object.keys(GRID_CALLS))('%s touches a small part of the map', (name) => {
    GRID_CALLS[name](grid);
    expect(workOf(() => GRID_CALLS[name](grid))).toBeLessThan(SIDE ** 2 / 10);
  });

  test.each([0.6, 0.8])('the nearest cell in a crowd that fills %d of a square is found near it', (share) => {
    const random = seededRandom(1);
    const square = range(101 ** 2).map((index) => at(750 + (index % 101), 750 + Math.floor(index / 101)));
    const avoid = square.filter(() => random() < share);
    const path = grid.findPath(at(740, 800), at(800, 800), { avoid, nearest: true });
    expect([path.reached, path.expanded < 10 * square.length]).toEqual([false, true]);
  });

  test('far cells to avoid are only read', () => {
    const crowd = range(10_000).map((index) => at(200 + 7 * (index % 100), 7 * Math.floor(index / 100)));
    const calls = (avoid) => () => [grid.findPath(ME, ENEMY, { avoid }), grid.reach(ME, { maxCost: 6, avoid })];
    expect(calls(crowd)()).toEqual(calls([])());
    const reads = 2 * crowd.length;
    expect(workOf(calls(crowd)) - reads).toBeLessThan(MAX_GROWTH * workOf(calls([])));
  });

  test('no step of a sliced search floods the map, though a wall has just cut it in two', () => {
    const wall = range(SIDE).map((y) => at(SIDE / 2, y));
    whileWalled(grid, wall, () => {
      const search = grid.startSearch(ME, at(SIDE - 1, 40));
      for (let state = 'running'; state === 'running';) {
        expect(workOf(() => (state = search.step(100)))).toBeLessThan(SIDE ** 2 / 10);
      }
      expect(search.path).toBeUndefined();
    });
  });

  test('a large sealed room is flooded once, and the rest of the map never', () => {
    const centre = at(800, 800);
    whileWalled(grid, ringOf(40, centre), () => {
      const [first, second] = range(2).map(() => workOf(() => expect(grid.findPath(ME, centre)).toBeUndefined()));
      expect([first < SIDE ** 2, second < 1000]).toEqual([true, true]);
    });
  });
});

describe.runIf(IS_DEBUG)('on 256 × 256 cells of terrain', () => {
  const SIDE = 256;
  const scattered = (count, random = seededRandom(3)) =>
    range(count).map(() => at(Math.floor(SIDE * random()), Math.floor(SIDE * random())));
  afterAll(disposeAll);

  test.each([false, true])(
    'the nearest of many goals takes little more than reading them; prepared: %s',
    (prepares) => {
      const grid = prepares ? rough(SIDE).prepare() : rough(SIDE);
      const goals = scattered(4000);
      grid.findPath(ME, goals);
      expect(workOf(() => grid.findPath(ME, goals))).toBeLessThan(5 * goals.length);
    },
  );

  test('most walls cost a live field a small part of its first work', () => {
    const grid = rough(SIDE);
    let field;
    const first = workOf(() => (field = grid.liveFlowField(ME)));
    const updates = scattered(21).map(({ x, y }) => (grid.setCost(x, y, Infinity), workOf(() => field.update())));
    expect(updates.sort((a, b) => a - b)[10]).toBeLessThan(first / 200);
  });

  test('edits that the landmarks cannot keep up with cost a prepared grid little more than an unprepared one', () => {
    const [unprepared, prepared] = [rough(SIDE), rough(SIDE).prepare()].map((grid) => {
      const cells = scattered(6000);
      const works = range(600).map((round) => {
        for (const { x, y } of cells.slice(10 * round, 10 * round + 10)) grid.setCost(x, y, 0.25);
        return workOf(() => grid.findPath(ME, at(100, 100)));
      });
      // The first searches spend what a new preparation has in hand.
      return works.slice(300).reduce((sum, work) => sum + work);
    });
    expect(prepared).toBeLessThan(1.1 * unprepared);
  });

  test('no search checks every cell for the landmarks, however many costs have fallen', () => {
    const grid = rough(SIDE).prepare();
    const short = () => workOf(() => grid.findPath(ME, ENEMY));
    for (const { x, y } of scattered(4000)) grid.setCost(x, y, 0.5);
    // Checking a cell reads about ten elements.
    expect(Math.max(...range(20).map(short))).toBeLessThan(10 * SIDE ** 2);
  });
});

test('on a large map, a search that is too long for the hash table starts again, and is exact', () => {
  const grid = new Grid(1100, 1000);
  const ask = (x) => grid.findPath(at(0, 0), at(x, 0), { algorithm: 'dijkstra' }).cost;
  expect([5, 300, 5].map(ask)).toEqual([5, 300, 5]);
  grid.dispose();
});

/** Makes a square street grid. The nodes in its first corner have the same numbers whatever its size. */
function streets(side) {
  const nodeAt = (x, y) => (x > y ? x * x + y : y * y + y + x);
  const edges = range(side * side).flatMap((index) => {
    const [x, y] = [index % side, Math.floor(index / side)];
    const ends = [at(x + 1, y), at(x, y + 1)].filter((end) => end.x < side && end.y < side);
    return ends.map((end) => [nodeAt(x, y), nodeAt(end.x, end.y), 1 + ((x * 7 + y * 3) % 4)]);
  });
  const [from, to, weight] = range(3).map((column) => edges.map((edge) => edge[column]));
  return Graph.fromEdges({ from, to, weight, directed: false });
}

describe.runIf(IS_DEBUG)('on a graph', () => {
  let graphs;
  beforeAll(() => void (graphs = [40, 400].map(streets)), 120_000);
  afterAll(disposeAll);
  test.each([
    ['a short route', (graph) => graph.findPath(0, 50)],
    ['a route to the nearest of some goals', (graph) => graph.findPath(0, [50, graph.nodeCount - 1])],
    ['a far goal beyond maxCost', (graph) => graph.findPath(0, graph.nodeCount - 1, { maxCost: 20 })],
    ['a batch of costs within maxCost', (graph) => graph.costs([0, 50, 0, graph.nodeCount - 1], { maxCost: 20 })],
    ['a matrix of near nodes', (graph) => graph.matrix([0, 7], [50, 20, 20, 99])],
    ['a matrix within maxCost', (graph) => graph.matrix([0, 7], [50, graph.nodeCount - 1], { maxCost: 20 })],
    ['a range', (graph) => graph.reach(0, { maxCost: 20 })],
    ['an edit and a route', (graph) => graph.setWeight(0, 9).setWeight(0, 1).findPath(0, 50)],
  ])('%s takes no more work on a larger one', (_, call) => expectSameWork(graphs, call));
});
