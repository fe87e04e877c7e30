import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runNode } from '../support/process.js';

const files = readdirSync(import.meta.dirname)
  .filter((file) => !file.endsWith('.test.ts'))
  .map((file) => `test/types/${file}`);

test.each(['esnext,dom', 'es2022,dom'])('the published types hold with the libraries %s', async (libraries) => {
  const flags = [
    '--noEmit',
    '--strict',
    '--target',
    'es2022',
    '--module',
    'nodenext',
    '--lib',
    libraries,
    '--typeRoots',
    'none',
  ];
  const errors = await runNode('node_modules/typescript/bin/tsc', ...flags, ...files).catch(
    (error) => error.stdout || String(error),
  );
  expect(errors).toBe('');
});
