// Tests the demo's second scene, in which two kinds of unit cross two floors.

import { beforeEach, expect, test } from 'vitest';
import { DESKTOP, DRAG, PHONE, chooseBrush, page, press, pressWith, shows, useDemo } from './demo-page.js';

const [GUARD, VISITOR] = ['Guard: cost 27, by 2 doors, 0 flights', 'Visitor: cost 31, by 0 doors, 2 flights, 16 belt'];

useDemo(DESKTOP);
beforeEach(async () => {
  await Promise.all([page.waitForNavigation(), page.click('header a')]);
  await shows('guard', GUARD);
});

async function pixelOf(x, y, z) {
  const box = await (await page.$(`#floor-${z}`)).boundingBox();
  return [box.x + ((x + 0.5) * box.width) / 24, box.y + ((y + 0.5) * box.height) / 16];
}

async function stroke(brush, from, to = from) {
  await chooseBrush(brush);
  await page.mouse.move(...(await pixelOf(...from)));
  await page.mouse.down();
  await page.mouse.move(...(await pixelOf(...to)));
  await page.mouse.up();
}

test('only the guard takes the doors, until they are erased or walled up', async () => {
  await shows('visitor', VISITOR);
  await stroke('floor', [7, 8, 0]);
  await stroke('floor', [16, 8, 0]);
  await shows('visitor', 'cost 25, by 0 doors, 0 flights');
  await stroke('wall', [7, 8, 0]);
  await shows('guard', 'cost 31, by 0 doors, 2 flights');
  await page.click('#reset');
  await shows('guard', GUARD);
});

test('a belt runs the way that it is drawn, and stairs come and go on both floors', async () => {
  await stroke('wall', [10, 0, 1], [10, 15, 1]);
  await shows('visitor', 'no path');
  await stroke('belt', [11, 2, 1], [9, 2, 1]);
  await stroke('goal', [9, 2, 1]);
  await shows('visitor', /cost .*1 flight/);
  await stroke('goal', [21, 9, 0]);
  await shows('visitor', 'no path');
  await stroke('belt', [9, 2, 1], [11, 2, 1]);
  await shows('visitor', VISITOR);
  await stroke('floor', [3, 2, 1]);
  await shows('visitor', 'no path');
  await stroke('stairs', [3, 2, 0]);
  await shows('visitor', VISITOR);
});

test('a stroke draws nothing while it is beside the floor', async () => {
  const corners = [
    [10, 0, 1],
    [10, -1, 1],
    [-1, -1, 1],
    [-1, 3, 1],
    [10, 3, 1],
    [10, 15, 1],
  ];
  await DRAG.mouse(...(await Promise.all(corners.map((corner) => pixelOf(...corner)))));
  await press('PageUp', 'PageUp', 'PageUp', 'ArrowUp', 'ArrowUp');
  await shows('cursor', '(10, 1): floor');
  await press('Home');
  await shows('cursor', '(6, 1): floor');
  await shows('visitor', VISITOR);
});

test('Undo brings back belts, stairs, the ends, and all that Reset removed', async () => {
  await stroke('wall', [10, 0, 1], [10, 15, 1]);
  await page.click('#reset');
  await shows('visitor', VISITOR);
  await page.click('#undo');
  await shows('visitor', 'no path');
  await page.click('#undo');
  await shows('visitor', VISITOR);
  for (const brush of ['wall', 'goal']) {
    await stroke(brush, [3, 2, 1]);
    await shows('visitor', /no path|1 flight/);
    await pressWith('Control', 'z');
    await shows('visitor', VISITOR);
  }
  await page.click('#undo');
  await shows('notice', 'There is nothing to undo.');
});

test('the keyboard draws too, and the page fits a phone', async () => {
  await page.focus('#floor-1');
  await press(...Array(8).fill('ArrowUp'));
  await shows('cursor', '(12, 0): floor');
  await page.keyboard.down('Shift');
  await press(...Array(15).fill('ArrowDown'));
  await shows('visitor', 'no path');
  await page.setViewport(PHONE);
  await shows('guard', GUARD);
  expect(await page.$eval('html', (html) => html.scrollWidth)).toBe(PHONE.width);
  expect((await pixelOf(0, 15, 1))[1]).toBeLessThan(PHONE.height);
});
