// Tests how grids and graphs use Wasm memory, and what they do when it runs out. Each test has a process of its own.

import { expect, test } from 'vitest';
import { WATCH_MEMORY, runModule } from '../support/process.js';

const PRELUDE = `import { Graph, Grid } from 'keyheap/path'; ${WATCH_MEMORY} const [from, to] = [{ x: 0, y: 0 }, { x: 63, y: 0 }];`;

test('abandoned grids, graphs and searches need no freeing, and live ones carry on', async () => {
  const { bytes, costs } = await runModule(`${PRELUDE}
    const grid = new Grid(64, 64);
    const search = grid.startSearch(from, to, { algorithm: 'dijkstra' });
    const graph = Graph.fromEdges({ from: [0], to: [1], weight: [7] }).prepare();
    for (let n = 0; n < 10_000; n++) {
      new Grid(64, 64).startSearch(from, to).step(1);
      Graph.fromEdges({ from: [0], to: [500], weight: [1] });
      if (n % 1000 === 0) search.step(100);
    }
    search.step(Infinity);
    console.log(JSON.stringify({ bytes: wasmBytes(), costs: [search.path.cost, grid.findPath(from, to).cost, graph.findPath(0, 1).cost] }));`);
  expect(bytes).toBeLessThan(40e6);
  expect(costs).toEqual([63, 63, 7]);
});

test('abandoned live fields need no freeing, and edits leave nothing behind for them', async () => {
  const { bytes, grown, cost } = await runModule(
    `${PRELUDE}
    const grid = new Grid(64, 64);
    const field = grid.liveFlowField(to);
    for (let n = 0; n < 2000; n++) grid.liveFlowField(from);
    gc();
    const before = process.memoryUsage().heapUsed;
    for (let n = 0; n < 1_000_000; n++) grid.setCost(n % 64, 9, 2 + n);
    gc();
    const grown = process.memoryUsage().heapUsed - before;
    field.update();
    console.log(JSON.stringify({ bytes: wasmBytes(), grown, cost: field.costs[0] }));`,
    ['--expose-gc'],
  );
  expect([bytes < 40e6, grown < 1e6, cost]).toEqual([true, true, 63]);
});

test('when memory cannot grow, the call throws and every grid is whole', async () => {
  const { errors, costs } = await runModule(
    `${PRELUDE}
    const errorOf = (call) => { try { call(); } catch (error) { return error.name; } };
    const [small, large] = [new Grid(64, 64), new Grid(600, 600)];
    const errors = [() => new Grid(2000, 2000), () => large.findPath(from, to)].map(errorOf);
    const search = large.startSearch(from, to);
    search.step(Infinity);
    console.log(JSON.stringify({ errors, costs: [small.findPath(from, to).cost, search.path.cost] }));`,
    ['--wasm-max-mem-pages=128'],
  );
  expect({ errors, costs }).toEqual({ errors: ['RangeError', 'RangeError'], costs: [63, 63] });
});

test('large grids and graphs that are searched in turn stay where they are', async () => {
  const copies = await runModule(`${PRELUDE}
    const grids = [750, 1024, 300].map((side) => new Grid(side, side));
    const graph = Graph.fromEdges({ from: [0], to: [900_000], weight: [7] });
    const searchAll = () => [...grids.map((grid) => grid.findPath(from, to)), graph.findPath(0, 900_000)];
    searchAll();
    searchAll();
    let copies = 0;
    for (const name of ['slice', 'set', 'copyWithin']) {
      const original = Uint8Array.prototype[name];
      Uint8Array.prototype[name] = function (...args) { copies++; return original.apply(this, args); };
    }
    for (let round = 0; round < 50; round++) searchAll();
    console.log(copies);`);
  expect(copies).toBe(0);
});

test('a small range on a large grid takes no memory for the grid', async () => {
  const [count, added] = await runModule(`${PRELUDE}
    const { runtime } = await import('./build/path/kernel.js');
    const grid = new Grid(2048, 2048, { diagonal: 'never' });
    const before = new Set(runtime.blocks);
    const { cells } = grid.reach({ x: 900, y: 900 }, { maxCost: 6 });
    const added = runtime.blocks.filter((block) => !before.has(block)).reduce((sum, { bytes }) => sum + bytes, 0);
    console.log(JSON.stringify([cells.length, added]));`);
  expect(count).toBe(85);
  expect(added).toBeLessThan(100_000);
});

test.each([
  [1, 1, 30e6],
  [10, 500_001, 60e6],
])('a range of %d around a hub takes memory for the %d nodes that it reaches', async (maxCost, reached, maxBytes) => {
  const [count, added] = await runModule(`${PRELUDE}
    const leaves = new Uint32Array(500_000).map((_, index) => index + 1);
    const graph = Graph.fromEdges({ from: leaves.map(() => 0), to: leaves, weight: leaves.map(() => 10) });
    const before = wasmBytes();
    const { nodes } = graph.reach(0, { maxCost: ${maxCost} });
    console.log(JSON.stringify([nodes.length, wasmBytes() - before]));`);
  expect(count).toBe(reached);
  expect(added).toBeLessThan(maxBytes);
});

test.each([200, 260, 280, 300, 320, 340])(
  'with %d pages, a grid is prepared as far as fits, and answers after a larger one',
  async (pages) => {
    const { preparation, costs } = await runModule(
      `${PRELUDE}
    const rows = Array.from({ length: 160 }, (_, y) => Array.from({ length: 160 }, (_, x) => 1 + ((x * x + 3 * x * y + y) % 5)));
    const grid = Grid.from(rows);
    const cost = () => grid.findPath(from, { x: 159, y: 150 }).cost;
    const costs = [cost()];
    const { preparation } = grid.prepare({ maxBytes: Infinity });
    costs.push(cost());
    new Grid(600, 600).findPath(from, to);
    console.log(JSON.stringify({ preparation, costs: [...costs, cost()] }));`,
      [`--wasm-max-mem-pages=${pages}`],
    );
    expect(preparation).toMatch(pages < 320 ? /landmarks|hierarchy/ : /hierarchy/);
    expect(costs).toEqual(costs.map(() => expect.closeTo(costs[0], 9)));
  },
);

test('a matrix takes fewer targets at a time when memory is short', async () => {
  const [preparation, costs] = await runModule(
    `${PRELUDE}
    const nodes = Array.from({ length: 150 * 149 }, (_, node) => node);
    const across = nodes.filter((node) => node % 150 < 149);
    const [tails, heads] = [[...nodes, ...across], [...nodes.map((node) => node + 150), ...across.map((node) => node + 1)]];
    const graph = Graph.fromEdges({ from: tails, to: heads, weight: tails.map(() => 1), directed: false }).prepare();
    console.log(JSON.stringify([graph.preparation, [...graph.matrix([0], nodes.slice(0, 3000))]]));`,
    ['--wasm-max-mem-pages=180'],
  );
  expect(preparation).toBe('hierarchy');
  expect(costs).toEqual(Array.from({ length: 3000 }, (_, node) => (node % 150) + Math.floor(node / 150)));
});
