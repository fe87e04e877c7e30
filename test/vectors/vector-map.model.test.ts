import fc from 'fast-check';
import { deepStrictEqual as same } from 'node:assert';
import { test } from 'vitest';
import { VectorMap } from '../../src/vectors/index.js';
import { pick, range, seededRandom, settings } from '../support/properties.js';

const LARGEST = 3.4028234663852886e38;
const SMALLEST = 2 ** -149;

/** Each makes a way to draw the number at an index. */
const KINDS = {
  plain: (random) => () => random() - 0.5,
  few: (random) => () => Math.floor(random() * 3) - 1,
  twins: (random) => (index) => 1 + (index % 5) + Math.floor(random() * 3) * 2 ** -21,
  oneHuge: (random) => (index) => (index === 0 ? 1e9 : random()),
  subnormal: (random) => () => Math.floor(random() * 300 - 150) * SMALLEST,
  largest: (random) => () => pick(random, [LARGEST, -LARGEST, LARGEST * random()]),
  anyMagnitude: (random) => () => pick(random, [-1, 0, 1]) * 2 ** (276 * random() - 149),
  halfway: (random) => (index) => (index === 0 ? 127 : Math.floor(random() * 4) + 0.499),
};

const sum = (terms) => terms.reduce((a, b) => a + b, 0);
const dot = (a, b) => sum(a.map((value, index) => value * b[index]));
const SCORES = {
  dot,
  cosine: (a, b) => dot(a, b) / (Math.sqrt(dot(a, a)) * Math.sqrt(dot(b, b))),
  euclidean: (a, b) => Math.sqrt(sum(a.map((value, index) => (value - b[index]) ** 2))),
};

function runScenario(metric, { dimensions, universe, kinds, seed }) {
  const random = seededRandom(seed);
  const model = new Map();
  let map = new VectorMap(dimensions, { metric });
  const drawKey = () =>
    random() < 0.1 ? pick(random, [NaN, undefined, 'é"\ud800', 7n]) : Math.floor(random() * universe);
  function draw() {
    if (model.size > 0 && random() < 0.1) return pick(random, [...model.values()]);
    const vector =
      random() < 0.03
        ? Array(dimensions).fill(0)
        : range(dimensions).map(KINDS[pick(random, kinds)](random)).map(Math.fround);
    return metric === 'cosine' && vector.every((value) => value === 0) ? draw() : vector;
  }
  const expected = (query, k, filter = () => true) =>
    [...model]
      .filter(([key]) => filter(key))
      .map(([key, vector]) => [key, SCORES[metric](query, vector)])
      .sort((a, b) => (metric === 'euclidean' ? a[1] - b[1] : b[1] - a[1]))
      .slice(0, k);

  for (let round = 0; round < 8; round++) {
    const entries = range(Math.floor(random() ** 2 * universe)).map(() => [drawKey(), draw()]);
    if (random() < 0.5) for (const entry of entries) map.set(...entry);
    else {
      map.setMany(
        entries.map(([key]) => key),
        Float32Array.from(entries.flatMap(([, vector]) => vector)),
      );
    }
    for (const entry of entries) model.set(...entry);
    for (const key of range(Math.floor(random() ** 3 * 2 * universe)).map(drawKey)) {
      same(map.delete(key), model.delete(key));
    }
    if (random() < 0.2) map = VectorMap.fromBytes(map.toBytes());
    if (random() < 0.05) [map, model].forEach((each) => each.clear());

    const key = drawKey();
    same([map.size, [...map.keys()], map.has(key)], [model.size, [...model.keys()], model.has(key)]);
    same(map.get(key), model.has(key) ? Float32Array.from(model.get(key)) : undefined);
    const k = pick(random, [0, 1, 1, 3, 10, 70, Infinity]);
    const filter = pick(random, [undefined, undefined, (key) => typeof key === 'number' && key % 3 === 0]);
    const queries = range(pick(random, [1, 3])).map(draw);
    same(map.nearest(queries[0], k, { filter }), expected(queries[0], k, filter));
    same(
      map.nearestMany(queries.flat(), k, { filter }),
      queries.map((query) => expected(query, k, filter)),
    );
  }
}

test.each(Object.keys(SCORES))('%s equals a stable sort of plain 64-bit scores, bit for bit', (metric) => {
  const scenario = fc.record({
    dimensions: fc.constantFrom(1, 2, 3, 7, 8, 9, 33, 100),
    universe: fc.constantFrom(3, 40, 300),
    kinds: fc.subarray(Object.keys(KINDS), { minLength: 1, maxLength: 2 }),
    seed: fc.nat(),
  });
  fc.assert(
    fc.property(scenario, (drawn) => runScenario(metric, drawn)),
    settings(120),
  );
  runScenario(metric, { dimensions: 2, universe: 9000, kinds: ['plain'], seed: 1 });
  runScenario(metric, { dimensions: 5001, universe: 20, kinds: ['largest', 'twins'], seed: 1 });
});
