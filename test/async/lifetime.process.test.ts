import { expect, test } from 'vitest';
import { runModule } from '../support/process.js';

test('a DelayQueue keeps the process alive only while somebody waits, and nothing comes early', async () => {
  const waits = await runModule(`
    import { DelayQueue } from 'keyheap/async';
    const queue = new DelayQueue().set('tomorrow', 0, { delay: 86_400_000 });
    const waits = [];
    for (let n = 0; n < 20; n++) {
      const start = performance.now();
      await queue.set(n, n, { delay: 2.5 }).take();
      waits.push(performance.now() - start);
    }
    console.log(JSON.stringify(waits));`);
  expect(Math.min(...waits)).toBeGreaterThanOrEqual(2.5);
});

test('a pending take on a shared map keeps the process alive, and a settled one does not', async () => {
  const outcomes = await runModule(`
    import { SharedPriorityMap } from 'keyheap/shared';
    const map = new SharedPriorityMap();
    setTimeout(() => map.set('late', 1), 200).unref();
    console.log(JSON.stringify([await map.take(), await map.take({ timeout: 1 }).catch(({ name }) => name)]));`);
  expect(outcomes).toEqual([['late', 1], 'TimeoutError']);
});
