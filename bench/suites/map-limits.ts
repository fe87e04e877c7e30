// Times what a PriorityMap does at its limits: refusing entries when it is full, and its longest calls when it is
// large.

import FlatQueue from 'flatqueue';
import { PriorityMap, PriorityQueue } from 'keyheap';
import { randomNumbers } from '../../workloads/random.js';
import { count, each, unchecked, type Case, type Trial } from '../harness/case.js';
import { longestOf } from '../harness/longest-call.js';
import { denseKey, scatteredKey, stringKey, type Key } from '../peers/keyed-queues.js';

const SCORES = 1_000_000;
const KEPT = 100;

/** Each keeps the highest scores, which nearly all lose, and returns the lowest of those. */
const KEEPERS: Record<string, (scores: Float64Array) => number> = {
  PriorityMap(scores) {
    const best = new PriorityMap<number>({ order: 'max', maxSize: KEPT });
    for (let index = 0; index < scores.length; index++) best.improve(index, scores[index]);
    return best.peekLast()![1];
  },
  PriorityQueue(scores) {
    const best = new PriorityQueue<number>({ order: 'max', maxSize: KEPT });
    for (let index = 0; index < scores.length; index++) best.push(index, scores[index]);
    return scores[best.peekLast()!];
  },
  'simple loop'(scores) {
    const best = new FlatQueue<number>();
    for (let index = 0; index < scores.length; index++) {
      if (best.length === KEPT && scores[index] <= best.peekValue()!) continue;
      if (best.length === KEPT) best.pop();
      best.push(index, scores[index]);
    }
    return best.peekValue()!;
  },
};

const SIZE = 1_000_000;

/**
 * Fills a map, updates it, pops and sets again, and drains it. The figure is the time of the slowest single call in the
 * fill, or else in the rest, in milliseconds. It takes in any garbage collection that falls into that call.
 */
function longestCall(keyOf: (index: number) => Key, ofFill: boolean): Trial {
  const keys = Array.from({ length: SIZE }, (_, index) => keyOf(index));
  const random = randomNumbers(3 * SIZE, 1);
  let longest = 0;
  function time(call: (index: number) => unknown): void {
    longest = Math.max(longest, longestOf(SIZE, call));
  }
  return {
    units: 1,
    run() {
      const map = new PriorityMap<Key>();
      globalThis.gc!();
      time((index) => map.set(keys[index], random[index]));
      if (ofFill) return 0;
      globalThis.gc!();
      longest = 0;
      time((step) => map.set(keys[Math.floor(random[SIZE + step] * SIZE)], random[2 * SIZE + step]));
      time((step) => map.set(map.pop()![0], 1 + random[step]));
      time(() => map.pop());
      return map.size;
    },
    figure: () => longest,
  };
}

function stringifyTrial(hold: (pairs: [Key, object, number][]) => unknown): Trial {
  const entries = Array.from(randomNumbers(SIZE, 1), (due, id): [Key, object, number] => [
    stringKey(id),
    { id, due },
    due,
  ]);
  const held = hold(entries);
  return { units: 1, run: () => JSON.stringify(held).length };
}

export const cases: Case[] = [
  {
    table: 'Keeping the best 100 with maxSize',
    name: count(SCORES),
    unit: 'ns per score',
    contenders: each(KEEPERS, (keep) => {
      const scores = randomNumbers(SCORES, 1);
      return { units: SCORES, run: () => keep(scores) };
    }),
    ratios: ['PriorityMap', 'PriorityQueue'].map((ours) => ({ ours, against: ['simple loop'] })),
  },
  ...Object.entries({ 'dense integer': denseKey, 'scattered integer': scatteredKey, string: stringKey }).map(
    ([kind, keyOf]): Case => ({
      table: 'The slowest single call of PriorityMap',
      name: `${kind} keys, ${count(SIZE)}`,
      unit: 'ms',
      coldStarts: 1,
      contenders: { 'while it grows': () => longestCall(keyOf, true), afterwards: () => longestCall(keyOf, false) },
    }),
  ),
  {
    table: 'JSON.stringify of string keys with small objects',
    name: count(SIZE),
    unit: 'ms',
    coldStarts: 1,
    contenders: {
      PriorityMap: () => stringifyTrial((entries) => new PriorityMap(entries)),
      'an array of pairs': unchecked(() => stringifyTrial((entries) => entries.map(([key, value]) => [key, value]))),
    },
    ratios: [{ ours: 'PriorityMap', against: ['an array of pairs'], atLeast: 1 / 3.5 }],
  },
];
