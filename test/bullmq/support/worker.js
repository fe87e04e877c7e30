// A worker process. It reports each shard that it starts on. Usage: worker.js URL [hang|block|ahead|behind]
// With the first two faults, it hangs for good or outstays its lock in the middle of a shard that is marked `isTrap`.
// With the others, it throws on every shard, and its clock is 30 s off.

import { serveShards } from 'keyheap/bullmq';
import { setTimeout as sleep } from 'node:timers/promises';

const [url, fault] = process.argv.slice(2);
const LOCK = 1000;

const clockError = { ahead: 30_000, behind: -30_000 }[fault];
const { now } = Date;
if (clockError) Date.now = () => now() + clockError;

async function score({ id, scores, wait, isTrap, copies = 1, padding }, best) {
  await new Promise((resolve) => process.send(id, resolve));
  if (clockError) throw new Error('no such file');
  for (let index = 0; index < scores.length * copies; index++) {
    best.add(`${id}/${index}`.padEnd(padding), scores[index % scores.length]);
    if (index === 0 && isTrap && fault === 'hang') await new Promise(() => {});
    if (index === 0 && isTrap && fault === 'block') {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3 * LOCK);
    }
  }
  if (wait) await sleep(wait);
}

const worker = serveShards('q', score, {
  connection: { url, retryStrategy: () => 100 },
  lockDuration: LOCK,
  stalledInterval: 200,
  maxStalledCount: 3,
  runRetryDelay: 100,
  drainDelay: 1,
});
worker.on('error', (error) => process.send({ error: error.message }));
process.on('disconnect', () => process.exit());
await worker.waitUntilReady();
process.send('ready');
