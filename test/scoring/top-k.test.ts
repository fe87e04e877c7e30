// Tests topK and topKBy against a stable sort, and tests their errors.

import fc from 'fast-check';
import { deepStrictEqual as same } from 'node:assert';
import { describe, expect, test, vi } from 'vitest';
import { topK, topKBy } from '../../src/index.js';
import { PRIORITY_KINDS, range, seededRandom, settings } from '../support/properties.js';
import { CONTAINERS, bestIndices, scoreLists, scoringOrder } from '../support/scores.js';

const limits = fc.record(
  { withTies: fc.boolean(), threshold: fc.constantFrom(0, -0, 0.1, 1, 2, 7, Infinity, -Infinity) },
  { requiredKeys: [] },
);

function checkTopK(scores, k, options) {
  const before = Array.from(scores);
  const indices = bestIndices(before, k, options.order, options);
  same(topK(scores, k, options), {
    indices: Uint32Array.from(indices),
    scores: Float64Array.from(indices, (index) => before[index]),
  });
  same(Array.from(scores), before);
}

describe('topK equals the first k of a stable sort', () => {
  test('for any container, order and k', () => {
    const k = fc.oneof(fc.nat(70), fc.nat(6000), fc.constant(Infinity));
    const property = fc.property(
      scoreLists(5000),
      k,
      scoringOrder,
      fc.constantFrom(...CONTAINERS),
      limits,
      (scores, count, order, wrap, limit) => checkTopK(wrap(scores), count, { order, nan: 'skip', ...limit }),
    );
    fc.assert(property, settings(500));
  });

  test.each(Object.keys(PRIORITY_KINDS))('on enough %s scores to be sampled', (kind) => {
    const random = seededRandom(1);
    const scores = range(140_000).map((n) => PRIORITY_KINDS[kind](random, n));
    checkTopK(Float64Array.from(scores), 10, { order: 'max' });
    checkTopK(Float64Array.from(scores), Infinity, { order: 'max', threshold: 0.4 });
    checkTopK(Float32Array.from(scores), 5000, { order: 'min' });
  });

  test('when the sample misleads', () => {
    // The first call records which indexes are sampled. Raising just those scores makes the guessed cutoff too high.
    const sampled = new Set();
    const plain = Array(140_000).fill(0);
    const spy = new Proxy(plain, {
      get: (target, key) => (key !== 'length' && sampled.size < 200 && sampled.add(key), target[key]),
    });
    topK(spy, 1000);
    for (const index of sampled) plain[index] = 1;
    checkTopK(plain, 1000, { order: 'max' });

    let reads = 0;
    topK(new Proxy(plain, { get: (target, key) => (reads++, target[key]) }), 1000);
    expect(reads, 'a second pass').toBeGreaterThan(2 * plain.length);
  });

  test('when a getter calls topK', () => {
    const scores = new Proxy(range(5000), {
      get: (target, key) => (key === '3000' && topK(range(3000), 2000), target[key]),
    });
    expect([...topK(scores, 2, { order: 'min' }).indices]).toEqual([0, 1]);
  });
});

describe('bad input', () => {
  test.each([0, 15, 16, 2047, 2048, 4096, 199_999])('NaN at %i is found wherever it stands', (index) => {
    for (const Type of [Float64Array, Float32Array, Array]) {
      const scores = new Type(200_000).fill(1);
      scores[index] = NaN;
      for (const k of [0, 3]) {
        expect(() => topK(scores, k)).toThrow(
          new RangeError(`topK: scores[${index}] is NaN. Pass another number, or { nan: 'skip' }.`),
        );
      }
    }
  });

  test.each([
    [() => topK([1, '2'], 1), TypeError, /scores\[1\] is "2"/],
    [() => topK([1, null], 1, { nan: 'skip' }), TypeError, /scores\[1\] is null/],
    [() => topK(Object.assign(Array(3), [1, 2]), 1), TypeError, /scores\[2\] is undefined/],
    [() => topK(BigInt64Array.of(1n), 1), TypeError, /scores\[0\] is 1n. Pass .* Float64Array.from\(scores, Number\)/],
    [() => topK([1], 1, { threshold: '1' }), TypeError, /threshold is "1"/],
    [() => topK(new Set([1]), 1), TypeError, /array/],
    [() => topK(new Uint8Array(2 ** 26 + 1), 1, { withTies: true }), RangeError, /past the limit/],
    [() => topK([1], -1), RangeError, /k is -1/],
    [() => topK([1]), TypeError, /k is undefined/],
    [() => topK([1], 1, { nan: 'last' }), RangeError, /"throw" or "skip"/],
    [() => topK([1], 1, { ties: 'fifo' }), TypeError, /unknown option/],
    [() => topKBy([1, 2], 1, (n) => (n === 2 ? NaN : n)), RangeError, /item 1 is NaN/],
    [() => topKBy(['1'], 1, (n) => n, { nan: 'skip' }), TypeError, /item 0 is "1"/],
    [() => topKBy(5, 1, Number), TypeError, /iterable/],
    [() => topKBy([], 1), TypeError, /score is undefined/],
  ])('%s', (call, type, message) => {
    expect(call).toThrow(type);
    expect(call).toThrow(message);
  });
});

test('topKBy equals a stable sort, and scores each item once', () => {
  const property = fc.property(
    scoreLists(2000),
    fc.oneof(fc.nat(50), fc.nat(900)),
    scoringOrder,
    limits,
    (scores, k, order, limit) => {
      const score = vi.fn((index) => scores[index]);
      same(topKBy(scores.keys(), k, score, { order, nan: 'skip', ...limit }), bestIndices(scores, k, order, limit));
      same(score.mock.calls.length, scores.length);
    },
  );
  fc.assert(property, settings(300));
});
