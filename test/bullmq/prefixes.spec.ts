// Tests key prefixes: several side by side, for a Redis user who is limited to some keys, and on a cluster.

import { Cluster, Redis } from 'ioredis';
import { serveShards, topKAcross } from 'keyheap/bullmq';
import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../support/ports.js';
import { RedisServer } from './support/redis-server.js';
import { makeShards, offer, onePass, openFixture } from './support/fixture.js';

const shards = makeShards(300);

/** Starts three servers that share the slots of a cluster, and returns a plain client for each. */
async function openClusterNodes() {
  const nodes = [];
  for (const slots of [
    [0, 5000],
    [5001, 10_000],
    [10_001, 16_383],
  ]) {
    const busPort = await freePort();
    const flags = `--cluster-enabled yes --cluster-port ${busPort} --cluster-announce-ip 127.0.0.1`;
    const server = await RedisServer.open(...flags.split(' '));
    onTestFinished(() => server.close());
    const client = new Redis(server.connection);
    onTestFinished(() => client.disconnect());
    await client.call('CLUSTER', 'ADDSLOTSRANGE', ...slots);
    const { host, port } = server.connection;
    for (const other of nodes) await other.client.call('CLUSTER', 'MEET', host, port, busPort);
    nodes.push({ client, address: server.connection });
  }
  for (const { client } of nodes) await expect.poll(() => client.cluster('INFO')).toContain('cluster_state:ok');
  return nodes;
}

test('a worker serves only the callers with its prefix, and an undefined one is the default', async () => {
  const { serve, across } = await openFixture();
  for (const prefix of ['a', 'b:c', undefined]) serve((_, best) => void best.add(prefix ?? 'bull', 1), { prefix });
  for (const prefix of ['a', 'b:c', 'bull', undefined]) {
    expect((await across([0], 1, { prefix })).result()).toEqual([[prefix ?? 'bull', 1]]);
  }
});

test('a user who is limited to app:* is told of prefix, and runs with it', async () => {
  const fixture = await openFixture();
  await fixture.client.acl('SETUSER', 'app', 'on', '>secret', '~app:*', '+@all', '-@dangerous', '+info');
  const connection = { ...fixture.connection, username: 'app', password: 'secret' };
  await expect(fixture.across(shards, 5, { connection })).rejects.toThrow(/NOPERM.*pass prefix: "app"/);
  const options = { connection, prefix: 'app' };
  fixture.serve(offer, options);
  expect((await fixture.across(shards, 5, { ...options, runId: 'r' })).result()).toEqual(onePass(shards, 5));
  await expect(fixture.across([{ id: 0 }], 5, options)).rejects.toThrow('shard 0 failed');
  await expect.poll(() => fixture.client.keys('app:q:*[0-9]*')).toEqual([]);
});

test('a cluster needs a prefix in braces, and runs with it', async () => {
  const nodes = await openClusterNodes();
  const connection = new Cluster(nodes.map(({ address }) => address));
  onTestFinished(() => connection.disconnect());
  for (const without of [connection, nodes[0].address]) {
    await expect(topKAcross('q', shards, 5, { connection: without })).rejects.toThrow('a prefix in braces');
  }
  const options = { connection, prefix: '{keyheap}' };
  const limited = connection.duplicate([], { redisOptions: { maxRetriesPerRequest: 20 } });
  onTestFinished(() => limited.disconnect());
  await serveShards('q', offer, { ...options, connection: limited, autorun: false }).close();
  const worker = serveShards('q', offer, options);
  onTestFinished(() => worker.close(true));
  expect((await topKAcross('q', shards, 5, { ...options, runId: 'r' })).result()).toEqual(onePass(shards, 5));
  await expect(topKAcross('q', [{ id: 0 }], 5, options)).rejects.toThrow('shard 0 failed');
  for (const { client } of nodes) await expect.poll(() => client.keys('*[0-9]*')).toEqual([]);
});
