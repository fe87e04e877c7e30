// Tests runs during which Redis refuses requests for a while, as it does in a failover.

import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { gate, makeShards, offer, onePass, openFixture } from './support/fixture.js';

const shards = makeShards(4);

/** Makes Redis the replica of a server that never answers, so that it keeps its data. */
async function demote(client) {
  const master = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  onTestFinished(() => void master.close());
  await once(master, 'listening');
  await client.replicaof('127.0.0.1', master.address().port);
}

describe.each([
  ['READONLY', [], demote],
  ['MASTERDOWN', ['--replica-serve-stale-data', 'no'], demote],
  ['NOREPLICAS', [], (client) => client.config('SET', 'min-replicas-to-write', '1')],
])('%s', (code, flags, begin) => {
  /** Ends the failover once Redis has refused some requests with the code. */
  async function end(client) {
    await expect.poll(() => client.info('errorstats')).toMatch(code);
    await sleep(300);
    await client.config('SET', 'min-replicas-to-write', '0');
    await client.replicaof('NO', 'ONE');
  }

  test('a caller waits to send its run, and a worker does not ask for jobs without a pause', async () => {
    const { serve, across, client } = await openFixture(...flags);
    await begin(client);
    const start = performance.now();
    let errors = 0;
    serve().on('error', () => errors++);
    const outcome = across(shards, 3).then((best) => best.result(), String);
    await end(client);
    expect(errors).toBeLessThan(5 + (performance.now() - start) / 50);
    expect(await outcome).toEqual(onePass(shards, 3));
  });

  test('a caller waits between two batches of shards', async () => {
    const { serve, across, client } = await openFixture(...flags);
    const many = makeShards(300);
    // Reading the list of failed shards is the last request before a batch.
    let reads = 0;
    const connection = client.duplicate();
    onTestFinished(() => connection.disconnect());
    const [begun, send] = [gate(), connection.sendCommand.bind(connection)];
    connection.sendCommand = (command, stream) => {
      const reply = send(command, stream);
      if (!command.args.includes('failed') || ++reads !== 2) return reply;
      return reply.then(async (value) => (await begin(client), begun.open(), value));
    };
    const outcome = across(many, 3, { connection }).then((best) => best.result(), String);
    await begun.opened;
    await end(client);
    serve();
    expect(await outcome).toEqual(onePass(many, 3));
  });

  test.each([
    ['result', 1],
    ['failure', 2],
  ])('a worker waits to report a %s, so the shard does not stall', async (_, attempts) => {
    const { serve, across, client } = await openFixture(...flags);
    const begun = gate();
    let tries = 0;
    async function score(shard, best) {
      if (++tries === 1) begun.open(await begin(client));
      if (tries < attempts) throw new Error('not yet');
      offer(shard, best);
    }
    serve(score, { maxStalledCount: 0, lockDuration: 4000, stalledInterval: 200 }).on('error', () => {});
    const outcome = across(shards, 3, { attempts }).then((best) => best.result(), String);
    await begun.opened;
    await end(client);
    expect(await outcome).toEqual(onePass(shards, 3));
  });
});
