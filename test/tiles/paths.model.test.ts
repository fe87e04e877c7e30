import { deepStrictEqual, ok, strictEqual } from 'node:assert';
import fc from 'fast-check';
import { test } from 'vitest';
import { isClose, keyOf } from '../support/plain-world.js';
import { seededRandom, settings } from '../support/properties.js';
import { Scene } from '../support/tile-scenes.js';

function forSeeds(runs, check) {
  fc.assert(
    fc.property(fc.noBias(fc.nat()), (seed) => {
      const scene = new Scene(seededRandom(seed));
      check(scene, scene.world.walker(scene.rules()));
      scene.world.real.dispose();
    }),
    settings(runs),
  );
}

/** Returns what a path must cost, and how close it must end, or undefined if there must be none. */
function expected(plain, reached, goals, { maxCost = Infinity, within = 0, nearest = false }) {
  const ends = [...reached.values()]
    .filter(({ cost }) => cost <= maxCost * (1 + 1e-11))
    .map(({ tile, cost }) => ({ cost, distance: Math.min(...goals.map((goal) => plain.squaredDistance(tile, goal))) }));
  const end = ends.find(({ distance }) => distance <= within ** 2 + 1e-9);
  if (end) return { cost: end.cost, reached: true };
  if (!nearest || ends.length === 0) return undefined;
  return { ...ends.reduce((best, other) => (other.distance < best.distance ? other : best)), reached: false };
}

function checkEnd(plain, path, goals, { within = 0 }) {
  const distances = goals.map((goal) => plain.squaredDistance(path.points.at(-1), goal));
  const distance = Math.min(...distances);
  strictEqual(path.goal, distances.indexOf(distance));
  strictEqual(path.reached, distance <= within ** 2 + 1e-9);
  return distance;
}

function inSlices(walker, size, ...query) {
  const search = walker.startSearch(...query);
  while (search.step(size) === 'running');
  return search.path;
}

test('a path is a cheapest one by the rules, with any options, whole or in slices', () => {
  forSeeds(120, (scene, { real, plain }) => {
    for (let round = 0; round < 2; round++) {
      const from = scene.tile();
      const avoid = scene.tiles(scene.pick([0, 0, 3, 30]));
      plain.closed = new Set(avoid.map(keyOf));
      const reached = plain.reach([from]);
      const costs = [...reached.values()].map(({ cost }) => cost);
      for (let query = 0; query < 6; query++) {
        const goals = scene.tiles(scene.pick([1, 1, 1, 3, 20]));
        if (scene.random() < 0.2) goals[0] = scene.near(goals[0], 30);
        const options = {
          avoid,
          within: scene.pick([undefined, undefined, 1, Math.SQRT2, 3.5]),
          nearest: scene.random() < 0.4,
          maxCost: scene.random() < 0.3 ? scene.pick(costs) : undefined,
        };
        const wanted = expected(plain, reached, goals, options);
        const whole = real.findPath(from, goals, options);
        for (const path of [whole, inSlices(real, scene.pick([1, 7, 300]), from, goals, options)]) {
          strictEqual(path?.reached, wanted?.reached);
          if (!path) continue;
          ok(isClose(path.cost, wanted.cost), `${path.cost} is not ${wanted.cost}`);
          plain.checkPath(path, from);
          const distance = checkEnd(plain, path, goals, options);
          if (!path.reached) strictEqual(distance, wanted.distance);
        }
      }
      for (let edits = 0; edits < 10; edits++) scene.edit();
      if (scene.random() < 0.2) scene.world.clearLayer(0);
    }
  });
});

test('a range lists each tile within its cost once, cheapest first, after its parent', () => {
  forSeeds(120, (scene, { real, plain }) => {
    const [starts, avoid] = [scene.tiles(scene.pick([1, 1, 4])), scene.tiles(scene.pick([0, 10]))];
    plain.closed = new Set(avoid.map(keyOf));
    const reached = [...plain.reach(starts)];
    const maxCost = scene.random() < 0.4 ? Infinity : (scene.pick(reached)?.[1].cost ?? 0);
    const wanted = new Map(reached.filter(([, { cost }]) => cost <= maxCost * (1 + 1e-11)));
    const { tiles, costs, parents } = real.reach(starts, { maxCost, avoid });
    const points = Array.from(costs, (_, at) => ({ x: tiles[3 * at], y: tiles[3 * at + 1], z: tiles[3 * at + 2] }));
    deepStrictEqual(points.map(keyOf).sort(), [...wanted.keys()].sort());
    points.forEach((point, at) => {
      ok(isClose(costs[at], wanted.get(keyOf(point)).cost));
      ok(at === 0 || costs[at] >= costs[at - 1] || isClose(costs[at], costs[at - 1]));
      if (parents[at] < 0) return ok(starts.some((start) => keyOf(start) === keyOf(point)));
      const steps = plain.costsAlong([points[parents[at]], point]);
      ok(parents[at] < at && steps.length > 0);
      ok(plain.rules.turnCost > 0 || steps.some((step) => isClose(costs[parents[at]] + step, costs[at])));
    });
  });
});

test('a search that continues through edits gives a true path, no dearer than any that they did not touch', () => {
  forSeeds(150, (scene, { real, plain }) => {
    const [from, goals] = [scene.tile(), scene.tiles(scene.pick([1, 2]))];
    const options = { nearest: scene.random() < 0.3, within: scene.pick([0, 1]) };
    const search = real.startSearch(from, goals, options);
    const [size, touched] = [scene.pick([1, 5, 40]), []];
    for (let edits = scene.pick([2, 10, 60]); search.step(size) === 'running'; edits--) {
      if (edits > 0) touched.push(...scene.edit());
    }
    const { path } = search;
    if (path) {
      plain.checkPath(path, from);
      checkEnd(plain, path, goals, options);
    }
    plain.closed = plain.notSolid = new Set(touched.map(keyOf));
    const untouched = expected(plain, plain.reach([from]), goals, options);
    if (untouched) ok(path);
    if (untouched?.reached) ok(path.reached && (path.cost <= untouched.cost || isClose(path.cost, untouched.cost)));
  });
});
