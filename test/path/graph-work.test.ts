// Tests that preparing a graph never makes its routes much slower, by the debug build's count of work, and that
// isolated nodes cost little.

import { afterEach, describe, expect, test } from 'vitest';
import { Graph } from '../../src/path/index.js';
import { kernel, runtime } from '../../src/path/kernel.js';
import { IS_DEBUG } from '../support/kernel.js';
import { disposeAll } from '../support/path-kernel.js';
import { range, seededRandom } from '../support/properties.js';

afterEach(disposeAll);

function graphOf(edges, directed) {
  const [from, to, weight] = range(3).map((field) => edges.map((edge) => edge[field]));
  return Graph.fromEdges({ from, to, weight, directed });
}

/** Random edges among 1,000 nodes, and the node 1,000 behind one heavy edge. */
function behindHeavyEdge(random, heavy) {
  const draw = (count) => Math.floor(random() * count);
  return graphOf([...range(5000).map((edge) => [edge % 1000, draw(1000), 1 + draw(1e6)]), [7, 1000, heavy]], true);
}

function lattice(drawWeight) {
  const edges = range(100 * 100).flatMap((node) => [
    ...(node % 100 > 0 ? [[node, node - 1, drawWeight()]] : []),
    ...(node >= 100 ? [[node, node - 100, drawWeight()]] : []),
  ]);
  return graphOf(edges, false);
}

describe.runIf(IS_DEBUG)('preparing makes routes at most twice the work', () => {
  test.each([
    ['a goal behind an edge of 1e30', (random) => behindHeavyEdge(random, 1e30)],
    ['a goal behind an edge of 1e20', (random) => behindHeavyEdge(random, 1e20)],
    ['a lattice where 60% of the edges weigh 0', (random) => lattice(() => (random() < 0.6 ? 0 : 1 + random()))],
    ['a lattice where all edges weigh 0', () => lattice(() => 0)],
  ])('with %s', (_, make) => {
    const graph = make(seededRandom(1));
    function route() {
      const before = kernel.workSoFar();
      const costs = range(30).map((start) => graph.findPath(31 * start, graph.nodeCount - 1).cost);
      return { costs, work: kernel.workSoFar() - before };
    }
    const plain = route();
    graph.prepare();
    const prepared = route();
    expect(prepared.costs).toEqual(plain.costs.map((cost) => expect.closeTo(cost, 9)));
    expect(prepared.work).toBeLessThan(2 * plain.work);
  });
});

test.each([1, 3])('cliques that %i hubs join get a hierarchy', (hubs) => {
  const edges = range(666 * 6).flatMap((member) => [
    ...range(hubs).map((hub) => [hubs + member, hub, 5]),
    ...range(member % 6).map((back) => [hubs + member, hubs + member - 1 - back, 1]),
  ]);
  const graph = graphOf(edges, false).prepare();
  expect([graph.preparation, graph.findPath(hubs, hubs + 5).cost, graph.findPath(hubs, hubs + 6).cost]).toEqual([
    'hierarchy',
    1,
    10,
  ]);
});

test('two edges among ids near 20 million take next to no memory', () => {
  const before = process.memoryUsage().arrayBuffers;
  const graph = Graph.fromEdges({ from: [2e7, 2e7 + 5], to: [2e7 + 5, 3], weight: [1, 2] }).prepare();
  expect([graph.nodeCount, ...graph.findPath(2e7, 3).nodes]).toEqual([2e7 + 6, 2e7, 2e7 + 5, 3]);
  expect(runtime.blocks.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(1e6);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e7);
});

test("an id as large as OpenStreetMap's is refused with the limit and the remedy", () =>
  expect(() => Graph.fromEdges({ from: [0], to: [9_876_543_210], weight: [1] })).toThrow(
    /to\[0\] is 9876543210. Pass nodes below 67108864. Renumber/,
  ));

test('landmarks among mostly isolated nodes are stored and opened', () => {
  const random = seededRandom(1);
  const edges = range(5000).map((edge) => [50 * (edge % 1000), 50 * Math.floor(1000 * random()), 1 + random()]);
  const graph = graphOf(edges, true).prepare();
  const opened = Graph.fromBytes(graph.toBytes());
  const trips = range(50).flatMap((trip) => [50 * trip, 25 * (1000 - trip)]);
  expect([opened.preparation, opened.costs(trips)]).toEqual(['landmarks', graphOf(edges, true).costs(trips)]);
  expect(Buffer.compare(opened.toBytes(), graph.toBytes())).toBe(0);
});
