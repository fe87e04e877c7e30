import { expect, test } from 'vitest';
import { WATCH_MEMORY, runModule } from '../support/process.js';

const MEGABYTE = 1e6;
const PRELUDE = `
  import { TileWorld } from 'keyheap/tiles';
  ${WATCH_MEMORY}
  const origin = { x: 0, y: 0, z: 0 };
  const rules = { costs: { 1: 1 }, moves: 'square8' };
  const print = (...values) => console.log(JSON.stringify(values));`;

test('100 million open voxels with 150,000 scattered blocked ones take under 64 MB', async () => {
  const [bytes, kind] = await runModule(`${PRELUDE}
    const world = new TileWorld().setKinds({ x: -3, y: -3, z: -3 }, { width: 465, height: 465, depth: 465 }, 1);
    for (let n = 1; n <= 150_000; n++) world.setKind({ x: (n * 97) % 461, y: (n * 193) % 457, z: (n * 31) % 449 }, 2);
    print(wasmBytes(), world.getKind({ x: 97, y: 193, z: 31 }));`);
  expect(kind).toBe(2);
  expect(bytes).toBeLessThan(64 * MEGABYTE);
});

test('a plain of 100 million tiles takes next to nothing, and a bot that drops its chunks does not grow', async () => {
  const [plain, travelled, cost] = await runModule(`${PRELUDE}
    new TileWorld().setKinds({ x: -5000, y: -5000 }, { width: 10_000, height: 10_000 }, 1);
    const plain = wasmBytes();
    const world = new TileWorld();
    const walker = world.walker(rules);
    const size = { width: 16, height: 16, depth: 16 };
    const kinds = new Uint8Array(4096).map((_, index) => (index % 256 === 255 ? 2 : 1));
    let cost = 0;
    for (let chunk = 0; chunk < 30_000; chunk++) {
      world.setKinds({ x: 16 * chunk, y: 0 }, size, kinds).setKinds({ x: 16 * (chunk - 9), y: 0 }, size, 0);
      cost += walker.findPath({ x: 16 * chunk, y: 0 }, { x: 16 * chunk + 15, y: 0 }).cost;
    }
    print(plain, wasmBytes(), cost);`);
  expect(cost).toBe(15 * 30_000);
  expect(plain).toBeLessThan(4 * MEGABYTE);
  expect(travelled).toBeLessThan(40 * MEGABYTE);
});

test('abandoned worlds, walkers and searches do not pile up, and the living ones keep their answers', async () => {
  const [bytes, costs] = await runModule(`${PRELUDE}
    function start(side) {
      const world = new TileWorld().setKinds(origin, { width: side, height: side }, 1);
      const layer = world.layer().set({ x: side - 1, y: 0 }, 2);
      const walker = world.walker({ ...rules, layers: [layer] });
      const search = walker.startSearch(origin, { x: side - 1, y: 0 });
      search.step(3);
      walker.findPath(origin, { x: 5, y: 5 });
      return { walker, search };
    }
    const { walker, search } = start(100);
    for (let round = 0; round < 4000; round++) if (start(20) && round % 500 === 0) search.step(3);
    search.step(Infinity);
    print(wasmBytes(), [search.path.cost, walker.findPath(origin, { x: 99, y: 0 }).cost]);`);
  expect(costs).toEqual([101, 101]);
  expect(bytes).toBeLessThan(40 * MEGABYTE);
});

test('a search that is too large is a RangeError, after which the world and the walker still work', async () => {
  const [message, cost] = await runModule(`${PRELUDE}
    const world = new TileWorld().setKinds(origin, { width: 20_000, height: 20_000 }, 1);
    const walker = world.walker({ ...rules, moves: [{ x: 8, y: 0 }, { x: 0, y: 8 }] });
    let message;
    try {
      walker.reach(origin, { maxCost: Infinity });
    } catch (error) {
      message = String(error);
    }
    print(message, walker.findPath(origin, { x: 16, y: 8 }).cost);`);
  expect([message, cost]).toEqual([expect.stringMatching(/^RangeError: Walker.reach: .* more than 512 MiB/), 24]);
});
