// Tests what only shows in a world of some size: the work of a search, its ties, and what a walker keeps.

import { ok } from 'node:assert';
import { describe, expect, test } from 'vitest';
import { Grid } from '../../src/path/index.js';
import { TileWorld, walkingMoves } from '../../src/tiles/index.js';
import { COST_TOLERANCE, parseScenarios, sampleEvenly } from '../../workloads/scenarios.js';
import { VOXEL_TOLERANCE, parseVoxelMap, parseVoxelScenarios } from '../../workloads/voxels.js';
import { DATA, MAP_NAMES, readData } from '../support/data.js';
import { IS_DEBUG } from '../support/kernel.js';
import { isClose } from '../support/plain-world.js';
import { pick, range, seededRandom } from '../support/properties.js';

const origin = { x: 0, y: 0, z: 0 };
const walkerIn = (world, moves = 'square8', more = {}) => world.walker({ costs: { 1: 1 }, moves, ...more });
const plain = (depth = 1) => new TileWorld().setKinds({ x: -2048, y: -2048 }, { width: 4096, height: 4096, depth }, 1);

function worldOf(grid) {
  const { width, height } = grid;
  const kinds = range(width * height).map((cell) => grid.getCost(cell % width, Math.floor(cell / width)));
  return new TileWorld().setKinds(
    origin,
    { width, height },
    kinds.map((cost) => (cost < Infinity ? cost : 0)),
  );
}

test.each([
  ['square4', { x: 700, y: -300 }, 1000],
  ['square8', { x: 1000, y: 400 }, 1000],
  ['hex', { x: 100, y: 100 }, 200],
  ['hex', { x: -300, y: 100 }, 300],
  ['cube6', { x: 70, y: -30, z: 50 }, 150],
  ['cube26', { x: -200, y: 130, z: 47 }, 200],
])('on open ground, %s expands just its path, which stays near the straight line to %o', (moves, goal, steps) => {
  const { points, expanded } = walkerIn(plain(51), moves, { costs: { 1: 0.3 } }).findPath(origin, goal);
  expect([points.length - 1, expanded]).toEqual([steps, steps]);
  const strays = points.flatMap((point, at) =>
    ['x', 'y', 'z'].map((axis) => point[axis] - ((goal[axis] ?? 0) * at) / steps),
  );
  expect(Math.max(...strays.map(Math.abs))).toBeLessThanOrEqual(1);
});

test.each([
  ['square4', { x: 200, y: 200, z: 0 }],
  ['square8', { x: 200, y: 100, z: 0 }],
  ['hex', { x: 120, y: 60, z: 0 }],
  ['cube26', { x: 120, y: 60, z: 30 }],
])('%s goes around a few trees on the straight line to %o, and stays near it', (moves, goal) => {
  const world = plain(31);
  for (const share of [0.2, 0.5, 0.7]) {
    world.setKind({ x: Math.round(goal.x * share), y: Math.round(goal.y * share), z: Math.round(goal.z * share) }, 2);
  }
  const { points } = walkerIn(world, moves).findPath(origin, goal);
  const strays = points.map(({ x, y }) => Math.abs(x * goal.y - y * goal.x) / Math.hypot(goal.x, goal.y));
  expect(Math.max(...strays)).toBeLessThan(3);
});

test.each(['square4', 'square8'])('with a turn cost, %s bends once on open ground, and does not flood it', (moves) => {
  const { cost, expanded } = walkerIn(plain(), moves, { turnCost: 10 }).findPath(origin, { x: -600, y: 400 });
  expect(cost).toBeCloseTo(10 + (moves === 'square4' ? 1000 : 200 + 400 * Math.SQRT2), 9);
  expect(expanded).toBeLessThan((600 * 400) / 10);
});

test('a walker on level ground among voxels stays near the straight line too', () => {
  const world = plain(4).setKinds({ x: -2048, y: -2048 }, { width: 4096, height: 4096 }, 2);
  const walker = walkerIn(world, walkingMoves(), { solid: [2] });
  const { points, expanded } = walker.findPath({ ...origin, z: 1 }, { x: 90, y: 90, z: 1 });
  expect([expanded, Math.max(...points.map(({ x, y }) => Math.abs(x - y)))]).toEqual([180, 1]);
});

