// Times PriorityMap against its usual substitutes, each a Map beside a heap, and measures the memory of all the queues.

import { IndexedHeap, PriorityMap, PriorityQueue } from 'keyheap';
import { randomNumbers } from '../../workloads/random.js';
import { count, type Case, type Trial } from '../harness/case.js';
import { bytesPerEntry } from '../harness/memory.js';
import { FEW_TURNS } from '../harness/method.js';
import { useAllQueues } from '../inputs/use-all-queues.js';
import {
  MapAndFlatQueue,
  MapAndIndexedHeap,
  MapAndTinyQueue,
  KeyheapMap,
  denseKey,
  scatteredKey,
  objectKey,
  stringKey,
  type Key,
  type KeyedQueue,
} from '../peers/keyed-queues.js';

type KeyOf = (index: number) => Key;

const subtract = (a: number, b: number): number => a - b;

/**
 * Inserts `size` keys, makes twice as many updates to random priorities, and drains the queue. A run repeats that with
 * fresh random input until it has inserted at least 60,000 keys.
 */
function updatesTrial(queue: Pick<KeyedQueue, 'set' | 'drain'>, size: number, keyOf: KeyOf): Trial {
  const rounds = Math.ceil(60_000 / size);
  const keys = Array.from({ length: size }, (_, index) => keyOf(index));
  const priorities = randomNumbers(3 * size * rounds, 1);
  const keyIndexes = Int32Array.from(randomNumbers(3 * size * rounds, 2), (random, step) =>
    step % (3 * size) < size ? step % size : random * size,
  );
  function runRound(start: number): number {
    for (let step = start; step < start + 3 * size; step++) queue.set(keys[keyIndexes[step]], priorities[step]);
    return queue.drain();
  }
  return {
    units: size * rounds,
    run: () => Array.from({ length: rounds }, (_, round) => runRound(3 * size * round)).reduce((a, b) => a + b),
  };
}

/**
 * Sets a random key and then reads the front. A large PriorityMap buffers its writes until the next read, so this is
 * its worst case.
 */
function writeAndRead(queue: KeyedQueue, size: number): Trial {
  const keys = fill(queue, size, stringKey);
  const priorities = randomNumbers(size, 2);
  const keyIndexes = Int32Array.from(randomNumbers(size, 3), (random) => random * size);
  let time = 0;
  return {
    units: size,
    run() {
      let checksum = 0;
      for (let step = 0; step < size; step++) {
        queue.set(keys[keyIndexes[step]], time + priorities[step]);
        checksum += queue.peekPriority();
      }
      time++;
      return checksum;
    },
  };
}

const STEPS = 60_000;

/** Fills a queue with the first `size` keys at random priorities, and returns those keys. */
function fill(queue: KeyedQueue, size: number, keyOf: KeyOf): Key[] {
  const keys = Array.from({ length: size }, (_, index) => keyOf(index));
  randomNumbers(size, 1).forEach((priority, index) => queue.set(keys[index], priority));
  return keys;
}

/**
 * Each step pops a key and sets it again, as a timer that repeats, and deletes another and sets it again, as one reset.
 */
function timersTrial(queue: KeyedQueue, size: number, keyOf: KeyOf): Trial {
  const keys = fill(queue, size, keyOf);
  const delays = randomNumbers(2 * STEPS, 2);
  const keyIndexes = Int32Array.from(randomNumbers(Math.max(STEPS, size), 3), (random) => random * size);
  let next = 0;
  return {
    units: STEPS,
    run() {
      let checksum = 0;
      for (let step = 0; step < STEPS; step++) {
        const now = queue.peekPriority();
        queue.set(queue.pop(), now + delays[2 * step]);
        const key = keys[keyIndexes[next]];
        if (++next === keyIndexes.length) next = 0;
        queue.delete(key);
        queue.set(key, now + delays[2 * step + 1]);
        checksum += now;
      }
      return checksum;
    },
  };
}

