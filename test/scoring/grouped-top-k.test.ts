// Tests GroupedTopK against a Map of stably sorted lists, and tests its errors and its JSON.

import fc from 'fast-check';
import { deepStrictEqual as same, throws } from 'node:assert';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { ConcurrentModificationError, GroupedTopK, topK, topKRows } from '../../src/index.js';
import { survivors } from '../support/garbage.js';
import { pick, range, seededRandom, settings } from '../support/properties.js';
import { bestIndices, checkLists, scoreLists, scoringOrder } from '../support/scores.js';

const throughJson = (top) => JSON.parse(JSON.stringify(top));

/** Ways to make the nth group, each with the kinds of array that can hold such groups. */
const GROUP_KINDS = [
  [(n) => n, [Array, Int32Array, Uint16Array, Float64Array]],
  [(n) => 37 * n - 50, [Array, Int32Array]],
  [(n) => (n % 2 ? n : 2 ** 32 - 1 - n), [Uint32Array, Float64Array]],
  [(n) => `group ${n}`, [Array]],
  [(n) => BigInt(n), [Array, BigInt64Array]],
  [(n) => [-0, 0, NaN, undefined, null, '0', 0.5][n] ?? n, [Array]],
];

function expected(groups, scores, k, order) {
  const rows = new Map();
  scores.forEach((score, row) => {
    if (Number.isNaN(score)) return;
    if (!rows.has(groups[row])) rows.set(groups[row], []);
    rows.get(groups[row]).push(row);
  });
  return [...rows].map(([group, own]) => {
    const best = bestIndices(
      own.map((row) => scores[row]),
      k,
      order,
    );
    return [group, best.map((place) => [own[place], scores[own[place]]])];
  });
}

test('however the rows are cut and fed, and whatever is refused, each group gets the answer of one stable sort', () => {
  const k = fc.oneof(fc.nat(6), fc.nat(150), fc.nat(1200), fc.constant(Infinity));
  const property = fc.property(scoreLists(6000), k, scoringOrder, fc.nat(), (drawn, k, order, seed) => {
    const random = seededRandom(seed);
    const [groupAt, Types] = pick(random, GROUP_KINDS);
    const groupCount = pick(random, [1, 3, 30, 2000]);
    const Scores = pick(random, [Array, Float64Array, Float32Array]);
    const scores = Array.from(Scores.from(drawn));
    const groups = scores.map(() => groupAt(Math.floor(random() ** 2 * groupCount)));
    const options = { order, nan: 'skip' };
    const top = new GroupedTopK(k, options);
    for (let first = 0, end; first < scores.length; first = end) {
      end = Math.min(first + Math.ceil(random() ** 2 * scores.length), scores.length);
      const batch = [pick(random, Types).from(groups.slice(first, end)), Scores.from(scores.slice(first, end))];
      const itemAt = (row) => first + row;
      if (k > 0 && random() < 0.3) {
        const winning = new Float64Array(end - first).fill(order === 'max' ? Infinity : -Infinity);
        const fresh = [
          [...batch[0], 'new'],
          [...winning, 0],
        ];
        throws(() => top.addMany(...fresh, () => JSON.parse('{')), SyntaxError);
      }
      pick(random, [
        () => range(end - first).forEach((row) => top.add(batch[0][row], first + row, batch[1][row])),
        () => top.addMany(...batch, itemAt),
        () => top.addMany(...batch, itemAt),
        () => top.merge(GroupedTopK.fromJSON(throughJson(new GroupedTopK(k + 1, options).addMany(...batch, itemAt)))),
      ])();
      checkLists();

      const best = expected(groups, scores.slice(0, end), k, order);
      same([top.size, [...top]], [best.length, best]);
      const [group, own] = pick(random, [...best.slice(0, 3), ['absent', []]]);
      const worst = (order === 'max' ? -Infinity : Infinity) * (k === 0 ? -1 : 1);
      same([top.get(group), top.thresholdOf(group)], [own, own[k - 1]?.[1] ?? worst]);
    }
  });
  fc.assert(property, settings(250));
});

test.each([3, 100, 600])('itemAt runs at most k = %i times for each group, and never for a row that loses', (k) => {
  const [groups, rising] = [Int32Array.from(range(9000), (row) => row % 10), range(9000)];
  const asked = [];
  const top = new GroupedTopK(k).addMany(groups, rising, (row) => asked.push(row));
  top.addMany(groups.subarray(0, 3000), rising.slice(0, 3000), (row) => asked.push(row));
  expect(asked.sort((a, b) => a - b)).toEqual(rising.slice(-10 * k));
});

