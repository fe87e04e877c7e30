// Times IndexedHeap's calls on single entries, against the fastest JavaScript heaps of ids.

import { IndexedHeap } from 'keyheap';
import { randomNumbers } from '../../workloads/random.js';
import { count, each, type Case, type Trial } from '../harness/case.js';
import { longestOf } from '../harness/longest-call.js';
import { FEW_TURNS } from '../harness/method.js';
import { TYPED_PEERS, LARGE_ID_PEERS, keyheap, type MakeQueue, type Queue } from '../peers/queues.js';

/** A run has at least this many operations, which is far more random input than a branch predictor can learn. */
const MIN_OPERATIONS = 500_000;
/** For each heap size, how many times as fast as the best peer IndexedHeap is expected to be. */
const MIN_RATIOS: Record<number, number> = { 100: 1, 1000: 1.25, 100_000: 1.8, 1_000_000: 1.8 };

const denseId = (index: number): number => index;
/** Returns a distinct id for each index below 2^26, spread over about ±2^49, so that IndexedHeap has to hash them. */
const scatteredId = (index: number): number => (Math.imul(index, 0x9e3779b1) >> 8) * 2 ** 26 + index;

function inputFor(size: number): Float64Array {
  return randomNumbers(Math.max(size, MIN_OPERATIONS), 1);
}

/**
 * Pushes `size` entries and pops them all. The checksum multiplies each id by its rank, so it depends on their order.
 */
function fillAndDrainOnce(
  queue: Queue,
  priorities: Float64Array,
  start: number,
  size: number,
  idOf: typeof denseId,
): number {
  for (let index = 0; index < size; index++) queue.push(idOf(index), priorities[start + index]);
  let checksum = 0;
  for (let rank = 0; rank < size; rank++) checksum += queue.pop() * rank;
  return checksum;
}

function fillAndDrain(makeQueue: MakeQueue, size: number, idOf = denseId, priorities = inputFor(size)): Trial {
  const queue = makeQueue(size);
  return {
    units: priorities.length,
    run() {
      let checksum = 0;
      for (let start = 0; start < priorities.length; start += size) {
        checksum += fillAndDrainOnce(queue, priorities, start, size, idOf);
      }
      return checksum;
    },
  };
}

function holdSteps(queue: Queue, amounts: Float64Array, start: number, end: number): number {
  let checksum = 0;
  for (let step = start; step < end; step++) {
    const priority = queue.peekPriority();
    queue.push(queue.pop(), priority + amounts[step]);
    checksum += priority;
  }
  return checksum;
}

/**
 * The "hold" model of an event queue: it pops an entry and pushes it back with a random amount added to its priority,
 * so the size never changes. `runSteps` does the steps from `start` up to `end`, and returns their checksum.
 */
export function hold(makeQueue: MakeQueue, size: number, idOf = denseId, runSteps = holdSteps): Trial {
  const amounts = inputFor(size);
  const queue = makeQueue(size);
  randomNumbers(size, 2).forEach((priority, index) => queue.push(idOf(index), priority));
  return {
    units: amounts.length,
    run() {
      let checksum = 0;
      for (let start = 0; start < amounts.length; start += 1000) {
        checksum += runSteps(queue, amounts, start, start + 1000);
      }
      return checksum;
    },
  };
}

/** The hold model as a simulation runs it: each popped id is used to read and write that object's time in an array. */
function simulate(makeQueue: MakeQueue, size: number): Trial {
  const times = randomNumbers(size, 2);
  return hold(makeQueue, size, denseId, (queue, amounts, start, end) => {
    let checksum = 0;
    for (let step = start; step < end; step++) {
      const id = queue.pop();
      checksum += times[id];
      queue.push(id, (times[id] += amounts[step]));
    }
    return checksum;
  });
}

const WORKLOADS = { 'fill and drain': fillAndDrain, 'pop and push back': hold };
/** The names of the cases that also run on Deno and in Chromium. */
const HEADLINES = ['fill and drain, 100', 'fill and drain, 1,000,000', 'pop and push back, 100,000'];

/** Gives IndexedHeap and each peer the same trial, and compares it with the fastest peer. */
function versusPeers(
  peers: Record<string, MakeQueue>,
  trialOf: (makeQueue: MakeQueue) => Trial,
  atLeast?: number,
): Pick<Case, 'contenders' | 'ratios'> {
  return {
    contenders: each({ keyheap, ...peers }, trialOf),
    ratios: [{ ours: 'keyheap', against: Object.keys(peers), atLeast }],
  };
}

