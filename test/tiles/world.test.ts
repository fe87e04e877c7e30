import { strictEqual } from 'node:assert';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TileWorld, walkingMoves } from '../../src/tiles/index.js';
import { TwinWorld, keyOf, plus } from '../support/plain-world.js';
import { pick, range, seededRandom, settings } from '../support/properties.js';

const FAR = 2 ** 25;
const origin = { x: 0, y: 0 };
const next = { x: 1, y: 0 };
const rules = { costs: { 1: 1 }, moves: 'square4' };
const pair = { width: 2, height: 1 };

test('kinds and extra costs read back as they were set, by tile and by box', () => {
  fc.assert(
    fc.property(fc.noBias(fc.nat()), (seed) => {
      const random = seededRandom(seed);
      const below = (count) => Math.floor(random() * count);
      const world = new TwinWorld();
      const corner = {
        x: pick(random, [-130, -FAR, FAR - 400]),
        y: pick(random, [-70, 3]),
        z: pick(random, [-1, FAR - 4]),
      };
      const grain = pick(random, [1, 8, 64]);
      const coarse = (most) => grain * below(most / grain);
      const tile = () => plus(corner, { x: below(256), y: below(256), z: below(3) });
      for (let edit = 0; edit < 12; edit++) {
        const size = { width: coarse(140) + below(2), height: coarse(140) + below(2), depth: below(3) };
        const kind = pick(random, [0, 0, 1, 255]);
        const kinds = range(size.width * size.height * size.depth).map(() => (random() < 0.01 ? below(256) : kind));
        const at = plus(corner, { x: coarse(192) + 2 * below(2), y: coarse(192) + 6 * below(2), z: below(2) });
        world.setKinds(at, size, pick(random, [kind, kind, kinds, Uint8Array.from(kinds), Float32Array.from(kinds)]));
        for (const at of range(20).map(tile)) {
          world.setKind(at, pick(random, [0, 1, 7]));
          world.setExtra(0, at, pick(random, [0.1, 1e300, Infinity]));
          if (random() < 0.5) world.setExtra(0, at, 0);
        }
      }
      const [{ real: layer, extras }] = world.layers;
      for (let index = 0; index < 256 * 256; index++) {
        const at = plus(corner, { x: index & 255, y: index >> 8, z: below(3) });
        strictEqual(world.real.getKind(at), world.kinds.get(keyOf(at)) ?? 0);
        strictEqual(layer.get(at), extras.get(keyOf(at)) ?? 0);
      }
    }),
    settings(12),
  );
});

test('tiles that are scattered over the whole range come and go', () => {
  const random = seededRandom(1);
  const part = () => Math.round((2 * random() - 1) * FAR);
  const tiles = range(5000).map(() => ({ x: part(), y: part(), z: part() }));
  const world = new TileWorld();
  for (const tile of tiles) world.setKind(tile, 9);
  tiles.forEach((tile, index) => index % 3 && world.setKind(tile, 0));
  expect(tiles.map((tile) => world.getKind(tile))).toEqual(tiles.map((_, index) => (index % 3 ? 0 : 9)));
});

