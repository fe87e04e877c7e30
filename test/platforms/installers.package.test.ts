// The README's ways to install from a git URL, each followed as it is written. They install the last commit.

import { copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import typescript from 'typescript';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { ROOT } from '../support/process.js';
import { ANSWERS, blockOf, lastJson, nodesOf, run, tool } from './support.js';

const GIT_URL = `git+${pathToFileURL(ROOT)}`;

/** They are not in this folder's package.json, where npm 12 would hide the usual npm from other packages' scripts. */
const INSTALLERS = { npm: '12.2.3', pnpm: '10.34.11', yarn: '1.22.22' };

const installers = join(inject('outside'), 'installers');
const binOf = (name) => join(installers, name, 'node_modules/.bin');

/** npm 12 does not run on Node 20. */
const [node24] = nodesOf('24').map(([, path]) => path);
const NPM_12 = node24 ? [binOf('npm'), dirname(node24)] : [];

const stepOf = (heading, language = 'sh') => blockOf(heading, language, 'README.md').replaceAll('GIT_URL', GIT_URL);

let settings;
beforeAll(async () => {
  for (const [name, version] of Object.entries(INSTALLERS)) {
    const prefix = join(installers, name);
    await run(ROOT, 'npm', 'install', '--prefix', prefix, '--prefer-offline', '--ignore-scripts', `${name}@${version}`);
  }
  // All use npm's registry. The others get empty caches, so that none can answer with a build from an earlier run.
  const registry = await run(ROOT, 'npm', 'config', 'get', 'registry');
  settings = [
    `npm_config_registry=${registry}`,
    'npm_config_prefer_offline=true',
    'npm_config_audit=false',
    'npm_config_update_notifier=false',
    `XDG_DATA_HOME=${join(installers, 'data')}`,
    `XDG_CACHE_HOME=${join(installers, 'cache')}`,
    `BUN_INSTALL_CACHE_DIR=${join(installers, 'cache/bun')}`,
    `YARN_REGISTRY=${registry}`,
    'YARN_DISABLE_SELF_UPDATE_CHECK=true',
  ];
});

/** Makes an empty project. Its `shell` runs commands there, with the folders of `programs` first on the PATH. */
function newProject(name, programs = []) {
  const folder = join(inject('outside'), `with-${name}`);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  const path = [...programs, process.env.PATH].join(delimiter);
  return { folder, shell: (commands) => run(folder, 'env', ...settings, `PATH=${path}`, 'sh', '-ec', commands) };
}

/** Runs the README's first example, with each `// =>` as an assertion, and then uses every entry point. */
async function expectToWork(folder, runtime = process.execPath) {
  const example = stepOf('keyheap', 'ts');
  const checked = example.replace(/^(.+); \/\/ => (.+)$/gm, 'deepStrictEqual($1, $2); console.log("checked");');
  const source = `import { deepStrictEqual } from 'node:assert';\n${checked}`;
  writeFileSync(join(folder, 'example.js'), typescript.transpile(source, { target: typescript.ScriptTarget.ES2022 }));
  expect((await run(folder, runtime, 'example.js')).match(/checked/g)).toHaveLength(example.match(/\/\/ =>/g).length);

  for (const file of ['print.js', 'use.js']) cpSync(join(inject('app'), file), join(folder, file));
  expect(lastJson(await run(folder, runtime, 'print.js'))).toEqual(ANSWERS);
}

test("this Node's npm installs it", async ({ skip }) => {
  const { folder, shell } = newProject('npm');
  skip(parseInt(await shell('npm --version')) >= 12, 'npm 12 has a step of its own.');
  await shell(stepOf('keyheap'));
  await expectToWork(folder);
});

test.runIf(node24)('npm 12 installs it once git is allowed', async () => {
  const { folder, shell } = newProject('npm-12', NPM_12);
  await expect(shell(stepOf('keyheap'))).rejects.toThrow('EALLOWGIT');
  await shell(stepOf('npm 12'));
  await expectToWork(folder, node24);
});

test('pnpm 10 installs it with the entry that it prints', async () => {
  const { folder, shell } = newProject('pnpm', [binOf('pnpm')]);
  const entry = stepOf('pnpm 10', 'yaml').replace('COMMIT', await run(ROOT, 'git', 'rev-parse', 'HEAD'));
  await expect(shell(stepOf('pnpm 10'))).rejects.toThrow(entry.replaceAll("'", '"'));
  writeFileSync(join(folder, 'pnpm-workspace.yaml'), entry);
  await shell(stepOf('pnpm 10'));
  await expectToWork(folder);
});

describe('the file that npm packs from the URL', () => {
  let packed;
  beforeAll(async () => {
    const { folder, shell } = newProject('pack', NPM_12);
    packed = { folder, file: (await shell(stepOf('Yarn 1 and Bun'))).split('\n').at(-1) };
  }, 300_000);

  test.each([
    ['yarn', binOf('yarn'), process.execPath],
    ['bun', dirname(tool('bun')), tool('bun')],
  ])('installs with %s', async (name, programs, runtime) => {
    const { folder, shell } = newProject(name, [programs]);
    copyFileSync(join(packed.folder, packed.file), join(folder, packed.file));
    await shell(readFileSync(join(ROOT, 'README.md'), 'utf8').match(`\`(${name} add .*?)\``)[1]);
    await expectToWork(folder, runtime);
  });

  // Yarn refuses a Node that is outside a package's "engines".
  test.each(nodesOf('22.11'))('installs with yarn on %s', async (_, node) => {
    const { folder, shell } = newProject('old-node', [binOf('yarn'), dirname(node)]);
    await shell(`yarn add '${join(packed.folder, packed.file)}'`);
    await expectToWork(folder, node);
  });
});
