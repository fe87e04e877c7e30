// Tests grids that are prepared with `maxBytes`. A path has `expanded` 0 exactly when the hierarchy gave it.

import fc from 'fast-check';
import { ok, deepStrictEqual as same } from 'node:assert';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ConcurrentModificationError } from '../../src/index.js';
import { GridHierarchy } from '../../src/path/grid/grid-hierarchy.js';
import { GridBlock } from '../../src/path/grid/grid-block.js';
import { Landmarks } from '../../src/path/grid/landmarks.js';
import { readRule } from '../../src/path/grid/options.js';
import { readCellRows } from '../../src/path/grid/cell-arrays.js';
import { writeGridBytes } from '../../src/path/grid/grid-bytes.js';
import { GridState } from '../../src/path/grid/grid-state.js';
import { Hierarchy } from '../../src/path/hierarchy/hierarchy.js';
import { Grid } from '../../src/path/index.js';
import { runtime } from '../../src/path/kernel.js';
import { checkInvariants, disposeAll } from '../support/path-kernel.js';
import { PlainGrid, RULES, isClose } from '../support/plain-grid.js';
import { pick, range, seededRandom, settings } from '../support/properties.js';

const at = (x, y) => ({ x, y });
const ROOMY = { maxBytes: 2 ** 28 };
const SIDE = 80;
const [FROM, TO] = [at(3, 5), at(76, 70)];

afterEach(() => vi.restoreAllMocks());

function randomCostGrid(side = SIDE, diagonal?) {
  const random = seededRandom(1);
  return Grid.from(
    range(side).map(() => range(side).map(() => Math.ceil(4 * random()))),
    { diagonal },
  );
}

/** Returns a grid whose hierarchy answers every query that it can, even where landmarks would be faster. */
function withHierarchy(rows, diagonal) {
  const map = GridBlock.of(readCellRows('test', rows), readRule('test', { diagonal }));
  const landmarks = Landmarks.build(map, () => {});
  const state = new GridState(map, { landmarks, hierarchy: GridHierarchy.build(map, Infinity, () => {}) });
  const bytes = writeGridBytes(state);
  state.dispose();
  return Grid.fromBytes(bytes);
}

const COST_KINDS = [[1], [1, 1, 3, 9], [0.1, 0.37, 1], [1, 1, 1e-3, 1e7], [1e-20, 1], [1e307, 1]];

function runScenario({ width, height, diagonal, costs, wallShare, seed }) {
  const random = seededRandom(seed);
  const drawCost = () => (random() < wallShare ? Infinity : pick(random, costs));
  const drawPoint = () => at(Math.floor(random() * width), Math.floor(random() * height));
  const original = range(height).map(() => range(width).map(drawCost));
  const plain = new PlainGrid(structuredClone(original), diagonal);
  let grid = withHierarchy(original, diagonal);
  const drawEdit = pick(random, [
    ({ x, y }) => pick(random, [Infinity, Math.min(2 * plain.rows[y][x], Number.MAX_VALUE)]),
    ({ x, y }) => (original[y][x] < Infinity ? drawCost() : Infinity),
    ({ x, y }) => pick(random, [drawCost(), original[y][x]]),
  ]);
  let answered = 0;
  for (let round = 0; round < 8; round++) {
    const from = drawPoint();
    const distances = plain.distances([from]);
    for (const to of range(6).map(drawPoint)) {
      const least = distances[to.y * width + to.x];
      const maxCost = pick(random, [Infinity, Infinity, least, least * 0.9]);
      const path = grid.findPath(from, to, { maxCost, smooth: true });
      same(path !== undefined, least <= Math.min(maxCost, Number.MAX_VALUE / 2));
      same([...grid.costs([from.x, from.y, to.x, to.y], { maxCost })].map(Number.isFinite), [path !== undefined]);
      if (!path) continue;
      plain.checkPath(path, from);
      plain.checkWaypoints(path, false);
      ok(isClose(path.cost, least), `${path.cost} is not the least cost, ${least}`);
      same([path.points.at(-1), new Set(path.points.map(({ x, y }) => y * width + x)).size], [to, path.points.length]);
      answered += +(path.expanded === 0 && path.points.length > 1);
    }
    checkInvariants();
    for (const point of range(pick(random, [0, 1, 3, 30])).map(drawPoint)) {
      grid.setCost(point.x, point.y, (plain.rows[point.y][point.x] = drawEdit(point)));
    }
    if (random() < 0.2) grid = Grid.fromBytes(grid.toBytes());
  }
  disposeAll();
  return answered;
}