test.each([
  [(world) => world.getKind([0, 0]), TypeError, 'getKind: at is an array. Pass a tile'],
  [(world) => world.setKind({ x: 0.5, y: 0 }, 2), RangeError, 'at.x is 0.5'],
  [(world) => world.setKind({ x: 0 }, 2), TypeError, 'at.y is undefined'],
  [(world) => world.setKind({ x: 0, y: 0, z: FAR + 1 }, 2), RangeError, 'at.z is 33554433'],
  [(world) => world.setKind({ x: 0n, y: 0 }, 2), TypeError, 'at.x is 0n'],
  [(world) => world.setKind(next, 256), RangeError, 'kind is 256'],
  [(world) => world.setKinds(origin, pair, [2, -1]), RangeError, 'kinds[1] is -1'],
  [(world) => world.setKinds(origin, pair, [2, '2']), TypeError, 'kinds[1] is "2"'],
  [(world) => world.setKinds(origin, pair, Int16Array.of(2, 256)), RangeError, 'kinds[1] is 256'],
  [(world) => world.setKinds(origin, pair, [2]), RangeError, 'kinds.length is 1. Pass 2 kinds'],
  [(world) => world.setKinds(origin, pair, null), TypeError, 'kinds is null'],
  [(world) => world.setKinds(origin, { width: 2 }, 2), TypeError, 'size.height is undefined'],
  [(world) => world.setKinds(origin, { width: FAR + 2, height: 1 }, 2), RangeError, 'size.width is'],
  [(world) => world.setKinds(origin, { width: 1e6, height: 1e6 }, 2), RangeError, 'past the limit'],
  [(world) => world.setKinds(origin, { width: 3, height: 63, depth: 4e6 }, 2), RangeError, 'more than 1 GiB'],
  [(world) => world.setStep(origin, origin, false), RangeError, 'do not touch'],
  [(world) => world.setStep(origin, { x: 2, y: 0 }, false), RangeError, 'do not touch'],
  [(world) => world.setStep(origin, next, 0), TypeError, 'isOpen is 0'],
  [(world) => world.setLink(origin, next, -1), RangeError, 'cost is -1'],
  [(world) => world.setLink(origin, next), TypeError, 'cost is undefined'],
  [(world) => world.layer().set(next, NaN), RangeError, 'extra is NaN'],
  [(world) => world.walker(), TypeError, 'costs is undefined'],
  [
    (world) => world.walker({ ...rules, costs: new Map([[1, 1]]) }),
    TypeError,
    'costs is an object. Pass an object with',
  ],
  [(world) => world.walker({ ...rules, costs: { 0: 1 } }), RangeError, 'kind 0 is never open'],
  [(world) => world.walker({ ...rules, costs: { grass: 1 } }), TypeError, 'a key of costs is "grass"'],
  [(world) => world.walker({ ...rules, costs: { 1: 0 } }), RangeError, 'costs[1] is 0'],
  [(world) => world.walker({ costs: {} }), TypeError, 'moves is undefined'],
  [(world) => world.walker({ ...rules, moves: 'square' }), RangeError, 'moves is "square"'],
  [(world) => world.walker({ ...rules, moves: Array(65).fill(next) }), RangeError, 'moves.length is 65'],
  [(world) => world.walker({ ...rules, moves: [origin] }), RangeError, 'moves[0] leads nowhere'],
  [(world) => world.walker({ ...rules, moves: [{ ...next, cost: 2 }] }), TypeError, 'moves[0]: unknown option "cost"'],
  [(world) => world.walker({ ...rules, moves: [{ ...next, length: 0 }] }), RangeError, 'moves[0].length is 0'],
  [(world) => world.walker({ ...rules, moves: [{ ...next, open: [{ x: 9, y: 0 }] }] }), RangeError, 'open[0].x is 9'],
  [(world) => world.walker({ ...rules, solid: [0] }), RangeError, 'solid[0] is 0'],
  [(world) => world.walker({ ...rules, layers: [new TileWorld().layer()] }), TypeError, "this world's layer()"],
  [(world) => world.walker({ ...rules, turnCost: Infinity }), RangeError, 'turnCost is Infinity'],
  [(world) => world.walker(rules).findPath(origin, [next, null]), TypeError, 'to[1] is null'],
  [(world) => world.walker(rules).findPath(origin, next, { avoid: next }), TypeError, 'avoid is an object'],
  [(world) => world.walker(rules).findPath(origin, next, { maxExpansions: 0 }), RangeError, 'no goal was reached in 0'],
  [(world) => world.walker(rules).startSearch(origin, next, { within: -1 }), RangeError, 'within is -1'],
  [(world) => world.walker(rules).startSearch(origin, next).step(0.5), RangeError, 'maxExpansions is 0.5'],
  [(world) => world.walker(rules).reach(origin), TypeError, 'maxCost is undefined'],
  [() => walkingMoves({ height: 0 }), RangeError, 'height is 0'],
  [() => walkingMoves({ height: 8, jump: 2 }), RangeError, 'jump is 2'],
  [() => walkingMoves({ fall: 7, diagonal: true }), RangeError, 'fall is 7'],
])('%s is refused, and changes nothing', (call, type, message) => {
  const world = new TileWorld().setKinds(origin, pair, 1);
  expect(() => call(world)).toThrow(type);
  expect(() => call(world)).toThrow(message);
  expect(world.walker(rules).findPath(origin, next).cost).toBe(1);
});

