import fc from 'fast-check';
import { deepStrictEqual as same } from 'node:assert';
import { expect, test } from 'vitest';
import { Graph } from '../../src/path/index.js';
import { checkRoute, graphDistances } from '../support/plain-graph.js';
import { pick, range, seededRandom, settings } from '../support/properties.js';

const WEIGHT_KINDS = [
  (random) => random(),
  (random) => Math.floor(random() * 3),
  (random) => (random() < 0.1 ? Infinity : 1),
  (random) => 10 ** (600 * random() - 300),
];

/** Random edges, some of them stretched into chains that run one way or both. */
function drawEdges(random, junctions, density, drawWeight, directed) {
  const edges = { from: [], to: [], weight: [], nodeCount: junctions, directed };
  const add = (from, to) => (edges.from.push(from), edges.to.push(to), edges.weight.push(drawWeight(random)));
  for (let road = 0; road < junctions * density; road++) {
    const stops = [0, 0].map(() => Math.floor(random() * junctions));
    stops.splice(1, 0, ...range(pick(random, [0, 0, 1, 4])).map(() => edges.nodeCount++));
    const isTwoWay = random() < 0.5;
    for (let stop = 1; stop < stops.length; stop++) {
      add(stops[stop - 1], stops[stop]);
      if (isTwoWay && directed && random() < 0.9) add(stops[stop], stops[stop - 1]);
    }
  }
  return edges;
}

test('searches equal a plain Dijkstra, prepared or not, with edits in between', () => {
  const property = fc.property(
    fc.constantFrom(1, 2, 5, 30, 200),
    fc.constantFrom(0, 0.7, 1.5, 4),
    fc.constantFrom(...WEIGHT_KINDS),
    fc.boolean(),
    fc.nat(),
    (junctions, density, drawWeight, directed, seed) => {
      const random = seededRandom(seed);
      const edges = drawEdges(random, junctions, density, drawWeight, directed);
      const graph = Graph.fromEdges(edges);
      const drawNode = () => Math.floor(random() * edges.nodeCount);
      same([graph.nodeCount, graph.edgeCount], [edges.nodeCount, edges.weight.length]);
      for (let round = 0; round < 6; round++) {
        if (random() < 0.4) graph.prepare();
        for (let edits = graph.edgeCount && pick(random, [0, 1, 10]); edits > 0; edits--) {
          const edge = Math.floor(random() * graph.edgeCount);
          graph.setWeight(
            edge,
            (edges.weight[edge] = pick(random, [drawWeight(random), 0.9 * edges.weight[edge], Infinity])),
          );
        }
        const from = drawNode();
        const distances = graphDistances(edges, [from]);
        for (const to of range(8).map(drawNode)) checkRoute(edges, graph.findPath(from, to), from, to, distances[to]);

        const sources = range(pick(random, [0, 1, 3])).map(drawNode);
        const field = graphDistances(edges, sources);
        const maxCost = pick(random, [Infinity, field[drawNode()]]);
        same(
          [...graph.distances(sources, { maxCost })],
          field.map((cost) => (cost <= maxCost ? cost : Infinity)),
        );
      }
    },
  );
  fc.assert(property, settings(200));
});

test('a path says which parallel edge it used', () => {
  const graph = Graph.fromEdges({ from: [0, 0, 1], to: [1, 1, 2], weight: [5, 2, 1] });
  expect(graph.findPath(0, 2)).toEqual({ cost: 3, nodes: Uint32Array.of(0, 1, 2), edges: Uint32Array.of(1, 2) });
  expect([graph.findPath(2, 0), graph.findPath(1, 1).cost]).toEqual([undefined, 0]);
});

test('a node with many edges, and many sources', () => {
  const leaves = range(5000).map((leaf) => leaf + 1);
  const star = Graph.fromEdges({
    from: [...leaves, ...leaves].fill(0),
    to: [...leaves, ...leaves],
    weight: [...leaves, ...leaves],
    directed: false,
  });
  expect([star.distances(0)[5000], star.distances(leaves)[0], star.prepare().findPath(1, 5000).cost]).toEqual([
    5000, 1, 5001,
  ]);
});

test('the input is copied', () => {
  const weight = Float64Array.of(4);
  const graph = Graph.fromEdges({ from: [0], to: [1], weight }).setWeight(0, -0);
  expect([weight[0], graph.findPath(0, 1).cost]).toEqual([4, 0]);
});

const edges = { from: [0, 1], to: [1, 2], weight: [1, 1] };
test.each([
  [() => Graph.fromEdges({ ...edges, weight: [1, -1] }), RangeError, /weight\[1\] is -1/],
  [() => Graph.fromEdges({ ...edges, weight: Float32Array.of(NaN, 1) }), RangeError, /weight\[0\] is NaN/],
  [() => Graph.fromEdges({ ...edges, weight: [1, '1'] }), TypeError, /weight\[1\] is "1"/],
  [() => Graph.fromEdges({ ...edges, to: [1, 0.5] }), RangeError, /to\[1\] is 0.5/],
  [() => Graph.fromEdges({ ...edges, from: [0, 2 ** 32] }), RangeError, /from\[1\] is 4294967296/],
  [() => Graph.fromEdges({ ...edges, nodeCount: 2 }), RangeError, /to\[1\] is 2/],
  [() => Graph.fromEdges({ ...edges, from: [0] }), RangeError, /from.length is 1/],
  [() => Graph.fromEdges({ ...edges, weights: [] }), TypeError, /unknown option "weights"/],
  [() => Graph.fromEdges([[0, 1, 1]]), TypeError, /\{ from, to, weight \}/],
  [() => new Graph(), TypeError, /Graph.fromEdges/],
  [(graph) => graph.findPath(0, 3), RangeError, /to is 3/],
  [(graph) => graph.distances('0'), TypeError, /from is "0"/],
  [(graph) => graph.setWeight(2, 1), RangeError, /edge is 2/],
  [(graph) => graph.setWeight(0, -1), RangeError, /weight is -1/],
])('%s is refused', (call, type, message) => {
  const graph = Graph.fromEdges(edges);
  expect(() => call(graph)).toThrow(type);
  expect(() => call(graph)).toThrow(message);
  expect(graph.findPath(0, 2).cost).toBe(2);
});

test.each([
  (graph) => graph.findPath(0, 1),
  (graph) => graph.distances(0),
  (graph) => graph.setWeight(0, 1),
  (graph) => graph.prepare(),
])('after dispose, %s throws', (use) => {
  const graph = Graph.fromEdges(edges);
  graph.dispose();
  expect(() => use(graph)).toThrow(/disposed/);
});

test('a chain behind many parallel edges is walked once, not once for each', () => {
  const links = range(400_000);
  const from = [...links.map(() => 0), ...links.map((link) => link + 1)];
  const to = [...links.map(() => 1), ...links.map((link) => link + 2)];
  const weight = [...links.map((link) => links.length - link), ...links.map(() => 1)];
  expect(Graph.fromEdges({ from, to, weight }).distances(0).at(-1)).toBe(400_001);
});
