// Scores a large generated batch on several threads, and merges their partial results.
// Usage: node build/examples/batch-scoring.js [candidates] [threads]

import { TopK } from 'keyheap';
import { on } from 'node:events';
import { Worker, isMainThread, parentPort, workerData } from 'node:worker_threads';

const K = 5;
const BATCH = 250_000;

interface Shard {
  first: number;
  end: number;
}
type Report = { scored: number } | { partial: unknown };

/** Stands in for a model. */
function scoreOf(candidate: number): number {
  return Math.sin(candidate) * Math.cos(candidate / 1000);
}

function scoreShard({ first, end }: Shard, report: (message: Report) => void): void {
  const best = new TopK(K);
  const buffer = new Float64Array(BATCH);
  for (let start = first; start < end; start += BATCH) {
    const scores = buffer.subarray(0, end - start);
    for (let index = 0; index < scores.length; index++) scores[index] = scoreOf(start + index);
    best.addMany(scores, (index) => start + index);
    report({ scored: scores.length });
  }
  report({ partial: best.toJSON() });
}

async function runShard(shard: Shard, onProgress: (scored: number) => void): Promise<TopK> {
  const worker = new Worker(new URL(import.meta.url), { workerData: shard });
  for await (const [report] of on(worker, 'message') as AsyncIterable<[Report]>) {
    if ('partial' in report) return TopK.fromJSON(report.partial);
    onProgress(report.scored);
  }
  throw new Error('A worker ended without a result.');
}

async function main(candidates: number, threads: number): Promise<void> {
  let done = 0;
  function showProgress(scored: number): void {
    done += scored;
    process.stderr.write(`\rScored ${Math.floor((100 * done) / candidates)}%${done === candidates ? '\n' : ''}`);
  }
  const boundary = (thread: number): number => Math.floor((thread * candidates) / threads);
  const shards = Array.from({ length: threads }, (_, thread) => ({
    first: boundary(thread),
    end: boundary(thread + 1),
  }));
  const partials = await Promise.all(shards.map((shard) => runShard(shard, showProgress)));
  // Merging in the order of the shards settles ties as one pass would.
  const best = partials.reduce((all, partial) => all.merge(partial));
  for (const [candidate, score] of best.result()) console.log(`${candidate} ${score}`);
}

if (isMainThread) await main(Number(process.argv[2] ?? 20_000_000), Number(process.argv[3] ?? 4));
else scoreShard(workerData as Shard, (report) => parentPort!.postMessage(report));
