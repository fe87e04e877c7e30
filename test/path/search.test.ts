// Tests `search` against a plain Dijkstra search, and its limits, keys, callbacks and errors.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { search } from '../../src/path/index.js';
import { graphDistances } from '../support/plain-graph.js';
import { pick, range, seededRandom, settings } from '../support/properties.js';

/** A problem from a table of steps, which leads from 'a' to 'z'. */
const named = (steps, more = {}) => ({
  start: 'a',
  isGoal: (state) => state === 'z',
  neighbors: (state) => Object.entries<number>(steps[state] ?? {}),
  ...more,
});

const endless = { start: 0, isGoal: (n) => n === 5, neighbors: (n) => [[n + 1, 1] as const] };

/** Ways to give a node a state and a key. */
const NAMINGS = {
  numbers: { stateOf: (node) => node, nodeOf: (state) => state },
  strings: { stateOf: String, nodeOf: Number },
  'wide numbers': { stateOf: (node) => (node - 9) * 2 ** 29, nodeOf: (state) => state / 2 ** 29 + 9 },
  objects: { stateOf: (node) => ({ node }), nodeOf: (state) => state.node, key: (state) => state.node / 2 },
};

function randomCase(seed: number, weights: number[]) {
  const random = seededRandom(seed);
  const nodes = range(1 + Math.floor(random() ** 2 * 150));
  const draw = (choices) => range(3 * nodes.length).map(() => pick(random, choices));
  const edges = { from: draw(nodes), to: draw(nodes), weight: draw(weights), nodeCount: nodes.length, directed: true };
  const goals = [pick(random, nodes), pick(random, nodes)];
  const { stateOf, nodeOf, ...naming } = pick(random, Object.values<typeof NAMINGS.numbers>(NAMINGS));
  const stepsOf = (node) =>
    edges.from.flatMap((tail, edge) => (tail === node ? [[edges.to[edge], edges.weight[edge]]] : []));
  const distances = graphDistances(edges, [0]);
  const left = graphDistances({ ...edges, from: edges.to, to: edges.from }, goals);
  return {
    least: Math.min(...goals.map((goal) => distances[goal])),
    /** Its estimate is the cost that is left, times one of `shares` for each node. */
    problem(shares: number[]) {
      const estimates = left.map((cost) => cost * pick(random, shares) || 0);
      return {
        ...naming,
        start: stateOf(0),
        isGoal: (state) => goals.includes(nodeOf(state)),
        neighbors: (state) => stepsOf(nodeOf(state)).map(([node, cost]) => [stateOf(node), cost] as const),
        estimate: (state) => estimates[nodeOf(state)],
      };
    },
    checkPath({ cost, states }) {
      const path = states.map(nodeOf);
      const costOf = (tail, head) =>
        Math.min(...stepsOf(tail).map(([node, step]) => (node === head ? step : Infinity)));
      expect(path[0]).toBe(0);
      expect(goals).toContain(path.at(-1));
      expect(path.slice(1).reduce((sum, node, step) => sum + costOf(path[step], node), 0)).toBe(cost);
    },
  };
}

describe('against a plain Dijkstra', () => {
  const forSeeds = (check) => fc.assert(fc.property(fc.nat(), check), settings(300));
  const WHOLE = [0, 1, 2, 3, 7, 20, Infinity];

  test.each([
    ['no', [0]],
    ['a perfect', [1]],
    ['an inconsistent', [0, 0.5, 1]],
  ])('the path is a cheapest one with %s estimate', (_, shares) =>
    forSeeds((seed) => {
      const { least, problem, checkPath } = randomCase(seed, WHOLE);
      const found = search(problem(shares));
      expect(found?.cost ?? Infinity).toBe(least);
      if (found) checkPath(found);
    }),
  );

  test('maxCost is inclusive to the last bit, however the estimate rounds', () =>
    forSeeds((seed) => {
      const { least, problem, checkPath } = randomCase(seed, [0.1, 0.2, 0.3, 0.7, Math.SQRT2]);
      if (least === 0 || least === Infinity) return;
      const rounded = problem([0, 1, 1 + 2 ** -23]);
      const found = search({ ...rounded, maxCost: least });
      expect(found.cost).toBe(least);
      checkPath(found);
      expect(search({ ...rounded, maxCost: least * (1 - 2 ** -53) })).toBeUndefined();
    }));

  test('an estimate that is too high still gives a path that costs what it says', () =>
    forSeeds((seed) => {
      const { least, problem, checkPath } = randomCase(seed, WHOLE);
      const found = search(problem([0, 1, 5]));
      expect(found === undefined).toBe(least === Infinity);
      if (found) checkPath(found);
    }));
});

test('a start that is a goal expands nothing', () =>
  expect(search({ ...endless, start: 5, maxCost: 0, maxExpansions: 0 })).toEqual({
    cost: 0,
    states: [5],
    reached: true,
    expanded: 0,
  }));

test.each([1, 2 ** 50])('a state is expanded again for a gain of 1 in over %d', (far) => {
  const steps = { a: { b: far, c: far + 2 }, b: { c: 1 }, c: { z: 5 } };
  expect(search(named(steps, { estimate: (state) => (state === 'b' ? 6 : 0) }))).toEqual({
    cost: far + 6,
    states: ['a', 'b', 'c', 'z'],
    reached: true,
    expanded: 4,
  });
});

