// Tests the ties of `search`, its option `nearest`, and `startSearch`.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ConcurrentModificationError } from '../../src/index.js';
import { search, startSearch } from '../../src/path/index.js';
import { range, seededRandom, settings } from '../support/properties.js';

const WAYS = [-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => [x, y])).filter(([x, y]) => x || y);

/** Steps of `scale` and `scale` times √2 from (0, 0), with an estimate that is exact where nothing is in the way. */
function plane([goalX, goalY], { scale = 1, isOpen = (_x, _y) => true } = {}) {
  return {
    start: [0, 0],
    key: ([x, y]) => x * 10_000 + y,
    isGoal: ([x, y]) => x === goalX && y === goalY,
    estimate([x, y]) {
      const [across, down] = [Math.abs(goalX - x), Math.abs(goalY - y)];
      return scale * (Math.max(across, down) + (Math.SQRT2 - 1) * Math.min(across, down));
    },
    neighbors: ([x, y]) =>
      WAYS.filter(([dx, dy]) => isOpen(x + dx, y + dy)).map(([dx, dy]) => [
        [x + dx, y + dy],
        scale * Math.hypot(dx, dy),
      ]),
  };
}

test.each([1, 0.1, 1e6])('of equally cheap paths with steps of %d, the search follows one', (scale) => {
  for (const goal of [
    [1000, 400],
    [-333, 1000],
    [-1000, -999],
  ]) {
    const problem = plane(goal, { scale });
    const { cost, expanded } = search(problem);
    expect(expanded).toBe(1000);
    expect(cost / problem.estimate(problem.start)).toBeCloseTo(1, 12);
  }
});

test('nearest gives the cheapest way to the state with the least estimate, within maxCost and maxExpansions', () => {
  const loaded = plane([100, 3], { isOpen: (x, y) => Math.max(Math.abs(x), Math.abs(y)) <= 10 });
  expect(search(loaded)).toBeUndefined();
  const edge = search({ ...loaded, nearest: true });
  expect([edge.reached, edge.states.at(-1), edge.expanded]).toEqual([false, [10, 3], 441]);
  expect(edge.cost).toBeCloseTo(7 + 3 * Math.SQRT2, 12);

  const open = { ...plane([100, 0]), nearest: true };
  expect(search({ ...open, maxCost: 5 })).toMatchObject({ cost: 5, reached: false });
  expect(search({ ...open, maxExpansions: 7 })).toMatchObject({ cost: 7, reached: false, expanded: 7 });
  expect(search({ ...open, maxExpansions: 0 })).toEqual({ cost: 0, states: [[0, 0]], reached: false, expanded: 0 });
  expect(search({ ...open, estimate: () => Infinity })).toMatchObject({ states: [[0, 0]], reached: false });
  expect(search(open)).toMatchObject({ cost: 100, reached: true });
});

test('nearest needs an estimate, and a method of that name is not taken for it', () => {
  const problem = { start: 0, isGoal: () => false, neighbors: () => [] };
  expect(() => search({ ...problem, nearest: true })).toThrow(/^search: estimate is undefined/);
  expect(() => startSearch({ ...problem, nearest: 1 })).toThrow(/^startSearch: nearest is 1/);
  class Helped {
    nearest() {}
  }
  expect(search(Object.assign(new Helped(), problem))).toBeUndefined();
});

test('a search in slices gives what a whole one does, and no step exceeds its count', () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 30 }), fc.boolean(), (seed, size, nearest) => {
      const random = seededRandom(seed);
      const walls = range(31 * 31).map(() => random() < 0.5);
      const isOpen = (x, y) => Math.max(Math.abs(x), Math.abs(y)) <= 15 && !walls[(y + 15) * 31 + x + 15];
      const problem = { ...plane([12, -9], { isOpen }), nearest, maxExpansions: nearest ? seed % 200 : Infinity };
      let calls = 0;
      const sliced = startSearch({ ...problem, neighbors: (state) => (calls++, problem.neighbors(state)) });
      for (; sliced.step(size) === 'running'; calls = 0) expect([calls, sliced.solution]).toEqual([size, undefined]);
      expect(calls).toBeLessThanOrEqual(size);
      expect([sliced.step(0), sliced.solution]).toEqual(['done', search(problem)]);
    }),
    settings(60),
  );
});

test('a step that throws ends the search, and every later step throws the same', () => {
  const tooLong = startSearch({ ...plane([100, 0]), maxExpansions: 5 });
  expect(() => tooLong.step(-1)).toThrow(/^StateSearch.step: maxExpansions is -1/);
  expect(tooLong.step(3)).toBe('running');
  for (const count of [10, 0]) expect(() => tooLong.step(count)).toThrow(/^startSearch: no goal was reached in 5/);

  const nested = startSearch({ start: 0, isGoal: () => false, neighbors: () => (nested.step(1), []) });
  expect(() => nested.step(1)).toThrow(ConcurrentModificationError);
});
