// Tests grids whose cells have different costs: how many expansions searches take, and the options that games use.

import { describe, expect, onTestFinished, test } from 'vitest';
import { ConcurrentModificationError } from '../../src/index.js';
import { Grid } from '../../src/path/index.js';
import { kernel } from '../../src/path/kernel.js';
import { checkInvariants } from '../support/path-kernel.js';
import { PlainGrid, RULES } from '../support/plain-grid.js';
import { range, seededRandom } from '../support/properties.js';

const at = (x, y) => ({ x, y });
const SIDE = 200;
const [FROM, TO] = [at(10, 30), at(190, 150)];

function noise(side = SIDE) {
  const random = seededRandom(1);
  return Grid.from(range(side).map(() => range(side).map(() => Math.ceil(4 * random()))));
}

function turnsOf(points) {
  const steps = points.slice(1).map(({ x, y }, index) => `${x - points[index].x} ${y - points[index].y}`);
  return steps.filter((step, index) => index > 0 && step !== steps[index - 1]).length;
}

test.each([5, 0.1])('one cell that costs %d leaves a search about as short', (cost) => {
  const grid = new Grid(SIDE, SIDE).setCost(100, 20, cost);
  expect(grid.findPath(FROM, TO).expanded).toBeLessThan(SIDE);
});

test('edits that are undone leave a grid without diagonals as fast to search as it was', () => {
  const grid = new Grid(SIDE, SIDE, { diagonal: 'never' });
  const { expanded } = grid.findPath(FROM, TO);
  for (const y of range(SIDE)) for (const x of range(SIDE)) grid.setCost(x, y, Infinity).setCost(x, y, 1);
  expect(grid.findPath(FROM, TO).expanded).toBe(expanded);
});

test('a far cell of another cost adds no turn', () => {
  const grid = new Grid(8, 5).setCost(0, 4, 3);
  expect(
    ['auto', 'astar', 'jps'].map((algorithm) => turnsOf(grid.findPath(at(0, 0), at(7, 3), { algorithm }).points)),
  ).toEqual([1, 1, 1]);
});

test.each([false, true])('more goals bring no cliff; prepared: %s', (isPrepared) => {
  const grid = isPrepared ? noise().prepare() : new Grid(SIDE, SIDE).setCost(0, 0, 2);
  const around = (count) =>
    range(count).map((n) =>
      at(...[Math.cos, Math.sin].map((wave) => Math.round(100 + 90 * wave((2 * Math.PI * n) / count)))),
    );
  for (const count of [7, 8, 9, 16, 24]) {
    const expandedBy = (algorithm) => grid.findPath(at(100, 100), around(count), { algorithm }).expanded;
    expect(expandedBy('astar')).toBeLessThan(expandedBy('dijkstra') / 10);
  }
});

test('a jump never visits a cell twice, though some steps cost next to nothing', () => {
  const random = seededRandom(5);
  for (let round = 0; round < 400; round++) {
    const rows = range(12).map(() => range(12).map(() => (random() < 0.6 ? 1e-20 : Math.ceil(3 * random()))));
    const patches = range(36).map((y) => range(36).map((x) => rows[Math.floor(y / 3)][Math.floor(x / 3)]));
    const grid = Grid.from(patches, { diagonal: round % 2 ? 'never' : 'always' });
    const [from, to] = range(2).map(() => at(Math.floor(36 * random()), Math.floor(36 * random())));
    const path = grid.findPath(from, to, { algorithm: 'jps' });
    expect(new Set(path.points.map(({ x, y }) => 36 * y + x)).size).toBe(path.points.length);
    new PlainGrid(patches, round % 2 ? 'never' : 'always').checkPath(path, from);
  }
});

test.each([0.5, 5])('a start on a wall leaves it at the right cost, where all else costs %d', (cost) => {
  const random = seededRandom(6);
  for (const diagonal of RULES) {
    const rows = range(6).map((y) => range(6).map((x) => (x + y === 4 && x > 1 ? Infinity : cost)));
    const from = at(2, 2);
    const expected = new PlainGrid(rows, diagonal).forUnit({ leaveWall: true }, from).distances([from]);
    for (const algorithm of ['auto', 'astar', 'jps', 'dijkstra']) {
      const grid = Grid.from(rows, { diagonal });
      expected.forEach((least, cell) => {
        if (least === Infinity || least === 0) return;
        const costUpTo = (maxCost) =>
          grid.findPath(from, at(cell % 6, Math.floor(cell / 6)), { leaveWall: true, algorithm, maxCost })?.cost;
        expect(costUpTo(random() < 0.5 ? least : Infinity)).toBeCloseTo(least, 9);
        expect(costUpTo(0.99 * least)).toBeUndefined();
      });
    }
  }
});

