// Tests topKRows against a stable sort of each row, and tests its errors.

import fc from 'fast-check';
import { deepStrictEqual as same } from 'node:assert';
import { expect, test } from 'vitest';
import { topKRows } from '../../src/index.js';
import { PRIORITY_KINDS, pick, range, seededRandom, settings } from '../support/properties.js';
import { CONTAINERS, bestIndices, scoringOrder } from '../support/scores.js';

const KINDS = [
  ...Object.values(PRIORITY_KINDS),
  // The high scores all fall into one interleaved part, which makes too many candidates to rank at once.
  (random, n) => (n % 2 === 0 ? Math.floor(n / 50) : -1),
  (random, n) => random() + (n % 16 === 3 ? 10 : 0),
  (random) => (random() < 0.9 ? -Infinity : random()),
  (random) => (random() < 0.5 ? NaN : random()),
  (random) => (random() < 0.99 ? NaN : 0),
];

function checkRows(scores, k, options) {
  const before = Array.from(scores);
  const { columns, order } = options;
  const rows = range(before.length / columns).map((row) => before.slice(row * columns, (row + 1) * columns));
  const best = rows.map((row) => bestIndices(row, k, order, options));
  let offset = 0;
  same(topKRows(scores, k, options), {
    indices: Uint32Array.from(best.flat()),
    scores: Float64Array.from(best.flatMap((columns, row) => columns.map((column) => rows[row][column]))),
    offsets: Uint32Array.from([0, ...best.map(({ length }) => (offset += length))]),
  });
  same(Array.from(scores), before);
}

test('each row gets the first k of a stable sort, for any container, order, k and option', () => {
  const columns = fc.oneof(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 2500 }));
  const k = fc.oneof(fc.nat(12), fc.nat(140), fc.constant(Infinity));
  const property = fc.property(columns, k, scoringOrder, fc.nat(), (columns, k, order, seed) => {
    const random = seededRandom(seed);
    const kinds = [pick(random, KINDS), pick(random, KINDS)];
    const rows = range(Math.floor((random() ** 2 * 12_000) / (columns + 10))).flatMap(() => {
      const kind = pick(random, kinds);
      return range(columns).map((n) => kind(random, n));
    });
    const scores = pick(random, CONTAINERS)(rows);
    const drawn = scores[Math.floor(random() * scores.length)];
    const threshold = pick(random, [undefined, undefined, undefined, drawn || 0, 0.1, Infinity, -Infinity]);
    checkRows(scores, k, { columns, order, nan: 'skip', threshold, withTies: random() < 0.3 });
  });
  fc.assert(property, settings(600));
});

test.each([9000, 2 ** 17 + 1])('rows of %i columns', (columns) => {
  const random = seededRandom(1);
  checkRows(new Float32Array(2 * columns).map(random), 20, { columns, order: 'min' });
});

test.each([5, 64, 1000])('NaN is found wherever it stands in rows of %i', (columns) => {
  for (const index of [0, columns - 1, 9 * columns + 2, 70 * columns - 1]) {
    for (const k of [0, 3, 500]) {
      const scores = new Float32Array(70 * columns).map((_, at) => at % 7);
      scores[index] = NaN;
      expect(() => topKRows(scores, k, { columns, threshold: 5 })).toThrow(
        new RangeError(`topKRows: scores[${index}] is NaN. Pass another number, or { nan: 'skip' }.`),
      );
    }
  }
});

test.each([
  [() => topKRows([1], 1), TypeError, /columns is undefined/],
  [() => topKRows([], 1, { columns: 0 }), RangeError, /columns is 0/],
  [() => topKRows([1, 2, 3], 1, { columns: 1.5 }), RangeError, /columns is 1.5/],
  [() => topKRows([1, 2, 3], 1, { columns: 2 }), RangeError, /length is 3. Pass whole rows of 2/],
  [() => topKRows([[1], [2]], 1, { columns: 1 }), TypeError, /scores\[0\] is an array/],
  [() => topKRows([1], -1, { columns: 1 }), RangeError, /k is -1/],
  [() => topKRows([1], 1, { columns: 1, threshold: NaN }), RangeError, /threshold is NaN/],
  [() => topKRows([1], 1, { columns: 1, withTies: 1 }), TypeError, /withTies is 1/],
])('%s is refused', (call, type, message) => {
  expect(call).toThrow(type);
  expect(call).toThrow(message);
});
