// Tests `Graph` against a plain Dijkstra search, on bad input, and on graphs of many shapes.

import fc from 'fast-check';
import { ok, deepStrictEqual as same } from 'node:assert';
import { expect, onTestFinished, test } from 'vitest';
import { ConcurrentModificationError } from '../../src/index.js';
import { Graph } from '../../src/path/index.js';
import { kernel } from '../../src/path/kernel.js';
import { IS_DEBUG } from '../support/kernel.js';
import { checkInvariants, disposeAll } from '../support/path-kernel.js';
import { checkRoute, graphDistances } from '../support/plain-graph.js';
import { checkReached, isClose } from '../support/plain-grid.js';
import { pick, range, seededRandom, settings } from '../support/properties.js';

const WEIGHT_KINDS = [
  (random) => random(),
  (random) => Math.floor(random() * 3),
  (random) => (random() < 0.1 ? Infinity : 1),
  (random) => random() ** 4 * Number.MAX_VALUE,
  (random) => 10 ** (600 * random() - 300),
];

/** Draws random edges, and stretches some of them into chains that run one way or both ways. */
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

/** Checks `distances`, `tree` and `reach` from some sources, with a random limit and direction. */
function checkDistances(graph, given, sources, random) {
  const reverse = random() < 0.5;
  const edges = reverse && given.directed ? { ...given, from: given.to, to: given.from } : given;
  const field = graphDistances(edges, sources);
  const maxCost = pick(random, [Infinity, pick(random, field)]);
  const expected = field.map((cost) => (cost <= maxCost ? cost : Infinity));
  const tree = graph.tree(sources, { maxCost, reverse });
  same([[...graph.distances(sources, { maxCost, reverse })], [...tree.costs]], [expected, expected]);
  const reached = graph.reach(sources, { maxCost, reverse });
  const joins = (edge, tail, head) => edges.from[edge] === tail && edges.to[edge] === head;
  checkReached(reached.nodes, reached, expected, sources, (tail, head) =>
    edges.weight.reduce(
      (least, weight, edge) =>
        weight < least && (joins(edge, tail, head) || (!edges.directed && joins(edge, head, tail))) ? weight : least,
      Infinity,
    ),
  );
  expected.forEach((cost, node) => {
    const [parent, edge] = [tree.parents[node], tree.edges[node]];
    if (cost === Infinity || sources.includes(node)) return same([parent, edge], [-1, -1]);
    const ends = [edges.from[edge], edges.to[edge]];
    same(
      [edges.directed || ends[0] === parent ? ends : ends.reverse(), expected[parent] + edges.weight[edge]],
      [[parent, node], cost],
    );
  });
}

test('searches equal a plain Dijkstra, prepared or not, with edits in between', () => {
  const property = fc.property(
    fc.constantFrom(1, 2, 5, 30, 200),
    fc.constantFrom(0, 0.7, 1.5, 4, 12),
    fc.constantFrom(...WEIGHT_KINDS),
    fc.boolean(),
    fc.nat(),
    (junctions, density, drawWeight, directed, seed) => {
      const random = seededRandom(seed);
      const edges = drawEdges(random, junctions, density, drawWeight, directed);
      // In some graphs most nodes are isolated, and half of the nodes that are drawn are among those.
      const [count, gap] = [
        edges.nodeCount,
        junctions < 200 && random() < 0.3 ? Math.ceil((4 * edges.from.length + 1100) / edges.nodeCount) : 1,
      ];
      for (const end of ['from', 'to']) edges[end] = edges[end].map((node) => gap * node);
      edges.nodeCount *= gap;
      let graph = Graph.fromEdges(edges);
      const drawNode = () => gap * Math.floor(random() * count) + +(gap > 1 && random() < 0.5);
      same([graph.nodeCount, graph.edgeCount], [edges.nodeCount, edges.weight.length]);
      for (let round = 0; round < 6; round++) {
        if (random() < 0.4) graph.prepare();
        for (let edits = graph.edgeCount && pick(random, [0, 1, 1, 3, 10, 100]); edits > 0; edits--) {
          const edge = Math.floor(random() * graph.edgeCount);
          graph.setWeight(
            edge,
            (edges.weight[edge] = pick(random, [drawWeight(random), 0.9 * edges.weight[edge], Infinity])),
          );
        }
        if (random() < 0.2) graph = Graph.fromBytes(graph.toBytes());
        const from = drawNode();
        const distances = graphDistances(edges, [from]);
        for (const to of range(8).map(drawNode)) checkRoute(edges, graph.findPath(from, to), from, to, distances[to]);

        const goals = range(pick(random, [0, 1, 3, 9])).map(drawNode);
        const least = Math.min(...goals.map((goal) => distances[goal]));
        const limit = pick(random, [Infinity, least, distances[drawNode()]]);
        const route = graph.findPath(from, goals, { maxCost: limit });
        checkRoute(edges, route, from, route?.nodes.at(-1), least <= limit ? least : Infinity);
        ok(
          !route || (goals.includes(route.nodes.at(-1)) && route.cost <= limit),
          'the route ends at a goal, within the limit',
        );

        const sources = range(pick(random, [0, 1, 3])).map(drawNode);
        const expected = sources
          .map((source) => graphDistances(edges, [source]))
          .flatMap((row) => goals.map((goal) => row[goal]));
        const isWhole = edges.weight.every((weight) => weight === Infinity || (Number.isInteger(weight) && weight < 9));
        const queries = sources.flatMap((source) => goals.flatMap((goal) => [source, goal]));
        for (const costs of [graph.matrix(sources, goals), graph.costs(queries)]) {
          same(costs.length, expected.length);
          ok(
            expected.every((cost, index) => (isWhole ? cost === costs[index] : isClose(cost, costs[index]))),
            'the batch is right',
          );
        }
        same(
          [...graph.matrix(sources, goals, { maxCost: limit })],
          [...graph.matrix(sources, goals)].map((cost) => (cost <= limit ? cost : Infinity)),
        );
        checkDistances(graph, edges, sources, random);
        checkInvariants();
      }
      disposeAll();
    },
  );
  fc.assert(property, settings(200));
});