test('the nearest of many goals is found, though the goals near the start are cut off or dear', () => {
  const grid = new Grid(300, 3);
  const goals = [at(2, 2), ...range(60).map((n) => at(299 - n, 0))];
  const nearest = () => grid.findPath(at(0, 0), goals).goal;
  const found = [nearest()];
  for (const cost of [1000, Infinity]) found.push((grid.setCost(2, 2, cost), nearest()));
  expect(found).toEqual([0, 60, 60]);
});

describe('prepare', () => {
  const expandedOn = (grid, options?) => grid.findPath(FROM, TO, options).expanded;

  test('spares most expansions, for large units too, and keeps that through edits and bytes', () => {
    const grid = noise();
    const before = expandedOn(grid);
    grid.prepare();
    const random = seededRandom(2);
    for (const n of range(100)) {
      grid.setCost(Math.floor(random() * SIDE), Math.floor(random() * SIDE), [1, 9, Infinity, 0.5][n % 4]);
    }
    const settled = range(20)
      .map(() => expandedOn(grid))
      .at(-1);
    expect(Math.max(settled, expandedOn(grid, { size: 2 }), expandedOn(Grid.fromBytes(grid.toBytes())))).toBeLessThan(
      before / 2,
    );
  });

  test('spreads the repair after a cheaper cell over many searches, through further edits', () => {
    const grid = noise().prepare();
    const repaired = [];
    const { spreadDistance } = kernel;
    const counting = (landmarks, search, ...rest) => {
      const before = kernel.expandedBy(search);
      const status = spreadDistance(landmarks, search, ...rest);
      repaired[repaired.length - 1] += kernel.expandedBy(search) - before;
      return status;
    };
    Object.defineProperty(kernel, 'spreadDistance', { value: counting, configurable: true });
    onTestFinished(() => void delete kernel.spreadDistance);
    for (const round of range(40)) {
      if (round < 10) for (const x of range(150)) grid.setCost(20 + x, 15 + 18 * round, 0.5);
      repaired.push(0);
      const { cost, expanded } = grid.findPath(FROM, TO);
      expect(cost).toBeCloseTo(grid.findPath(FROM, TO, { algorithm: 'dijkstra' }).cost, 9);
      // A call repairs for about a millisecond, or for as long as it searches. A repair is the faster for each cell.
      expect(repaired.at(-1)).toBeLessThan(Math.max(8000, 1.5 * expanded));
    }
    checkInvariants();
    expect(repaired.reduce((sum, cells) => sum + cells)).toBeGreaterThan(2 * SIDE * SIDE);
  });

  test('keeps sparing expansions while old walls are opened and danger comes and goes', () => {
    const random = seededRandom(3);
    const randomCell = () => at(20 + Math.floor(160 * random()), 20 + Math.floor(160 * random()));
    const [ground, walls, grids] = [noise(), range(300).map(randomCell), [noise(), noise()]];
    const setOnBoth = ({ x, y }, extra) => grids.forEach((grid) => grid.setCost(x, y, ground.getCost(x, y) + extra));
    for (const wall of walls) setOnBoth(wall, Infinity);
    grids[1].prepare();
    const expanded = [0, 0];
    let danger = [];
    walls.forEach((wall, frame) => {
      setOnBoth(wall, 0);
      if (frame % 20 === 0) {
        const { x, y } = randomCell();
        for (const cell of danger) setOnBoth(cell, 0);
        danger = range(400).map((index) => at(x + (index % 20), y + Math.floor(index / 20)));
        for (const cell of danger) setOnBoth(cell, 20);
      }
      const paths = grids.map((grid) => grid.findPath(FROM, TO));
      expect(paths[1].cost).toBeCloseTo(paths[0].cost, 9);
      paths.forEach((path, index) => (expanded[index] += path.expanded));
    });
    expect(expanded[1]).toBeLessThan(expanded[0] / 2);
  });

  test('is exact during the repair of more edits than it can list, and spares expansions again after it', () => {
    const grid = noise().prepare();
    const random = seededRandom(4);
    for (const y of range(SIDE)) for (const x of range(SIDE)) if (random() < 0.3) grid.setCost(x, y, 0.25);
    const { cost } = grid.findPath(FROM, TO, { algorithm: 'dijkstra' });
    const paths = range(300).map(() => grid.findPath(FROM, TO));
    for (const path of paths) expect(path.cost).toBeCloseTo(cost, 9);
    checkInvariants();
    expect(paths.at(-1).expanded).toBeLessThan(paths[0].expanded / 2);
    // Saving a grid finishes its repairs.
    expect(paths.at(-1).expanded).toBe(expandedOn(Grid.fromBytes(grid.toBytes())));
  });

  test('serves each of two islands, and the bridge that joins them later', () => {
    const grid = noise();
    for (const x of range(SIDE)) grid.setCost(x, 100, Infinity);
    const crossings = () => [20, 180].map((y) => grid.findPath(at(5, y), at(195, y)).expanded);
    const before = crossings();
    grid.prepare();
    crossings().forEach((count, island) => expect(count).toBeLessThan(before[island] / 2));
    grid.setCost(50, 100, 1);
    const { cost } = grid.findPath(FROM, TO, { algorithm: 'dijkstra' });
    for (let round = 0; round < 40; round++) expect(grid.findPath(FROM, TO).cost).toBeCloseTo(cost, 9);
  });

  test('reports its progress, which may search, and neither an edit nor a throw there does harm', () => {
    const grid = noise(30);
    const costs = () => [...grid.costs([0, 0, 29, 29, 29, 0, 3, 20])];
    const expected = costs();
    const fractions = [];
    grid.prepare({ onProgress: (fraction) => void (fractions.push(fraction), expect(costs()).toEqual(expected)) });
    expect([fractions.at(-1), fractions.length > 5, fractions]).toEqual([1, true, fractions.toSorted()]);
    expect(() => grid.prepare({ onProgress: () => JSON.parse('{') })).toThrow(SyntaxError);
    expect(() => grid.prepare({ onProgress: () => grid.setCost(0, 0, 9) })).toThrow(ConcurrentModificationError);
    expect(costs()).toEqual(expected);
  });

  test.each([[[Infinity]], [[1]], [[5e-324, 5e-324, 1e-320]], [[1e300, 1e305, 1e300]]])('takes the row %o', (row) => {
    const grid = Grid.from([row]);
    const query = [0, 0, row.length - 1, 0];
    const before = grid.costs(query);
    expect(Grid.fromBytes(grid.prepare().toBytes()).costs(query)).toEqual(before);
  });
});

