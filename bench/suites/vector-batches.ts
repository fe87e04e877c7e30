// Times batches of queries against onnxruntime's MatMul and TopK, and with keys left out for each query.

import { count, unchecked, type Case, type Trial } from '../harness/case.js';
import { checksumOf, queryTrial } from '../harness/neighbours.js';
import { generateVectors, rowsOf } from '../inputs/vectors.js';
import { filledMap, searchOf } from '../peers/searchers.js';

const SIZE = 100_000;
const K = 10;

function onnxCase(dimensions: number, batch: number): Case {
  const calls = batch === 1 ? 8 : 1;
  const load = (): ReturnType<typeof generateVectors> => generateVectors('random', SIZE, dimensions);
  return {
    table: 'Nearest vectors against onnxruntime',
    name: `${count(SIZE)} × ${dimensions}, ${batch === 1 ? 'one query' : `${batch} queries`} at once`,
    unit: 'ms per query',
    sharesProcesses: true,
    heavy: ['VectorMap', 'onnxruntime'],
    contenders: {
      async VectorMap() {
        const dataset = await keep(`data ${dimensions}`, load);
        const search = await keep(`map ${dimensions}`, () => searchOf(filledMap(dataset, 'cosine')));
        return queryTrial(dataset, search, { k: K, calls, batch });
      },
      async onnxruntime() {
        const { onnxSearch } = await import('../peers/onnxruntime.js');
        const dataset = await keep(`data ${dimensions}`, load);
        const search = await keep(`model ${dimensions}`, () => onnxSearch(dataset, K));
        const batches = rowsOf(dataset.queries(calls * batch), batch * dimensions).map((queries) => queries.slice());
        return {
          units: calls * batch,
          async run() {
            const answers: number[][] = [];
            for (const queries of batches) answers.push(...(await search(queries)));
            return checksumOf(answers);
          },
        };
      },
    },
    ratios: [{ ours: 'VectorMap', against: ['onnxruntime'], atLeast: 1 }],
  };
}

const kept = new Map<string, unknown>();

/** Makes a thing once in each process, since several cases in a row use the same vectors. */
async function keep<T>(name: string, make: () => T | Promise<T>): Promise<T> {
  if (!kept.has(name)) kept.set(name, await make());
  return kept.get(name) as T;
}

const [USERS, ITEMS, SEEN] = [1024, 20_000, 100];

/** A recommender. A tenth of the items that a user has seen are that user's nearest, and the others are scattered. */
function recommenderTrial(excludes: boolean): Trial {
  const dataset = generateVectors('random', ITEMS, 64);
  const [map, users] = [filledMap(dataset, 'dot'), dataset.queries(USERS)];
  const seen = map
    .nearestMany(users, SEEN / 10)
    .map((nearest, user) =>
      Array.from({ length: SEEN }, (_, index) => nearest[index]?.[0] ?? (997 * index + 7919 * user) % ITEMS),
    );
  const options = excludes ? { exclude: (user: number) => seen[user] } : {};
  return {
    units: 1,
    run: () => checksumOf(map.nearestMany(users, K, options).map((best) => best.map(([key]) => key))),
  };
}

export const cases: Case[] = [
  ...[64, 384].flatMap((dimensions) => [1, 32, 256].map((batch) => onnxCase(dimensions, batch))),
  {
    table: 'Nearest vectors with keys left out',
    name: `${count(USERS)} queries, ${count(ITEMS)} × 64, ${SEEN} keys for each`,
    unit: 'ms',
    contenders: { exclude: unchecked(() => recommenderTrial(true)), 'none left out': () => recommenderTrial(false) },
    ratios: [{ ours: 'exclude', against: ['none left out'], atLeast: 0.65 }],
  },
];
