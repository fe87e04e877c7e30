// Tests VectorMap against a model, a plain Map with a stable sort, on random operations and hard distributions.

import fc from 'fast-check';
import { deepStrictEqual as same } from 'node:assert';
import { test } from 'vitest';
import { VectorMap } from '../../src/vectors/index.js';
import { pick, range, seededRandom, settings } from '../support/properties.js';

/** The largest and the smallest positive 32-bit float. */
const LARGEST = 3.4028234663852886e38;
const SMALLEST = 2 ** -149;

/** The distributions of vectors. Each takes a random source, and returns a function from a dimension to a number. */
const KINDS = {
  plain: (random) => () => random() - 0.5,
  few: (random) => () => Math.floor(random() * 3) - 1,
  nearlyEqual: (random) => (index) => 1 + (index % 5) + Math.floor(random() * 3) * 2 ** -21,
  farMean: (random) => (index) => 1000 * Math.sin(index + 1) + random(),
  oneHuge: (random) => (index) => (index === 0 ? 1e9 : random()),
  subnormal: (random) => () => Math.floor(random() * 300 - 150) * SMALLEST,
  largest: (random) => () => pick(random, [LARGEST, -LARGEST, LARGEST * random()]),
  anyMagnitude: (random) => () => pick(random, [-1, 0, 1]) * 2 ** (276 * random() - 149),
  // Bounds are summed in 32-bit floats, and these two lie around the ends of the range in which that is safe.
  nearOverflow: (random) => () => (random() - 0.3) * 2 ** (54 + 12 * random()),
  nearUnderflow: (random) => () => (random() - 0.3) * 2 ** (-80 + 24 * random()),
  halfway: (random) => (index) => (index === 0 ? 127 : Math.floor(random() * 4) + 0.499),
};

const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);
const SCORES = {
  dot,
  cosine(a, b) {
    const [product, aSquared, bSquared] = [dot(a, b), dot(a, a), dot(b, b)];
    const cosine = product / (Math.sqrt(aSquared) * Math.sqrt(bSquared));
    return Math.abs(cosine) < 1 - 1e-15 ? cosine : Math.min(Math.max(product / Math.sqrt(aSquared * bSquared), -1), 1);
  },
  euclidean: (a, b) => Math.sqrt(a.reduce((sum, value, index) => sum + (value - b[index]) ** 2, 0)),
};

