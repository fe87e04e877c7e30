// Tests that a large heap does not make V8 allocate the nodes of later small heaps in its old generation.

import { expect, test } from 'vitest';
import { runModule } from '../support/process.js';

test.each([
  ['PriorityQueue', 'push(n, Math.random())'],
  ['PriorityMap', 'set(n, Math.random())'],
])('after a large %s, small ones leave no garbage in the old generation', async (name, write) => {
  const [bytesPerEntry] = await runModule(
    `import { getHeapSpaceStatistics } from 'node:v8';
    import { ${name} } from 'keyheap';
    const oldBytes = () => getHeapSpaceStatistics().find((space) => space.space_name === 'old_space').space_used_size;
    const compare = (a, b) => a - b;
    function filled(size) {
      const queue = new ${name}({ compare });
      for (let n = 0; n < size; n++) queue.${write};
      return queue;
    }
    const large = filled(1e6);
    gc();
    const before = oldBytes();
    for (let run = 0; run < 20_000; run++) filled(10);
    console.log(JSON.stringify([(oldBytes() - before) / 200_000, large.size]));`,
    ['--expose-gc'],
  );
  expect(bytesPerEntry).toBeLessThan(10);
});
