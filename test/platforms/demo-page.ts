// Serves the demo, opens it in Chromium for each test, and gives the tests ways to use and to read the page.

import { join } from 'node:path';
import type { Browser, KeyInput, Page, Viewport } from 'puppeteer-core';
import { createServer, type ViteDevServer } from 'vite';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { launchChromium } from '../../scripts/support/browser.js';
import { ROOT } from '../support/process.js';

type Position = [x: number, y: number];

export const DESKTOP: Viewport = { width: 1280, height: 760 };
export const TABLET: Viewport = { ...DESKTOP, hasTouch: true };
export const PHONE: Viewport = { width: 390, height: 844, hasTouch: true, isMobile: true };
export const LAPTOP: Viewport = { width: 1366, height: 650 };
export const PHONE_ON_ITS_SIDE: Viewport = { ...PHONE, width: 844, height: 390 };
/** Only a test that fails waits this long. */
export const POLLING = { timeout: 90_000 };

/** The page of the test that is running. */
export let page: Page;

/** Opens the demo anew before each test of the file. A test fails if the page throws an error. */
export function useDemo(viewport: Viewport): void {
  let browser: Browser;
  let server: ViteDevServer;
  let errors: unknown[];
  beforeAll(async () => {
    browser = await launchChromium();
    server = await createServer({ root: join(ROOT, 'demo'), logLevel: 'warn', server: { host: '127.0.0.1', port: 0 } });
    await server.listen();
  });
  afterAll(() => Promise.all([browser.close(), server.close()]));
  beforeEach(async () => {
    page = await browser.newPage();
    page.setDefaultTimeout(POLLING.timeout);
    errors = [];
    page.on('pageerror', (error) => errors.push(error));
    await page.setViewport(viewport);
    await page.goto(server.resolvedUrls!.local[0]);
    await shows('status', /^Cost/);
  });
  afterEach(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
}

/** The text that a visitor can see in an element. */
export function textOf(id: string): Promise<string> {
  return page.$eval(`#${id}`, (element) => (element as HTMLElement).innerText);
}

export async function shows(id: string, pattern: RegExp | string): Promise<void> {
  await expect.poll(() => textOf(id), POLLING).toMatch(pattern);
}

/** Waits until the page has drawn the last change. */
export async function nextFrame(): Promise<void> {
  await page.evaluate(() => new Promise(requestAnimationFrame));
}

/** Waits until the benchmark has checked at least ten paths on the map as it is now. */
export async function costsAgree(): Promise<void> {
  await nextFrame();
  await shows('comparison', /Costs agree on all [\d,]{2,} random queries/);
}

export async function press(...keys: KeyInput[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
}

export async function pressWith(modifier: KeyInput, ...keys: KeyInput[]): Promise<void> {
  await page.keyboard.down(modifier);
  await press(...keys);
  await page.keyboard.up(modifier);
}

export async function chooseBrush(brush: string): Promise<void> {
  await page.click(`[name=brush][value="${brush}"]`);
}

export async function drop(name: string, text: string): Promise<void> {
  await page.evaluate(
    (name, text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      dispatchEvent(new DragEvent('drop', { dataTransfer }));
    },
    name,
    text,
  );
}

export async function boxOf(selector: string): Promise<{ x: number; y: number; width: number; height: number }> {
  return (await (await page.$(selector))!.boundingBox())!;
}

/** Returns a function that finds a cell on the page, for a map of this many cells in the middle of the canvas. */
export async function locate(columns: number, rows: number): Promise<(column: number, row: number) => Position> {
  const { x, y, width, height } = await boxOf('#map');
  const side = Math.min(width / columns, height / rows);
  return (column, row) => [
    x + width / 2 + (column + 0.5 - columns / 2) * side,
    y + height / 2 + (row + 0.5 - rows / 2) * side,
  ];
}

/**
 * Opens an empty map of 16 × 10, with the start at (1, 7) and the goal at (15, 2). The result finds a cell on the page.
 */
export async function openField(): Promise<(column: number, row: number) => Position> {
  await drop('field.map', `${'.'.repeat(16)}\n`.repeat(10));
  await shows('status', /^Cost 16.07 in 14 steps/);
  return locate(16, 10);
}

/** The CSS colour of each cell of the map that `openField` opens, read near a corner, which the path does not cross. */
export async function fieldColours(): Promise<string[][]> {
  await nextFrame();
  return page.$eval('canvas', (canvas) => {
    const side = Math.min(canvas.width / 16, canvas.height / 10);
    const [left, top] = [canvas.width / 2 - 8 * side, canvas.height / 2 - 5 * side];
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
    return Array.from({ length: 10 }, (_, row) =>
      Array.from({ length: 16 }, (_, column) => {
        const pixel =
          4 * (Math.floor(top + (row + 0.1) * side) * canvas.width + Math.floor(left + (column + 0.3) * side));
        return `rgb(${data.slice(pixel, pixel + 3).join(', ')})`;
      }),
    );
  });
}

export function swatchOf(name: string): Promise<string> {
  return page.$eval(`#legend-${name}`, (item) => getComputedStyle(item, '::before').backgroundColor);
}

/** How many cells of the empty map are drawn in another colour than that of the ground. */
export async function countShaded(): Promise<number> {
  const ground = await swatchOf('ground');
  return (await fieldColours()).flat().filter((colour) => colour !== ground).length;
}

/** Drags from the first position through each of the others. */
export const DRAG = {
  async mouse(from: Position, ...rest: Position[]): Promise<void> {
    await page.mouse.move(...from);
    await page.mouse.down();
    for (const to of rest) await page.mouse.move(...to);
    await page.mouse.up();
  },
  async touch(from: Position, ...rest: Position[]): Promise<void> {
    await page.touchscreen.touchStart(...from);
    for (const to of rest) await page.touchscreen.touchMove(...to);
    await page.touchscreen.touchEnd();
  },
};
export const POINTERS = ['mouse', 'touch'] as const;