test.each(RULES)('a hierarchy equals a plain Dijkstra, with edits in between: %s', (diagonal) => {
  const scenario = fc.record({
    width: fc.constantFrom(1, 2, 3, 8, 17, 40),
    height: fc.constantFrom(1, 2, 5, 12, 30),
    diagonal: fc.constant(diagonal),
    costs: fc.constantFrom(...COST_KINDS),
    wallShare: fc.constantFrom(0, 0.1, 0.25, 0.4),
    seed: fc.nat(),
  });
  let answered = 0;
  fc.assert(
    fc.property(scenario, (drawn) => void (answered += runScenario(drawn))),
    settings(60),
  );
  expect(answered).toBeGreaterThan(200);
});

describe('prepare', () => {
  test.each(RULES)('builds a hierarchy on terrain, and leaves near goals to the landmarks: %s', (diagonal) => {
    const grid = randomCostGrid(SIDE, diagonal);
    const { cost } = grid.findPath(FROM, TO);
    expect([grid.preparation, grid.prepare().preparation]).toEqual(['none', 'landmarks']);
    expect(grid.prepare(ROOMY).preparation).toBe('hierarchy');
    expect(grid.findPath(FROM, TO)).toMatchObject({ cost: expect.closeTo(cost, 9), expanded: 0, reached: true });
    expect(grid.findPath(at(39, 39), at(40, 40)).expanded).toBeGreaterThan(0);
    expect([Grid.fromBytes(grid.toBytes()).preparation, grid.prepare().preparation]).toEqual([
      'hierarchy',
      'landmarks',
    ]);
  });

  test('builds none where jumping is faster, or where all is wall', () => {
    expect([new Grid(SIDE, SIDE), Grid.parse('##')].map((grid) => grid.prepare(ROOMY).preparation)).toEqual([
      'landmarks',
      'none',
    ]);
  });

  test.each([
    [0, 'none'],
    [400_000, 'landmarks'],
    [1_500_000, 'landmarks'],
    [3_000_000, 'landmarks'],
    [6_000_000, 'hierarchy'],
  ])('never holds more than a maxBytes of %d, and gives %s', (maxBytes, preparation) => {
    disposeAll();
    const grid = randomCostGrid();
    grid.prepare(ROOMY).findPath(FROM, TO);
    // That search has grown the shared workspace, so it will not count as memory of the preparation.
    grid.prepare({ maxBytes: 0 });
    const before = new Set(runtime.blocks);
    let most = 0;
    const resize = runtime.resize.bind(runtime);
    vi.spyOn(runtime, 'resize').mockImplementation((block, bytes) => {
      const address = resize(block, bytes);
      const added = runtime.blocks.filter((other) => !before.has(other));
      most = Math.max(
        most,
        added.reduce((sum, other) => sum + other.bytes, 0),
      );
      return address;
    });
    expect(grid.prepare({ maxBytes }).preparation).toBe(preparation);
    expect(most).toBeLessThanOrEqual(maxBytes);
    expect(most > 0).toBe(preparation !== 'none');
  });

  test('reports its progress, which may search, and neither an edit nor a throw at any point does harm', () => {
    const grid = randomCostGrid(40).prepare(ROOMY);
    const costs = () => [...grid.costs([0, 0, 39, 39, 39, 0, 3, 20])];
    const expected = costs();
    const fractions = [];
    grid.prepare({ ...ROOMY, onProgress: (done) => void (fractions.push(done), expect(costs()).toEqual(expected)) });
    expect([fractions.at(-1), fractions]).toEqual([1, fractions.toSorted((a, b) => a - b)]);
    for (const point of [0.1, 0.3, 0.6, 1]) {
      const failingBy = (fail) => () => grid.prepare({ ...ROOMY, onProgress: (done) => done >= point && fail() });
      expect(failingBy(() => new Array(-1))).toThrow(/Invalid array length/);
      const cost = grid.getCost(5, 5);
      expect(failingBy(() => grid.setCost(5, 5, 9).setCost(5, 5, cost))).toThrow(ConcurrentModificationError);
      expect([grid.preparation, costs()]).toEqual(['hierarchy', expected]);
    }
  });

  test.each([
    [-1, RangeError],
    [NaN, RangeError],
    ['1', TypeError],
  ])('refuses a maxBytes of %o', (maxBytes, type) => {
    expect(() => new Grid(2, 2).prepare({ maxBytes })).toThrow(type);
  });
});

