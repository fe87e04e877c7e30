import { defineConfig } from 'vitest/config';

/**
 * Tests named *.process.test.ts run the built package in processes or threads of their own, so they need one build
 * only.
 */
const PROCESS_TESTS = 'test/**/*.process.test.ts';

/** These fill gigabytes, wait for timeouts, read the public data, or start many processes. */
const SLOW_TESTS = [
  'test/*/{memory,limits,large,threads}.process.test.ts',
  'test/examples/{start,start-geojson,best-per-group}.process.test.ts',
  'test/path/public-data.test.ts',
  'test/tiles/large-worlds.test.ts',
  'test/types/types.process.test.ts',
];

const shared = {
  include: ['test/**/*.test.ts'],
  exclude: ['test/platforms/**'],
  testTimeout: 120_000,
  execArgv: ['--expose-gc'],
};

// `npm test` runs the first project, and `npm run test:slow` the others.
export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      { test: { ...shared, name: 'release', exclude: [...shared.exclude, ...SLOW_TESTS] } },
      { test: { ...shared, name: 'slow', include: SLOW_TESTS } },
      {
        test: {
          ...shared,
          name: 'debug',
          exclude: [...shared.exclude, PROCESS_TESTS],
          env: { KEYHEAP_BUILD: 'debug' },
        },
        resolve: { alias: [{ find: /\/build\/release\//, replacement: '/build/debug/' }] },
      },
      {
        test: {
          ...shared,
          name: 'no Wasm',
          include: ['test/{queues,async}/**/*.test.ts'],
          exclude: [PROCESS_TESTS],
          setupFiles: ['test/support/no-wasm.ts'],
        },
      },
    ],
  },
});