test('a disposed world or walker refuses every call, and leaves the others alone', () => {
  const world = new TileWorld().setKinds(origin, { width: 9, height: 9 }, 1);
  const [layer, gone, kept] = [world.layer(), world.walker(rules), world.walker(rules)];
  const searchesOf = (walker, search) => [
    () => walker.findPath(origin, next),
    () => walker.startSearch(origin, next),
    () => walker.reach(origin, { maxCost: 1 }),
    () => search.step(1),
  ];
  const [goneCalls, keptCalls] = [gone, kept].map((walker) =>
    searchesOf(walker, walker.startSearch(origin, { x: 8, y: 8 })),
  );
  for (const call of goneCalls) call();
  gone.dispose();
  for (const call of goneCalls) expect(call).toThrow('has been disposed');
  for (const call of keptCalls) expect(call()).toBeDefined();
  world.dispose();
  world.dispose();
  for (const call of [
    ...keptCalls,
    () => world.getKind(origin),
    () => world.setKind(origin, 1),
    () => world.setKinds(origin, { width: 0, height: 0 }, 1),
    () => world.setStep(origin, next, true),
    () => world.setLink(origin, next, 1),
    () => world.layer(),
    () => world.walker(rules),
    () => layer.get(origin),
    () => layer.set(origin, 1),
    () => layer.clear(),
  ]) {
    expect(call).toThrow('has been disposed');
  }
});

test('a walker among voxels needs room to jump, a clear drop, and ground within its fall', () => {
  // The first row is the highest level.
  function canCross(rows, options) {
    const kinds = [...rows].reverse().flatMap((row) => [...row].map((sign) => (sign === '#' ? 2 : 1)));
    const world = new TileWorld().setKinds(origin, { width: 2, height: 1, depth: rows.length }, kinds);
    const [from, to] = ['S', 'G'].map((sign, x) => ({
      x,
      y: 0,
      z: rows.length - 1 - rows.findIndex((row) => row.includes(sign)),
    }));
    return world.walker({ costs: { 1: 1 }, solid: [2], moves: walkingMoves(options) }).findPath(from, to) !== undefined;
  }
  expect(canCross(['..', '.G', 'S#', '##'])).toBe(true);
  expect(canCross(['#.', '.G', 'S#', '##'])).toBe(false);
  expect(canCross(['.#', '.G', 'S#', '##'])).toBe(false);
  expect(canCross(['##', '.G', 'S#', '##'], { height: 1 })).toBe(true);
  expect(canCross(['..', '.G', '.#', 'S#', '##'])).toBe(false);
  expect(canCross(['..', '.G', '.#', 'S#', '##'], { jump: 2 })).toBe(true);
  expect(canCross(['..', 'S.', '#.', '#.', '#G', '##'])).toBe(true);
  expect(canCross(['.#', 'S.', '#.', '#.', '#G', '##'])).toBe(false);
  expect(canCross(['..', 'S.', '#.', '#.', '#.', '#G', '##'])).toBe(false);
  expect(canCross(['..', 'SG', '#.'])).toBe(false);
});

test('a walker among voxels cuts no corner, with its feet or its head', () => {
  const costWith = (z) =>
    new TileWorld()
      .setKinds(origin, { width: 2, height: 2, depth: 4 }, 1)
      .setKinds(origin, { width: 2, height: 2 }, 2)
      .setKind({ x: 0, y: 1, z }, 2)
      .walker({ costs: { 1: 1 }, solid: [2], moves: walkingMoves({ diagonal: true }) })
      .findPath({ x: 0, y: 0, z: 1 }, { x: 1, y: 1, z: 1 }).cost;
  expect([1, 2, 3].map(costWith)).toEqual([2, 2, Math.SQRT2]);
});