test.each([1, 4])('among scattered walls and %i costs, one walker agrees with a Grid through edits', (costCount) => {
  const random = seededRandom(costCount);
  const [side, below] = [IS_DEBUG ? 60 : 300, (count) => Math.floor(random() * count)];
  const grid = Grid.from(
    range(side).map(() => range(side).map(() => (random() < 0.08 ? Infinity : 1 + below(costCount)))),
  );
  const world = worldOf(grid);
  const walker = walkerIn(world, 'square8', {
    costs: Object.fromEntries(range(costCount).map((cost) => [cost + 1, cost + 1])),
  });
  const cell = () => ({ x: below(side), y: below(side) });
  for (let query = 0; query < 250; query++) {
    const [at, size, kind] = [cell(), { width: 1 + below(12), height: 1 + below(2) }, below(2)];
    size.width = Math.min(size.width, side - at.x);
    size.height = Math.min(size.height, side - at.y);
    world.setKinds(at, size, kind);
    for (const y of range(size.height)) {
      for (const x of range(size.width)) grid.setCost(at.x + x, at.y + y, kind || Infinity);
    }
    const [from, to, options] = [cell(), cell(), { nearest: random() < 0.3 }];
    const [found, wanted] = [walker, grid].map((finder) => finder.findPath(from, to, options)?.cost ?? Infinity);
    ok(isClose(found, wanted), `${found} is not ${wanted}`);
  }
});

test('a walker follows each kind of edit, also of a tile that only its conditions read, 8 away', () => {
  const world = plain(9);
  const layer = world.layer();
  const far = { x: 8, y: -8, z: 8 };
  const goal = { x: 1, y: 0, z: 0 };
  const walker = walkerIn(world, [{ ...goal, open: [far] }], { layers: [layer] });
  for (const [edit, undo, cost] of [
    [() => world.setKind(far, 2), () => world.setKind(far, 1)],
    [
      () => world.setKinds({ x: -900, y: -8, z: -50 }, { width: 909, height: 1, depth: 59 }, 2),
      () => world.setKind(far, 1),
    ],
    [() => layer.set(far, Infinity), () => layer.set(far, 3)],
    [() => layer.set(far, Infinity), () => layer.clear()],
    [() => layer.set(goal, 3), () => layer.clear(), 4],
    [() => world.setStep(origin, goal, false), () => world.setStep(origin, goal, true)],
    [() => world.setLink(origin, goal, 0.5), () => world.setLink(origin, goal, Infinity), 0.5],
  ]) {
    const costNow = (options) => walker.findPath(origin, goal, options)?.cost;
    expect([costNow(), costNow({ avoid: [far] }), costNow()]).toEqual([1, undefined, 1]);
    edit();
    expect(costNow()).toBe(cost);
    undo();
  }
});

test('a goal that is walled in costs work for its room, even where stairs lead to a second one', () => {
  const world = plain();
  const goal = { x: 105, y: 105, z: 0 };
  world
    .setKinds({ x: 100, y: 100 }, { width: 11, height: 11 }, 2)
    .setKinds({ x: 101, y: 101 }, { width: 9, height: 9, depth: 2 }, 1);
  world.setLink(goal, { ...goal, z: 1 }, 1).setLink({ ...goal, z: 1 }, goal, 1);
  const walker = walkerIn(world);
  const maxExpansions = 100 * 2 * 81;
  expect(walker.findPath(origin, goal, { maxExpansions })).toBeUndefined();
  const nearest = walker.findPath(origin, { ...goal, x: 108 }, { nearest: true });
  expect([nearest.reached, nearest.points.at(-1)]).toEqual([false, { x: 111, y: 105, z: 0 }]);
  expect(nearest.expanded).toBeLessThan(2 * maxExpansions);
  world.setLink({ x: -40, y: 0 }, { x: 101, y: 101, z: 1 }, 0);
  expect(walker.findPath(origin, goal).cost).toBeCloseTo(41 + 4 * Math.SQRT2, 9);
});

test('nearest with a budget gives the closest tile so far, in slices too, whenever the budget ends', () => {
  const walker = walkerIn(plain().setKind({ x: 30, y: 0 }, 2), 'square4');
  const goal = { x: 30, y: 0 };
  for (let maxExpansions = 0; maxExpansions < 700; maxExpansions += 9) {
    const options = { nearest: true, maxExpansions };
    const search = walker.startSearch(origin, goal, options);
    while (search.step(4) === 'running');
    for (const path of [search.path, walker.findPath(origin, goal, options)]) {
      expect(path).toMatchObject({ cost: Math.min(maxExpansions, 29), reached: false });
      expect(path.expanded).toBeLessThanOrEqual(maxExpansions);
    }
  }
});

