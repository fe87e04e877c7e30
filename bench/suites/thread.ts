// The worker thread of concurrency.ts. On each message it sets and pops its entries, and replies with a checksum.

import { SharedPriorityMap, type SharedHandle } from 'keyheap/shared';
import { once } from 'node:events';
import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads';
import { randomNumbers } from '../../workloads/random.js';

/** The `workerData` of a worker. It has either `handle` or `port`. */
export interface WorkerSetup {
  /** The worker sets `count` keys, from this one up. */
  firstKey: number;
  count: number;
  /** The handle of a SharedPriorityMap to attach to. */
  handle?: SharedHandle;
  /** A channel to the thread that owns a PriorityMap. */
  port?: MessagePort;
  /** Whether the worker sends all its pop requests over `port` before it reads the first reply. */
  isPipelined?: boolean;
}

/** A message over `port`: an entry to set, or a request to pop one. */
export type Request = [key: number, priority: number] | 'pop';

const { firstKey, count, handle, port, isPipelined } = workerData as WorkerSetup;
const priorities = randomNumbers(count, firstKey);
const map = handle && SharedPriorityMap.attach<number>(handle);

function viaSharedMemory(): number {
  let checksum = 0;
  for (let index = 0; index < count; index++) map!.set(firstKey + index, priorities[index]);
  for (let index = 0; index < count; index++) checksum += map!.pop()![0];
  return checksum;
}

/** Takes a reply that has already arrived without going through the event loop, and otherwise waits for one. */
async function nextAnswer(): Promise<[number, number]> {
  return (receiveMessageOnPort(port!)?.message ?? (await once(port!, 'message'))[0]) as [number, number];
}

/**
 * A set needs no reply. Each pop waits for its reply, as a worker must that takes a job and then does it, unless
 * `isPipelined` is set.
 */
async function viaMessages(): Promise<number> {
  const send = (request: Request): void => port!.postMessage(request);
  for (let index = 0; index < count; index++) send([firstKey + index, priorities[index]]);
  if (isPipelined) for (let index = 0; index < count; index++) send('pop');
  let checksum = 0;
  for (let index = 0; index < count; index++) {
    if (!isPipelined) send('pop');
    checksum += (await nextAnswer())[0];
  }
  return checksum;
}

parentPort!.on('message', async () => parentPort!.postMessage(map ? viaSharedMemory() : await viaMessages()));
