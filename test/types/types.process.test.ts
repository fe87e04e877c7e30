import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runNode } from '../support/process.js';

const files = readdirSync(import.meta.dirname)
  .filter((file) => !file.endsWith('.test.ts'))
  .map((file) => `test/types/${file}`);

test.each(['--lib esnext,dom --typeRoots none', '--lib es2022,dom --typeRoots none', '--lib es2022 --types node'])(
  'the published types hold with %s',
  async (platform) => {
    const flags = `--noEmit --strict --target es2022 --module nodenext ${platform}`.split(' ');
    const errors = await runNode('node_modules/typescript/bin/tsc', ...flags, ...files).catch(
      (error) => error.stdout || String(error),
    );
    expect(errors).toBe('');
  },
);
