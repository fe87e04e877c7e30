// Runs random sequences of calls on a PriorityMap and on a simple model, and compares the two.

import fc from 'fast-check';
import { deepStrictEqual as same, throws } from 'node:assert';
import { describe, test } from 'vitest';
import { ConcurrentModificationError, PriorityMap, naturalOrder } from '../../src/index.js';
import { IS_DEBUG, checkInvariants, disposeAll, flipSide, sides, spendStamps, useSide } from '../support/kernel.js';
import { Model } from '../support/model.js';
import { PRIORITY_KINDS, orderOptions, pick, range, seededRandom, settings } from '../support/properties.js';
import { Fuse } from '../support/sabotage.js';

const KEY_KINDS = [
  (n) => `k${n}`,
  (n) => n,
  (n) => (n % 2 ? -1 : 1) * (n % 7) * 2 ** 32 + n,
  (n) => [n, `${n}`, n + 0.5, { n }, -n - 1, 2 ** 53 + 2 * n][n % 6],
  (n) => BigInt(n),
  (n) => new Date(n),
  (n) => `${n}`.padEnd(1020 + (n % 10), '.'),
  (n) => (n < 5 ? [null, undefined, NaN, false, ''][n] : -n),
  // Integers from 0 and strings both want the low ids, and the kind that gives way takes those of the lowest integers.
  (n) => [n >> 2, `${n}`, Number.MIN_SAFE_INTEGER + (n >> 2), Number.MIN_SAFE_INTEGER + 2 ** 27 - 2 + (n >> 2)][n % 4],
  (n) => (n % 20 === 0 ? `${n}` : n),
  (n) => (n % 20 === 0 ? n : `${n}`),
];

/** The ways in which a random number is turned into a priority. */
const ORDERINGS = {
  numbers: { wrap: (number) => number },
  compared: { wrap: (number) => number, compare: naturalOrder },
  tuples: { wrap: (number) => [number, 'a'], compare: naturalOrder },
};

/** Where a write's priority comes from: its value and its third argument. */
const SOURCES = {
  argument: (priority, serial) => [serial, priority],
  value: (priority) => [priority, undefined],
  option: (priority, serial) => [[serial, priority], undefined],
};

const pairsOf = (entries) => entries.map(({ key, value }) => [key, value]);

/** Applies a write to the model. Returns whether the entry was stored. */
function write({ model, options, expectedEvictions }, method, { key, value, priority }) {
  if (model[method](key, priority, value) === false) return false;
  if (model.size <= (options.maxSize ?? Infinity)) return true;
  const last = model.sorted().at(-1);
  model.delete(last.key);
  if (Object.is(last.key, key)) model.changes -= 2;
  expectedEvictions.push([last.key, last.value]);
  return !Object.is(last.key, key);
}

const times = (step) => (state, count) =>
  range(Math.min(count, state.options.maxSize === undefined ? count : 40)).forEach(() => step(state));

/** Each step calls the map before it touches the model, so that a throw leaves both as they were. */
const STEPS = {
  set: times((state) => {
    const entry = state.draw();
    state.map.set(...entry.args);
    write(state, 'set', entry);
  }),
  fill: (state) => STEPS.set(state, 3 * state.universe),
  improve: times((state) => {
    const entry = state.draw();
    same(state.map.improve(...entry.args), write(state, 'improve', entry));
  }),
  setAll(state, count) {
    const entries = range(Math.min(count, 300)).map(state.draw);
    state.map.setAll(entries.map(({ args }) => args));
    for (const entry of entries) write(state, 'set', entry);
  },
  setPriority: times(({ map, model, draw }) => {
    const { key, priority } = draw();
    same(map.setPriority(key, priority), model.entries.has(key));
    if (model.entries.has(key)) model.set(key, priority, model.entries.get(key).value);
  }),
  getOrInsert(state) {
    if (state.source === 'argument') return;
    const entry = state.draw();
    const present = state.model.entries.get(entry.key);
    const value =
      state.random() < 0.5
        ? state.map.getOrInsert(entry.key, entry.value)
        : state.map.getOrInsertComputed(entry.key, () => entry.value);
    same(value, (present ?? entry).value);
    if (!present) write(state, 'set', entry);
  },
  read: times(({ map, model, draw }) => {
    const { key } = draw();
    const entry = model.entries.get(key);
    same([map.has(key), map.get(key), map.priorityOf(key)], [entry !== undefined, entry?.value, entry?.priority]);
  }),
  delete: times(({ map, model, draw }) => {
    const { key } = draw();
    same(map.delete(key), model.delete(key));
  }),
  deleteWhere({ map, model, random }) {
    const doomed = new Set([...model.entries.keys()].filter(() => random() < 0.3));
    same(
      map.deleteWhere((_, key) => doomed.has(key)),
      doomed.size,
    );
    for (const key of doomed) model.delete(key);
  },
  pop({ map, model }, count) {
    for (const { key, value, priority } of model.sorted().slice(0, count)) {
      same([map.peekPriority(), map.peek(), map.pop()], [priority, [key, value], [key, value]]);
      model.delete(key);
    }
  },
  /** Keys leave and come back at once, as timers do. */
  recur(state, count) {
    for (const { key } of state.model.sorted().slice(0, Math.min(count, 40))) {
      same(state.map.delete(key), state.model.delete(key));
      const entry = { ...state.draw(), key };
      state.map.set(key, ...entry.args.slice(1));
      write(state, 'set', entry);
      same(state.map.get(key), state.model.entries.get(key)?.value);
    }
  },
  popLast({ map, model }, count) {
    for (const { key, value } of model.sorted().toReversed().slice(0, count)) {
      same([map.peekLast(), map.popLast()], Array(2).fill([key, value]));
      model.delete(key);
    }
  },
  top: ({ map, model }, count) => same(map.top(count), pairsOf(model.sorted().slice(0, count))),
  rankOf({ map, model, draw }) {
    for (const { key } of range(5).map(draw)) {
      const rank = model.sorted().findIndex((entry) => Object.is(entry.key, key));
      same(map.rankOf(key), rank < 0 ? undefined : rank);
    }
  },
  between({ map, model, draw, options }) {
    const [low, high] = [draw().priority, draw().priority];
    const sign = options.order === 'max' ? -1 : 1;
    const within = ({ priority }) => sign * model.rank(low, priority) <= 0 && sign * model.rank(priority, high) <= 0;
    same(map.between(low, high), pairsOf(model.sorted().filter(within)));
  },
  openIterator: ({ map, model, iterators }) =>
    iterators.push({ iterator: map.entries(), expected: model.sorted(), next: 0, changes: model.changes }),
  advanceIterator({ model, iterators, random }, count) {
    const walk = pick(random, iterators.slice(-3));
    if (!walk || walk.next > walk.expected.length) return;
    if (walk.changes !== model.changes) {
      walk.next = Infinity;
      return throws(() => walk.iterator.next(), ConcurrentModificationError);
    }
    for (; count-- > 0 && walk.next <= walk.expected.length; walk.next++) {
      const entry = walk.expected[walk.next];
      same(walk.iterator.next().value, entry && [entry.key, entry.value]);
      if (entry && random() < 0.1) {
        walk.iterator.remove();
        model.delete(entry.key);
        walk.changes = model.changes;
      }
    }
  },
  clone(state) {
    const original = state.map;
    Object.assign(state, { map: original.clone(), iterators: [] });
    original.clear();
  },
  clear({ map, model, random }) {
    if (random() < 0.7) return;
    map.clear();
    model.popMany(Infinity);
  },
  flipSide,
  age: (_, count) => IS_DEBUG && spendStamps(count),
};
const NAMES = [
  ...Object.keys(STEPS).filter((name) => name !== 'fill'),
  'set',
  'set',
  'setAll',
  'advanceIterator',
  'advanceIterator',
];