test('links keep the estimate close: stairs, a few portals, a map that wraps, and thousands elsewhere', () => {
  const random = seededRandom(5);
  const world = plain(2);
  const walker = walkerIn(world);
  const tile = () => ({ x: 1000 + Math.floor(random() * 1000), y: 1000 + Math.floor(random() * 1000), z: 0 });
  const trip = (from, to) => walker.findPath(from, to, { maxExpansions: 3000 }).cost;
  for (const foot of range(5000).map(tile)) world.setLink(foot, { ...foot, z: 1 }, pick(random, [0, 3]));
  world.setLink({ x: -100, y: 0 }, { x: 0, y: -1500 }, 1).setLink({ x: 100, y: -1500 }, { x: -1500, y: -1500 }, 1);
  expect(trip(origin, { x: -1600, y: -1500 })).toBe(302);
  for (let y = -2048; y < 2048; y++) world.setLink({ x: -2048, y }, { x: 2047, y }, 1);
  expect(trip({ x: -2040, y: 0 }, { x: 2040, y: 0 })).toBe(16);
  for (const from of range(5000).map(tile)) world.setLink(from, tile(), 1);
  expect(trip({ x: 0, y: 300 }, { x: -300, y: 300 })).toBe(300);
});

test('a short link within a level does not slow a search far from it, whatever it costs the walker', () => {
  const world = plain();
  for (const [x, cost] of [
    [901, 0],
    [903, 3],
  ]) {
    world.setLink({ x: 900, y: 900 }, { x, y: 900 }, cost).setLink({ x, y: 900 }, { x: 900, y: 900 }, cost);
  }
  expect(walkerIn(world, 'square8', { costs: { 1: 10 } }).findPath(origin, { x: 500, y: 100 }).expanded).toBe(500);
});

test('a sliced search for the nearest tile that is out of expansions gives as much of its path as is open', () => {
  const world = plain();
  const search = walkerIn(world, 'square4').startSearch(
    origin,
    { x: 299, y: 0 },
    { nearest: true, maxExpansions: 200 },
  );
  search.step(100);
  world.setKind({ x: 90, y: 0 }, 2);
  expect([search.step(500), search.path.cost, search.path.reached]).toEqual(['done', 89, false]);
});

test('edits away from its path do not make a sliced search start again, and one on it does', () => {
  const world = plain().setKinds({ x: 20, y: -30 }, { width: 1, height: 50 }, 2);
  const danger = world.layer();
  const walker = walkerIn(world, 'square8', { layers: [danger] });
  function inSlices(between) {
    const search = walker.startSearch(origin, { x: 40, y: 0 });
    for (let slice = 0; search.step(50) === 'running'; slice++) between(slice);
    return search.path;
  }
  const calm = inSlices(() => {});
  expect(inSlices((slice) => world.setKind({ x: slice, y: 500 }, 2) && danger.set(origin, slice))).toEqual(calm);
  const spoiled = inSlices(
    (slice) => slice === 3 && [-1, 0, 1].map((x) => danger.set({ x, y: 1 }, 100).set({ x: 1, y: x }, 100)),
  );
  expect(spoiled.points).not.toContainEqual(calm.points[1]);
  expect(spoiled.expanded).toBeGreaterThan(1.5 * calm.expanded);
});

describe.skipIf(!DATA)('public data', () => {
  test.each(MAP_NAMES)('%s: sampled queries cost what is published', (name) => {
    const walker = walkerIn(worldOf(Grid.parse(readData(`grids/${name}`))));
    for (const { from, to, cost } of sampleEvenly(parseScenarios(readData(`grids/${name}.scen`)), IS_DEBUG ? 2 : 60)) {
      expect(Math.abs(walker.findPath(from, to).cost - cost)).toBeLessThanOrEqual(COST_TOLERANCE);
    }
  });

  test('Complex.3dmap: sampled queries cost what is published, by moves that cut no corner', () => {
    const map = parseVoxelMap(readData('voxels/Complex.3dmap'));
    const world = new TileWorld().setKinds(origin, map.size, 1);
    for (const voxel of map.blocked) world.setKind(voxel, 2);
    const walker = walkerIn(world, 'cube26');
    const scenarios = parseVoxelScenarios(readData('voxels/Complex.3dmap.3dscen'), map);
    expect(scenarios.length).toBe(10_000);
    for (const { from, to, cost } of sampleEvenly(scenarios, IS_DEBUG ? 20 : 1500)) {
      const path = walker.findPath(from, to);
      ok(Math.abs(path.cost - cost) <= VOXEL_TOLERANCE, `${path.cost} is not ${cost}`);
      let length = 0;
      path.points.reduce((a, b) => {
        for (const x of [a.x, b.x]) {
          for (const y of [a.y, b.y]) for (const z of [a.z, b.z]) ok(world.getKind({ x, y, z }) === 1);
        }
        ok(Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y), Math.abs(a.z - b.z)) === 1);
        length += Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);
        return b;
      });
      ok(isClose(length, path.cost));
      expect([path.points[0], path.points.at(-1)]).toEqual([from, to]);
    }
  });
});