const workloadCases: Case[] = Object.entries(WORKLOADS).flatMap(([name, workload]) =>
  [10, 100, 1000, 100_000, 1_000_000].map((size) => ({
    table: 'IndexedHeap',
    name: `${name}, ${count(size)}`,
    unit: 'ns per push and pop',
    turns: size === 10 || size === 1_000_000 ? FEW_TURNS : undefined,
    headline: HEADLINES.includes(`${name}, ${count(size)}`) ? ['keyheap', ...Object.keys(TYPED_PEERS)] : undefined,
    ...versusPeers(TYPED_PEERS, (makeQueue) => workload(makeQueue, size), MIN_RATIOS[size]),
  })),
);

const DECREASES_PER_ENTRY = 4;

/**
 * Inserts every id, multiplies the priorities of random ids by random factors below 1, and drains the queue. The peers
 * cannot change a priority, so they push the id again and skip its outdated entries when they pop.
 */
function decreaseKeys(makeQueue: MakeQueue, size: number): Trial {
  const skipsStale = makeQueue !== keyheap;
  const steps = size * (1 + DECREASES_PER_ENTRY);
  const rounds = Math.ceil(MIN_OPERATIONS / steps);
  const queue = makeQueue(skipsStale ? steps : size);
  const factors = randomNumbers(steps * rounds, 1);
  const ids = Int32Array.from(randomNumbers(steps * rounds, 2), (random, step) =>
    step % steps < size ? step % steps : random * size,
  );
  const currentPriorities = new Float64Array(size);

  function runOnce(start: number): number {
    currentPriorities.fill(1);
    for (let step = start; step < start + steps; step++) {
      queue.push(ids[step], (currentPriorities[ids[step]] *= factors[step]));
    }
    let checksum = 0;
    for (let rank = 0; !queue.isEmpty();) {
      const priority = skipsStale ? queue.peekPriority() : 0;
      const id = queue.pop();
      if (!skipsStale || priority === currentPriorities[id]) checksum += id * rank++;
    }
    return checksum;
  }
  return {
    units: steps * rounds,
    run: () => Array.from({ length: rounds }, (_, round) => runOnce(round * steps)).reduce((a, b) => a + b),
  };
}

/**
 * Fills a heap, pops and pushes back `size` times, makes twice as many random updates, and drains it. The figure is the
 * time of the slowest single call, in milliseconds.
 */
function longestCall(size: number): Trial {
  const heap = new IndexedHeap({ initialCapacity: size });
  const random = randomNumbers(4 * size, 1);
  let longest = 0;
  function time(call: (index: number) => unknown): void {
    longest = Math.max(longest, longestOf(size, call));
  }
  return {
    units: 1,
    run() {
      longest = 0;
      time((id) => heap.set(id, random[id]));
      time((step) => heap.set(heap.pop()!, 1 + random[size + step]));
      time((step) => heap.set(Math.floor(random[2 * size + step] * size), 2 + random[step]));
      time((step) => heap.set(Math.floor(random[3 * size + step] * size), 3 + random[step]));
      time(() => heap.pop());
      return heap.size;
    },
    figure: () => longest,
  };
}

export const cases: Case[] = [
  ...workloadCases,
  {
    table: 'IndexedHeap',
    name: 'pop and push back with state in an array, 1,000,000',
    unit: 'ns per push and pop',
    ...versusPeers(TYPED_PEERS, (makeQueue) => simulate(makeQueue, 1_000_000)),
  },
  ...[1000, 100_000].map((size) => ({
    table: 'IndexedHeap with large, scattered ids, which the other heaps do not index',
    name: `pop and push back, ${count(size)}`,
    unit: 'ns per push and pop',
    turns: FEW_TURNS,
    ...versusPeers(LARGE_ID_PEERS, (makeQueue) => hold(makeQueue, size, scatteredId)),
  })),
  ...[1000, 200_000].map((size) => ({
    table: 'Decrease-key: n inserts, 4n decreases, drain',
    name: count(size),
    unit: 'ns per insert or decrease',
    turns: FEW_TURNS,
    ...versusPeers(TYPED_PEERS, (makeQueue) => decreaseKeys(makeQueue, size), 1.15),
  })),
  {
    table: 'The slowest single call of IndexedHeap',
    name: '1,000,000',
    unit: 'ms',
    turns: FEW_TURNS,
    contenders: { keyheap: () => longestCall(1_000_000) },
  },
];
