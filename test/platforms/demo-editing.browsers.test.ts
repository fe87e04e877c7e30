// Tests that an edit in the demo lands where the visitor aims it, and that it can be undone.

import { expect, test } from 'vitest';
import {
  DRAG,
  LAPTOP,
  PHONE,
  PHONE_ON_ITS_SIDE,
  POLLING,
  chooseBrush,
  drop,
  locate,
  nextFrame,
  openField,
  page,
  press,
  pressWith,
  shows,
  textOf,
  useDemo,
} from './demo-page.js';

useDemo(PHONE);

async function status(): Promise<string> {
  await nextFrame();
  return textOf('status');
}

test('on a phone, a finger erases 14 cells from G, and drags G by its marker without a jump', async () => {
  for (const viewport of [PHONE, PHONE_ON_ITS_SIDE]) {
    await page.setViewport(viewport);
    // S is at (20, 120), and G is at (236, 40).
    await drop('wide.map', `${'.'.repeat(256)}\n`.repeat(160));
    await shows('status', /in 216 steps/);
    const at = await locate(256, 160);
    await chooseBrush('wall');
    await DRAG.touch(at(222, 2), at(222, -3), at(222, 163));
    expect(await status()).toMatch(/no path/);
    await chooseBrush('ground');
    await DRAG.touch(at(222, 40));
    expect(await status()).toMatch(/in 216 steps/);
    await DRAG.touch(at(232, 40), at(132, 40));
    expect(await status()).toMatch(/in 116 steps/);
  }
});

test('the cursor keeps its place while the brush is changed, and takes long steps that can draw', async () => {
  await page.setViewport(LAPTOP);
  await page.focus('#map');
  await press(...Array(16).fill('Home'), ...Array(10).fill('PageUp'), 'End', 'End', 'PageDown');
  await shows('cursor', '(32, 16)');
  await chooseBrush('mud');
  await shows('cursor', /^$/);
  await page.focus('#map');
  await press('ArrowRight');
  await shows('cursor', '(33, 16)');

  await openField();
  const open = await status();
  await press('Home', 'PageUp', 'PageUp', 'PageUp', 'Space');
  await pressWith('Shift', 'PageDown', 'PageDown', 'PageDown');
  expect(await status()).toMatch(/^Cost 20.07/);
  await pressWith('Control', 'z');
  expect(await status()).toBe(open);
});

test('a stroke beside the map changes nothing, and Undo takes back each kind of edit in turn', async () => {
  await page.setViewport(LAPTOP);
  const seen = [await status()];
  async function expectChange(): Promise<void> {
    await expect.poll(status, POLLING).not.toBe(seen.at(-1));
    seen.push(await status());
  }
  await drop('square.map', `${'.'.repeat(10)}\n`.repeat(10));
  await expectChange();
  const at = await locate(10, 10);
  await DRAG.mouse(at(-1, 0), at(-1, 9));
  await DRAG.mouse(at(10, 0), at(10, 9));
  expect([await status(), await textOf('notice')]).toEqual([seen.at(-1), '']);
  const edits = [
    () => DRAG.mouse(at(5, 0), at(5, 3), at(5, 7)),
    () => DRAG.mouse(at(9, 2), at(7, 2)),
    () => page.select('#size', '3'),
    () => page.click('#clear'),
    () => page.click('#generate'),
  ];
  for (const edit of edits) {
    await edit();
    await expectChange();
  }
  for (const before of seen.slice(0, -1).reverse()) {
    await page.click('#undo');
    // Equally cheap paths may differ with and without landmarks, so only the cost is compared.
    expect((await status()).slice(0, 11)).toBe(before.slice(0, 11));
  }
  expect(await page.$eval('select#size', ({ value }) => value)).toBe('1');
  expect(await page.$eval('input#range-cost', ({ max }) => max)).toBe('256');
  await page.click('#undo');
  await shows('notice', 'There is nothing to undo.');
});
