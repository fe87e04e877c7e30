import { SharedPriorityMap } from 'keyheap/shared';
import { useEverything } from './use.js';

self.onmessage = async ({ data }) => {
  const [jobs, results] = data.map((handle) => SharedPriorityMap.attach(handle));
  for (let job; (job = jobs.takeSync());) results.set(job[0], job[1], job[0]);
  self.postMessage(await useEverything());
};
