// Times `topK` and `TopK`, which select the highest k of many scores, against JavaScript loops and mnemonist.

import FlatQueue from 'flatqueue';
import { TopK, topK } from 'keyheap';
import { Heap as MnemonistHeap } from 'mnemonist';
import { randomNumbers } from '../../workloads/random.js';
import { count, each, unchecked, type Case, type Ratio, type Trial } from '../harness/case.js';
import { nextAbove } from '../peers/insertion-loops.js';

type Scores = Float64Array | Float32Array;

/** Returns the `k` highest scores, highest first. */
type Select = (scores: Scores, k: number) => ArrayLike<number>;

/** Makes a heap of the first `k` scores, with the lowest in front. */
function heapOfFirst(scores: Scores, k: number): FlatQueue<number> {
  const queue = new FlatQueue(k, Float64Array, Uint32Array);
  for (let index = 0; index < k; index++) queue.push(index, scores[index]);
  return queue;
}

/** Empties the heap, and returns its scores, highest first. It also collects their indices, because `topK` does. */
function drainScores(queue: FlatQueue<number>, scores: Scores): Float64Array {
  const [indices, best] = [new Uint32Array(queue.length), new Float64Array(queue.length)];
  for (let rank = queue.length - 1; rank >= 0; rank--) best[rank] = scores[(indices[rank] = queue.pop()!)];
  return best;
}

/** Keeps the best `k` in a typed-array heap, and skips each score that is no higher than the lowest of them. */
function tunedLoop(scores: Scores, k: number): Float64Array {
  const queue = heapOfFirst(scores, k);
  for (let index = k; (index = nextAbove(scores, index, scores.length, queue.peekValue()!)) < scores.length; index++) {
    queue.pop();
    queue.push(index, scores[index]);
  }
  return drainScores(queue, scores);
}

/** The same method as `tunedLoop`, written as a single loop, as most people would write it. */
function simpleLoop(scores: Scores, k: number): Float64Array {
  const queue = heapOfFirst(scores, k);
  for (let index = k, threshold = +queue.peekValue()!; index < scores.length; index++) {
    if (scores[index] <= threshold) continue;
    queue.pop();
    queue.push(index, scores[index]);
    threshold = +queue.peekValue()!;
  }
  return drainScores(queue, scores);
}

/** The contenders of every case. */
const MAIN_CONTENDERS: Record<string, Select> = {
  topK: (scores, k) => topK(scores, k).scores,
  'tuned loop': tunedLoop,
  'simple loop': simpleLoop,
};

/** Slower contenders, which run in only some cases. */
const EXTRA_CONTENDERS: Record<string, Select> = {
  'TopK.add'(scores, k) {
    const top = new TopK(k);
    for (let index = 0; index < scores.length; index++) top.add(index, scores[index]);
    return top.result().map(([, score]) => score);
  },
  mnemonist: (scores, k) =>
    (MnemonistHeap as unknown as { nlargest(k: number, scores: Scores): number[] }).nlargest(k, scores),
};

/**
 * Selects from each batch of `length` scores. A small case uses many different batches, so that the branch predictor
 * cannot learn its input.
 */
function selectTrial(select: Select, scores: Scores, length: number, k: number): Trial {
  const batches = Array.from({ length: scores.length / length }, (_, batch) =>
    scores.subarray(batch * length, (batch + 1) * length),
  );
  return {
    units: batches.length,
    run() {
      let checksum = 0;
      for (const batch of batches) {
        const best = select(batch, k);
        checksum += best[0] + best[k >> 1] + best[k - 1];
      }
      return checksum;
    },
  };
}

/**
 * Only copies the scores, through a buffer small enough to stay in the cache. `topK` must read every score once too, so
 * this is a lower bound on its time.
 */
function copyTrial(scores: Scores): Trial {
  const buffer = scores.slice(0, 2048);
  return {
    units: 1,
    run() {
      for (let first = 0; first < scores.length; first += buffer.length) {
        buffer.set(scores.subarray(first, first + buffer.length));
      }
      return buffer[0];
    },
  };
}

const INPUTS: Record<string, (length: number) => Scores> = {
  Float64: (length) => randomNumbers(length, 1),
  Float32: (length) => new Float32Array(randomNumbers(length, 1)),
  ascending: (length) => new Float64Array(length).map((_, index) => index),
};

/** The tuned loop needs all the scores at once, so the peer of `TopK.add` is the simple one. */
const ONE_AT_A_TIME: Ratio = { ours: 'TopK.add', against: ['simple loop'], atLeast: 0.7 };

function largeCase(
  input: string,
  length: number,
  k: number,
  atLeast?: number,
  others: typeof EXTRA_CONTENDERS = {},
): Case {
  return {
    table: 'Top k',
    name: `${count(length)} ${input}, k = ${count(k)}`,
    unit: 'ms',
    headline: others === EXTRA_CONTENDERS && k === 100 ? Object.keys(MAIN_CONTENDERS) : undefined,
    contenders: {
      ...each({ ...MAIN_CONTENDERS, ...others }, (select) => selectTrial(select, INPUTS[input](length), length, k)),
      'only copying the scores': unchecked(() => copyTrial(INPUTS[input](length))),
    },
    ratios: [
      { ours: 'topK', against: ['tuned loop', 'simple loop'], atLeast },
      ...(others === EXTRA_CONTENDERS ? [ONE_AT_A_TIME] : []),
    ],
  };
}

export const cases: Case[] = [
  largeCase('Float64', 1e7, 100, 2.5, EXTRA_CONTENDERS),
  largeCase('Float64', 1e7, 100_000, 3),
  largeCase('Float32', 1e7, 100),
  largeCase('ascending', 1e7, 100, 1),
  {
    table: 'Top k of a small batch',
    name: '1,000 Float64, k = 10',
    unit: 'µs',
    contenders: each({ ...MAIN_CONTENDERS, ...EXTRA_CONTENDERS }, (select) =>
      selectTrial(select, INPUTS.Float64(200_000), 1000, 10),
    ),
    ratios: [{ ours: 'topK', against: ['tuned loop', 'simple loop'], atLeast: 1 }, ONE_AT_A_TIME],
  },
];
