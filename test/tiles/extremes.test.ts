// Tests rules, costs and boxes at the ends of their ranges.

import { expect, test } from 'vitest';
import { TileWorld } from '../../src/tiles/index.js';

const at = (x, y, z = 0) => ({ x, y, z });
const field = (side, depth = 1) => new TileWorld().setKinds(at(0, 0), { width: side, height: side, depth }, 1);

test.each([
  [[], 1],
  ['cube26', 1e18],
  ['hex', 1e300],
  [[{ x: 1, y: 0, length: 1e30 }], 1],
])('links that cost far less than any of the moves %j are still told apart', (moves, cost) => {
  const world = field(2, 3);
  world
    .setLink(at(0, 0), at(1, 0, 1), 5)
    .setLink(at(1, 0, 1), at(1, 1, 2), 12)
    .setLink(at(0, 0), at(1, 1, 2), 18);
  expect(world.walker({ costs: { 1: cost }, moves }).findPath(at(0, 0), at(1, 1, 2)).cost).toBe(17);
});

test.each([2e13, 1e14, 1e200])(
  'behind a line of cost %d, a range lists each tile once, and a path expands few twice',
  (cost) => {
    const world = field(40).setKinds(at(1, 0), { width: 1, height: 40 }, 2).setKind(at(38, 38), 0);
    const walker = world.walker({ costs: { 1: 1, 2: cost }, moves: 'square8' });
    const { costs } = walker.reach(at(0, 0), { maxCost: Infinity });
    expect([...costs]).toEqual([...costs].sort((a, b) => a - b));
    expect(costs.length).toBe(1599);
    expect(walker.findPath(at(0, 0), at(39, 39)).expanded).toBeLessThan(3200);
  },
);

test('a sliced search ends though the order of adding changes the cost of its path', () => {
  const length = 150_000;
  const world = new TileWorld().setKinds(at(0, 0), { width: length, height: 1 }, 1).setKind(at(1, 0), 0);
  const walker = world
    .setLink(at(0, 0), at(20, 0), 2 ** 30)
    .walker({ costs: { 1: 1 + 0.45 * 2 ** -22 }, moves: 'square4' });
  const search = walker.startSearch(at(0, 0), at(length - 1, 0));
  expect([search.step(length / 2), search.step(length / 2)]).toEqual(['running', 'done']);
});

test('a box of kind 0 needs no memory for the tiles that are 0 already', () => {
  for (const world of [new TileWorld(), field(10)]) {
    world.setKinds(at(1, 1), { width: 60, height: 60, depth: 1e6 }, 0);
    world.setKinds(at(-(2 ** 25), 0), { width: 2 ** 26, height: 1, depth: 3 }, 0);
    expect([world.getKind(at(1, 1)), world.getKind(at(0, 0))]).toEqual([0, 0]);
  }
});
