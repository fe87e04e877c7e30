// Tests the user's callbacks: comparators, priority callbacks and predicates, also when they throw or misbehave.

import { describe, expect, test } from 'vitest';
import { ConcurrentModificationError, PriorityMap, PriorityQueue, naturalOrder } from '../../src/index.js';
import { checkInvariants } from '../support/kernel.js';
import { EVERY_ORDER, range, seededRandom } from '../support/properties.js';

const subtract = (a, b) => a - b;
const scrambled = (size) => range(size).map((n) => [n, (n * 7919) % size]);

describe('a comparator', () => {
  test.each([
    [(a, b) => a > b, TypeError, /PriorityQueue: the result of compare is (true|false)/],
    [() => NaN, RangeError, /PriorityQueue: the result of compare is NaN/],
    [() => {}, TypeError, /PriorityQueue: the result of compare is undefined/],
  ])('with a bad result is refused: %s', (compare, type, message) => {
    const queue = new PriorityQueue([1], { compare });
    expect(() => queue.push(2)).toThrow(type);
    expect(() => queue.push(2)).toThrow(message);
    expect([...queue]).toEqual([1]);
  });

  test('meets every newcomer at once, so a bad one never gets in', () => {
    const map = new PriorityMap(scrambled(100), { compare: naturalOrder });
    for (const key of range(99)) {
      map.top(Infinity);
      map.delete(key);
      expect(() =>
        map.setAll([
          ['fine', 1],
          ['bad', 'text'],
        ]),
      ).toThrow(/cannot compare/);
      expect(() => map.set('bad', 'text')).toThrow(/cannot compare/);
    }
    expect([...map.keys()]).toEqual([99]);
  });

  const random = seededRandom(1);
  test.each([
    ['at random', () => random() - 0.5],
    ['with always less', () => -1],
    ['with always more', () => 1],
    ['in a circle', (a, b) => ((a - b + 30_000) % 3 === 1 ? -1 : 1)],
    ['and never says equal', (a, b) => (a % 2 < b % 2 ? -1 : 1)],
  ])('that answers %s loses nothing, and takes no quadratic time', (_, answer) => {
    let calls = 0;
    const size = 5000;
    const map = new PriorityMap(scrambled(size), { compare: (a, b) => (calls++, answer(a, b)) });
    for (const key of range(size)) map.set(key, key + 1);
    map.set(...map.popLast());
    checkInvariants();
    expect([...map.keys()].sort(subtract)).toEqual(range(size));
    expect([...map.drain()].map(([key]) => key).sort(subtract)).toEqual(range(size));
    expect(calls).toBeLessThan(200 * size);
  });

  const FORMS = [
    (a, b) => (a > b ? 1 : -1),
    (a, b) => (a < b ? -1 : 1),
    (a, b) => (a < b ? -1 : 0),
    (a, b) => (a > b ? 1 : 0),
    (a, b) => (a - b) * 5 || 1,
    (a, b) => (a - b) * 5 || -1,
  ];
  test.each(FORMS)('of the form %s gives what a subtraction gives', (compare) => {
    for (const options of EVERY_ORDER) {
      for (const priorities of [[1, 1, 1, 2], range(300).map((n) => (n * 7) % 3)]) {
        const [ours, expected] = [compare, subtract].map((each) => {
          const map = new PriorityMap(priorities.entries(), { ...options, compare: each });
          const queue = new PriorityQueue({ ...options, compare: each, maxSize: 3 });
          priorities.forEach((priority, n) => queue.push(n, priority));
          const ends = [map.peek(), map.peekLast(), queue.pushPop(-1, 1), ...queue];
          const writes = [map.improve(1, 1), map.improve(2, priorities[2]), map.setPriority(0, priorities[0])];
          return [ends, writes, map.between(1, 2), map.between(1, 1), map.rankOf(2), [...map.drain()]];
        });
        expect(ours).toEqual(expected);
      }
    }
  });

  test.each([
    [(a, b) => (a === null ? 1 : b === null ? -1 : a - b), 'last'],
    [(a, b) => (a === null ? 1 : b === null ? -1 : a < b ? -1 : 1), 'last'],
    [(a, b) => (a === null ? -1 : b === null ? 1 : a - b), 'first'],
    [(a, b) => (a === null ? -1 : b === null ? 1 : a < b ? -1 : 1), 'first'],
  ])('of the form %s keeps ties in order, wherever its null comes', (compare, end) => {
    for (const position of range(4)) {
      const map = new PriorityMap({ compare });
      for (const n of range(50)) map.set(n, 'old', n === position ? null : 1);
      const tied = range(50).filter((n) => n !== position);
      expect([...map.keys()]).toEqual(end === 'last' ? [...tied, position] : [position, ...tied]);
      expect([map.improve(10, 'new', 1), map.get(10)]).toEqual([false, 'old']);
    }
  });

  test('that throws if it gets one priority twice works all the same', () => {
    const jobs = range(100).map((n) => ({ n, level: n % 3 }));
    function compare(a, b) {
      if (a === b) throw new Error('compared with itself');
      return a.level > b.level ? 1 : -1;
    }
    expect([...new PriorityQueue(jobs, { compare }).drain()]).toEqual(jobs.toSorted((a, b) => a.level - b.level));
  });

  test.each(['fifo', 'lifo'])(
    'that never says equal gives between the same order, and a failed improve moves nothing: %s',
    (ties) => {
      const map = new PriorityMap(
        [...'abcde'].map((key) => [key, 1]),
        { ties, compare: (a, b) => (a < b ? -1 : 1) },
      );
      const last = map.peekLast();
      for (const key of 'ae') map.improve(key, 5);
      expect([map.between(0, 2), map.peekLast()]).toEqual([[...map], last]);
    },
  );

  test('meets an object that was changed in place when that is set', () => {
    const job = { due: 1 };
    const map = new PriorityMap([[1, job]], { compare: (a, b) => a.due - b.due });
    job.due = NaN;
    expect(() => map.set(1, job)).toThrow(RangeError);
  });

  test('is not called by a delete, a clone or an undoing', () => {
    let isBroken = false;
    const map = new PriorityMap(scrambled(500), { compare: (a, b) => (isBroken ? undefined : a - b) });
    map.peekLast();
    isBroken = true;
    expect([map.deleteWhere((value) => value % 5 > 0), map.delete(0), map.clone().size]).toEqual([400, true, 99]);
    expect(() => map.setAll([[-1, -1]])).toThrow(TypeError);
    isBroken = false;
    expect([...map.values()]).toEqual(range(99).map((n) => 5 * n + 5));
  });

  test('may create, grow and use other queues', () => {
    const others = [];
    let calls = 0;
    function compare(a, b) {
      if (calls++ % 1000 === 0) others.push(new PriorityQueue(range(50_000).reverse()));
      const [first] = new PriorityQueue([a, b], { compare: subtract }).top(2);
      return a === b ? 0 : first === a ? -1 : 1;
    }
    const map = new PriorityMap(scrambled(1000), { compare });
    expect([...map.values()]).toEqual(range(1000));
    expect(others.map((heap) => heap.pop())).toEqual(others.map(() => 0));
  });

  test.each([
    (map) => map.size,
    (map) => map.get(1),
    (map) => map.peek(),
    (map) => [...map],
    (map) => map.set(5, 5),
    (map) => map.clear(),
  ])('may not use its own queue: %s', (use) => {
    const map = new PriorityMap([[1, 1]], { compare: (a, b) => (use(map), a - b) });
    expect(() => map.set(2, 2)).toThrow(ConcurrentModificationError);
    expect([map.size, map.pop()]).toEqual([1, [1, 1]]);
  });

  test('follows an object that is changed in place and set again', () => {
    const jobs = range(500).map((due) => ({ due }));
    const map = new PriorityMap(jobs.entries(), { compare: (a, b) => a.due - b.due });
    for (let step = 0; step < 3000; step++) {
      const key = step % 3 === 0 ? map.peek()[0] : Math.floor(random() * 500);
      jobs[key].due = random() * 1000;
      map.set(key, jobs[key]);
    }
    expect([...map.values()]).toEqual(jobs.toSorted((a, b) => a.due - b.due));
  });

  test.each(EVERY_ORDER)('keeps both ends in step as objects are changed in place into ties: %o', (options) => {
    const random = seededRandom(2);
    const jobs = range(100).map((n) => ({ due: (n * 37) % 100 }));
    const map = new PriorityMap(jobs.entries(), { ...options, compare: (a, b) => a.due - b.due });
    map.peekLast();
    jobs.forEach((job, key) => {
      job.due = Math.floor(random() * 3);
      map.set(key, job);
    });
    const backwards = [...map.keys()].reverse();
    expect(jobs.map(() => map.popLast()[0])).toEqual(backwards);
  });

  test('follows an object that is changed in place and given to improve', () => {
    const jobs = range(4).map((due) => ({ due }));
    const map = new PriorityMap(jobs.entries(), { compare: (a, b) => a.due - b.due });
    map.peek();
    jobs[3].due = -1;
    expect(map.improve(3, jobs[3])).toBe(false);
    expect([...map.keys()]).toEqual([3, 0, 1, 2]);
  });

  test.each(EVERY_ORDER)('follows objects that several entries share, and many that change at once: %o', (options) => {
    const random = seededRandom(3);
    const groups = range(40).map((due) => ({ due }));
    const compare = (a, b) => a.due - b.due;
    const map = new PriorityMap(
      range(200).map((key) => [key, groups[key % 40]]),
      { ...options, compare },
    );
    for (let round = 0; round < 50; round++) {
      const changed = groups.filter(() => random() < 0.1);
      for (const group of changed) group.due = random() * 40;
      for (const key of range(200)) if (changed.includes(groups[key % 40])) map.set(key, groups[key % 40]);
      const expected = [
        ...new PriorityMap(
          range(200).map((key) => [key, groups[key % 40].due]),
          options,
        ).keys(),
      ];
      const clone = map.clone();
      expect([map.size, Math.floor(map.rankOf(expected[7]) / 5), map.delete(0) && map.size]).toEqual([200, 1, 199]);
      expect([...clone.values()]).toEqual(expected.map((key) => groups[key % 40]));
      expect([map.peekLast()[1], map.peek()[1]]).toEqual([expected.at(-1), expected[0]].map((key) => groups[key % 40]));
      map.set(0, groups[0]);
    }
  });

  test.each(EVERY_ORDER)('lets the front be changed in place and then replaced: %o', (options) => {
    for (const usesFarEnd of [false, true]) {
      const jobs = range(100).map((due) => ({ due }));
      const compare = (a, b) => a.due - b.due;
      const queue = new PriorityQueue(jobs, { ...options, compare });
      if (usesFarEnd) queue.peekLast();
      for (let step = 0; step < 300; step++) {
        const front = queue.peek();
        front.due = random() * 100;
        queue.replace(front);
      }
      jobs.sort(compare);
      expect([...queue.drain()]).toEqual(options.order === 'max' ? jobs.reverse() : jobs);
    }
  });

  test('that subtracts infinities is told why that fails', () => {
    expect(() => new PriorityQueue([Infinity, Infinity], { compare: subtract })).toThrow(/Infinity - Infinity/);
  });

  test('that throws for one entry lets deleteWhere take it out', () => {
    const queue = new PriorityQueue(range(1000), { priority: (n) => [n, 'text'], compare: naturalOrder });
    queue.push(-1, [700, 5]);
    expect(() => [...queue]).toThrow(TypeError);
    queue.deleteWhere((n) => n === -1);
    expect([...queue]).toEqual(range(1000));
  });
});

