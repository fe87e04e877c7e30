import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from '../support/process.js';

/** What a user can import: 'keyheap', 'keyheap/async' and so on. */
export const ENTRY_POINTS = Object.keys(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).exports)
  .filter((path) => path !== './package.json')
  .map((path) => `keyheap${path.slice(1)}`);

/** Those that need no peer, and so work on every platform. */
export const PORTABLE_ENTRY_POINTS = ENTRY_POINTS.filter((entry) => entry !== 'keyheap/bullmq');

/** Where the ES module of an entry point lies under node_modules. Import maps depend on it. */
export const moduleOf = (entry: string) => `${entry.replace('keyheap', 'keyheap/build')}/index.js`;

/** All the portable exports of the copy of keyheap that is installed in `folder`. */
export const exportsIn = (folder: string) =>
  Object.assign({}, ...PORTABLE_ENTRY_POINTS.map((entry) => createRequire(join(folder, 'package.json'))(entry)));

/** What app/use.js must give. */
export const ANSWERS = {
  heap: [-1, 0, 1],
  map: 999,
  hasHelpersWhereTheEngineDoes: true,
  queue: [999, 998],
  largeHeap: [0, 1],
  largeMap: 49_999,
  largeQueue: [99_999, 99_998],
  scoring: [999, 998, 5, 1, 0, 7],
  waiting: ['job', 1],
  delay: ['soon', 2],
  grid: 3,
  graph: 6,
  shared: ['a', 'one'],
  tiles: 7,
  vectors: [['cats', 0.8]],
};
export const THREAD_ANSWERS = { total: (2999 * 3000) / 2, inWorkers: [ANSWERS, ANSWERS] };

/** What it must give where Wasm cannot start: the queues answer, and the rest fails with a message like `error`. */
export function answersWithoutWasm(error: unknown) {
  const failures = ['scoring', 'grid', 'graph', 'shared', 'tiles', 'vectors'].map((name) => [name, { error }]);
  return { ...ANSWERS, ...Object.fromEntries(failures) };
}

export const lastJson = (output: string) => JSON.parse(output.split('\n').at(-1));

export const tool = (name: string) => join(import.meta.dirname, 'node_modules/.bin', name);

/** The names and paths of those `versions` that .ci/install-nodes has installed. In CI, none may be missing. */
export const nodesOf = (...versions: string[]) =>
  versions
    .map((version) => [`Node ${version}`, join(ROOT, `.nodes/${version}/bin/node`)])
    .filter(([, path]) => process.env.CI || existsSync(path));

export const OTHER_NODES = nodesOf('22', '24', '26');

/** The first code block in a language under a heading of a page. */
export function blockOf(heading: string, language: string, page = 'docs/runtimes.md') {
  const [, section] = readFileSync(join(ROOT, page), 'utf8').split(`# ${heading}\n`);
  return section.split(`\`\`\`${language}\n`)[1].split('```')[0];
}

/** Where apps are built whose tools refuse to look outside the project for their own packages. */
export const SCRATCH = join(import.meta.dirname, 'scratch');

/**
 * Copies a folder of the installed app, with use.js and keyheap, to where it finds the tools' packages. Returns the
 * copy.
 */
export function copyBesideTools(app: string, name: string) {
  const copy = join(SCRATCH, name);
  rmSync(copy, { recursive: true, force: true });
  cpSync(join(app, name), copy, { recursive: true });
  for (const path of ['use.js', 'node_modules/keyheap']) cpSync(join(app, path), join(copy, path), { recursive: true });
  writeFileSync(join(copy, 'package.json'), '{ "private": true }');
  return copy;
}

/** No tool may report home, or look for updates. */
export const ENVIRONMENT = {
  ...process.env,
  NO_COLOR: '1',
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
};

export async function run(folder: string, program: string, ...args: string[]) {
  try {
    return (
      await promisify(execFile)(program, args, { cwd: folder, env: ENVIRONMENT, timeout: 280_000 })
    ).stdout.trim();
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}
