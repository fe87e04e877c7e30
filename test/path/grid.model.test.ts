import fc from 'fast-check';
import { deepStrictEqual as same, ok } from 'node:assert';
import { test } from 'vitest';
import { Grid } from '../../src/path/index.js';
import { PlainGrid, RULES, isClose } from '../support/plain-grid.js';
import { pick, range, seededRandom, settings } from '../support/properties.js';

const COST_KINDS = {
  ones: [1],
  uniform: [2.5],
  mostlyOnes: [...Array(60).fill(1), 0.5],
  terrain: [1, 1, 3, 9],
  cheap: [0.1, 0.37, 1],
};

/** What the answer must be: the least cost, and the squared distance to a goal if it is only a stand-in. */
function expectedAnswer(plain, from, goals, { within = 0, maxCost = Infinity, nearest }) {
  const cells = plain
    .distances([from])
    .map((cost, cell) => ({ cost, gap: gapOf({ x: cell % plain.width, y: Math.floor(cell / plain.width) }, goals) }))
    .filter(({ cost, gap }) => cost < Infinity && gap < Infinity && (cost <= maxCost || isClose(cost, maxCost)));
  const targets = cells.filter(({ gap }) => Math.sqrt(gap) <= within);
  if (targets.length > 0) return { reached: true, cost: Math.min(...targets.map(({ cost }) => cost)) };
  return nearest && cells.length > 0
    ? { reached: false, ...cells.sort((a, b) => a.gap - b.gap || a.cost - b.cost)[0] }
    : undefined;
}

function gapOf(point, goals) {
  return Math.min(...goals.map(({ x, y }) => (x - point.x) ** 2 + (y - point.y) ** 2));
}

function checkAnswer(plain, path, expected, { from, goals, options }) {
  same(path?.reached, expected?.reached);
  if (!path) return;
  plain.checkPath(path, from);
  ok(isClose(path.cost, expected.cost), `${path.cost} is not the least cost, ${expected.cost}`);
  const gap = gapOf(path.points.at(-1), goals);
  ok(path.reached ? Math.sqrt(gap) <= (options.within ?? 0) : gap === expected.gap, 'the path ends where it should');
}

function runScenario({ long, short, isTall, diagonal, costKind, wallShare, seed }) {
  const random = seededRandom(seed);
  const [width, height] = isTall ? [short, long] : [long, short];
  const drawCost = () => (random() < wallShare ? Infinity : pick(random, COST_KINDS[costKind]));
  const drawPoint = () => ({ x: Math.floor(random() * width), y: Math.floor(random() * height) });
  const plain = new PlainGrid(
    range(height).map(() => range(width).map(drawCost)),
    diagonal,
  );
  const grid = Grid.from(plain.rows, { diagonal });

  for (let round = 0; round < 6; round++) {
    const from = drawPoint();
    const goals = range(pick(random, [1, 1, 1, 2, 9, 70])).map(drawPoint);
    const options = {
      within: pick(random, [undefined, undefined, 1, Math.SQRT2, 2.5, 20]),
      maxCost: pick(random, [undefined, undefined, 0, 3 + Math.SQRT2, random() * long]),
      nearest: random() < 0.4,
    };
    const query = { from, goals, options };
    const expected = expectedAnswer(plain, from, goals, options);
    const isUniform = new Set(plain.rows.flat().filter(Number.isFinite)).size <= 1;
    const algorithms = ['auto', 'astar', 'dijkstra', ...(isUniform ? ['jps'] : [])].sort(() => random() - 0.5);
    const searches = algorithms.map((algorithm) => grid.startSearch(from, goals, { ...options, algorithm }));
    for (const algorithm of algorithms) {
      for (const search of searches) search.step(2);
      checkAnswer(plain, grid.findPath(from, goals, { ...options, algorithm }), expected, query);
    }
    while (searches.map((search) => search.step(7)).includes('running'));
    for (const { path } of searches) checkAnswer(plain, path, expected, query);

    const maxCost = options.maxCost ?? Infinity;
    const field = plain.distances(goals).map((cost) => (cost <= maxCost || isClose(cost, maxCost) ? cost : Infinity));
    ok(
      grid.distances(goals, { maxCost }).every((cost, cell) => isClose(cost, field[cell])),
      'the distance field is right',
    );
    const fromStart = plain.distances([from]);
    const costs = grid.costs(goals.flatMap(({ x, y }) => [from.x, from.y, x, y]));
    ok(
      goals.every(({ x, y }, index) => isClose(costs[index], fromStart[y * width + x])),
      'the batch is right',
    );

    for (const { x, y } of range(Math.floor(random() ** 3 * 2 * width * height)).map(drawPoint)) {
      same(grid.setCost(x, y, (plain.rows[y][x] = drawCost())).getCost(x, y), plain.rows[y][x]);
    }
  }
}

test.each(RULES)('every algorithm equals a plain Dijkstra, with edits in between: %s', (diagonal) => {
  const scenario = fc.record({
    long: fc.constantFrom(1, 2, 7, 12, 31, 32, 33, 55, 56, 57, 63, 64, 65, 127, 128, 129),
    short: fc.constantFrom(1, 2, 3, 5, 9, 20),
    isTall: fc.boolean(),
    diagonal: fc.constant(diagonal),
    costKind: fc.constantFrom('ones', 'ones', ...Object.keys(COST_KINDS)),
    wallShare: fc.constantFrom(0, 0.02, 0.15, 0.3, 0.5),
    seed: fc.nat(),
  });
  fc.assert(fc.property(scenario, runScenario), settings(70));
});