describe('a priority callback or a predicate', () => {
  test('may read the map and not change it', () => {
    let use = () => map.size;
    const map = new PriorityMap({ priority: () => use() });
    map.set('a', 'first').set('b', 'second');
    expect([map.priorityOf('b'), map.deleteWhere(() => map.peek() === undefined)]).toEqual([1, 0]);
    use = () => map.delete('a');
    expect(() => map.set('c', 'third')).toThrow(ConcurrentModificationError);
    expect(() => map.deleteWhere(use)).toThrow(ConcurrentModificationError);
    expect([...map.keys()]).toEqual(['a', 'b']);
  });

  test('that gives no number is pointed to compare alone', () => {
    expect(() => new PriorityQueue([1], { priority: () => new Date() })).toThrow(/or use the compare option/);
  });

  test('that throws leaves the map as it was', () => {
    const map = new PriorityMap(scrambled(10));
    expect(() => map.deleteWhere((_, key) => key < 5 || JSON.parse('{'))).toThrow(SyntaxError);
    expect(map.size).toBe(10);
  });
});

describe('naturalOrder', () => {
  test.each([
    [1, 2n],
    [2n ** 53n, 2n ** 53n + 1n],
    [-Infinity, Infinity],
    ['Z', 'a'],
    [new Date(1), new Date(2)],
    [
      [1, 'a'],
      [1, 'b'],
    ],
    [[1], [1, 0]],
    [[[1, 2]], [[2]]],
  ])('%o is before %o', (a, b) => {
    expect([naturalOrder(a, b), naturalOrder(b, a), naturalOrder(a, structuredClone(a))]).toEqual([-1, 1, 0]);
  });

  test.each([
    [1, '1', TypeError],
    [{}, {}, TypeError],
    [null, null, TypeError],
    [[1], ['a'], TypeError],
    [NaN, 1, RangeError],
    [new Date(NaN), new Date(0), RangeError],
  ])('%o and %o have no order', (a, b, type) => expect(() => naturalOrder(a, b)).toThrow(type));
});
