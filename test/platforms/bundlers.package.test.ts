import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, inject, test } from 'vitest';
import { BUNDLERS } from './bundlers.js';
import { ANSWERS, lastJson, run } from './support.js';

const app = inject('app');

describe.each(Object.keys(BUNDLERS))('%s', (bundler) => {
  test('bundles every entry point', async () => {
    const out = join(app, `print-${bundler}`);
    await BUNDLERS[bundler](app, 'print.js', out);
    expect(lastJson(await run(out, process.execPath, 'print.js'))).toEqual(ANSWERS);
  });

  // Each budget is a little above the largest bundle, so that growth is a decision. A queue carries two heaps, one in
  // JavaScript and one in Wasm, which is why it takes more than topK or the shared map. Both heaps undo a batch
  // that throws, and a queue moves between them without losing a tie or an iterator. All three queues share the one
  // store that does this, so IndexedHeap and search carry its values and its reverse order too. A map adds its keys
  // and its write buffer.
  test.each([
    ['{ PriorityMap }', 'keyheap', 25_600],
    ['{ PriorityQueue }', 'keyheap', 24_500],
    ['{ IndexedHeap }', 'keyheap', 23_200],
    // One binary selects from an array, from rows and from groups, each with loops for two kinds of float.
    ['{ topK }', 'keyheap', 16_900],
    ['* as all', 'keyheap', 44_700],
    // Beside a map, this has batches, the pacing of takes, and each engine's way to hear an abort.
    ['* as all', 'keyheap/async', 29_700],
    // One binary has terrain, landmarks and contraction hierarchies, which share the heap and the sliced search.
    // Nested dissection, and the hierarchy's SIMD rows and repairs for grids, take about 10 kB of it. The ring of
    // buckets, live fields and searches that outlive edits take about 7 kB. `search` adds its slices and ties, and
    // graphs of mostly isolated nodes 1 kB.
    ['* as all', 'keyheap/path', 80_300],
    ['{ search }', 'keyheap/path', 24_900],
    ['* as all', 'keyheap/shared', 17_700],
    // Beside the heap and the ring, this has the sparse maps, the convex hull for the estimate, and the bounds on
    // links.
    ['* as all', 'keyheap/tiles', 26_400],
    // It has its binary twice, with and without relaxed SIMD, and each has loops for one query and for four.
    ['* as all', 'keyheap/vectors', 22_200],
  ])('keeps %s from %s within %i bytes gzipped', async (names, entry, budget) => {
    const out = join(app, `size-${bundler}`);
    writeFileSync(
      join(app, 'size.js'),
      `import ${names} from '${entry}'; globalThis.kept = ${names.replace('* as', '')};`,
    );
    await BUNDLERS[bundler](app, 'size.js', out);
    const { length } = gzipSync(readFileSync(join(out, 'size.js')));
    console.log(`${bundler}: ${names} from ${entry}: ${length} bytes`);
    expect(length).toBeGreaterThan(budget / 2);
    expect(length).toBeLessThanOrEqual(budget);
  });
});
