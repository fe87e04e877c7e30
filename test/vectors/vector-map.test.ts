// Tests the errors, options, iterators, memory use and byte format of VectorMap.

import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { writeSections } from '../../src/support/bytes.js';
import { ConcurrentModificationError } from '../../src/index.js';
import { VectorMap } from '../../src/vectors/index.js';
import { hasRelaxedSimd, runtime } from '../../src/vectors/kernel.js';
import { expectDamageRefused, expectForgeriesHarmless } from '../support/damage.js';
import { range } from '../support/properties.js';

test.each([
  [(map) => map.set('b', [1]), RangeError, /vector.length is 1. Pass 2 numbers/],
  [(map) => map.set('a', [1, NaN]), RangeError, /vector\[1\] is NaN/],
  [(map) => map.set('a', [1e39, 0]), RangeError, /finite as 32-bit floats/],
  [(map) => map.set('a', [1e-60, 0]), RangeError, /vector is all zeros/],
  [(map) => map.set('a', [1, '2']), TypeError, /vector\[1\] is "2"/],
  [(map) => map.setMany(['a', 'b'], [1, 1, 0, 0]), RangeError, /vector 1 of vectors is all zeros/],
  [(map) => map.setMany(['a', 'b'], [1, 1]), RangeError, /2 × 2 numbers/],
  [(map) => map.setMany(new Set(['a']), [1, 1]), TypeError, /keys is an object/],
  [(map) => map.nearest([0, 0], 1), RangeError, /query is all zeros/],
  [(map) => map.nearest([1, 1]), TypeError, /k is undefined/],
  [(map) => map.nearest([1, 1], 1, { filter: true }), TypeError, /filter is true/],
  [(map) => map.nearest([1, 1], 1, { filter: (key) => map.delete(key) }), ConcurrentModificationError, /own filter/],
  [(map) => map.nearest([1, 1], 1, { filter: async () => false }), TypeError, /filter returned a promise/],
  [(map) => map.nearest([1, 1], 1, { filter: () => ({ then: () => {} }) }), TypeError, /filter returned a promise/],
  [(map) => map.nearest([1, 1], 1, () => true), TypeError, /Pass { filter, threshold, among, exclude }/],
  [(map) => map.setMany(['b', 'c'], [[1, 1], [1]]), RangeError, /vectors\[1\].length is 1. Pass 2 numbers/],
  [(map) => map.setMany(['b', 'c'], [[1, 1], 1]), TypeError, /vectors\[1\] is 1/],
  [(map) => map.setMany(['b', 'c'], [[1, 1]]), RangeError, /2 vectors, one for each key/],
  [
    (map) =>
      map.nearestMany(
        [
          [1, 1],
          [1e39, 1],
        ],
        1,
      ),
    RangeError,
    /queries\[1\]\[0\] is 1e\+39/,
  ],
  [(map) => map.nearest([[1, 1]], 1), TypeError, /query\[0\] is an array/],
  [(map) => map.nearest([1, 1], 1, { threshold: NaN }), RangeError, /threshold is NaN/],
  [(map) => map.nearest([1, 1], 1, { threshold: '1' }), TypeError, /threshold is "1"/],
  [(map) => map.nearest([1, 1], 1, { among: 'a' }), TypeError, /iterable of keys/],
  [(map) => map.nearest([1, 1], 1, { among: null }), TypeError, /iterable of keys/],
  [
    (map) => map.nearest([1, 1], 1, { among: { [Symbol.iterator]: () => map.clear() } }),
    ConcurrentModificationError,
    /among/,
  ],
  [(map) => map.nearestMany([1, 1, 1], 1), RangeError, /a multiple of 2/],
  [() => new VectorMap(0), RangeError, /from 1 to 65536/],
  [() => new VectorMap(2, { metric: 'l2' }), RangeError, /"cosine" or/],
  [() => new VectorMap(1).set({}, [1]).toBytes(), TypeError, /only primitives and Dates/],
  [() => new VectorMap(65536).setMany(range(20_000), []), RangeError, /keys.length is 20000/],
])('%s is refused, and changes nothing', (call, type, message) => {
  const map = new VectorMap(2).set('a', [3, 4]);
  expect(() => call(map)).toThrow(type);
  expect(() => call(map)).toThrow(message);
  expect([[...map.keys()], map.set('c', [-1, 0]).nearest([3, 4], 1)]).toEqual([['a'], [['a', 1]]]);
});

test('vectors are copied both ways, and a filter may search', () => {
  const vector = Float32Array.of(1, 2);
  const map = new VectorMap(2, { metric: 'dot' }).set('a', vector).set('b', [0, 1]);
  vector.fill(0);
  map.get('a').fill(0);
  const isNotBest = (key) => map.nearest([1, 1], 1)[0][0] !== key;
  expect([map.nearest([1, 1], 2, { filter: isNotBest }), inspect(map)]).toEqual([
    [['b', 1]],
    "VectorMap(2) { dimensions: 2, metric: 'dot' }",
  ]);
});

// CI runs the model tests on Node 20 and on Node 24, which is once with each binary.
test('relaxed SIMD is found on the versions of Node that have it', () => {
  expect(hasRelaxedSimd()).toBe(parseInt(process.versions.node) > 20);
});