function runScenario(metric, { dimensions, keyCount, kinds, seed }) {
  const random = seededRandom(seed);
  const model = new Map();
  let map = new VectorMap(dimensions, { metric });
  const drawKey = () =>
    random() < 0.1 ? pick(random, [NaN, undefined, 'é"\ud800', 7n]) : Math.floor(random() * keyCount);
  function draw() {
    if (model.size > 0 && random() < 0.1) return pick(random, [...model.values()]);
    const vector =
      random() < 0.03
        ? Array(dimensions).fill(0)
        : range(dimensions).map(KINDS[pick(random, kinds)](random)).map(Math.fround);
    return metric === 'cosine' && vector.every((value) => value === 0) ? draw() : vector;
  }
  const sign = metric === 'euclidean' ? -1 : 1;
  const expected = (query, k, { filter = () => true, threshold = -sign * Infinity, among, exclude = [] } = {}) =>
    [...model]
      .filter(([key]) => filter(key) && (!among || among.includes(key)) && !exclude.includes(key))
      .map(([key, vector]) => [key, SCORES[metric](query, vector)])
      .filter(([, score]) => sign * score >= sign * threshold)
      .sort((a, b) => sign * (b[1] - a[1]))
      .slice(0, k);

  for (let round = 0; round < 8; round++) {
    const entries = range(Math.floor(random() ** 2 * keyCount)).map(() => [drawKey(), draw()]);
    if (random() < 0.5) for (const entry of entries) map.set(...entry);
    else {
      map.setMany(
        entries.map(([key]) => key),
        random() < 0.5
          ? entries.map(([, vector]) => vector)
          : Float32Array.from(entries.flatMap(([, vector]) => vector)),
      );
    }
    for (const entry of entries) model.set(...entry);
    for (const key of range(Math.floor(random() ** 3 * 2 * keyCount)).map(drawKey)) {
      same(map.delete(key), model.delete(key));
    }
    if (random() < 0.2) map = VectorMap.fromBytes(map.toBytes());
    if (random() < 0.05) [map, model].forEach((each) => each.clear());

    const key = drawKey();
    same([map.size, [...map.keys()], map.has(key)], [model.size, [...model.keys()], model.has(key)]);
    same(map.get(key), model.has(key) ? Float32Array.from(model.get(key)) : undefined);
    const k = pick(random, [0, 1, 1, 3, 10, 70, Infinity]);
    const filter = pick(random, [undefined, undefined, (key) => typeof key === 'number' && key % 3 === 0]);
    const queries = range(pick(random, [1, 4, 9])).map(draw);
    const options = {
      filter,
      // Using a row's exact score as the threshold shows that the threshold is inclusive.
      threshold: pick(random, [undefined, pick(random, expected(queries[0], Infinity))?.[1]]),
      among: pick(random, [undefined, undefined, undefined, range(3).map(drawKey), range(50).map(drawKey)]),
    };
    const excluded = queries.map((query) => [
      ...expected(query, pick(random, [0, 1, 5, Infinity])).map(([key]) => key),
      ...range(pick(random, [0, 2, 60])).map(drawKey),
    ]);
    const exclude = pick(random, [undefined, (query) => excluded[query]]);
    const optionsOf = (query) => ({ ...options, exclude: exclude?.(query) });
    same(map.nearest(queries[0], k, optionsOf(0)), expected(queries[0], k, optionsOf(0)));
    same(
      map.nearestMany(pick(random, [queries, queries.flat()]), k, { ...options, exclude }),
      queries.map((query, index) => expected(query, k, optionsOf(index))),
    );
  }
}

test.each(Object.keys(SCORES))('%s equals a stable sort of plain 64-bit scores, bit for bit', (metric) => {
  const scenario = fc.record({
    dimensions: fc.constantFrom(1, 2, 3, 7, 8, 9, 33, 100),
    keyCount: fc.constantFrom(3, 40, 300),
    kinds: fc.subarray(Object.keys(KINDS), { minLength: 1, maxLength: 2 }),
    seed: fc.nat(),
  });
  fc.assert(
    fc.property(scenario, (drawn) => runScenario(metric, drawn)),
    settings(80),
  );
  runScenario(metric, { dimensions: 2, keyCount: 9000, kinds: ['plain'], seed: 1 });
  runScenario(metric, { dimensions: 5001, keyCount: 20, kinds: ['largest', 'nearlyEqual'], seed: 1 });
});

test.each(Object.keys(SCORES))('%s is exact over several segments, whose centres differ and move', (metric) => {
  const [dimensions, size] = [1100, 3500];
  const random = seededRandom(2);
  const draw = (time) =>
    new Float32Array(dimensions).map((_, index) => 50 * Math.sin(index + Math.floor(time / 900)) + random());
  const [map, model] = [new VectorMap(dimensions, { metric }), new Map()];
  for (const key of range(2 * size)) {
    const vector = key % 7 === 6 ? (model.get(key - 3) ?? draw(key)) : draw(key);
    for (const each of [map, model]) each.set(key, vector);
    const gone = key - Math.floor(random() * size);
    if (key >= size) same(map.delete(gone), model.delete(gone));
  }
  const queries = [...[0, 2000, 4000, 6900].map(draw), [...model.values()].at(-1)];
  const expected = queries.map((query) =>
    [...model]
      .map(([key, vector]) => [key, SCORES[metric](query, vector)])
      .sort((a, b) => (metric === 'euclidean' ? a[1] - b[1] : b[1] - a[1]))
      .slice(0, 20),
  );
  same(map.nearestMany(queries, 20), expected);
});