test('rounding alone expands no state twice, in a search that is large enough for the kernel', () => {
  const SIDE = 200;
  const seen = new Set();
  const found = search({
    start: [0, 0],
    key: ([x, y]) => (x << 16) | y,
    isGoal: ([x, y]) => x === SIDE - 1 && y === 0,
    estimate: ([x, y]) => Math.max(SIDE - 1 - x, y) + (Math.SQRT2 - 1) * Math.min(SIDE - 1 - x, y),
    *neighbors([x, y]) {
      seen.add(`${x},${y}`);
      for (const move of range(9)) {
        const next = [x + (move % 3) - 1, y + Math.floor(move / 3) - 1];
        const isOpen = next.every((part) => part >= 0 && part < SIDE) && (next[0] !== 150 || next[1] >= 180);
        if (isOpen) yield [next, Math.hypot(next[0] - x, next[1] - y)];
      }
    },
  });
  expect(found.cost).toBeCloseTo(199 * Math.SQRT2 + 30 + 131, 9);
  expect(found.expanded).toBe(seen.size);
  expect(seen.size).toBeGreaterThan(20_000);
});

test('of two states with one key, the path has the one that it came by', () => {
  const steps = {
    a: [
      ['z by air', 9],
      ['b', 1],
    ],
    b: [['z by road', 1]],
  };
  const found = search({
    start: 'a',
    key: (state) => state[0],
    isGoal: (state) => state[0] === 'z',
    neighbors: (state) => steps[state],
  });
  expect(found.states).toEqual(['a', 'b', 'z by road']);
});

test("keys compare as a Map's do", () => {
  const keys = [0, -0, NaN, NaN, '0', 0n, 2 ** 32, 2 ** 31, -(2 ** 31), 0.5, null, undefined, {}, {}];
  let expanded = 0;
  const neighbors = () => (expanded++, keys.map((key) => [key, 1] as const));
  expect(search<unknown>({ start: 0, isGoal: () => false, neighbors })).toBeUndefined();
  expect(expanded).toBe(new Set(keys).size);
});

test('an estimate of Infinity, and a sum that overflows, are no way', () => {
  expect(search({ ...endless, estimate: (n) => (n === 3 ? Infinity : 0) })).toBeUndefined();
  expect(search(named({ a: { b: 1e308 }, b: { z: 1e308 } }))).toBeUndefined();
});

test('maxCost ends an endless search, and the estimate ends it sooner', () => {
  expect(search({ ...endless, start: 6, maxCost: 100 })).toBeUndefined();
  expect(search({ ...endless, estimate: (n) => 5 - n, maxCost: 4, maxExpansions: 0 })).toBeUndefined();
});

test('maxExpansions is inclusive', () => {
  expect(search({ ...endless, maxExpansions: 5 }).expanded).toBe(5);
  expect(() => search({ ...endless, maxExpansions: 4 })).toThrow(RangeError);
});

test('the callbacks may be methods', () => {
  class Count {
    start = 0;
    #goal = 3;
    isGoal(n) {
      return n === this.#goal;
    }
    estimate(n) {
      return this.#goal - n;
    }
    key(n) {
      return n + this.#goal;
    }
    *neighbors(n) {
      yield [n + 1, this.#goal] as const;
    }
  }
  expect(search(new Count()).cost).toBe(9);
});

test('a callback may search, and what it throws comes through', () => {
  expect(search({ ...endless, estimate: (start) => search({ ...endless, start }).cost }).cost).toBe(5);
  const error = new Error('mine');
  expect(() =>
    search({
      ...endless,
      isGoal() {
        throw error;
      },
    }),
  ).toThrow(error);
});

const cyclic = { self: {} };
cyclic.self = cyclic;

test.each([
  [undefined, TypeError, 'problem is undefined'],
  [{ ...endless, heuristic: () => 0 }, TypeError, 'unknown option "heuristic"'],
  [{ ...endless, start: undefined }, TypeError, 'start is undefined'],
  [{ ...endless, isGoal: 5 }, TypeError, 'isGoal is 5'],
  [{ ...endless, neighbors: undefined }, TypeError, 'neighbors is undefined'],
  [{ ...endless, estimate: null }, TypeError, 'estimate is null'],
  [{ ...endless, key: 'id' }, TypeError, 'key is "id"'],
  [{ ...endless, maxCost: '1' }, TypeError, 'maxCost is "1"'],
  [{ ...endless, maxCost: NaN }, RangeError, 'maxCost is NaN'],
  [{ ...endless, maxExpansions: 1.5 }, RangeError, 'maxExpansions is 1.5'],
  [{ ...endless, neighbors: () => undefined }, TypeError, 'neighbors(0) is undefined'],
  [{ ...endless, neighbors: () => [1] }, TypeError, 'a neighbor of 0 is 1'],
  [{ ...endless, neighbors: () => [null] }, TypeError, 'a neighbor of 0 is null'],
  [named({ a: { b: '1' } }), TypeError, 'the cost from "a" to "b" is "1"'],
  [named({ a: { b: 1 }, b: { a: -1 } }), RangeError, 'the cost from "b" to "a" is -1'],
  [named({ a: { b: NaN } }), RangeError, 'the cost from "a" to "b" is NaN'],
  [{ ...endless, estimate: (n) => 1 - n }, RangeError, 'estimate(2) is -1'],
  [{ ...endless, estimate: () => undefined }, TypeError, 'estimate(0) is undefined'],
  [{ ...endless, start: { x: 1 }, estimate: () => NaN }, RangeError, 'estimate({"x":1}) is NaN'],
  [{ ...endless, start: cyclic, estimate: () => NaN }, RangeError, 'estimate(an object) is NaN'],
])('bad problem %# is refused', (problem, kind, message) => {
  expect(() => search(problem)).toThrow(kind);
  expect(() => search(problem)).toThrow(`search: ${message}`);
});
