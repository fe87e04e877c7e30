import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'vite';
import { afterAll, afterEach, beforeAll, beforeEach, expect, inject, test } from 'vitest';
import { launchChromium } from '../../scripts/support/browser.js';
import { ROOT } from '../support/process.js';

let browser, server, page, errors;

beforeAll(async () => {
  browser = await launchChromium();
  server = await (
    await createServer({ root: join(ROOT, 'demo'), logLevel: 'warn', server: { host: '127.0.0.1', port: 0 } })
  ).listen();
});
afterAll(() => Promise.all([browser.close(), server.close()]));

beforeEach(async () => {
  page = await browser.newPage();
  errors = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.setViewport({ width: 1280, height: 760, hasTouch: true });
  await page.goto(server.resolvedUrls.local[0]);
  await shows('status', /^Cost/);
});
afterEach(async () => {
  await page.close();
  expect(errors).toEqual([]);
});

const textOf = (id) => page.$eval(`#${id}`, (element) => element.textContent);
const shows = (id, pattern) => expect.poll(() => textOf(id), { timeout: 20_000 }).toMatch(pattern);

async function drop(name, text) {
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

/** An open map of 16 × 10, on which the start is (1, 7) and the goal (15, 2). Returns where a cell is on the page. */
async function openField() {
  await drop('field.map', `${'.'.repeat(16)}\n`.repeat(10));
  await shows('status', /^Cost 16.07 in 14 steps/);
  const { x, y, width } = await (await page.$('#map')).boundingBox();
  return (column, row) => [x + ((column + 0.5) * width) / 16, y + ((row + 0.5) * width) / 16];
}

const POINTERS = {
  async mouse(from, to) {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to);
    await page.mouse.up();
  },
  async touch(from, to) {
    await page.touchscreen.touchStart(...from);
    await page.touchscreen.touchMove(...to);
    await page.touchscreen.touchEnd();
  },
};

test.each(Object.keys(POINTERS))('by %s: drags the ends, and draws walls and mud', async (pointer) => {
  const at = await openField();
  const drag = POINTERS[pointer];
  await drag(at(15, 2), at(12, 7));
  await drag(at(1, 7), at(2, 7));
  await shows('status', /^Cost 10.00/);
  await drag(at(6, 0), at(6, 9));
  await shows('status', /no path/);
  await page.click('[name=brush][value="5"]');
  await drag(at(6, 0), at(6, 9));
  await shows('status', /^Cost 14.00/);
  await page.select('#algorithm', 'jps');
  await shows('problem', /exact only if all open cells cost the same/);
  await page.select('#algorithm', 'dijkstra');
  await shows('problem', /^$/);
});

test('by keyboard: moves, draws and places the goal', async () => {
  await openField();
  await page.keyboard.press('Tab');
  for (const key of ['ArrowRight', 'ArrowRight', 'g']) await page.keyboard.press(key);
  await shows('status', /^Cost 2.00/);
  for (const key of ['ArrowLeft', 'Space']) await page.keyboard.press(key);
  await shows('status', /^Cost 4.00/);
  await shows('cursor', /\(2, 7\)/);
  await page.select('#diagonal', 'always');
  await shows('status', /^Cost 2.83/);
});

test('a search spreads, the race runs, and agents plan again after a change', async () => {
  await page.click('#watch');
  await shows('status', /^Searching/);
  await shows('status', /^Cost/);
  await shows('verdict', /× the peer/);
  await page.click('#agents');
  await shows('status', /1,000 agents have made 1,\d+ plans/);
  await page.screenshot({ path: join(ROOT, 'build/demo.png') });
  const plans = async () => Number((await textOf('status')).match(/([\d,]+) plans/)[1].replaceAll(',', ''));
  const before = await plans();
  await drop('small.map', '..#\n#..');
  await expect.poll(plans, { timeout: 20_000 }).toBeGreaterThanOrEqual(before + 1000);
});

test('a bad file gets a plain message, as text, and the map stays', async () => {
  const before = await textOf('status');
  const file = join(inject('app'), 'bad.map');
  writeFileSync(file, 'type <img src=x>');
  await (await page.$('#file')).uploadFile(file);
  await shows('problem', /^Could not open bad.map: line 1: found "type <img src=x>"/);
  expect([await page.$('#problem *'), await textOf('status')]).toEqual([null, before]);
  await drop('walls.map', '##');
  await shows('status', /no path/);
});