test('itemAt sees the state before the batch, and may use keyheap', () => {
  const top = new GroupedTopK(1).add('a', 'old', 1);
  top.addMany(['a', 'b'], [2, 3], (row) => {
    same([top.size, [...top], top.thresholdOf('a'), top.get('b')], [1, [['a', [['old', 1]]]], 1, []]);
    topKRows(new Float64Array(3e5), 200, { columns: 1e5 });
    return new GroupedTopK(1).merge(top).size + topK([row], 1).scores[0];
  });
  expect([...top]).toEqual([
    ['a', [[1, 2]]],
    ['b', [[2, 3]]],
  ]);
});

test('a NaN that becomes a number during the call is still skipped', () => {
  const [groups, scores] = [['a', 'b'], Float64Array.of(NaN, 2)];
  Object.defineProperty(groups, 1, { get: () => ((scores[0] = 9), 'b') });
  expect([...new GroupedTopK(1).addMany(groups, scores, String)]).toEqual([['b', [['1', 2]]]]);
});

test('it lets go of the items that lose', async () => {
  const top = new GroupedTopK(600);
  const references = range(2000).map((score) => {
    const item = {};
    top.add(score < 1990 ? 'long' : 'short', item, score);
    return new WeakRef(item);
  });
  expect([await survivors(references), top.size]).toEqual([610, 2]);
});

const json = (changes) => (top) => GroupedTopK.fromJSON({ ...throughJson(top), ...changes });

test.each([
  [(top) => top.add(9, 'x', NaN), RangeError],
  [(top) => top.add(9, 'x', '0'), TypeError],
  [(top) => top.addMany(Int32Array.from(range(5001)), [...range(5000), NaN], String), RangeError],
  [(top) => top.addMany([9, 1], [9, null], String), TypeError],
  [(top) => top.addMany([9, 1], [9], String), RangeError],
  [(top) => top.addMany('ab', [9, 9], String), TypeError],
  [(top) => top.addMany([9], [9]), TypeError],
  [(top) => top.addMany([9], [9], () => top.add(1, 'x', 0)), ConcurrentModificationError],
  [(top) => top.addMany([9], [9], () => top.clear()), ConcurrentModificationError],
  [(top) => top.merge(new GroupedTopK(1).add(9, 'x', 9)), RangeError],
  [(top) => top.merge(new GroupedTopK(2, { order: 'min' })), RangeError],
  [(top) => top.merge(throughJson(top)), TypeError],
  [() => new GroupedTopK(1.5), RangeError],
  [() => new GroupedTopK(1).add({}, 'x', 1).toJSON(), TypeError],
  [json({ version: 2 }), RangeError],
  [json({ k: 1 }), TypeError],
  [json({ groups: [1, 1] }), TypeError],
  [json({ groups: [] }), TypeError],
  [json({ groups: [['bigint', 'x']] }), TypeError],
  [json({ entries: [['length', 'a', 1]] }), TypeError],
  [json({ entries: [[0, 'a', 'b']] }), TypeError],
])('%s is refused and changes nothing', (call, type) => {
  const top = new GroupedTopK(2).add(1, 'a', 1).add(1, 'b', 2);
  expect(() => call(top)).toThrow(type);
  expect([...top.add(1, 'c', 1.5).add(9, 'd', 0)]).toEqual([
    [
      1,
      [
        ['b', 2],
        ['c', 1.5],
      ],
    ],
    [9, [['d', 0]]],
  ]);
});

test('it merges with itself, prints, and clears', () => {
  const top = new GroupedTopK(3).add('g', 'a', 1).add('g', 'b', 2);
  expect(inspect(top.merge(top))).toBe("GroupedTopK(1) { 'g' => [ [ 'b', 2 ], [ 'b', 2 ], [ 'a', 1 ] ] }");
  const iterator = top[Symbol.iterator]();
  top.add('h', 'c', 0);
  iterator.next();
  top.clear();
  expect([top.size, iterator.next().done, [...top.add('h', 'd', 0)]]).toEqual([0, true, [['h', [['d', 0]]]]]);
});

test('JSON of version 1 is restored in full', () => {
  const text = readFileSync(new URL('../fixtures/grouped-top-k.v1.json', import.meta.url), 'utf8');
  const top = GroupedTopK.fromJSON(JSON.parse(text));
  expect(throughJson(top)).toEqual(JSON.parse(text));
  expect([...top.add('a', 'skipped', NaN).add('a', 'late', 2)]).toEqual([
    [
      'a',
      [
        [7n, -Infinity],
        [{ id: 1 }, 2],
      ],
    ],
    [5n, [[-0, -0]]],
    [
      new Date(5),
      [
        ['x', 1],
        ['y', 1],
      ],
    ],
  ]);
});