test.each([[[1, 1]], [[1, 1, 1]], [[0.1, 0.2, 0.7]], [[1e-40, 3e38]]])(
  'the cosine of %o with itself is 1',
  (vector) => {
    const map = new VectorMap(vector.length).set('same', vector).set(
      'opposite',
      vector.map((value) => -value),
    );
    expect(map.nearest(vector, 2)).toEqual([
      ['same', 1],
      ['opposite', -1],
    ]);
  },
);

test('entries are copies, in the order of the keys, and skip what is deleted meanwhile', () => {
  const map = new VectorMap(1, { metric: 'dot' }).setMany(['a', 'b', 'c', 'd'], [[1], Float64Array.of(2), [3], [4]]);
  map.delete('a');
  const entries = map.entries();
  entries.next().value[1].fill(0);
  map.delete('c');
  const rest = [['d', Float32Array.of(4)]];
  expect([map.metric, [...entries], [...map]]).toEqual(['dot', rest, [['b', Float32Array.of(2)], ...rest]]);
});

test('a filter sees each key once, oldest first, and with among only those', () => {
  const map = new VectorMap(1).setMany(range(5), Array(5).fill(1));
  map.delete(1);
  const seen = [];
  map.nearest([1], 1, { filter: (key) => seen.push(key) });
  map.nearest([1], 1, { filter: (key) => seen.push(key), among: new Set([4, 1, 9, 2]).values() });
  expect(seen).toEqual([0, 2, 3, 4, 4, 2]);
});

test('a threshold gives all its matches, whether a query has few or thousands', () => {
  const map = new VectorMap(1, { metric: 'euclidean' }).setMany(range(9000), range(9000));
  const found = map.nearestMany([-990, 4000, 23, 24, -5000], Infinity, { threshold: 1000 });
  expect(found.map(({ length }) => length)).toEqual([11, 2001, 1024, 1025, 0]);
  expect(found[1].at(-1)).toEqual([5000, 1000]);
});

test('many queries, in several batches', () => {
  const map = new VectorMap(1, { metric: 'euclidean' }).setMany(range(50), range(50));
  expect(
    map.nearestMany(
      range(5000).map((n) => n % 50),
      1,
    ),
  ).toEqual(range(5000).map((n) => [[n % 50, 0]]));
});

test('at 384 dimensions it takes at most 1.4 times the floats, however many come and go', () => {
  for (const block of runtime.blocks) runtime.release(block);
  const map = new VectorMap(384);
  const vector = new Float32Array(384).fill(1);
  for (const key of range(9000)) map.set(key, vector).delete(key - 3000);
  const { offset, bytes } = runtime.blocks.at(-1);
  expect((offset + bytes) / (map.size * vector.byteLength)).toBeLessThan(1.4);
});

describe('bytes', () => {
  const fixture = new Uint8Array(readFileSync(new URL('../fixtures/vector-map.v1.bin', import.meta.url)));

  test('of version 1 are restored in full', () => {
    const map = VectorMap.fromBytes(fixture);
    expect(map.nearest([0, 0, 0], 9)).toEqual([
      [undefined, 0],
      ['né', 3],
      [7n, 3],
      [new Date(5), 5],
      [-1.5, 7],
    ]);
    expect([map.get('né'), map.toBytes()]).toEqual([Float32Array.of(1, 2, -2), fixture]);
  });

  test('keep many keys that look like JSON', () => {
    const keys = range(20_000).map((key) => [`"],[${key}\\`, BigInt(key), `\x7f\u2028,${key}`][key % 3]);
    const map = new VectorMap(1).setMany(keys, Array(keys.length).fill(1));
    expect([...VectorMap.fromBytes(map.toBytes()).keys()]).toEqual(keys);
    expect(VectorMap.fromBytes(new VectorMap(1).toBytes()).size).toBe(0);
  });

  test('that would be too long are refused, with the limit', () => {
    expect(() => writeSections('VectorMap', 1, [{ byteLength: 2 ** 32, writeTo() {} }])).toThrow(/limit of 4 GiB/);
  });

  test('that are damaged are refused', () => expectDamageRefused(fixture, VectorMap.fromBytes));

  test('that are forged cause no hang and no crash', () =>
    expectForgeriesHarmless('VectorMap', fixture, VectorMap.fromBytes, (map) => map.nearest([1, 2, 3], 2)));
});

test('exclude is asked for each query of a call that takes several batches', () => {
  const map = new VectorMap(1, { metric: 'euclidean' }).setMany(range(200), range(200));
  const nearest = map.nearestMany(range(200), 1, { exclude: (query) => new Set(range(query + 1)) });
  expect(nearest).toEqual([...range(199).map((query) => [[query + 1, 1]]), []]);
});

test.each([
  [(map) => map.nearest([1], 1, { exclude: 'a' }), /exclude is "a"/],
  [(map) => map.nearest([1], 1, { exclude: () => ['a'] }), /exclude is a function/],
  [(map) => map.nearestMany([1], 1, { exclude: ['a'] }), /exclude is an array. Pass a function/],
  [(map) => map.nearestMany([1], 1, { exclude: () => undefined }), /exclude\(0\) is undefined/],
  [(map) => map.nearestMany([1], 1, { exclude: () => [map.delete('a')] }), /not allowed/],
])('%s is refused', (call, message) => {
  const map = new VectorMap(1).set('a', [1]);
  expect(() => call(map)).toThrow(message);
  expect(map.set('b', [1]).size).toBe(2);
});