/** Each step pops a key for good, and makes and sets a new one. */
function newKeysTrial(queue: KeyedQueue, size: number, keyOf: KeyOf): Trial {
  let next = fill(queue, size, keyOf).length;
  const delays = randomNumbers(STEPS, 2);
  return {
    units: STEPS,
    run() {
      let checksum = 0;
      for (let step = 0; step < STEPS; step++) {
        const now = queue.peekPriority();
        queue.pop();
        queue.set(keyOf(next++), now + delays[step]);
        checksum += now;
      }
      return checksum;
    },
  };
}

const LARGE = 200_000;
const KEYS = { string: stringKey, object: objectKey, 'dense integer': denseKey, 'scattered integer': scatteredKey };
const PEERS = ['Map + indexed heap', 'Map + flatqueue'];

interface Pattern {
  table: string;
  unit: string;
  trial(queue: KeyedQueue, size: number, keyOf: KeyOf): Trial;
}

const LIFE: Pattern = { table: 'PriorityMap: n inserts, 2n updates, drain', unit: 'ns per key', trial: updatesTrial };
const TIMERS: Pattern = { table: 'PriorityMap: timers', unit: 'ns per step', trial: timersTrial };
const NEW_KEYS: Pattern = { table: 'PriorityMap: keys that never come back', unit: 'ns per step', trial: newKeysTrial };

/**
 * A floor is against the indexed heap. The headline cases are those with a floor, at 1,000 keys and at the largest
 * size.
 */
function keyedCase({ table, unit, trial }: Pattern, kind: keyof typeof KEYS, size: number, atLeast?: number): Case {
  return {
    table,
    name: `${kind} keys, ${count(size)}`,
    unit,
    turns: size === LARGE ? FEW_TURNS : undefined,
    headline: atLeast !== undefined && (size === 1000 || size === LARGE) ? ['keyheap', PEERS[0]] : undefined,
    contenders: {
      keyheap: () => trial(new KeyheapMap(new PriorityMap()), size, KEYS[kind]),
      [PEERS[0]]: () => trial(new MapAndIndexedHeap(), size, KEYS[kind]),
      [PEERS[1]]: () => trial(new MapAndFlatQueue(), size, KEYS[kind]),
    },
    ratios: [
      { ours: 'keyheap', against: [PEERS[0]], atLeast },
      { ours: 'keyheap', against: PEERS },
    ],
  };
}

/** The same case, in a process that has first used every queue class with several options and kinds of key. */
function polymorphic(base: Case): Case {
  function keyheap(): Trial | Promise<Trial> {
    useAllQueues();
    return base.contenders.keyheap();
  }
  return {
    ...base,
    headline: undefined,
    name: `${base.name}, after using all queue types`,
    contenders: { ...base.contenders, keyheap },
  };
}

/** The cases of one pattern that have floors. `floors` are for small and for large maps of each kind of key. */
function casesWithFloors(
  pattern: Pattern,
  strings: [number, number],
  dense: [number, number],
  scattered: number,
): Case[] {
  return [
    ...[100, 1000, 10_000].map((size) => keyedCase(pattern, 'string', size, strings[0])),
    keyedCase(pattern, 'string', LARGE, strings[1]),
    keyedCase(pattern, 'dense integer', 1000, dense[0]),
    keyedCase(pattern, 'dense integer', LARGE, dense[1]),
    keyedCase(pattern, 'scattered integer', 1000, scattered),
    polymorphic(keyedCase(pattern, 'string', 1000, strings[0])),
  ];
}

function comparatorCase(size: number): Case {
  return {
    table: 'PriorityMap with compare: n inserts, 2n updates, drain',
    name: `string keys, ${count(size)}`,
    unit: 'ns per key',
    turns: FEW_TURNS,
    contenders: {
      keyheap: () => updatesTrial(new KeyheapMap(new PriorityMap<Key>({ compare: subtract })), size, stringKey),
      'Map + tinyqueue': () => updatesTrial(new MapAndTinyQueue(), size, stringKey),
    },
    ratios: [{ ours: 'keyheap', against: ['Map + tinyqueue'], atLeast: 1 }],
  };
}

/**
 * Times one pass over `size` entries in order of priority. `setUp` is not timed: it stores the entries, and returns the
 * function that starts a pass.
 */
