// Tests what only a large PriorityMap does: it buffers the writes of keys that are not numbers.

import { describe, expect, test, vi } from 'vitest';
import { ConcurrentModificationError, PriorityMap } from '../../src/index.js';
import { survivors } from '../support/garbage.js';
import { range } from '../support/properties.js';

const SIZE = 20_000;
const HAS_WASM = typeof WebAssembly !== 'undefined';

/** Returns a map whose last write, which puts a new key in front, is still in the write buffer. */
function withBufferedWrites(options?) {
  const map = new PriorityMap(
    range(SIZE).map((n) => [`${n}`, n]),
    options,
  );
  map.peek();
  for (const n of range(100)) map.set(`${n}`, n + 0.5);
  return map.set('last', -1);
}

describe('buffered writes', () => {
  test.each([
    [(map) => map.size, SIZE + 1],
    [(map) => [map.get('last'), map.get('99')], [-1, 99.5]],
    [(map) => map.has('last'), true],
    [(map) => map.priorityOf('99'), 99.5],
    [(map) => map.rankOf('0'), 1],
    [(map) => map.peekPriority(), -1],
    [(map) => map.pop(), ['last', -1]],
    [(map) => map.keys().next().value, 'last'],
    [(map) => map.clone().peek(), ['last', -1]],
    [(map) => map.delete('last'), true],
    [
      (map) => map.set(7, -1).top(2),
      [
        ['last', -1],
        [7, -1],
      ],
    ],
    [(map) => map.improve('last', 0), false],
    [(map) => map.setPriority('last', 3) && map.priorityOf('last'), 3],
    [(map) => map.getOrInsert('last', 7), -1],
    [(map) => map.setAll([['last', 4]]).get('last'), 4],
    [(map) => map.deleteWhere((value) => value < 0), 1],
    [(map) => (map.clear(), [...map]), []],
  ])('are seen by %s', (read, expected) => expect(read(withBufferedWrites())).toEqual(expected));

  test('come before the write of a call whose callback or iterable made them', () => {
    const map = withBufferedWrites();
    const writeMany = () => range(100).forEach(() => map.set('new', 5));
    map.getOrInsertComputed('new', () => (writeMany(), 6));
    expect(map.get('new')).toBe(6);
    map.setAll({ [Symbol.iterator]: () => (writeMany(), [['new', 7]].values()) });
    expect(map.get('new')).toBe(7);
  });

  test('never hide a change from an iterator, or make one up', () => {
    const map = withBufferedWrites();
    const keys = map.keys();
    for (const n of range(100)) map.set(`${n}`, n + 0.5);
    expect(keys.next().value).toBe('last');
    map.set('0', 9);
    expect(() => keys.next()).toThrow(ConcurrentModificationError);
  });

  test('do not delay an error or an eviction', () => {
    expect(() => withBufferedWrites().set('bad', NaN)).toThrow(RangeError);
    const onEvict = vi.fn();
    withBufferedWrites({ maxSize: SIZE, onEvict });
    expect(onEvict.mock.calls).toEqual([[SIZE - 1, `${SIZE - 1}`]]);
  });

  test('keep nothing alive once they are carried out', async () => {
    const map = withBufferedWrites();
    const references = range(50).map(() => {
      const key = {};
      map.set(key, key, -2);
      return new WeakRef(key);
    });
    references.forEach(() => map.pop());
    expect([await survivors(references), map.size]).toEqual([0, SIZE + 1]);
  });

  test.each([
    ['many writes in a row', 100, HAS_WASM ? 1 : 0],
    ['a few writes', 10, 0],
  ])('keep the value that they replace until the next read, after %s', async (_, writes, kept) => {
    const map = withBufferedWrites();
    const replaced = [new WeakRef(map.set('job', {}, 5).get('job'))];
    for (const n of range(writes)) map.set(`${n}`, n);
    map.set('job', 'new', 5);
    expect([await survivors(replaced), map.get('job'), await survivors(replaced)]).toEqual([kept, 'new', 0]);
  });
});

test.runIf(HAS_WASM)('integer keys of a large map never reach a Map, and other keys work beside them', () => {
  const map = new PriorityMap(range(SIZE).entries());
  const { get } = Map.prototype;
  const asked = [];
  Map.prototype.get = function (key) {
    asked.push(key);
    return get.call(this, key);
  };
  const keys = [-0, -(2 ** 52), 2 ** 32, '1', 1.5, 2 ** 53, 1n];
  const values = keys.map((key, index) => map.set(key, -index).get(key));
  Map.prototype.get = get;
  expect([new Set(asked), values, map.get(1)]).toEqual([new Set(keys.slice(3)), keys.map((_, index) => -index), 1]);
});

test.each([
  ['strings', (n) => `key ${n}`],
  ['objects', (n) => ({ n })],
])('no call enters or deletes more than a share of the keys, as %s come and go', (_, keyOf) => {
  const map = new PriorityMap(range(SIZE).map((n) => [keyOf(n), n]));
  const { set, delete: remove } = Map.prototype;
  let [calls, most] = [0, 0];
  Map.prototype.set = function (key, value) {
    calls++;
    return set.call(this, key, value);
  };
  Map.prototype.delete = function (key) {
    calls++;
    return remove.call(this, key);
  };
  for (let n = SIZE; n < 7 * SIZE; n++) {
    calls = 0;
    map.pop();
    map.set(keyOf(n), n);
    most = Math.max(most, calls);
  }
  Object.assign(Map.prototype, { set, delete: remove });
  expect(most).toBeLessThan(SIZE / 10);
});
