// Tests that a broken worker does not fail a run, and that a broken shard fails it at once.

import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { gate, makeShards, offer, onePass, openFixture } from './support/fixture.js';

const slowly = async (shard, best) => offer(await sleep(20, shard), best);

/** Starts workers that throw at once on every shard, and returns the ids of the shards that they have tried. */
async function serveBroken(serve, count, options = {}) {
  const tried = [];
  function score({ id }) {
    tried.push(id);
    throw new Error('no such file');
  }
  await Promise.all(Array.from({ length: count }, () => serve(score, options).waitUntilReady()));
  return tried;
}

test.each([
  { workers: 1, concurrency: 1, attempts: 3 },
  { workers: 1, concurrency: 1, attempts: 100 },
  { workers: 1, concurrency: 8, attempts: 3 },
  { workers: 6, concurrency: 1, attempts: 3 },
])('one healthy worker finishes a run beside broken ones: %o', async ({ workers, concurrency, attempts }) => {
  const { serve, across, leftovers } = await openFixture();
  const tried = await serveBroken(serve, workers, { concurrency });
  await serve(slowly).waitUntilReady();
  const shards = makeShards(30);
  expect((await across(shards, 9, { attempts })).result()).toEqual(onePass(shards, 9));
  expect(tried).not.toEqual([]);
  await expect.poll(leftovers).toEqual([]);
});

test.each(['ahead', 'behind'])('a healthy worker gets the retries of a broken one whose clock is %s', async (fault) => {
  const { serve, startWorker, across } = await openFixture();
  const broken = await startWorker(fault);
  await serve(slowly).waitUntilReady();
  const shards = makeShards(30);
  expect((await across(shards, 9, { signal: AbortSignal.timeout(20_000) })).result()).toEqual(onePass(shards, 9));
  expect(broken.messages).toContainEqual(expect.any(Number));
});

test('broken workers that join one by one spend no second attempt, however long the healthy one is busy', async () => {
  const { serve, across, client } = await openFixture();
  const [started, finished] = [gate(), gate()];
  serve(async (shard, best) => (started.open(), await finished.opened, offer(shard, best)));
  const shards = makeShards(4);
  const call = across(shards, 9, { attempts: 2 });
  await started.opened;
  const tried = [];
  for (let joined = 0; joined < 4; joined++) {
    tried.push(await serveBroken(serve, 1));
    await expect.poll(() => tried.flat()).not.toEqual([]);
  }
  const countRequeued = async () => (await client.xrange('bull:q:events', '-', '+')).join().split(',delayed,').length;
  await expect.poll(countRequeued).toBeGreaterThan(30);
  expect(tried.flat().length).toBe(new Set(tried.flat()).size);
  finished.open();
  expect((await call).result()).toEqual(onePass(shards, 9));
});

test('the only shard of a run goes from a broken worker to an idle one', async () => {
  const { serve, across } = await openFixture();
  const triedBy = [];
  // Whichever worker gets the shard first is the broken one.
  const scoreAs = (name) => (shard, best) => {
    triedBy.push(name);
    if (name === triedBy[0]) throw new Error('no such file');
    offer(shard, best);
  };
  await Promise.all(['a', 'b'].map((name) => serve(scoreAs(name)).waitUntilReady()));
  const shards = makeShards(1);
  expect((await across(shards, 2)).result()).toEqual(onePass(shards, 2));
  expect(new Set(triedBy).size).toBe(2);
});

test('a worker that breaks in the middle of a run does not fail it', async () => {
  const { serve, across } = await openFixture();
  const [started, failed] = [gate(), gate()];
  serve(async (shard, best) => (started.open(), await failed.opened, slowly(shard, best)));
  const shards = makeShards(20);
  const call = across(shards, 9);
  await started.opened;
  let tries = 0;
  serve((shard, best) => {
    if (++tries <= 2) return offer(shard, best);
    if (tries === 4) failed.open();
    throw new Error('disk gone');
  });
  expect((await call).result()).toEqual(onePass(shards, 9));
});

test.each([
  [{ name: 'gpu-3' }, 'gpu-3'],
  [{}, `${hostname()}:${process.pid}`],
])('when all workers are broken, the run fails and names one: %o', async (options, name) => {
  const { serve, across, leftovers } = await openFixture();
  const tried = await serveBroken(serve, 3, options);
  const error = await across(makeShards(500), 1).catch((error) => error);
  expect(error.message).toBe(`topKAcross: shard ${error.index} failed: no such file (on worker ${name})`);
  expect(tried.filter((id) => id === error.index)).toHaveLength(3);
  expect(tried.length).toBeLessThan(250);
  await expect.poll(leftovers).toEqual([]);
});

test('a broken shard has all its attempts before the shards behind it', async () => {
  const { serve, across } = await openFixture();
  const tried = [];
  const finished = gate();
  serve(async ({ id }) => {
    tried.push(id);
    if (id === 0) throw new Error('bad row');
    await finished.opened;
  });
  await expect(across(makeShards(100), 1)).rejects.toThrow('shard 0 failed: bad row');
  expect(tried.slice(0, 3)).toEqual([0, 0, 0]);
  finished.open();
});

test('a broken shard is reported while another worker is still on its first shard', async () => {
  const { serve, across } = await openFixture();
  const finished = gate();
  const tried = [];
  async function score(shard, best) {
    tried.push(shard.id);
    if (shard.id === 0) throw new Error('bad row');
    await (shard.id === 1 ? finished.opened : slowly(shard, best));
  }
  await Promise.all([serve(score).waitUntilReady(), serve(score).waitUntilReady()]);
  await expect(across(makeShards(400), 1)).rejects.toThrow('shard 0 failed: bad row');
  expect(tried.length).toBeLessThan(200);
  finished.open();
});

test('a worker that the user pauses after a failure stays paused, and can be closed', async () => {
  const { serve, across } = await openFixture();
  let tries = 0;
  const broken = serve(() => Promise.reject(new Error(`try ${++tries}`)));
  const paused = new Promise((resolve) => broken.once('failed', () => resolve(broken.pause())));
  const shards = makeShards(10);
  const call = across(shards, 3);
  await paused;
  serve(slowly);
  expect((await call).result()).toEqual(onePass(shards, 3));
  expect([tries, broken.isPaused()]).toEqual([1, true]);
  await broken.close();
});
