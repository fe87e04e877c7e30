// Bundles the suites and the peers into the program that each contender's process runs.

import { build, type Plugin } from 'esbuild';
import { rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { portPrograms } from '../programs/plugin.js';
import { BUNDLE, ROOT } from './paths.js';

/** The programs that a process or a worker thread starts with. */
const PROGRAMS = [
  'bench/harness/contender.ts',
  'bench/harness/process.ts',
  'bench/suites/thread.ts',
  'examples/path-pool/node-worker.ts',
];

/** Points every import of keyheap at the built files of another checkout. */
function importFrom(checkout: string): Plugin {
  return {
    name: 'another build of keyheap',
    setup(build) {
      build.onResolve({ filter: /^keyheap(\/|$)/ }, ({ path }) => ({
        path: pathToFileURL(resolve(checkout, 'build', `.${path.slice('keyheap'.length)}`, 'index.js')).href,
        external: true,
      }));
    },
  };
}

/** Returns the folder of the bundle. keyheap is left out of it, and runs from the files that it or `checkout` ships. */
export async function bundleSuites(checkout?: string): Promise<string> {
  const outdir = checkout === undefined ? BUNDLE : `${BUNDLE}-at-${basename(checkout)}`;
  rmSync(outdir, { recursive: true, force: true });
  await build({
    entryPoints: PROGRAMS.map((file) => join(ROOT, file)),
    outdir,
    entryNames: '[name]',
    external: ['keyheap', 'node:*'],
    loader: { '.wasm': 'binary' },
    plugins: checkout === undefined ? [portPrograms] : [importFrom(checkout), portPrograms],
    target: 'es2022',
    bundle: true,
    splitting: true,
    format: 'esm',
  });
  return outdir;
}

export function loadSuites(bundle: string): Promise<typeof import('./contender.js')> {
  return import(pathToFileURL(join(bundle, 'contender.js')).href);
}
