import { chownSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, onTestFinished, test, vi } from 'vitest';
import { launchChromium, launchFirefox } from '../../scripts/support/browser.js';
import { serve } from '../../scripts/support/serve.js';
import { BUNDLERS, bundlePage } from './bundlers.js';
import { ANSWERS, THREAD_ANSWERS, answersWithoutWasm } from './support.js';
import { openInWebKit } from './webkit.js';

const sites = {};
beforeAll(async () => {
  for (const bundler of Object.keys(BUNDLERS)) sites[bundler] = await bundlePage(inject('app'), bundler);
});

async function open(browser, bundler, options) {
  const server = await serve({ folders: { '/': sites[bundler] }, ...options });
  const page = await browser.newPage();
  onTestFinished(async () => {
    await page.close();
    server.close();
  });
  await page.goto(server.url);
  return page;
}

describe('Chromium', () => {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());

  test.each(Object.keys(BUNDLERS))("runs %s's bundle on the main thread and in workers", async (bundler) => {
    const page = await open(browser, bundler, { isIsolated: true });
    expect(await page.evaluate('app.useEverything()')).toEqual(ANSWERS);
    expect(await page.evaluate('app.useThreads()')).toEqual(THREAD_ANSWERS);
    expect(await page.evaluate('app.abortBehindAnotherListener()')).toBe('stop');
  });

  test('refuses takeSync on the main thread, and takes nothing', async () => {
    const page = await open(browser, 'Vite', { isIsolated: true });
    await expect(
      page.evaluate("(globalThis.map = new app.SharedPriorityMap().set('a', 1)).takeSync()"),
    ).rejects.toThrow(/may not block/);
    expect(await page.evaluate('map.size')).toBe(1);
  });

  test('holds at least 100 shared maps, and then says so', async () => {
    const page = await open(browser, 'Vite', { isIsolated: true });
    const fill = 'globalThis.maps = []; while (maps.length < 100_000) maps.push(new app.SharedPriorityMap())';
    await expect(page.evaluate(fill)).rejects.toThrow(/Keep fewer maps alive/);
    const count = await page.evaluate('maps.length');
    console.log(`${await browser.version()} holds ${count} shared maps.`);
    expect(count).toBeGreaterThanOrEqual(100);
  });

  test('without COOP and COEP, only the shared map fails, and names them', async () => {
    const page = await open(browser, 'Vite', {});
    expect(await page.evaluate("new app.PriorityMap([['a', 1]]).pop()")).toEqual(['a', 1]);
    await expect(page.evaluate('new app.SharedPriorityMap()')).rejects.toThrow(/COOP and COEP/);
  });

  test("under a content security policy, the queues work, and the rest asks for 'wasm-unsafe-eval'", async () => {
    const under = (policy) =>
      open(browser, 'Vite', { isIsolated: true, headers: { 'Content-Security-Policy': policy } });
    // From a timer, since the debugger's own evaluation is exempt from the policy.
    const later = (call) => `new Promise((resolve) => setTimeout(resolve)).then(() => app.${call}())`;
    expect(await (await under("default-src 'self'")).evaluate(later('useEverything'))).toEqual(
      answersWithoutWasm(expect.stringContaining("add 'wasm-unsafe-eval' to script-src")),
    );
    const allowed = await under("default-src 'self'; script-src 'self' 'wasm-unsafe-eval'");
    expect(await allowed.evaluate(later('useEverything'))).toEqual(ANSWERS);
    expect(await allowed.evaluate(later('useThreads'))).toEqual(THREAD_ANSWERS);
  });
});

describe('Firefox', () => {
  let browser;
  beforeAll(async () => void (browser = await launchFirefox()));
  afterAll(() => browser.close());

  test('runs every entry point, on the main thread and in workers', async () => {
    const page = await open(browser, 'Vite', { isIsolated: true });
    expect(JSON.parse(await page.evaluate('app.useThreads().then(JSON.stringify)'))).toEqual(THREAD_ANSWERS);
    expect(await page.evaluate('app.useEverything()')).toEqual(ANSWERS);
    expect(await page.evaluate('app.abortBehindAnotherListener()')).toBe('stop');
  });

  test.runIf(process.getuid?.() === 0)('starts as root with a HOME that another user owns', async () => {
    const home = join(inject('outside'), 'home');
    mkdirSync(home);
    chownSync(home, 1001, 1001);
    vi.stubEnv('HOME', home);
    onTestFinished(() => void vi.unstubAllEnvs());
    const second = await launchFirefox();
    onTestFinished(() => second.close());
    expect(await second.version()).toMatch(/firefox/i);
  });
});

test('WebKit runs every entry point, on the main thread and in workers', async () => {
  const server = await serve({ folders: { '/': sites.Vite }, isIsolated: true });
  onTestFinished(() => void server.close());
  const evaluate = await openInWebKit(server.url);
  // Navigation ends before a module has loaded.
  await expect.poll(() => evaluate('typeof app'), { timeout: 30_000 }).toBe('object');
  expect(await evaluate('app.useEverything()')).toEqual(ANSWERS);
  expect(await evaluate('app.useThreads()')).toEqual(THREAD_ANSWERS);
  expect(await evaluate('app.abortBehindAnotherListener()')).toBe('stop');
});
