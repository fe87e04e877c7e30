// Times `topKRows`, the best k of each row of a matrix, against a loop that inserts and against onnxruntime.

import { topKRows } from 'keyheap';
import { randomNumbers } from '../../workloads/random.js';
import { count, type Case, type Trial } from '../harness/case.js';
import { rowsLoop } from '../peers/insertion-loops.js';

type Scores = Float32Array | Float64Array;

const SCORES = 4_000_000;

const INPUTS: Record<string, (length: number) => Scores> = {
  Float32: (length) => new Float32Array(randomNumbers(length, 1)),
  Float64: (length) => randomNumbers(length, 1),
  'ratings from 1 to 5': (length) => new Float32Array(randomNumbers(length, 1).map((value) => Math.ceil(5 * value))),
};

/** Sums the first and the last winner of each row. `stride` is the distance from one winner to the next. */
function checksumOf(indices: Uint32Array, k: number, stride: number): number {
  let sum = 0;
  for (let at = 0; at < indices.length; at += k * stride) sum += 3 * indices[at] + indices[at + (k - 1) * stride];
  return sum;
}

function rowsCase(columns: number, k: number, floors: { loop?: number; onnx?: number }, input = 'Float32'): Case {
  const rows = Math.floor(SCORES / columns);
  const trial = (select: (scores: Scores) => Uint32Array | Promise<Uint32Array>, stride = 1): Trial => {
    const scores = INPUTS[input](rows * columns);
    return { units: 1, run: async () => checksumOf(await select(scores), k, stride) };
  };
  const hasOnnx = input !== 'Float64';
  return {
    table: 'Top k of each row',
    name: `${count(rows)} × ${count(columns)} ${input}, k = ${k}`,
    unit: 'ms',
    headline: columns === 1000 && k === 10 && input === 'Float32' ? ['topKRows', 'loop'] : undefined,
    heavy: hasOnnx ? ['onnxruntime'] : [],
    contenders: {
      topKRows: () => trial((scores) => topKRows(scores, k, { columns }).indices),
      loop: () => trial((scores) => rowsLoop(scores, k, columns)),
      ...(hasOnnx && {
        async onnxruntime() {
          const select = await (await import('../peers/onnxruntime.js')).onnxTopK(k, columns);
          return trial((scores) => select(scores as Float32Array), 2);
        },
      }),
    },
    ratios: [
      { ours: 'topKRows', against: ['loop'], atLeast: floors.loop },
      ...(hasOnnx ? [{ ours: 'topKRows', against: ['onnxruntime'], atLeast: floors.onnx }] : []),
    ],
  };
}

const MIDDLE = { loop: 3.5, onnx: 2 };

export const cases: Case[] = [
  rowsCase(16, 3, { loop: 2.5 }),
  rowsCase(128, 3, MIDDLE),
  rowsCase(128, 8, MIDDLE),
  rowsCase(128, 50, MIDDLE),
  rowsCase(1000, 3, MIDDLE),
  rowsCase(1000, 10, MIDDLE),
  rowsCase(1000, 50, MIDDLE),
  rowsCase(10_000, 3, { loop: 3 }),
  rowsCase(10_000, 20, { loop: 3 }),
  rowsCase(100_000, 50, { loop: 3 }),
  rowsCase(1000, 10, {}, 'Float64'),
  rowsCase(1000, 10, {}, 'ratings from 1 to 5'),
];
