import { expect, onTestFinished, test } from 'vitest';
import { startWorker } from '../../build/examples/path-pool/on-node.js';
import { PathPool } from '../../build/examples/path-pool/pool.js';
import { Grid } from '../../build/path/index.js';
import { lengthOf } from '../../workloads/path-length.js';
import { seededRandom } from '../../workloads/random.js';
import { runNode } from '../support/process.js';
import { CROSSINGS } from './path-pool.js';

const SIDE = 40;
const ORIGIN = { x: 0, y: 0 };

function poolOf(grid, start = startWorker) {
  const pool = new PathPool(grid, 3, start);
  onTestFinished(() => pool.close());
  return pool;
}

test.each(['1', '3'])('the example runs on %s workers', async (workers) => {
  expect(await runNode('build/examples/path-pool/index.js', workers)).toBe(`${CROSSINGS.join('\n')}\n`);
});

test('each path is a cheapest one on the grid as it was when the path was asked for', async () => {
  const random = seededRandom(1);
  const below = (limit) => Math.floor(random() * limit);
  const randomCell = () => ({ x: below(SIDE), y: below(SIDE) });
  const grid = Grid.from(Array.from({ length: SIDE }, () => Array.from({ length: SIDE }, () => 1 + below(4))));
  const pool = poolOf(grid.prepare());
  const trips = Array.from({ length: 100 }, () => {
    for (let edit = 0; edit < 5; edit++) pool.setCost(below(SIDE), below(SIDE), [0.5, 9, Infinity][below(3)]);
    const [from, to] = [randomCell(), randomCell()];
    return { from, to, then: Grid.fromBytes(grid.toBytes()), answer: pool.findPath(from, to) };
  });
  for (const { from, to, then, answer } of trips) {
    const [path, expected] = [await answer, then.findPath(from, to, { algorithm: 'dijkstra' })];
    expect(path === undefined).toBe(expected === undefined);
    if (!path) continue;
    const points = Array.from(path.cells, (cell) => ({ x: cell % SIDE, y: Math.floor(cell / SIDE) }));
    expect([points[0], points.at(-1)]).toEqual([from, to]);
    expect(path.cost).toBeCloseTo(expected.cost, 8);
    expect(lengthOf(points, then)).toBeCloseTo(expected.cost, 8);
  }
});

test('a bad edit or trip gets an error, and the pool carries on', async () => {
  const pool = poolOf(new Grid(SIDE, SIDE));
  expect(() => pool.setCost(1, 0, -1)).toThrow(RangeError);
  await expect(pool.findPath(ORIGIN, { x: SIDE, y: 0 })).rejects.toThrow(RangeError);
  expect((await pool.findPath(ORIGIN, { x: 2, y: 0 })).cells).toEqual(Int32Array.of(0, 1, 2));
  expect(() => new PathPool(new Grid(1, 1), 0, startWorker)).toThrow(RangeError);
});

test('closing the pool rejects the trips that wait, and later ones', async () => {
  const pool = poolOf(new Grid(SIDE, SIDE));
  const waiting = pool.findPath(ORIGIN, ORIGIN);
  pool.close();
  await expect(waiting).rejects.toThrow('closed');
  await expect(pool.findPath(ORIGIN, ORIGIN)).rejects.toThrow('closed');
});

test('a worker that fails stops the pool with its error', async () => {
  const withBrokenGrid = (onReply, onFailure) => {
    const worker = startWorker(onReply, onFailure);
    worker.postMessage({ bytes: new Uint8Array(3) });
    return worker;
  };
  await expect(poolOf(new Grid(SIDE, SIDE), withBrokenGrid).findPath(ORIGIN, ORIGIN)).rejects.toThrow('fromBytes');
});
