import fc from 'fast-check';
import { deepStrictEqual as same, ok } from 'node:assert';
import { test } from 'vitest';
import { Grid } from '../../src/path/index.js';
import { gapOf } from '../support/grid-scenes.js';
import { checkInvariants, disposeAll } from '../support/path-kernel.js';
import { PlainGrid, RULES, checkReached, isClose } from '../support/plain-grid.js';
import { pick, range, seededRandom, settings } from '../support/properties.js';

const COST_KINDS = {
  ones: [1],
  uniform: [2.5],
  mostlyOnes: [...Array(60).fill(1), 0.5],
  terrain: [1, 1, 3, 9],
  cheap: [0.1, 0.37, 1],
  specks: [...Array(40).fill(1), 5],
  wide: [1, 1, 1, 30, 60, 400],
  extremes: [1, 1, 1, 1, 1e-3, 1e7],
};

const SHAPES = [
  {},
  {},
  {},
  { size: 1 },
  { size: 2 },
  { size: 3 },
  { body: 1 },
  { body: 2 },
  { body: { width: 3, height: 1 } },
  { body: { width: 2, height: 3 } },
];

/** What the answer must be: the least cost, and the squared distance to a goal if it is only a stand-in. */
function expectedAnswer(plain, from, goals, options) {
  const { within = 0, maxCost = Infinity, nearest } = options;
  const cells = plain
    .distances([from])
    .map((cost, cell) => ({
      cost,
      gap: gapOf({ x: cell % plain.width, y: Math.floor(cell / plain.width) }, goals, options),
    }))
    .filter(({ cost, gap }) => cost < Infinity && gap < Infinity && (cost <= maxCost || isClose(cost, maxCost)));
  const targets = cells.filter(({ gap }) => Math.sqrt(gap) <= within);
  if (targets.length > 0) return { reached: true, cost: Math.min(...targets.map(({ cost }) => cost)) };
  return nearest && cells.length > 0
    ? { reached: false, ...cells.sort((a, b) => a.gap - b.gap || a.cost - b.cost)[0] }
    : undefined;
}

function checkAnswer(plain, path, expected, { from, goals, options, walls }) {
  same(path?.reached, expected?.reached);
  if (!path) return;
  plain.checkPath(path, from);
  if (options.smooth) plain.checkWaypoints(path, options.leaveWall);
  else same(path.waypoints, undefined);
  if (options.smooth && options.body) walls.checkSweptBody(path, options.body);
  ok(isClose(path.cost, expected.cost), `${path.cost} is not the least cost, ${expected.cost}`);
  const gap = gapOf(path.points.at(-1), goals, options);
  ok(path.reached ? Math.sqrt(gap) <= (options.within ?? 0) : gap === expected.gap, 'the path ends where it should');
  same(
    path.goal,
    goals.findIndex((goal) => gapOf(path.points.at(-1), [goal], options) === gap),
  );
}

function checkFields(grid, plain, from, goals, agent) {
  const { width } = plain;
  const { maxCost = Infinity } = agent;
  const limited = (costs) => costs.map((cost) => (cost <= maxCost || isClose(cost, maxCost) ? cost : Infinity));
  const agree = (costs, expected) => limited(expected).every((cost, index) => isClose(cost, costs[index]));
  ok(agree(grid.distances(goals, agent), plain.distances(goals)), 'the distance field is right');

  const fromStart = plain.distances([from]);
  const batch = grid.costs(
    goals.flatMap(({ x, y }) => [from.x, from.y, x, y]),
    agent,
  );
  ok(
    agree(
      batch,
      goals.map(({ x, y }) => fromStart[y * width + x]),
    ),
    'the batch is right',
  );

  const { costs, next } = grid.flowField(goals, agent);
  ok(agree(costs, plain.distances(goals, true)), 'the flow field has the right costs');
  const placeOf = (cell) => [cell % width, Math.floor(cell / width)];
  const leadsOn = (to, cell) =>
    costs[cell] === 0 || costs[cell] === Infinity
      ? to === -1
      : isClose(costs[cell], costs[to] + plain.stepCost(...placeOf(cell), ...placeOf(to)));
  ok(next.every(leadsOn), 'the flow field leads along cheapest paths');
}

