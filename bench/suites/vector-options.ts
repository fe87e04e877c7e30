// Measures what batches and the option `among` do to the speed of VectorMap. These
// cases are part of the suite in vectors.ts.

import type { VectorMap } from 'keyheap/vectors';
import { count, type Case, type Contender } from '../harness/case.js';
import { checksumOf, queryTrial } from '../harness/neighbours.js';
import { generateVectors, rowsOf, type Dataset } from '../inputs/vectors.js';
import { filledMap, searchOf, squaredNorms } from '../peers/searchers.js';

const SIZE = 100_000;
const DIMENSIONS = 384;
const BATCH = 32;
/** The number of keys that the `among` option is given. */
const AMONG_KEYS = 100;

/**
 * Does any untimed set-up, and returns a function that answers `queries[index]` with its nearest rows, nearest first.
 */
type MakeQuerySearch = (
  map: VectorMap<number>,
  queries: Float32Array[],
  dataset: Dataset,
) => (index: number) => number[];

function nearestContender(calls: number, batch: number): Contender {
  return () => {
    const dataset = generateVectors('random', SIZE, DIMENSIONS);
    return queryTrial(dataset, searchOf(filledMap(dataset, 'cosine')), { k: 10, calls, batch });
  };
}

function optionContender(queryCount: number, makeSearch: MakeQuerySearch): Contender {
  return () => {
    const dataset = generateVectors('random', SIZE, DIMENSIONS);
    const queries = rowsOf(dataset.queries(queryCount), DIMENSIONS);
    const search = makeSearch(filledMap(dataset, 'cosine'), queries, dataset);
    return { units: queryCount, run: () => checksumOf(queries.map((_, index) => search(index))) };
  };
}

const keysOf = (neighbours: [number, number][]): number[] => neighbours.map(([key]) => key);

/** Picks different rows for each query, scattered over the whole map by multiples of two primes. */
function chosenRows(queries: Float32Array[]): number[][] {
  return queries.map((_, query) =>
    Array.from({ length: AMONG_KEYS }, (_, index) => (997 * index + 7919 * query) % SIZE),
  );
}

/**
 * What a user could write in place of `among`: it scores the chosen rows and sorts them. It has two advantages, since
 * the norms are computed beforehand and its keys are row indexes that need no lookup.
 */
const simpleLoop: MakeQuerySearch = (_, queries, dataset) => {
  const [{ vectors }, chosen] = [dataset, chosenRows(queries)];
  const norms = squaredNorms(dataset).map(Math.sqrt);
  return (index) => {
    const query = queries[index];
    const scored = chosen[index].map((row): [number, number] => {
      let dot = 0;
      for (let at = 0, start = row * DIMENSIONS; at < DIMENSIONS; at++) dot += query[at] * vectors[start + at];
      return [row, dot / norms[row]];
    });
    return keysOf(scored.sort((a, b) => b[1] - a[1]).slice(0, 10));
  };
};

const COMMON = { table: `VectorMap's batches and options, ${count(SIZE)} × ${DIMENSIONS}`, unit: 'ms per query' };

export const optionCases: Case[] = [
  {
    ...COMMON,
    name: `a batch of ${BATCH}`,
    contenders: { nearestMany: nearestContender(1, BATCH), nearest: nearestContender(BATCH, 1) },
    headline: ['nearestMany', 'nearest'],
    ratios: [{ ours: 'nearestMany', against: ['nearest'], atLeast: 1.3 }],
  },
  {
    ...COMMON,
    name: `the 10 nearest of ${AMONG_KEYS} keys`,
    contenders: {
      among: optionContender(200, (map, queries) => {
        const chosen = chosenRows(queries);
        return (index) => keysOf(map.nearest(queries[index], 10, { among: chosen[index] }));
      }),
      'simple loop': optionContender(200, simpleLoop),
    },
    ratios: [{ ours: 'among', against: ['simple loop'], atLeast: 1 }],
  },
];
