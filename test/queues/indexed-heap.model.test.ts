// Runs random sequences of calls on an IndexedHeap and on a simple model, and compares the two.

import fc from 'fast-check';
import { ok, deepStrictEqual as same } from 'node:assert';
import { describe, expect, test } from 'vitest';
import { IndexedHeap } from '../../src/index.js';
import { kernel, runtime } from '../../src/queues/wasm/kernel.js';
import {
  IS_DEBUG,
  checkInvariants,
  disposeAll,
  flipSide,
  newestHeap,
  sides,
  spendStamps,
  useSide,
} from '../support/kernel.js';
import { Model } from '../support/model.js';
import {
  EVERY_ORDER,
  PRIORITY_KINDS,
  orderOptions,
  pick,
  range,
  seededRandom,
  settings,
} from '../support/properties.js';

const ID_KINDS = {
  dense: (n) => n,
  sparse: (n) => 3 * n,
  negative: (n) => -1 - n,
  packed: (n) => (n % 37) * 2 ** 32 + Math.floor(n / 37),
  extreme: (n) => (n % 2 ? 1 : -1) * (Number.MAX_SAFE_INTEGER - n),
  mostlyDense: (n) => (n % 101 === 100 ? 2 ** 40 + n : n),
};

const pairsOf = (entries) => entries.map(({ key, priority }) => [key, priority]);
const unzip = ({ ids, priorities }) => Array.from(ids, (id, index) => [id, priorities[index]]);

/** Each step takes the state and a count, and checks that the heap agrees with the model. */
const STEPS = {
  set({ heap, model, id, priority }, count) {
    for (let n = 0; n < count; n++) {
      const entry = [id(), priority()];
      heap.set(...entry);
      model.set(...entry);
    }
  },
  improve({ heap, model, id, priority }, count) {
    for (let n = 0; n < count; n++) {
      const entry = [id(), priority()];
      same(heap.improve(...entry), model.improve(...entry));
    }
  },
  setMany({ heap, model, id, priority }, count) {
    const ids = range(count).map(id);
    const priorities = Float64Array.from(ids, priority);
    heap.setMany(ids, priorities);
    ids.forEach((key, index) => model.set(key, priorities[index]));
  },
  delete({ heap, model, id }, count) {
    for (const key of range(count).map(id)) same(heap.delete(key), model.delete(key));
  },
  read({ heap, model, id }, count) {
    for (const key of range(count).map(id)) {
      same([heap.has(key), heap.get(key)], [model.entries.has(key), model.entries.get(key)?.priority]);
    }
  },
  pop({ heap, model }, count) {
    for (const { key, priority } of model.popMany(count)) {
      same([heap.peekPriority(), heap.peek(), heap.pop()], [priority, key, key]);
    }
  },
  hold({ heap, model, priority }, count) {
    for (let n = 0; n < Math.min(count, 30, model.size); n++) {
      const entry = [model.popMany(1)[0].key, priority()];
      same(heap.pop(), entry[0]);
      heap.set(...entry);
      model.set(...entry);
    }
  },
  popMany: ({ heap, model }, count) => same(unzip(heap.popMany(count)), pairsOf(model.popMany(count))),
  top: ({ heap, model }, count) => same(unzip(heap.top(count)), pairsOf(model.sorted().slice(0, count))),
  iterate({ heap, model, random }, count) {
    const iterator = heap[Symbol.iterator]();
    for (const { key, priority } of model.sorted().slice(0, count)) {
      same(iterator.next().value, [key, priority]);
      if (random() < 0.3) {
        iterator.remove();
        model.delete(key);
      }
    }
  },
  reserve({ heap }, count) {
    heap.reserve(count);
    expect(heap.capacity).toBeGreaterThanOrEqual(count);
  },
  trim({ heap, model }) {
    heap.trim();
    same(heap.capacity, model.size);
  },
  clone(state) {
    const original = state.heap;
    state.heap = original.clone();
    same(state.heap.capacity, original.capacity);
    original.set(0, 0).pop();
  },
  empty({ heap, model, random }) {
    heap[random() < 0.7 ? 'clear' : 'dispose']();
    model.popMany(Infinity);
  },
  flipSide,
  age: (_, count) => IS_DEBUG && spendStamps(count),
};
const WRITES = ['set', 'set', 'set', 'setMany', 'improve'];

const setUp = fc.record({
  options: orderOptions,
  initialCapacity: fc.constantFrom(undefined, 1, 64, 65, 500),
  idKind: fc.constantFrom(...Object.keys(ID_KINDS)),
  priorityKinds: fc.subarray(Object.keys(PRIORITY_KINDS), { minLength: 1, maxLength: 2 }),
});