test('two nodes share a component just when each has a route to the other, and the largest is first', () => {
  const property = fc.property(
    fc.constantFrom(1, 5, 25),
    fc.constantFrom(0, 0.7, 1.5),
    fc.boolean(),
    fc.nat(),
    (junctions, density, directed, seed) => {
      const edges = drawEdges(seededRandom(seed), junctions, density, WEIGHT_KINDS[2], directed);
      const components = [...Graph.fromEdges(edges).components()];
      const costs = components.map((_, node) => graphDistances(edges, [node]));
      components.forEach((component, a) =>
        components.forEach((other, b) => same(component === other, costs[a][b] + costs[b][a] < Infinity)),
      );
      const sizes = range(new Set(components).size).map(
        (number) => components.filter((each) => each === number).length,
      );
      same([sizes, sizes.includes(0)], [sizes.toSorted((a, b) => b - a), false]);
    },
  );
  fc.assert(property, settings(100));
});

test('a long ring is one component', () => {
  const from = range(200_000);
  const ring = Graph.fromEdges({ from, to: from.map((node) => (node + 1) % from.length), weight: from });
  expect(new Set(ring.components())).toEqual(new Set([0]));
  expect(new Set(ring.setWeight(5, Infinity).components()).size).toBe(from.length);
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
  [(graph) => graph.findPath(0, [1, 3]), RangeError, /to\[1\] is 3/],
  [(graph) => graph.findPath(0, 1, { maxcost: 1 }), TypeError, /unknown option "maxcost"/],
  [(graph) => graph.tree(0, { reverse: 1 }), TypeError, /reverse is 1/],
  [(graph) => graph.costs([0, 1, 2]), RangeError, /queries.length is 3/],
  [(graph) => graph.matrix(0, [1]), TypeError, /from is 0/],
  [(graph) => graph.matrix(new Uint8Array(20_000), new Uint8Array(20_000)), RangeError, /at most 268435456 pairs/],
  [(graph) => graph.prepare({ maxBytes: 1 }), TypeError, /unknown option "maxBytes"/],
  [(graph) => graph.reach(0), TypeError, /maxCost is undefined/],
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
  (graph) => graph.matrix([], []),
  (graph) => graph.toBytes(),
  (graph) => graph.reach(0, { maxCost: 1 }),
  (graph) => graph.components(),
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

test.each([false, true])('maxCost holds for costs and a matrix, prepared: %s', (isPrepared) => {
  const graph = Graph.fromEdges(edges);
  if (isPrepared) graph.prepare();
  const within = (maxCost) => [...graph.costs([0, 2], { maxCost }), ...graph.matrix([0], [0, 2], { maxCost })];
  expect([within(1), within(2)]).toEqual([
    [Infinity, 0, Infinity],
    [2, 0, 2],
  ]);
});

test('maxCost holds for a route', () => {
  expect([1, 2].map((maxCost) => Graph.fromEdges(edges).findPath(0, 2, { maxCost })?.cost)).toEqual([undefined, 2]);
});

function shapeOf(nodeCount, pairs, directed = false) {
  const random = seededRandom(3);
  return {
    nodeCount,
    directed,
    from: pairs.map(([from]) => from),
    to: pairs.map(([, to]) => to),
    weight: pairs.map(() => Math.ceil(9 * random())),
  };
}

const scatter = seededRandom(4);
const lattice = (side) =>
  range(side * side).flatMap((node) =>
    [node + 1, node + side].filter((to, down) => (down ? to < side * side : to % side)).map((to) => [node, to]),
  );

test.each([
  [
    'a dense graph',
    'landmarks',
    () =>
      shapeOf(
        300,
        range(40_000).map(() => [0, 0].map(() => Math.floor(300 * scatter()))),
        true,
      ),
  ],
  [
    'a random graph',
    'landmarks',
    () =>
      shapeOf(
        20_000,
        range(60_000).map(() => [0, 0].map(() => Math.floor(20_000 * scatter()))),
      ),
  ],
  ['a street grid of 30 × 30', 'hierarchy', () => shapeOf(30 * 30, lattice(30))],
  ['a full lattice', 'hierarchy', () => shapeOf(150 * 150, lattice(150))],
  [
    'a street grid with a fifth of its streets gone',
    'hierarchy',
    () =>
      shapeOf(
        300 * 300,
        lattice(300).filter(() => scatter() >= 0.2),
      ),
  ],
  [
    'one-way streets',
    'hierarchy',
    () =>
      shapeOf(
        60 * 60,
        lattice(60).map((ends) => (scatter() < 0.5 ? ends : ends.reverse())),
        true,
      ),
  ],
  [
    'two hubs with the same leaves',
    'hierarchy',
    () =>
      shapeOf(
        50_002,
        range(100_000).map((edge) => [edge % 2, 2 + (edge >> 1)]),
      ),
  ],
  [
    'a hub',
    'hierarchy',
    () =>
      shapeOf(
        100_001,
        range(100_000).map((leaf) => [0, leaf + 1]),
      ),
  ],
  [
    'one long road',
    'hierarchy',
    () =>
      shapeOf(
        100_001,
        range(100_000).map((node) => [node, node + 1]),
      ),
  ],
])('%s gets %s, and exact answers', (_, preparation, make) => {
  const shape = make();
  const fractions = [];
  const bytes = Graph.fromEdges(shape)
    .prepare({ onProgress: (fraction) => fractions.push(fraction) })
    .toBytes();
  expect([Graph.fromBytes(bytes).preparation, fractions.at(-1), fractions]).toEqual([
    preparation,
    1,
    fractions.toSorted((a, b) => a - b),
  ]);
  shape.weight[7] = 0;
  const graph = Graph.fromBytes(Graph.fromBytes(bytes).setWeight(7, 0).toBytes());
  const distances = Graph.fromEdges(shape).distances(1);
  for (const to of [0, 8, 299, shape.nodeCount - 1]) checkRoute(shape, graph.findPath(1, to), 1, to, distances[to]);
});

test('a street that was closed when the graph was prepared is taken in by the hierarchy once it opens', () => {
  const shape = shapeOf(900, lattice(30));
  const graph = Graph.fromEdges(shape).setWeight(0, Infinity);
  expect([graph.preparation, graph.prepare().setWeight(0, 0.5).preparation]).toEqual(['none', 'hierarchy']);
  expect([...graph.findPath(0, 1).edges]).toEqual([0]);
});

test.runIf(IS_DEBUG)(
  'a sparse random graph is given up after its first cuts, and not peeled a few nodes at a time',
  () => {
    const random = seededRandom(5);
    const pairs = range(60_000).map(() => [0, 0].map(() => Math.floor(20_000 * random())));
    const { dissect } = kernel;
    let steps;
    const counting = (dissection, ...rest) => {
      const before = kernel.stepsLeftOf(dissection);
      const status = dissect(dissection, ...rest);
      steps = before - kernel.stepsLeftOf(dissection);
      return status;
    };
    Object.defineProperty(kernel, 'dissect', { value: counting, configurable: true });
    onTestFinished(() => void delete kernel.dissect);
    expect(Graph.fromEdges(shapeOf(20_000, pairs)).prepare().preparation).toBe('landmarks');
    expect(steps).toBeLessThan(200 * pairs.length);
  },
);

test('costs above half of the greatest number are exact in a hierarchy', () => {
  const graph = Graph.fromEdges({ from: [1, 1, 3], to: [3, 2, 2], weight: [1e308, 1.5e308, 1] }).prepare();
  expect([graph.findPath(1, 2).cost, ...graph.costs([1, 2])]).toEqual([1e308, 1e308]);
});

test('a hint cannot name one of very many parallel edges or detours, and the route is still right', () => {
  const weight = range(300).map((index) => 1000 - index);
  const parallel = Graph.fromEdges({ from: weight.map(() => 0), to: weight.map(() => 1), weight }).prepare();
  expect([...parallel.findPath(0, 1).edges]).toEqual([299]);
  const shape = shapeOf(
    302,
    range(600).map((edge) => [edge % 2, 2 + (edge >> 1)]),
  );
  const graph = Graph.fromEdges(shape).prepare();
  for (const middle of [2, 150, 301]) {
    const edges = [2 * (middle - 2), 2 * (middle - 2) + 1];
    for (const edge of edges) graph.setWeight(edge, 1 / middle);
    expect([...graph.findPath(0, 1).edges]).toEqual(edges);
  }
});

test('onProgress may search, and neither an edit nor a throw there does harm', () => {
  const graph = Graph.fromEdges(shapeOf(100, lattice(10)));
  const { cost } = graph.findPath(0, 99);
  expect(() => graph.prepare({ onProgress: () => new Array(-1) })).toThrow(/Invalid array length/);
  expect(() => graph.prepare({ onProgress: () => graph.setWeight(0, 1e9).setWeight(0, 0.5) })).toThrow(
    ConcurrentModificationError,
  );
  const edited = graph.findPath(0, 99).cost;
  graph.prepare({ onProgress: () => expect(graph.findPath(0, 99).cost).toBe(edited) });
  expect([graph.findPath(0, 99).cost, edited <= cost]).toEqual([edited, true]);
});
