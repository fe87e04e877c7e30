// Times SharedPriorityMap against message passing between threads, and AsyncPriorityMap against p-queue.

import { PriorityMap } from 'keyheap';
import { AsyncPriorityMap } from 'keyheap/async';
import { SharedPriorityMap } from 'keyheap/shared';
import { once } from 'node:events';
import { MessageChannel, Worker } from 'node:worker_threads';
import PQueue from 'p-queue';
import { randomNumbers } from '../../workloads/random.js';
import { count, type Case, type Trial } from '../harness/case.js';
import type { Request, WorkerSetup } from './thread.js';

const ENTRIES_PER_THREAD = 20_000;

/**
 * Starts workers (thread.ts) that each set and pop `ENTRIES_PER_THREAD` entries in a run. `connect` is called for each
 * worker, and returns its means of reaching the queue.
 */
function workersTrial(threadCount: number, connect: () => Partial<WorkerSetup>): Trial {
  const workers = Array.from({ length: threadCount }, (_, thread) => {
    const setup: WorkerSetup = { firstKey: thread * ENTRIES_PER_THREAD, count: ENTRIES_PER_THREAD, ...connect() };
    return new Worker(new URL('thread.js', import.meta.url), {
      workerData: setup,
      transferList: setup.port ? [setup.port] : [],
    });
  });
  return {
    units: threadCount * ENTRIES_PER_THREAD,
    async run() {
      const answers = workers.map((worker) => {
        worker.postMessage('go');
        return once(worker, 'message');
      });
      return (await Promise.all(answers)).reduce((sum, [checksum]) => sum + (checksum as number), 0);
    },
  };
}

function viaSharedMemory(threadCount: number): Trial {
  const { handle } = new SharedPriorityMap();
  return workersTrial(threadCount, () => ({ handle }));
}

/** The main thread owns an ordinary PriorityMap, and serves each worker's requests over a message channel. */
function viaMessages(threadCount: number, isPipelined: boolean): Trial {
  const map = new PriorityMap<number>();
  return workersTrial(threadCount, () => {
    const { port1, port2 } = new MessageChannel();
    port1.on('message', (request: Request) => (request === 'pop' ? port1.postMessage(map.pop()) : map.set(...request)));
    return { port: port2, isPipelined };
  });
}

/**
 * Fills and drains a map on one thread, which shows what SharedPriorityMap costs when nothing competes for its lock.
 */
function uncontended(
  map: { set(key: number, value: number): unknown; pop(): [number, number] | undefined },
  size: number,
): Trial {
  const priorities = randomNumbers(200_000, 1);
  function runOnce(start: number): number {
    for (let key = 0; key < size; key++) map.set(key, priorities[start + key]);
    let checksum = 0;
    for (let rank = 0; rank < size; rank++) checksum += map.pop()![0] * rank;
    return checksum;
  }
  return {
    units: priorities.length,
    run: () =>
      Array.from({ length: priorities.length / size }, (_, round) => runOnce(round * size)).reduce((a, b) => a + b),
  };
}

const JOBS = 20_000;
const CONCURRENCY = 4;

/** `runAll` must run one job for each priority, highest first, and `CONCURRENCY` of them at a time. */
function jobsTrial(runAll: (priorities: Float64Array, job: (id: number) => Promise<void>) => Promise<unknown>): Trial {
  const priorities = randomNumbers(JOBS, 1);
  return {
    units: JOBS,
    async run() {
      let [checksum, rank] = [0, 0];
      await runAll(priorities, async (id) => void (checksum += id * rank++));
      return checksum;
    },
  };
}

const THREADS = 2;

export const cases: Case[] = [
  {
    table: 'One queue, several threads',
    name: `${THREADS} threads`,
    usesThreads: true,
    unit: 'ns per set and pop',
    contenders: {
      SharedPriorityMap: () => viaSharedMemory(THREADS),
      postMessage: () => viaMessages(THREADS, false),
      'postMessage, pipelined': () => viaMessages(THREADS, true),
    },
    ratios: [
      { ours: 'SharedPriorityMap', against: ['postMessage'], atLeast: 10 },
      { ours: 'SharedPriorityMap', against: ['postMessage, pipelined'] },
    ],
  },
  ...[1000, 100_000].map((size) => ({
    table: 'SharedPriorityMap on one thread, number keys',
    name: count(size),
    unit: 'ns per set and pop',
    contenders: {
      SharedPriorityMap: () => uncontended(new SharedPriorityMap<number>(), size),
      PriorityMap: () => uncontended(new PriorityMap<number>(), size),
    },
    ratios: [{ ours: 'SharedPriorityMap', against: ['PriorityMap'], atLeast: 1 / 3 }],
  })),
  {
    table: 'Prioritized jobs, four at a time',
    name: count(JOBS),
    unit: 'µs per job',
    contenders: {
      AsyncPriorityMap: () =>
        jobsTrial((priorities, job) => {
          const queue = new AsyncPriorityMap<number, () => Promise<void>>({ order: 'max' });
          priorities.forEach((priority, id) => queue.set(id, () => job(id), priority));
          queue.close();
          const consume = async (): Promise<void> => {
            for await (const [, run] of queue) await run();
          };
          return Promise.all(Array.from({ length: CONCURRENCY }, consume));
        }),
      'p-queue': () =>
        jobsTrial((priorities, job) => {
          const queue = new PQueue({ concurrency: CONCURRENCY, autoStart: false });
          priorities.forEach((priority, id) => void queue.add(() => job(id), { priority }));
          return queue.start().onIdle();
        }),
    },
    ratios: [{ ours: 'AsyncPriorityMap', against: ['p-queue'] }],
  },
];