test.each([{ size: 2 }, { avoid: [at(40, 40)] }, { within: 3 }, { algorithm: 'astar' }, { maxCost: 5, nearest: true }])(
  'the options %o go to the search, with the same answers',
  (options) => {
    const [path, expected] = [randomCostGrid().prepare(ROOMY), randomCostGrid()].map((grid) =>
      grid.findPath(FROM, TO, options),
    );
    expect([path.cost, path.reached, path.expanded > 0]).toEqual([
      expect.closeTo(expected.cost, 9),
      expected.reached,
      true,
    ]);
  },
);

test('a goal that is walled in has no path, and `nearest` still finds the closest cell', () => {
  const grid = randomCostGrid().prepare(ROOMY);
  for (const n of range(9)) if (n !== 4) grid.setCost(TO.x - 1 + (n % 3), TO.y - 1 + Math.floor(n / 3), Infinity);
  const repaired = Grid.fromBytes(grid.toBytes());
  expect([repaired.findPath(FROM, TO), repaired.findPath(FROM, TO, { nearest: true }).reached]).toEqual([
    undefined,
    false,
  ]);
});

describe('after edits', () => {
  /** Searches until the hierarchy answers, and returns how many searches that took. All must be exact. */
  function searchesUntilAnswered(grid, most = 3000) {
    const { cost } = grid.findPath(FROM, TO, { algorithm: 'dijkstra' });
    for (let count = 0; count < most; count++) {
      const path = grid.findPath(FROM, TO);
      ok(isClose(path.cost, cost));
      if (path.expanded === 0) return count;
    }
    return Infinity;
  }

  test('the stale hierarchy still answers if a new wall is off the path', () => {
    const grid = randomCostGrid().prepare(ROOMY);
    expect(searchesUntilAnswered(grid.setCost(60, 20, Infinity))).toBe(0);
  });

  test('it does so too if the grid had many edits and searches before it was prepared', () => {
    const grid = randomCostGrid();
    const cost = grid.getCost(70, 10);
    for (let round = 0; round < 100_000; round++) {
      grid.setCost(70, 10, round % 2 ? cost : 2 * cost).findPath(FROM, FROM, { algorithm: 'dijkstra' });
    }
    grid.prepare(ROOMY);
    expect(searchesUntilAnswered(grid.setCost(60, 20, Infinity))).toBeLessThan(10);
  });

  test.each([Infinity, 0.25])('the repair of a cost of %d on the path is spread over later searches', (cost) => {
    const grid = randomCostGrid().prepare(ROOMY);
    const { x, y } = grid.findPath(FROM, TO).points[30];
    const slices = [];
    const { customizeSome } = Hierarchy.prototype;
    vi.spyOn(Hierarchy.prototype, 'customizeSome').mockImplementation(function (budget) {
      const before = this.work;
      const isDone = customizeSome.call(this, budget);
      slices.push(this.work - before);
      return isDone;
    });
    grid.setCost(x, y, cost);
    expect(slices).toEqual([]);
    expect(searchesUntilAnswered(grid)).toBeLessThan(Infinity);
    expect(Math.max(...slices)).toBeLessThan(slices.reduce((sum, work) => sum + work) / 5);
  });

  test('the hierarchy is not used while a cell that it never covered is open, even after fromBytes', () => {
    const grid = randomCostGrid().setCost(40, 40, Infinity).prepare(ROOMY).setCost(40, 40, 1);
    const copy = Grid.fromBytes(grid.toBytes());
    expect([grid, copy].map((each) => searchesUntilAnswered(each, 50))).toEqual([Infinity, Infinity]);
    expect([grid, copy].map((each) => searchesUntilAnswered(each.setCost(40, 40, Infinity)))).toEqual([0, 0]);
  });

  test('a door that was open when it was prepared may close and open again', () => {
    const grid = randomCostGrid();
    for (const y of range(SIDE)) if (y !== 10 && y !== 60) grid.setCost(40, y, Infinity);
    grid.prepare(ROOMY);
    for (const cost of [Infinity, 1, Infinity]) {
      expect(searchesUntilAnswered(grid.setCost(40, 60, cost))).toBeLessThan(Infinity);
    }
  });
});
