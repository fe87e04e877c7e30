// Tests the promise of a search with `onEdit: 'continue'`.

import fc from 'fast-check';
import { ok } from 'node:assert';
import { expect, test } from 'vitest';
import { Grid } from '../../src/path/index.js';
import { gapOf, makeScene, scenes } from '../support/grid-scenes.js';
import { checkInvariants, disposeAll } from '../support/path-kernel.js';
import { PlainGrid, isClose } from '../support/plain-grid.js';
import { pick, range, seededRandom, settings } from '../support/properties.js';

const at = (x, y) => ({ x, y });
const isAtMost = (cost, limit) => cost <= limit || isClose(cost, limit);

test.each([false, true])('its path can be walked, and beats every untouched one; prepared: %s', (isPrepared) => {
  const property = fc.property(scenes, (scene) => {
    const { random, grid, plain, points, shape, drawPoint, edit } = makeScene(scene);
    if (isPrepared) grid.prepare();
    for (let round = 0; round < 4; round++) {
      const from = drawPoint();
      const goals = range(pick(random, [1, 1, 1, 3, 40])).map(drawPoint);
      const options = {
        ...shape,
        algorithm: pick(random, ['auto', 'auto', 'astar', 'jps', 'dijkstra']),
        within: pick(random, [undefined, undefined, 1.5]),
        maxCost: pick(random, [undefined, undefined, 30 * random()]),
        avoid: pick(random, [undefined, undefined, range(4).map(drawPoint)]),
        nearest: random() < 0.3,
        leaveWall: random() < 0.3,
        smooth: random() < 0.3,
      };
      const { within = 0, maxCost = Infinity } = options;
      const untouched = new PlainGrid(structuredClone(plain.rows), plain.diagonal);
      const search = grid.startSearch(from, goals, { ...options, onEdit: 'continue' });
      const [slice, editShare] = [pick(random, [1, 4, 20]), pick(random, [0.1, 0.5, 1])];
      for (let step = 0; search.step(slice) === 'running'; step++) {
        if (step > 60 || random() > editShare) continue;
        const { x, y } = edit();
        untouched.rows[y][x] = Infinity;
        // Another search repairs the landmarks, and splits regions.
        if (random() < 0.3) grid.findPath(drawPoint(), drawPoint(), shape);
      }

      const isTarget = (point) => Math.sqrt(gapOf(point, goals, options)) <= within;
      const costs = untouched.forUnit(options, from).distances([from]);
      const bound = Math.min(...costs.filter((_, cell) => isTarget(points[cell])));
      const { path } = search;
      if (bound < Infinity && isAtMost(bound, maxCost)) {
        ok(path?.reached && isAtMost(path.cost, bound), `${path?.cost} is not within ${bound}`);
      }
      if (!path) continue;
      const now = plain.forUnit(options, from);
      now.checkPath(path, from);
      ok(now.costAt(from.x, from.y) < Infinity && isAtMost(path.cost, maxCost), 'the path may be taken');
      ok(path.reached === isTarget(path.points.at(-1)) && (path.reached || options.nearest), 'it ends where it says');
      if (options.smooth) now.checkWaypoints(path, options.leaveWall);
    }
    checkInvariants();
    disposeAll();
  });
  fc.assert(property, settings(300));
});

/** Runs a search along the top of a grid, and calls `edit` between its steps. */
function runBetween(edit) {
  const grid = new Grid(100, 20);
  const search = grid.startSearch(at(0, 0), at(99, 0), { onEdit: 'continue' });
  for (let frame = 0; search.step(10) === 'running'; frame++) edit(grid, frame);
  return search.path;
}

test('edits away from its path cost it no expansion', () => {
  const path = runBetween((grid, frame) => grid.setCost(10 * frame, 10, frame % 2 ? Infinity : 2 + frame));
  expect([path.cost, path.expanded]).toEqual([99, runBetween(() => {}).expanded]);
});

test('it goes round a wall that is built behind it', () => {
  const { cost, points } = runBetween((grid) => grid.setCost(5, 0, Infinity));
  expect([cost, points.some(({ x, y }) => x === 5 && y === 0)]).toEqual([
    expect.closeTo(97 + 2 * Math.SQRT2, 9),
    false,
  ]);
});

test('a cost that falls on its path is counted, and starts nothing again', () => {
  expect(runBetween((grid) => grid.setCost(5, 0, 0.5))).toMatchObject({ cost: 98.5, expanded: 100 });
});

test.each([false, true])(
  'cells that get cheaper do not make it expand the map many times; prepared: %s',
  (prepares) => {
    const [side, random] = [200, seededRandom(1)];
    const grid = new Grid(side, side);
    for (const y of range(side - 10)) grid.setCost(side / 2, y, Infinity);
    if (prepares) grid.prepare();
    const search = grid.startSearch(at(0, 0), at(side - 1, 0), { onEdit: 'continue' });
    for (let frame = 0; search.step(200) === 'running'; frame++) {
      for (let left = frame === 0 ? 4000 : 20; left > 0; left--) {
        const [x, y] = range(2).map(() => Math.floor(side * random()));
        if (x !== side / 2) grid.setCost(x, y, 0.1);
      }
    }
    expect(search.path.expanded).toBeLessThan(2 * side ** 2);
  },
);

test('a path to the nearest cell has reached its goal if an edit let it get there', () => {
  const grid = new Grid(40, 40);
  for (const y of range(40)) grid.setCost(20, y, Infinity);
  const search = grid.startSearch(at(0, 0), at(39, 0), { nearest: true, onEdit: 'continue' });
  search.step(1000);
  for (const y of range(40)) grid.setCost(20, y, 1);
  search.step(Infinity);
  expect([search.path.points.at(-1), search.path.reached]).toEqual([at(39, 0), true]);
});

test('onEdit is checked, and only startSearch takes it', () => {
  const grid = new Grid(2, 1);
  expect(() => grid.startSearch(at(0, 0), at(1, 0), { onEdit: 'ignore' })).toThrow(/"throw" or "continue"/);
  expect(() => grid.findPath(at(0, 0), at(1, 0), { onEdit: 'continue' })).toThrow(/unknown option "onEdit"/);
});
