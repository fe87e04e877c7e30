// Tests TopK against a stable sort, and tests its errors, its memory and its JSON.

import fc from 'fast-check';
import { deepStrictEqual as same } from 'node:assert';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { expect, test, vi } from 'vitest';
import { ConcurrentModificationError, TopK } from '../../src/index.js';
import { kernel } from '../../src/scoring/kernel.js';
import { survivors } from '../support/garbage.js';
import { pick, range, seededRandom, settings } from '../support/properties.js';
import { bestIndices, checkLists, scoreLists, scoringOrder } from '../support/scores.js';

const throughJson = (top) => JSON.parse(JSON.stringify(top));

/** The ways to add a shard, which is a slice of the scores that starts at index `first`, to a TopK. */
const FEEDS = [
  (top, shard, first) => shard.forEach((score, index) => top.add(first + index, score)),
  (top, shard, first) => top.addMany(shard, (index) => first + index),
  (top, shard, first, k, options) => {
    const partial = new TopK(k + (first % 2), options).addMany(Float64Array.from(shard), (index) => first + index);
    top.merge(TopK.fromJSON(throughJson(partial)));
  },
];

test('however the input is cut and fed, the answer is that of one stable sort', () => {
  const property = fc.property(
    scoreLists(3000),
    fc.oneof(fc.nat(8), fc.nat(400), fc.nat(1500)),
    scoringOrder,
    fc.nat(),
    (scores, k, order, seed) => {
      const random = seededRandom(seed);
      const options = { order, nan: 'skip' };
      const top = new TopK(k, options);
      for (let first = 0; first < scores.length;) {
        const shard = scores.slice(first, first + Math.ceil(random() ** 2 * scores.length));
        pick(random, FEEDS)(top, shard, first, k, options);
        checkLists();
        first += shard.length;

        const best = bestIndices(scores.slice(0, first), k, order).map((index) => [index, scores[index]]);
        const worst = (order === 'max' ? -Infinity : Infinity) * (k === 0 ? -1 : 1);
        same([top.size, top.peekPriority()], [best.length, best[0]?.[1]]);
        if (random() < 0.5) same(top.threshold, best[k - 1]?.[1] ?? worst);
        if (random() < 0.3 || first === scores.length) same(top.result(), best);
      }
    },
  );
  fc.assert(property, settings(300));
});

test('the worst possible score still gets in while there is room', () => {
  expect(new TopK(2).add('a', -Infinity).addMany([-Infinity, -Infinity], String).result()).toEqual([
    ['a', -Infinity],
    ['0', -Infinity],
  ]);
});

test('a Float32 batch is compared exactly with a threshold that no 32-bit float equals', () => {
  const top = new TopK(1).add('double', 0.1).addMany(Float32Array.of(0.1), () => 'float');
  expect(top.result()).toEqual([['float', Math.fround(0.1)]]);
});

test('a score that does not beat the threshold makes no call into Wasm', () => {
  const top = new TopK(10).addMany(range(100), (index) => index);
  const threshold = top.threshold;
  const exports = Object.getPrototypeOf(kernel);
  Object.setPrototypeOf(kernel, null);
  try {
    expect(() => top.add(-1, threshold)).not.toThrow();
    expect(() => top.add(-1, threshold + 1)).toThrow(TypeError);
  } finally {
    Object.setPrototypeOf(kernel, exports);
  }
});

test('it holds only the best k items', async () => {
  const top = new TopK(50);
  const references = range(10_020).map((score) => {
    const item = {};
    top.add(item, score);
    return new WeakRef(item);
  });
  expect([await survivors(references), top.size]).toEqual([50, 50]);
});

test.each([
  [(top) => top.add('x', NaN), RangeError],
  [(top) => top.add('x', '0'), TypeError],
  [(top) => top.add('x', null), TypeError],
  [(top) => top.addMany([...range(5000), NaN], String), RangeError],
  [(top) => top.addMany([9, 8]), TypeError],
  [(top) => top.addMany([9, 8], (index) => JSON.parse(['1', '{'][index])), SyntaxError],
  [(top) => top.addMany([9], () => top.add('x', 10)), ConcurrentModificationError],
  [(top) => top.merge(new TopK(1).add('x', 9)), RangeError],
  [(top) => top.merge(new TopK(2, { order: 'min' })), RangeError],
  [(top) => top.merge(throughJson(top)), TypeError],
  [() => new TopK(1.5), RangeError],
  [(top) => TopK.fromJSON({ ...throughJson(top), version: 2 }), RangeError],
  [(top) => TopK.fromJSON({ ...throughJson(top), k: 1 }), TypeError],
  [(top) => TopK.fromJSON({ ...throughJson(top), entries: [['a', 'b']] }), TypeError],
])('%s is refused and changes nothing', (call, type) => {
  const top = new TopK(2).add('a', 1).add('b', 2);
  expect(() => call(top)).toThrow(type);
  expect(top.result()).toEqual([
    ['b', 2],
    ['a', 1],
  ]);
});

test('itemAt runs only for candidates', () => {
  const itemAt = vi.fn(String);
  new TopK(2).add('a', 5).add('b', 6).addMany([1, 9, 5, 2], itemAt);
  expect(itemAt.mock.calls).toEqual([[1]]);
});

test('it merges with itself, prints, clears, and accepts Infinity as k', () => {
  const top = new TopK(Infinity).add('a', 1).add('b', 2);
  expect(inspect(TopK.fromJSON(throughJson(top.merge(top))))).toBe(
    "TopK(4) { 'b' => 2, 'b' => 2, 'a' => 1, 'a' => 1 }",
  );
  top.clear();
  expect([top.isEmpty(), top.add('c', 0).result()]).toEqual([true, [['c', 0]]]);
});

test('JSON of version 1 is restored in full', () => {
  const top = TopK.fromJSON(JSON.parse(readFileSync(new URL('../fixtures/top-k.v1.json', import.meta.url), 'utf8')));
  expect(top.add('skipped', NaN).add('late', 2).result()).toEqual([
    [7n, -Infinity],
    [{ id: 1 }, 2],
    [2, 2],
  ]);
});
