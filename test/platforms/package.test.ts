// What the tarball holds, and how it installs.

import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { publint } from 'publint';
import typescript from 'typescript';
import { expect, inject, test } from 'vitest';
import { ROOT } from '../support/process.js';
import { ENTRY_POINTS, run, tool } from './support.js';

const app = inject('app');
const installed = join(app, 'node_modules/keyheap');
const shipped = (pattern) =>
  readdirSync(installed, { recursive: true, encoding: 'utf8' })
    .filter((file) => pattern.test(file))
    .map((file) => ({ file, text: readFileSync(join(installed, file), 'utf8') }));

test('publint has nothing to say', async () => {
  const tarball = new Uint8Array(readFileSync(inject('tarball'))).buffer;
  expect((await publint({ pack: { tarball }, strict: true })).messages).toEqual([]);
});

test('are-the-types-wrong passes in full, and finds the types of every entry point', async () => {
  // A problem shows in the exit code, but a package with no types at all does not.
  // The report is read as JSON because its text takes another layout wherever CI is set.
  const report = await run(app, tool('attw'), '--profile', 'strict', '--format', 'json', inject('tarball'));
  const { entrypoints } = JSON.parse(report).analysis;
  for (const entry of ENTRY_POINTS) {
    const path = entry.slice('keyheap'.length);
    const typesUnder = (mode) => entrypoints[`.${path}`].resolutions[mode].resolution.fileName;
    const esm = `/node_modules/keyheap/build${path}/index.d.ts`;
    const cjs = `/node_modules/keyheap/build/cjs${path}/index.d.cts`;
    expect(['node10', 'node16-cjs', 'node16-esm', 'bundler'].map(typesUnder)).toEqual([cjs, cjs, esm, esm]);
  }
});

test('no shipped file has a bare import, but for the peer of keyheap/bullmq, to which no other file leads', () => {
  const imports = shipped(/^build.*\.[cm]?[jt]s$/).flatMap(({ file, text }) =>
    typescript.preProcessFile(text, true, true).importedFiles.map(({ fileName }) => ({ file, fileName })),
  );
  for (const ending of ['.js', '.cjs', '.d.ts', '.d.cts']) {
    expect(
      imports.some(({ file }) => file.endsWith(ending)),
      `found the imports of ${ending} files`,
    ).toBe(true);
  }
  const bare = imports.filter(({ fileName }) => !/^[.#]/.test(fileName));
  expect(new Set(bare.map(({ fileName }) => fileName))).toEqual(new Set(['bullmq', 'bullmq/package.json']));
  expect(imports.filter(({ file, fileName }) => fileName.includes('bullmq') && !file.includes('bullmq/'))).toEqual([]);
});

test("the bundled loader's licence and notice are shipped", () => {
  const texts = shipped(/(LICENSE|NOTICE)$/).map(({ text }) => text);
  // The loader's own package has neither file. They are those of the project that it is part of.
  for (const file of ['LICENSE', 'NOTICE']) {
    expect(texts).toContain(readFileSync(join(ROOT, 'node_modules/assemblyscript', file), 'utf8'));
  }
});

test('every link in the shipped manual leads to a shipped file', () => {
  const targets = shipped(/\.md$/).flatMap(({ file, text }) =>
    [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, path]) => join(dirname(file), path)),
  );
  expect(targets).toContain('examples/worker-pool.ts');
  expect(targets.filter((path) => !existsSync(join(installed, path)))).toEqual([]);
});

test('the edge hosts share one build, and each binary is shipped once as a file', () => {
  const names = shipped(/\.wasm$/).map(({ file }) => file);
  expect(names).toEqual(
    ['path', 'queues', 'scoring', 'shared', 'tiles', 'vectors'].map((name) => `build/edge/wasm/${name}.wasm`),
  );
  expect(shipped(/priority-map\.js$/).filter(({ file }) => /^build.edge.*queues/.test(file))).toHaveLength(1);
});

test('installing it warns of nothing', async () => {
  const cwd = join(inject('outside'), 'quiet');
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
  const install = ['install', '--prefer-offline', '--no-audit', '--loglevel=warn', inject('tarball')];
  const { stdout, stderr } = await promisify(execFile)('npm', install, { cwd });
  expect([stdout, stderr]).toEqual([expect.stringContaining('added 2 packages'), expect.not.stringMatching(/script/)]);
});