function iterationTrial(size: number, setUp: (entries: [Key, number][]) => () => Iterable<[Key, number]>): Trial {
  const iterate = setUp(Array.from(randomNumbers(size, 1), (priority, index) => [stringKey(index), priority]));
  return {
    units: size,
    run() {
      let [checksum, rank] = [0, 0];
      for (const entry of iterate()) checksum += entry[1] * rank++;
      return checksum;
    },
  };
}

const MEMORY_SIZE = 250_000;

function memoryTrial(makeQueue: () => Pick<KeyedQueue, 'set'>): Trial {
  const keys = Array.from({ length: MEMORY_SIZE }, (_, index) => stringKey(index));
  // Hashing makes the engine flatten the strings now, so that their memory is not counted as the queue's.
  new Set(keys).clear();
  return bytesPerEntry(MEMORY_SIZE, () => {
    const queue = makeQueue();
    keys.forEach((key) => queue.set(key, Math.random()));
    return queue;
  });
}

export const cases: Case[] = [
  keyedCase(LIFE, 'string', 3),
  ...casesWithFloors(LIFE, [1.35, 1.6], [1.9, 4], 1.7),
  keyedCase(LIFE, 'scattered integer', LARGE),
  ...[1000, LARGE].map((size) => keyedCase(LIFE, 'object', size)),
  ...casesWithFloors(TIMERS, [1.5, 1.5], [1.9, 4], 1.5),
  keyedCase(TIMERS, 'object', 1000),
  ...[1000, LARGE].map((size) => keyedCase(NEW_KEYS, 'string', size)),
  comparatorCase(1000),
  comparatorCase(LARGE),
  {
    table: 'PriorityMap: a read after every write',
    name: `string keys, ${count(LARGE)}`,
    unit: 'ns per set and peek',
    contenders: {
      keyheap: () => writeAndRead(new KeyheapMap(new PriorityMap()), LARGE),
      'Map + indexed heap': () => writeAndRead(new MapAndIndexedHeap(), LARGE),
      'Map + flatqueue': () => writeAndRead(new MapAndFlatQueue(), LARGE),
    },
    ratios: [{ ours: 'keyheap', against: PEERS }],
  },
  {
    table: 'Iterating over a PriorityMap in order',
    name: 'all of 200,000',
    turns: FEW_TURNS,
    unit: 'ns per entry',
    contenders: {
      // Each run gets a fresh clone, because a pass leaves the entries nearly sorted, which would speed up the next.
      keyheap() {
        let [original, map] = [new PriorityMap<Key>(), new PriorityMap<Key>()];
        const trial = iterationTrial(200_000, (entries) => {
          original = new PriorityMap(entries);
          return () => map;
        });
        return { ...trial, reset: () => void (map = original.clone()) };
      },
      'copy and sort a Map': () =>
        iterationTrial(200_000, (entries) => {
          const map = new Map(entries);
          return () => [...map].sort((a, b) => a[1] - b[1]);
        }),
    },
    ratios: [{ ours: 'keyheap', against: ['copy and sort a Map'] }],
  },
  {
    table: 'The memory of a queue, not counting its keys',
    name: count(MEMORY_SIZE),
    unit: 'bytes per entry',
    coldStarts: 1,
    contenders: {
      IndexedHeap: () =>
        bytesPerEntry(MEMORY_SIZE, () => {
          const heap = new IndexedHeap();
          for (let id = 0; id < MEMORY_SIZE; id++) heap.set(id, Math.random());
          return heap;
        }),
      PriorityQueue: () =>
        memoryTrial(() => {
          const queue = new PriorityQueue<Key>();
          return { set: (key, priority) => queue.push(key, priority) };
        }),
      PriorityMap: () => memoryTrial(() => new PriorityMap<Key>()),
      'PriorityQueue, compare': () =>
        memoryTrial(() => {
          const queue = new PriorityQueue<Key>({ compare: subtract });
          return { set: (key, priority) => queue.push(key, priority) };
        }),
      'PriorityMap, compare': () => memoryTrial(() => new PriorityMap<Key>({ compare: subtract })),
      'Map + indexed heap': () => memoryTrial(() => new MapAndIndexedHeap()),
      'Map + flatqueue': () => memoryTrial(() => new MapAndFlatQueue()),
    },
  },
];
