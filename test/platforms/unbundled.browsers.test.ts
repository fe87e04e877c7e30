// The package's own files, served as they are installed.

import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../scripts/support/browser.js';
import { serve } from '../../scripts/support/serve.js';
import { CROSSINGS } from '../examples/path-pool.js';
import { ROOT } from '../support/process.js';
import { ANSWERS, PORTABLE_ENTRY_POINTS, THREAD_ANSWERS, moduleOf } from './support.js';

const app = inject('app');
const urlOf = (entry) => `/node_modules/${moduleOf(entry)}`;
const imports = {
  ...Object.fromEntries(PORTABLE_ENTRY_POINTS.map((entry) => [entry, urlOf(entry)])),
  '@assemblyscript/loader': '/node_modules/@assemblyscript/loader/index.js',
};
const pages = {
  '/plain': '<!doctype html>',
  '/mapped': `<!doctype html><script type="importmap">${JSON.stringify({ imports })}</script>`,
};

/** Copies modules into a new folder of the app, where they import keyheap by URL. */
function copyByUrl(from, files, folder) {
  mkdirSync(join(app, folder));
  for (const file of files) {
    const source = readFileSync(join(from, file), 'utf8');
    writeFileSync(join(app, folder, file), source.replace(/(?<=from ')keyheap[^']*/g, urlOf));
  }
}

let browser, server;
beforeAll(async () => {
  const pathPool = join(ROOT, 'build/examples/path-pool');
  copyByUrl(app, ['use.js', 'threads.js', 'worker.js', 'audio-worklet.js'], 'by-url');
  copyByUrl(pathPool, readdirSync(pathPool), 'path-pool');
  server = await serve({ folders: { '/': app }, pages, isIsolated: true });
  browser = await launchChromium();
});
afterAll(() => Promise.all([browser.close(), server.close()]));

async function evaluateIn(path, source) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(server.url + path);
  return page.evaluate(`(async () => { ${source} })()`);
}

test('a page imports it by URL', async () => {
  expect(await evaluateIn('plain', "return (await import('/by-url/use.js')).useEverything()")).toEqual(ANSWERS);
});

test('module workers import it by URL', async () => {
  expect(await evaluateIn('plain', "return (await import('/by-url/threads.js')).useThreads()")).toEqual(THREAD_ANSWERS);
});

test("the example's pool of workers finds paths on a grid that changes", async () => {
  const source = `
    const { crossClosingWall } = await import('/path-pool/closing-wall.js');
    const { startWorker } = await import('/path-pool/in-browser.js');
    return crossClosingWall(2, startWorker);`;
  expect(await evaluateIn('plain', source)).toEqual(CROSSINGS);
});

test('an AudioWorklet imports it by URL, and runs all that needs no timer', async () => {
  const source = `
    const context = new OfflineAudioContext(1, 128, 44100);
    await context.audioWorklet.addModule('/by-url/audio-worklet.js');
    const node = new AudioWorkletNode(context, 'keyheap');
    return new Promise((resolve, reject) => {
      node.port.onmessage = ({ data }) => resolve(data);
      node.onprocessorerror = ({ message }) => reject(new Error(message));
    });`;
  expect(await evaluateIn('plain', source)).toEqual({
    answers: { ...ANSWERS, delay: { error: expect.stringMatching(/performance|setTimeout/) } },
    textDecoder: 'undefined',
  });
});

test('a page imports it by name, with an import map that also names the loader', async () => {
  expect(await evaluateIn('mapped', "return (await import('/use.js')).useEverything()")).toEqual(ANSWERS);
});
