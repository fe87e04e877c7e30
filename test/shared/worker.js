// Runs one task of threads.process.test.ts on the built package, and posts what it returns.

import { SharedPriorityMap } from 'keyheap/shared';
import { parentPort, workerData } from 'node:worker_threads';
import { connect } from '../../build/shared/kernel.js';

const { task, handle, part } = workerData;
const map = SharedPriorityMap.attach(handle);
const scramble = (n) => Math.imul(n, 0x9e3779b1) >>> 8;

const TASKS = {
  /** Returns the keys that it deleted. An update may bring back a key that was taken, so each write has its own value. */
  async produce({ first, count }) {
    const deleted = [];
    for (let key = first; key < first + count; key++) {
      if (!map.offer(key, 0, scramble(key))) await map.put(key, 0, { priority: scramble(key) });
      if (key % 7 === 0 && map.delete(key)) deleted.push(key);
      if (key % 7 === 1) await map.put(key, 1, { priority: scramble(key + 1) });
    }
    return deleted;
  },

  /** Returns key × 2 + value of each entry that it took. */
  async consume({ blocks }) {
    const taken = [];
    for (let entry; (entry = blocks ? map.takeSync() : await map.take().catch(() => undefined));) {
      taken.push(entry[0] * 2 + entry[1]);
    }
    return taken;
  },

  improve({ seed }) {
    for (let n = 0; n < 100_000; n++) map.improve(`key ${n % 100}`, scramble(4 * n + seed));
  },

  insert({ keys }) {
    for (const key of keys) map.set(key, key);
  },

  /** Moves pairs of entries together, with values that grow the memory, until the map is closed. */
  movePairs({ seed }) {
    for (let n = seed; ; n++) {
      const value = `${scramble(n)} `.repeat(n % 50);
      try {
        map.setAll(['left', 'right'].map((side) => [`${side} ${n % 2000}`, value, value.length]));
      } catch (error) {
        return error.name;
      }
    }
  },

  /** Takes the lock as a call would, and says so. It beats for a while and lets go, or never does. */
  holdLock({ busyFor }) {
    const kernel = connect('test', handle.memory);
    const nap = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
    while (!kernel.tryLock(0));
    parentPort.postMessage('holding');
    if (!busyFor) nap(Infinity);
    for (let waited = 0; waited < busyFor; waited += 500) {
      nap(500);
      kernel.beat();
    }
    kernel.unlock();
  },

  takeSync() {
    parentPort.postMessage('waiting');
    return map.takeSync();
  },
};

parentPort.postMessage(await TASKS[task](part));
