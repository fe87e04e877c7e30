// Times `GroupedTopK`, the best k of each group, against a loop that inserts and against DuckDB.

import { GroupedTopK } from 'keyheap';
import { randomNumbers } from '../../workloads/random.js';
import { count, type Case, type Trial } from '../harness/case.js';
import { GroupsLoop } from '../peers/insertion-loops.js';

interface Job {
  rows: number;
  groups: number;
  k: number;
  areStrings?: boolean;
  /** The rows come in batches of this many. By default they all come at once. */
  batchRows?: number;
}

interface Batch {
  firstRow: number;
  groups: Int32Array | string[];
  scores: Float64Array;
}

/** Rows in random order, with groups of about equal size. */
function batchesOf({ rows, groups, areStrings, batchRows = rows }: Job): Batch[] {
  const scores = randomNumbers(rows, 1);
  const ids = new Int32Array(randomNumbers(rows, 2).map((value) => value * groups));
  const names = Array.from({ length: areStrings ? groups : 0 }, (_, id) => `user ${id}`);
  return Array.from({ length: Math.ceil(rows / batchRows) }, (_, batch) => {
    const firstRow = batch * batchRows;
    const part = ids.subarray(firstRow, firstRow + batchRows);
    return {
      firstRow,
      groups: areStrings ? Array.from(part, (id) => names[id]) : part,
      scores: scores.subarray(firstRow, firstRow + batchRows),
    };
  });
}

// Each checksum is the sum of each winner's row times its rank from 1, so reading the winners is part of the time.

function groupedTopK(batches: Batch[], { k }: Job): number {
  const best = new GroupedTopK<number | string>(k);
  for (const { firstRow, groups, scores } of batches) best.addMany(groups, scores, (row) => firstRow + row);
  let sum = 0;
  for (const [, winners] of best) {
    for (let rank = 0; rank < winners.length; rank++) sum += (rank + 1) * winners[rank][0];
  }
  return sum;
}

function loop(batches: Batch[], job: Job): number {
  const best = new GroupsLoop(job.groups, job.k);
  for (const { firstRow, groups, scores } of batches) {
    if (Array.isArray(groups)) best.addStrings(groups, scores, firstRow);
    else best.addIntegers(groups, scores, firstRow);
  }
  const { rows } = best;
  let sum = 0;
  for (let first = 0; first < rows.length; first += job.k) {
    for (let rank = 0; rank < job.k; rank++) sum += (rank + 1) * rows[first + rank];
  }
  return sum;
}

function groupsCase(job: Job): Case {
  const trial = (run: typeof loop): Trial => {
    const batches = batchesOf(job);
    return { units: 1, run: () => run(batches, job) };
  };
  const hasDuckdb = !job.areStrings && job.batchRows === undefined;
  const batches = job.batchRows ? `, in batches of ${count(job.batchRows)}` : '';
  return {
    table: 'Top k of each group',
    name: `${count(job.groups)} ${job.areStrings ? 'strings' : 'integers'}, ${job.rows / 1e6} million rows${batches}, k = ${job.k}`,
    unit: 'ms',
    headline: job.groups === 10_000 && hasDuckdb && job.k === 3 ? ['GroupedTopK', 'loop'] : undefined,
    heavy: hasDuckdb ? ['DuckDB'] : [],
    contenders: {
      GroupedTopK: () => trial(groupedTopK),
      loop: () => trial(loop),
      ...(hasDuckdb && {
        async DuckDB() {
          const [{ groups, scores }] = batchesOf(job);
          const { duckdbGroups } = await import('../peers/duckdb.js');
          return { units: 1, run: await duckdbGroups(groups as Int32Array, scores, job.k) };
        },
      }),
    },
    ratios: [
      { ours: 'GroupedTopK', against: ['loop'], atLeast: 0.8 },
      ...(hasDuckdb ? [{ ours: 'GroupedTopK', against: ['DuckDB'], atLeast: 3 }] : []),
    ],
  };
}

export const cases: Case[] = [
  { rows: 5e6, groups: 1000, k: 10 },
  { rows: 5e6, groups: 10_000, k: 3 },
  { rows: 5e6, groups: 100_000, k: 3 },
  { rows: 20e6, groups: 100_000, k: 10, batchRows: 65_536 },
  { rows: 5e6, groups: 10_000, k: 3, batchRows: 65_536 },
  { rows: 5e6, groups: 10_000, k: 3, areStrings: true },
].map(groupsCase);
