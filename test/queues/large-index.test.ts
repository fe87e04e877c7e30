// Tests scattered ids past 131,072 entries, from where the kernel's hash index grows a few chains at a time.

import { expect, test } from 'vitest';
import { IndexedHeap, PriorityMap } from '../../src/index.js';
import { SharedPriorityMap } from '../../src/shared/index.js';
import { checkInvariants } from '../support/kernel.js';
import { range } from '../support/properties.js';

const COUNT = 450_000;
const idOf = (n) => (n % 2 === 0 ? n * 1_000_003 : -n);

const CLASSES = { IndexedHeap, PriorityMap, SharedPriorityMap };

test.for(Object.keys(CLASSES))('%s finds each id while it grows', (name, { skip }) => {
  if (name === 'SharedPriorityMap' && typeof WebAssembly === 'undefined') skip();
  const queue = new CLASSES[name]();
  const model = new Set();
  let wrong = 0;
  for (const n of range(COUNT)) {
    queue.set(idOf(n), n);
    model.add(idOf(n));
    const earlier = idOf((n * 7919) % (n + 1000));
    if (queue.has(earlier) !== model.has(earlier)) wrong++;
    if (n % 3 === 0 && queue.delete(earlier) !== model.delete(earlier)) wrong++;
    if (n % 100_000 === 0) checkInvariants();
  }
  for (const id of model) if (!queue.has(id)) wrong++;
  expect([wrong, queue.size]).toEqual([0, model.size]);
  expect(model.size).toBeGreaterThan(2 * 131_072);
});
