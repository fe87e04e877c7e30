import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { publint } from 'publint';
import { describe, expect, inject, test } from 'vitest';
import { ROOT } from '../support/process.js';
import { BUNDLERS } from './bundlers.js';
import { ANSWERS, THREAD_ANSWERS, run, tool } from './support.js';

const app = inject('app');
const lastJson = (output) => JSON.parse(output.split('\n').at(-1));

test.each([
  ['Node', process.execPath],
  ['Deno, with no permissions,', tool('deno'), 'run', '--no-prompt'],
  ['Bun', tool('bun')],
])('%s imports every entry point, and prints a queue', async (_, ...command) => {
  const output = await run(app, ...command, 'print.js');
  expect(output).toMatch(/^PriorityMap\(1\) \{ ['"]a['"] => 1 \}/);
  expect(lastJson(output)).toEqual(ANSWERS);
});

test('Node requires every entry point, and each exports just its contract', async () => {
  const output = await run(app, process.execPath, 'require.cjs');
  expect(lastJson(output)).toEqual(ANSWERS);
  expect(JSON.parse(output.split('\n')[0])).toEqual([
    [
      'ConcurrentModificationError',
      'IndexedHeap',
      'PriorityMap',
      'PriorityQueue',
      'TopK',
      'naturalOrder',
      'topK',
      'topKBy',
    ],
    ['AsyncPriorityMap', 'DelayQueue', 'QueueClosedError'],
    ['Graph', 'Grid'],
    ['QueueClosedError', 'SharedPriorityMap'],
  ]);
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

describe.each(Object.keys(BUNDLERS))('%s', (bundler) => {
  test('bundles every entry point', async () => {
    const out = join(app, `print-${bundler}`);
    await BUNDLERS[bundler](app, 'print.js', out);
    expect(lastJson(await run(out, process.execPath, 'print.js'))).toEqual(ANSWERS);
  });

  test.each([
    ['{ PriorityMap }', 'keyheap', 16_000],
    ['{ PriorityQueue }', 'keyheap', 15_000],
    ['{ IndexedHeap }', 'keyheap', 13_500],
    ['{ topK }', 'keyheap', 10_500],
    ['* as all', 'keyheap', 27_000],
    ['* as all', 'keyheap/async', 19_000],
    ['* as all', 'keyheap/path', 26_000],
    ['* as all', 'keyheap/shared', 15_000],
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

test('publint has nothing to say', async () => {
  const tarball = new Uint8Array(readFileSync(inject('tarball'))).buffer;
  expect((await publint({ pack: { tarball }, strict: true })).messages).toEqual([]);
});

test('are-the-types-wrong passes, and finds the types of every entry point', async () => {
  // A problem shows in the exit code, but a package with no types at all does not.
  // The report is read as JSON because its text takes another layout wherever CI is set.
  const report = await run(app, tool('attw'), '--profile', 'esm-only', '--format', 'json', inject('tarball'));
  const { entrypoints } = JSON.parse(report).analysis;
  for (const entry of ['', '/async', '/path', '/shared']) {
    const { fileName } = entrypoints[`.${entry}`].resolutions['node16-esm'].resolution;
    expect(fileName).toBe(`/node_modules/keyheap/build${entry}/index.d.ts`);
  }
});

test('the types hold in TypeScript 5.6', async () => {
  cpSync(join(ROOT, 'test/types/queues.ts'), join(app, 'types/queues.ts'));
  cpSync(join(ROOT, 'test/types/others.ts'), join(app, 'types/others.ts'));
  cpSync(join(ROOT, 'node_modules/expect-type'), join(app, 'types/node_modules/expect-type'), { recursive: true });
  const flags = ['--noEmit', '--strict', '--target', 'es2022', '--module', 'nodenext'];
  expect(await run(app, tool('tsc'), '--version')).toMatch(/5\.6/);
  expect(await run(app, tool('tsc'), ...flags, 'types/queues.ts', 'types/others.ts')).toBe('');
});

test('it installs from a git URL', async () => {
  const folder = join(app, 'from-git');
  mkdirSync(folder);
  for (const file of ['print.js', 'use.js']) cpSync(join(app, file), join(folder, file));
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', `git+file://${ROOT}`);
  expect(await run(folder, process.execPath, '--print', "require.resolve('keyheap')")).toContain('from-git');
  expect(lastJson(await run(folder, process.execPath, 'print.js'))).toEqual(ANSWERS);
});