function checkRanges(grid, base, sources, agent, { within, leaveWall }) {
  const { width } = base;
  const { maxCost = Infinity } = agent;
  const placeOf = (cell) => [cell % width, Math.floor(cell / width)];
  const limited = (costs) => costs.map((cost) => (cost <= maxCost || isClose(cost, maxCost) ? cost : Infinity));
  const plain = base.forUnit({ ...agent, leaveWall }, sources);
  const expected = limited(plain.distances(sources));
  const reached = grid.reach(sources, { ...agent, maxCost, leaveWall });
  const cells = sources.map(({ x, y }) => y * width + x);
  checkReached(reached.cells, reached, expected, cells, (from, to) => plain.stepCost(...placeOf(from), ...placeOf(to)));
  ok(grid.distances(sources, { ...agent, leaveWall }).every((cost, cell) => isClose(cost, expected[cell])));

  const points = expected.map((_, cell) => placeOf(cell)).map(([x, y]) => ({ x, y }));
  const near = points.filter((point) => Math.sqrt(gapOf(point, sources, { ...agent, within })) <= (within ?? 0));
  const toNear = limited(base.forUnit(agent).distances(near, true));
  ok(grid.flowField(sources, { ...agent, within }).costs.every((cost, cell) => isClose(cost, toNear[cell])));
}

function runScenario({ long, short, isTall, diagonal, costKind, wallShare, patch, seed }) {
  const random = seededRandom(seed);
  const [width, height] = isTall ? [short, long] : [long, short];
  const drawCost = () => (random() < wallShare ? Infinity : pick(random, COST_KINDS[costKind]));
  const drawPoint = () => ({ x: Math.floor(random() * width), y: Math.floor(random() * height) });
  /** Enough cells to avoid that a search leaves the far ones out, and a ring around the first goal. */
  const drawCrowd = ([goal]) => {
    const radius = pick(random, [1, 2, 6]);
    const cells = range(width * height).map((cell) => ({ x: cell % width, y: Math.floor(cell / width) }));
    const isInRing = ({ x, y }) => Math.max(Math.abs(x - goal.x), Math.abs(y - goal.y)) === radius;
    const [share, ringShare] = [pick(random, [0.02, 0.1, 0.3]), pick(random, [0, 0.9, 1])];
    return [...cells.filter((cell) => random() < (isInRing(cell) ? ringShare : share)), ...Array(70).fill(drawPoint())];
  };
  const patches = range(height).map(() => range(width).map(() => pick(random, COST_KINDS[costKind])));
  const base = new PlainGrid(
    range(height).map((y) =>
      range(width).map((x) =>
        random() < wallShare ? Infinity : patches[Math.floor(y / patch)][Math.floor(x / patch)],
      ),
    ),
    diagonal,
  );
  let grid = Grid.from(base.rows, { diagonal });

  for (let round = 0; round < 7; round++) {
    if (random() < 0.3) grid.prepare(pick(random, [{}, { maxBytes: 2 ** 28 }]));
    if (random() < 0.15) grid = Grid.fromBytes(grid.toBytes());
    const from = drawPoint();
    const goals = range(pick(random, [1, 1, 1, 2, 9, 70])).map(drawPoint);
    const agent = {
      ...pick(random, SHAPES),
      avoid: pick(random, [undefined, undefined, undefined, [from], range(short + 3).map(drawPoint), drawCrowd(goals)]),
      maxCost: pick(random, [undefined, undefined, undefined, 0, 3 + Math.SQRT2, random() * long]),
    };
    const options = {
      ...agent,
      within: pick(random, [undefined, undefined, undefined, undefined, 0, 1, Math.SQRT2, 2.5, 20]),
      nearest: random() < 0.4,
      leaveWall: random() < 0.4,
      smooth: random() < 0.5,
    };
    const query = { from, goals, options, walls: base.forUnit({ avoid: agent.avoid }) };
    const plain = base.forUnit(options, from);
    const expected = expectedAnswer(plain, from, goals, options);
    const algorithms = ['auto', 'astar', 'dijkstra', 'jps'].sort(() => random() - 0.5);
    const searches = algorithms.map((algorithm) => grid.startSearch(from, goals, { ...options, algorithm }));
    for (const algorithm of algorithms) {
      for (const search of searches) search.step(2);
      if (random() < 0.05) grid.prepare();
      checkAnswer(plain, grid.findPath(from, goals, { ...options, algorithm }), expected, query);
    }
    checkFields(grid, base.forUnit(agent), from, goals, agent);
    checkRanges(grid, base, goals, agent, options);
    while (searches.map((search) => search.step(7)).includes('running'));
    for (const { path } of searches) checkAnswer(plain, path, expected, query);

    for (const { x, y } of range(Math.floor(random() ** 5 * 2 * width * height) + 1).map(drawPoint)) {
      same(grid.setCost(x, y, (base.rows[y][x] = drawCost())).getCost(x, y), base.rows[y][x]);
    }
    checkInvariants();
  }
  disposeAll();
}

