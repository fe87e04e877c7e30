// A worker of the concurrency suite. At each message it does its share of the work, and answers with a checksum.

import { SharedPriorityMap, type SharedHandle } from 'keyheap/shared';
import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads';
import { randomNumbers } from '../../examples/support/random.js';

export interface Share {
  first: number;
  count: number;
  /** One of these leads to the queue. */
  handle?: SharedHandle;
  port?: MessagePort;
}

/** Either an entry to set, or a request for the front one. */
export type Request = [key: number, priority: number] | 'pop';

const { first, count, handle, port } = workerData as Share;
const priorities = randomNumbers(count, first);
const map = handle && SharedPriorityMap.attach<number>(handle);

function throughMemory(): number {
  let checksum = 0;
  for (let index = 0; index < count; index++) map!.set(first + index, priorities[index]);
  for (let index = 0; index < count; index++) checksum += map!.pop()![0];
  return checksum;
}

/** At its best: no request waits for the answer to the one before. */
async function throughMessages(): Promise<number> {
  for (let index = 0; index < count; index++) port!.postMessage([first + index, priorities[index]] satisfies Request);
  for (let index = 0; index < count; index++) port!.postMessage('pop' satisfies Request);
  let [checksum, left] = [0, count];
  while (left > 0) {
    const entry = (receiveMessageOnPort(port!)?.message ??
      (await new Promise((resolve) => port!.once('message', resolve)))) as [number, number];
    checksum += entry[0];
    left--;
  }
  return checksum;
}

parentPort!.on('message', async () => parentPort!.postMessage(map ? throughMemory() : await throughMessages()));
