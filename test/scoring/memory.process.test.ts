// Tests, in a process of its own, that selecting the best k takes memory in proportion to k.

import { expect, test } from 'vitest';
import { WATCH_MEMORY, runModule } from '../support/process.js';

test('memory follows k, not the input, even where every score is a candidate', async () => {
  const bytes = await runModule(`
    import { TopK, topK } from 'keyheap';
    ${WATCH_MEMORY}
    const scores = new Float64Array(1e7).map((_, index) => index);
    topK(scores, 100);
    topK(scores, Infinity, { threshold: 1e7 - 100 });
    const top = new TopK(100);
    for (let index = 0; index < 2e6; index++) top.add(index, index);
    console.log(wasmBytes());`);
  expect(bytes).toBeLessThan(2e6);
});

test('a million groups of one entry stay small, though k is 1,000', async () => {
  const bytesPerGroup = await runModule(
    `
    import { GroupedTopK } from 'keyheap';
    ${WATCH_MEMORY}
    const [groups, scores] = [Int32Array, Float32Array].map((Type) => new Type(1e4));
    const used = () => (gc(), process.memoryUsage().heapUsed + wasmBytes());
    const [top, before] = [new GroupedTopK(1000), used()];
    for (let first = 0; first < 1e6; first += groups.length) {
      top.addMany(groups.map((_, row) => first + row), scores, (row) => row);
    }
    console.log((used() - before) / top.size);`,
    ['--expose-gc'],
  );
  expect(bytesPerGroup).toBeLessThan(100);
});

test.each([65, 100, 513])('full groups of %i take under 64 bytes of Wasm for each winner', async (k) => {
  const bytesPerWinner = await runModule(`
    import { GroupedTopK } from 'keyheap';
    ${WATCH_MEMORY}
    const groups = new Int32Array(Math.floor(5e5 / ${k})).map((_, group) => group);
    const top = new GroupedTopK(${k});
    for (let round = 0; round < ${k}; round++) top.addMany(groups, groups, (row) => row);
    console.log(wasmBytes() / 5e5);`);
  expect(bytesPerWinner).toBeLessThan(64);
});
