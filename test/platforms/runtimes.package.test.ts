import { build } from 'esbuild';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { ANSWERS, OTHER_NODES, THREAD_ANSWERS, answersWithoutWasm, lastJson, nodesOf, run, tool } from './support.js';

const app = inject('app');

const NODES = [['This Node', process.execPath], ...nodesOf('22.11'), ...OTHER_NODES];

describe.each([...NODES, ['Deno, with no permissions,', tool('deno'), 'run', '--no-prompt'], ['Bun', tool('bun')]])(
  '%s',
  (_, ...command) => {
    test('imports every entry point, and prints a queue', async () => {
      const output = await run(app, ...command, 'print.js');
      expect(output).toMatch(/^PriorityMap\(1\) \{ ['"]a['"] => 1 \}/);
      expect(lastJson(output)).toEqual(ANSWERS);
    });

    test('hears a stopped abort, lets timers ring, and ends under keepAlive: false', { timeout: 30_000 }, async () => {
      expect(lastJson(await run(app, ...command, 'print-waits.js'))).toEqual(['stop', true]);
    });
  },
);

test.each(NODES)('%s requires it, and shares a map with a worker', async (_, node) => {
  const source = `
    const jobs = new (require('keyheap/shared').SharedPriorityMap)();
    const work = "require('keyheap/shared').SharedPriorityMap.attach(require('worker_threads').workerData).set('done', 1)";
    new (require('worker_threads').Worker)(work, { eval: true, workerData: jobs.handle });
    jobs.take().then((entry) => console.log(JSON.stringify(entry)));`;
  expect(lastJson(await run(app, node, '--input-type=commonjs', '--eval', source))).toEqual(['done', 1]);
});

test.each([
  [
    'esbuild',
    (outfile) => build({ absWorkingDir: app, entryPoints: ['print.js'], bundle: true, format: 'esm', outfile }),
  ],
  ['bun build', (outfile) => run(app, tool('bun'), 'build', 'print.js', '--outfile', outfile)],
])('Bun runs a bundle from %s that is not minified', async (name, bundle) => {
  const file = join(app, `by ${name}.js`);
  await bundle(file);
  expect(lastJson(await run(app, tool('bun'), file))).toEqual(ANSWERS);
});

test.each([
  ['Deno', tool('deno'), 'run', '--no-prompt', '--allow-read=.'],
  ['Bun', tool('bun')],
])('%s shares a map with its workers', async (_, ...command) => {
  expect(lastJson(await run(app, ...command, 'print-threads.js'))).toEqual(THREAD_ANSWERS);
});

test('importing compiles nothing', async () => {
  const source = `delete globalThis.WebAssembly; await import('./use.js'); console.log('imported');`;
  expect(await run(app, process.execPath, '--input-type=module', '--eval', source)).toBe('imported');
});

describe.runIf(process.platform === 'linux')('with 4 GiB of address space', () => {
  const answersOf = async (...flags) =>
    lastJson(
      await run(app, 'sh', '-c', 'ulimit -v 4194304 && exec "$@"', 'sh', process.execPath, ...flags, 'print.js'),
    );

  test('the queues work, and the rest names memory and the flags', async () => {
    expect(await answersOf()).toEqual(answersWithoutWasm(expect.stringMatching(/memory.*--disable-wasm-trap-handler/)));
  });

  test('everything works with the flags that it names', async () => {
    expect(await answersOf('--disable-wasm-trap-handler', '--wasm-max-mem-pages=4096')).toEqual(ANSWERS);
  });
});
