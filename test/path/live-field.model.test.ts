// Tests `liveFlowField` and the option `goalCosts`.

import fc from 'fast-check';
import { deepStrictEqual as same, ok } from 'node:assert';
import { expect, test } from 'vitest';
import { Grid } from '../../src/path/index.js';
import { gapOf, makeScene, scenes } from '../support/grid-scenes.js';
import { disposeAll } from '../support/path-kernel.js';
import { isClose } from '../support/plain-grid.js';
import { pick, range, settings } from '../support/properties.js';

const at = (x, y) => ({ x, y });

function checkField({ costs, next }, plain, points, goals, options) {
  const { goalCosts, within = 0, maxCost = Infinity } = options;
  const positions = goals.map((goal) => points.filter((point) => Math.sqrt(gapOf(point, [goal], options)) <= within));
  const fields = positions.map((near) => plain.distances(near, true));
  const startOf = (goal) => goalCosts?.[goal] ?? 0;
  points.forEach((point, cell) => {
    const least = Math.min(...fields.map((field, goal) => startOf(goal) + field[cell]));
    const expected = least <= maxCost || isClose(least, maxCost) ? least : Infinity;
    ok(isClose(costs[cell], expected), `cell ${cell} costs ${costs[cell]}, and not ${expected}`);
    if (next[cell] === -1) {
      const isEnd = positions.some((near, goal) => near.includes(point) && startOf(goal) === costs[cell]);
      return ok(isEnd || expected === Infinity, 'only a goal ends a path');
    }
    const { x, y } = points[next[cell]];
    const step = plain.stepCost(point.x, point.y, x, y);
    ok(expected < Infinity && isClose(costs[cell], costs[next[cell]] + step), 'a step lies on a cheapest path');
  });
}

test('a live field, and a new one, equal a plain Dijkstra after any edits', () => {
  const property = fc.property(scenes, (scene) => {
    const { random, grid, plain, points, shape, drawPoint, edit } = makeScene(scene);
    const goals = range(pick(random, [1, 1, 3])).map(drawPoint);
    const options = {
      ...shape,
      within: pick(random, [undefined, undefined, 0, 2.5]),
      maxCost: pick(random, [undefined, undefined, 20 * random()]),
      goalCosts: pick(random, [undefined, goals.map(() => pick(random, [0, 0.1, 4, 30]))]),
    };
    const field = grid.liveFlowField(goals, options);
    const { costs, next } = field;
    for (let round = 0; round < 8; round++) {
      const before = [costs.slice(), next.slice()];
      range(pick(random, [0, 1, 1, 1, 2, 10, 70])).forEach(edit);
      same([costs, next], before);
      const count = field.update();
      same(count, points.filter((_, cell) => costs[cell] !== before[0][cell] || next[cell] !== before[1][cell]).length);
      ok(field.costs === costs && field.next === next, 'the arrays stay');
      checkField(field, plain.forUnit(shape), points, goals, options);
    }
    checkField(grid.flowField(goals, options), plain.forUnit(shape), points, goals, options);
    disposeAll();
  });
  fc.assert(property, settings(250));
});

test('each field catches up from its own last update', () => {
  const grid = new Grid(4, 1);
  const [early, late] = [grid.liveFlowField(at(3, 0)), grid.liveFlowField(at(0, 0))];
  grid.setCost(2, 0, 5);
  expect([early.update(), early.update()]).toEqual([2, 0]);
  grid.setCost(1, 0, Infinity);
  expect([early.update(), late.update()]).toEqual([2, 3]);
  expect([[...early.costs], [...late.next]]).toEqual([
    [Infinity, Infinity, 1, 0],
    [-1, -1, -1, -1],
  ]);
});

test('a goal that is walled over and opened again comes back with its cost', () => {
  const grid = new Grid(2, 1);
  const field = grid.liveFlowField(at(0, 0), { goalCosts: [7] });
  const after = (cost) => (grid.setCost(0, 0, cost), field.update(), [...field.costs]);
  expect([Infinity, 2].map(after)).toEqual([
    [Infinity, Infinity],
    [7, 9],
  ]);
});

test('a path passes over a dear goal on its way to a cheap one', () => {
  const { costs, next } = new Grid(4, 1).flowField([at(1, 0), at(3, 0)], { goalCosts: Float32Array.of(9, -0) });
  expect([[...costs], [...next]]).toEqual([
    [3, 2, 1, 0],
    [1, 2, 3, -1],
  ]);
});

test('after dispose, update throws and the arrays stay', () => {
  const grid = new Grid(2, 1);
  const [one, other] = range(2).map(() => grid.liveFlowField(at(0, 0)));
  one.dispose();
  expect(() => one.update()).toThrow(/field has been disposed/);
  grid.dispose();
  expect(() => other.update()).toThrow(/disposed/);
  expect(() => grid.liveFlowField(at(0, 0))).toThrow(/disposed/);
  expect([...one.costs, ...other.costs]).toEqual([0, 1, 0, 1]);
});

test.each([
  [{ goalCosts: [1, 2] }, RangeError, /goalCosts.length is 2/],
  [{ goalCosts: [-1] }, RangeError, /goalCosts\[0\] is -1/],
  [{ goalCosts: [Infinity] }, RangeError, /goalCosts\[0\] is Infinity/],
  [{ goalCosts: [NaN] }, RangeError, /goalCosts\[0\] is NaN/],
  [{ goalCosts: ['1'] }, TypeError, /goalCosts\[0\] is "1"/],
  [{ goalCosts: 1 }, TypeError, /goalCosts is 1/],
])('%o is refused', (options, type, message) => {
  for (const method of ['flowField', 'liveFlowField']) {
    expect(() => new Grid(2, 1)[method](at(0, 0), options)).toThrow(type);
    expect(() => new Grid(2, 1)[method](at(0, 0), options)).toThrow(message);
  }
});

test('a live field takes no cells to avoid', () => {
  expect(() => new Grid(2, 1).liveFlowField(at(0, 0), { avoid: [] })).toThrow(/unknown option "avoid"/);
});