function runSteps(setUps, steps, universe, seed, side) {
  disposeAll();
  useSide(side);
  const random = seededRandom(seed);
  let drawn = 0;
  const states = setUps.map(({ options, initialCapacity, idKind, priorityKinds }) => ({
    heap: new IndexedHeap({ ...options, initialCapacity }),
    model: new Model(options),
    random,
    id: () => ID_KINDS[idKind](Math.floor(random() * universe)),
    priority: () => PRIORITY_KINDS[pick(random, priorityKinds)](random, drawn++),
  }));
  for (const step of steps) {
    const state = pick(random, states);
    STEPS[step](state, Math.floor(random() ** 3 * 2 * universe));
    same([state.heap.size, state.heap.isEmpty()], [state.model.size, state.model.size === 0]);
    ok(state.heap.capacity >= state.heap.size);
    checkInvariants();
  }
  for (const { heap, model } of states) same([...heap], pairsOf(model.sorted()));
}

describe('IndexedHeap against a plain model', () => {
  // The sizes lie on both sides of the kernel's thresholds: the front (64), a chunk (60), pivots from nine samples
  // (512), the window (1,024) and prefetching (16,384).
  test.each([
    [5, 150],
    [70, 250],
    [200, 200],
    [2500, 50],
    [40_000, 3],
  ])('up to three heaps at once, over %i ids', (universe, runs) => {
    const steps = fc.array(fc.constantFrom(...Object.keys(STEPS), ...WRITES), { minLength: 20, maxLength: 70 });
    const setUps = fc.array(setUp, { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(setUps, steps, fc.nat(), sides, (heaps, names, seed, side) =>
        runSteps(heaps, names, universe, seed, side),
      ),
      settings(runs),
    );
  });

  test.each(Object.keys(PRIORITY_KINDS))('a heap large enough to split as it fills, with %s priorities', (kind) => {
    disposeAll();
    const random = seededRandom(1);
    const size = 300_000;
    const priorities = range(size).map((n) => PRIORITY_KINDS[kind](random, n));
    const heap = IndexedHeap.from(priorities);
    const model = new Model();
    priorities.forEach((priority, id) => model.set(id, priority));
    let drawn = size;
    const state = {
      heap,
      model,
      id: () => Math.floor(random() * size),
      priority: () => PRIORITY_KINDS[kind](random, drawn++),
    };
    STEPS.set(state, size);
    checkInvariants();
    same(
      heap.popMany(size).ids,
      Float64Array.from(model.sorted(), ({ key }) => key),
    );
  });

  test.runIf(IS_DEBUG).each(EVERY_ORDER)('ties keep their order when stamps run out: %o', (options) => {
    for (const size of [10, 1000]) {
      disposeAll();
      useSide('kernel');
      const heap = new IndexedHeap({ ...options, initialCapacity: size });
      const model = new Model(options);
      const random = seededRandom(size);
      const state = { heap, model, id: () => Math.floor(random() * size), priority: () => Math.floor(random() * 3) };
      for (let wrap = 0; wrap < 5; wrap++) {
        spendStamps(3);
        STEPS.set(state, size + 10);
        expect(kernel.stampsLeft(newestHeap())).toBeGreaterThan(2 ** 30);
        same([...heap], pairsOf(model.sorted()));
      }
    }
  });

  test.runIf(IS_DEBUG).each([
    ['multiples of 2^32', (n) => n * 2 ** 32],
    ['multiples of 2^16', (n) => -n * 2 ** 16],
    ['packed coordinates', (n) => (n % 256) * 2 ** 26 + (n >> 8)],
    ['equal halves', (n) => n * (2 ** 32 + 1)],
  ])('%s do not pile up in the hash index', (_, idOf) => {
    const heap = new IndexedHeap();
    for (let n = 1; n <= 65_536; n++) heap.set(idOf(n), n);
    // With an ideal hash function, a lookup passes half an id on average, even in a full table.
    expect(kernel.meanProbes(newestHeap())).toBeLessThan(0.6);
  });

  test.runIf(IS_DEBUG)('the invariant checker notices damage', () => {
    disposeAll();
    useSide('kernel');
    IndexedHeap.from(range(100).fill(0.25, 50, 51));
    runtime.doubles[runtime.doubles.indexOf(0.25, newestHeap() / 8)] = -1;
    expect(checkInvariants).toThrow(/key of its state/);
    disposeAll();
  });
});
