// Tests forEachDistinct, which visits each id of a batch once.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { forEachDistinct } from '../../src/queues/wasm/distinct.js';
import { range, settings } from '../support/properties.js';

const distinct = (ids) => {
  const visited = [];
  forEachDistinct(Float64Array.of(...ids), (id) => visited.push(id));
  return visited.sort((a, b) => a - b);
};

test('each different id is visited once', () => {
  const ids = fc.array(fc.oneof({ weight: 20, arbitrary: fc.integer({ min: -40, max: 40 }) }, fc.maxSafeInteger()));
  fc.assert(
    fc.property(ids, (drawn) => void expect(distinct(drawn)).toEqual([...new Set(drawn)].sort((a, b) => a - b))),
    settings(300),
  );
});

test.each([
  ['rising', (n) => n * 2 ** 30, 100_000],
  ['falling', (n) => -n * 2 ** 30, 100_000],
  ['close together', (n) => (n * 37) % 1000, 1000],
])('ids that are %s are not copied', (_, idOf, count) => {
  const ids = Float64Array.from(range(100_000), idOf);
  globalThis.gc();
  const before = process.memoryUsage().arrayBuffers;
  let visits = 0;
  forEachDistinct(ids, () => visits++);
  expect(visits).toBe(count);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(ids.byteLength / 10);
});
