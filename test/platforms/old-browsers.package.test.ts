// What can be checked of the oldest browsers that the manual names, without running them.

import { build } from 'esbuild';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { ROOT } from '../support/process.js';
import { PORTABLE_ENTRY_POINTS } from './support.js';

test.each(PORTABLE_ENTRY_POINTS)('%s has no syntax that they need compiled away', async (entry) => {
  async function compileFor(target) {
    const options = { absWorkingDir: inject('app'), entryPoints: [entry], bundle: true, write: false, target };
    return (await build({ ...options, format: 'esm' })).outputFiles[0].text;
  }
  expect(await compileFor(['chrome115', 'firefox102', 'safari16.4'])).toBe(await compileFor('esnext'));
});

test('no binary has v128.any_true, which corrupts its operand before Safari 17.2', () => {
  const folder = join(ROOT, 'build/release');
  const instructions = readdirSync(folder)
    .filter((file) => file.endsWith('.wat'))
    .flatMap((file) => readFileSync(join(folder, file), 'utf8').match(/\bv128\.\w+/g) ?? []);
  expect(instructions).toContain('v128.load');
  expect(instructions).not.toContain('v128.any_true');
});