test.each(RULES)('every algorithm equals a plain Dijkstra, with edits in between: %s', (diagonal) => {
  const scenario = fc.record({
    long: fc.constantFrom(1, 2, 7, 12, 31, 32, 33, 55, 56, 57, 63, 64, 65, 127, 128, 129),
    short: fc.constantFrom(1, 2, 3, 5, 9, 20),
    isTall: fc.boolean(),
    diagonal: fc.constant(diagonal),
    costKind: fc.constantFrom('ones', 'ones', ...Object.keys(COST_KINDS)),
    wallShare: fc.constantFrom(0, 0.02, 0.15, 0.3, 0.5),
    patch: fc.constantFrom(1, 1, 4, 9),
    seed: fc.nat(),
  });
  fc.assert(fc.property(scenario, runScenario), settings(80));
});

// A search first leaves out the far cells to avoid. A fence between its ends makes it go round, to the edge of what it
// heeds and beyond. The repeated far cell makes leaving out worth while.
test('cells to avoid give the same answers as walls, however far the way round leads', () => {
  const SIDE = 90;
  const property = fc.property(fc.constantFrom(...RULES), fc.nat(), (diagonal, seed) => {
    const random = seededRandom(seed);
    const turn = pick(random, [(x, y) => ({ x, y }), (x, y) => ({ x: y, y: x })]);
    const [above, below] = range(2).map(() => 11 + Math.floor(random() * 9));
    const fence = range(above + below).map((step) => turn(45, 45 - above + step));
    const [from, to] = [turn(41, 45), turn(47, 45)];
    const crowd = range(pick(random, [100, 400]))
      .map(() => turn(30 + Math.floor(random() * 30), Math.floor(random() * SIDE)))
      .filter(({ x, y }) => Math.hypot(x - 44, y - 44) > 9);
    const avoid = [...fence, ...crowd, ...Array(3000).fill({ x: 0, y: 0 })];
    const [open, walled] = range(2).map(() => new Grid(SIDE, SIDE, { diagonal }));
    for (const { x, y } of avoid) walled.setCost(x, y, Infinity);

    const shape = pick(random, SHAPES);
    const expected = walled.findPath(from, to, shape);
    const sliced = open.startSearch(from, to, { ...shape, avoid });
    while (sliced.step(200) === 'running');
    for (const path of [open.findPath(from, to, { ...shape, avoid }), sliced.path]) {
      ok(isClose(path?.cost ?? Infinity, expected?.cost ?? Infinity), `${path?.cost} is not ${expected?.cost}`);
    }
    const limited = { ...shape, maxCost: Math.floor(random() * 20) };
    same(open.reach(from, { ...limited, avoid }), walled.reach(from, limited));
    disposeAll();
  });
  fc.assert(property, settings(400));
});
