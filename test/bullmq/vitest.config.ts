// Runs every test on BullMQ 6, and some on BullMQ 5 as well. With ALL_ON_BULLMQ_5=1, all of them run on both.

import { defineConfig } from 'vitest/config';

// The files end in .spec.ts to keep them out of `npm test`, which must not need Redis.
const ALL = ['*.spec.ts'];
/** These files depend most on what differs between the two versions. */
const ON_BOTH = ['broken-workers.spec.ts', 'clients.spec.ts', 'failovers.spec.ts', 'prefixes.spec.ts'];

const common = {
  root: import.meta.dirname,
  testTimeout: 60_000,
  expect: { poll: { timeout: 20_000, interval: 20 } },
};

export default defineConfig({
  test: {
    root: import.meta.dirname,
    maxWorkers: 2,
    projects: [
      { test: { ...common, name: 'bullmq-6', include: ALL } },
      {
        resolve: { alias: { bullmq: 'bullmq-5' } },
        test: {
          ...common,
          name: 'bullmq-5',
          include: process.env.ALL_ON_BULLMQ_5 ? ALL : ON_BOTH,
          env: { NODE_OPTIONS: `--import=${new URL('support/use-bullmq-5.js', import.meta.url)}` },
        },
      },
    ],
  },
});