function runSteps({ order, ordering, source, bound, priorityKind, keyKind, isSabotaged, steps, seed, side }, universe) {
  disposeAll();
  useSide(side);
  const random = seededRandom(seed);
  const { wrap, compare } = ORDERINGS[ordering];
  const keys = range(universe).map(keyKind);
  const evictions = [];
  const fuse = new Fuse();
  const options = {
    ...order,
    compare: compare && ((a, b) => fuse.burn(compare(a, b))),
    priority: source === 'option' ? (value) => fuse.burn(value[1]) : undefined,
    maxSize: bound === undefined ? undefined : Math.floor(bound * universe),
    onEvict: (value, key) => evictions.push([key, value]),
  };
  let serial = 0;
  function draw() {
    const [key, priority] = [pick(random, keys), wrap(PRIORITY_KINDS[priorityKind](random, serial++))];
    const [value, argument] = SOURCES[source](priority, serial);
    return { key, value, priority, args: [key, value, argument] };
  }
  const model = new Model({ ...order, compare });
  const state = { model, options, universe, source, random, draw, iterators: [], expectedEvictions: [] };
  const first = range(Math.min(universe, 100)).map(draw);
  state.map = new PriorityMap(
    first.map(({ args }) => args),
    options,
  );
  for (const entry of first) write(state, 'set', entry);

  for (const step of steps) {
    fuse.lit(isSabotaged && random() < 0.5 ? Math.floor(random() ** 2 * 3 * universe) : Infinity, () =>
      STEPS[step](state, Math.floor(random() ** 2 * 2 * universe)),
    );
    same(state.map.size, model.size);
    same(evictions.splice(0), state.expectedEvictions.splice(0));
    checkInvariants();
  }
  same([...state.map.drain()], pairsOf(model.sorted()));
}

describe('PriorityMap against a Map and a stable sort, with iterators live and callbacks that throw', () => {
  const choices = {
    order: orderOptions,
    ordering: fc.constantFrom(...Object.keys(ORDERINGS)),
    source: fc.constantFrom(...Object.keys(SOURCES)),
    bound: fc.constantFrom(undefined, undefined, undefined, 0, 0.25, 0.5),
    priorityKind: fc.constantFrom(...Object.keys(PRIORITY_KINDS)),
    keyKind: fc.constantFrom(...KEY_KINDS),
    isSabotaged: fc.boolean(),
    steps: fc.array(fc.constantFrom(...NAMES), { minLength: 20, maxLength: 60 }),
    seed: fc.nat(),
    side: sides,
  };
  test.each([
    [6, 300],
    [80, 200],
    [300, 100],
    [2000, 20],
    // These are large enough to split buckets as they fill, to buffer writes and to prefetch.
    [25_000, 3],
  ])('over %i keys', (universe, runs) => {
    fc.assert(
      fc.property(fc.record(choices), (drawn) => runSteps(drawn, universe)),
      settings(runs),
    );
  });

  test.each([0, 3, 5, 10])('over enough keys of kind %i to buffer writes, with no limit and no comparator', (kind) => {
    const steps = fc.array(fc.constantFrom(...NAMES), { minLength: 12, maxLength: 12 });
    const fixed = { keyKind: KEY_KINDS[kind], ordering: 'numbers', bound: undefined, side: 'as shipped' };
    fc.assert(
      fc.property(fc.record({ ...choices, steps }), (drawn) =>
        runSteps({ ...drawn, ...fixed, steps: ['fill', ...drawn.steps, 'set', 'pop'] }, 20_000),
      ),
      settings(1),
    );
  });
});