test('a flow field goes by the cost of the way there', () => {
  const { costs, next } = Grid.from([
    [5, 5, 1],
    [5, 1, 1],
    [5, 9, 9],
  ]).flowField(at(2, 2));
  expect([costs[0], next[0], next[8]]).toEqual([expect.closeTo(10 + Math.SQRT2, 12), 4, -1]);
});

test('costs heeds maxCost', () => {
  expect([...new Grid(5, 1).costs([0, 0, 4, 0, 0, 0, 1, 0], { maxCost: 1 })]).toEqual([Infinity, 1]);
});

test('a smooth path is one line in the open, and bends at the corner of a wall', () => {
  const grid = new Grid(30, 30);
  const waypoints = () => grid.findPath(at(0, 0), at(29, 11), { smooth: true }).waypoints;
  expect(waypoints()).toEqual([at(0, 0), at(29, 11)]);
  for (const y of range(20)) grid.setCost(15, y, Infinity);
  expect(waypoints().length).toBeLessThanOrEqual(4);
});

test('a unit too large for the grid has no path, and one that avoids cells leaves none closed', () => {
  const grid = new Grid(3, 1);
  const find = (options) => grid.findPath(at(0, 0), at(2, 0), options)?.cost;
  expect([{ size: 2 ** 40 }, { avoid: [at(1, 0)] }, { avoid: [at(0, 0)], leaveWall: true }, {}].map(find)).toEqual([
    undefined,
    undefined,
    2,
    2,
  ]);
});

describe('a body', () => {
  test('walks up to a target from the left, as it does from the right', () => {
    const options = { body: 2, within: 1.5, avoid: [at(5, 0)] };
    const ends = [0, 9].map((x) => new Grid(11, 2).findPath(at(x, 0), at(5, 0), options).points.at(-1));
    expect(ends).toEqual([at(3, 0), at(6, 0)]);
  });

  test('goes round mud that lies under its lower half', () => {
    const grid = new Grid(6, 4).setCost(2, 1, 100).setCost(3, 1, 100);
    const costs = [{ size: 2 }, { body: 2 }].map((unit) => grid.findPath(at(0, 0), at(4, 0), unit).cost);
    expect(costs).toEqual([4, expect.closeTo(4 + 2 * Math.SQRT2, 12)]);
  });

  test('cuts into no wall on a smooth path, and takes one line in the open', () => {
    const rows = range(5).map((y) => range(9).map((x) => (x === 1 && y === 2 ? Infinity : 1)));
    const find = (grid, unit) => grid.findPath(at(0, 0), at(7, 2), { ...unit, smooth: true });
    const check = (unit) => () =>
      new PlainGrid(rows, 'no-corner-cutting').checkSweptBody(find(Grid.from(rows), unit), 2);
    expect(check({ size: 2 })).toThrow(/overlaps no wall/);
    check({ body: 2 })();
    expect(find(new Grid(9, 5), { body: 2 }).waypoints).toEqual([at(0, 0), at(7, 2)]);
  });
});
