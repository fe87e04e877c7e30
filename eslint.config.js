import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import imports from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder may import from itself and from these, and so imports point one way. */
const LAYERS = {
  src: {
    support: [],
    runtime: [],
    queues: ['support', 'runtime'],
    scoring: ['support', 'runtime'],
    path: ['support', 'runtime', 'queues'],
    tiles: ['support', 'runtime'],
    vectors: ['support', 'runtime'],
    bullmq: ['support', 'scoring'],
    async: ['support', 'queues'],
    shared: ['support', 'runtime', 'async'],
  },
  assembly: {
    heap: [],
    queues: ['heap'],
    scoring: ['heap'],
    path: ['heap'],
    tiles: ['heap'],
    vectors: ['heap'],
    shared: ['heap'],
  },
};
const zones = Object.entries(LAYERS).flatMap(([root, layers]) =>
  Object.entries(layers).map(([layer, allowed]) => ({
    target: `${root}/${layer}`,
    from: Object.keys(layers)
      .filter((other) => other !== layer && !allowed.includes(other))
      .map((other) => `${root}/${other}`),
  })),
);

export default defineConfig(
  { ignores: ['.nodes/', 'build/', 'test/platforms/scratch/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    rules: {
      curly: ['error', 'multi-line'],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['{src,assembly}/**/*.ts'],
    plugins: { imports },
    settings: {
      ...imports.flatConfigs.typescript.settings,
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: { 'imports/no-cycle': 'error', 'imports/no-restricted-paths': ['error', { zones }] },
  },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
);
