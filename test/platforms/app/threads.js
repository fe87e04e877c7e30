// Sends jobs through two Web Workers and back, over two shared maps, while those grow.

import { SharedPriorityMap } from 'keyheap/shared';

export async function useThreads() {
  const [jobs, results] = [new SharedPriorityMap({ capacity: 1500 }), new SharedPriorityMap()];
  const workers = [0, 1].map(() => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }));
  const answers = workers.map(
    (worker) =>
      new Promise((resolve, reject) => {
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = ({ message }) => reject(new Error(message));
        worker.postMessage([jobs.handle, results.handle]);
      }),
  );
  for (let job = 0; job < 3000; job++) await jobs.put(job, 'x'.repeat(job), { priority: job });
  jobs.close();
  let total = 0;
  for (let job = 0; job < 3000; job++) total += (await results.take())[1].length;
  const inWorkers = await Promise.all(answers);
  for (const worker of workers) worker.terminate();
  return { total, inWorkers };
}
