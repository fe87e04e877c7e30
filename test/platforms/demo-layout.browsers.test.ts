// Tests that the demo fits a phone and a low window, and that it gives each kind of device the help that applies to it.

import { expect, test } from 'vitest';
import {
  DESKTOP,
  LAPTOP,
  PHONE,
  PHONE_ON_ITS_SIDE,
  boxOf,
  costsAgree,
  drop,
  page,
  press,
  shows,
  textOf,
  useDemo,
} from './demo-page.js';

useDemo(PHONE);

/**
 * Whether all of an element is in the window, with nothing over its middle. With `scrollTo`, it first scrolls there in
 * the same task, since the live figures may wrap anew and move the element between two.
 */
function isInSight(selector: string, scrollTo?: ScrollLogicalPosition): Promise<boolean> {
  return page.$eval(
    selector,
    (element, block) => {
      if (block) element.scrollIntoView({ block });
      const { left, top, right, bottom } = element.getBoundingClientRect();
      const isOnTop = element.contains(document.elementFromPoint((left + right) / 2, (top + bottom) / 2));
      const isCovered = !isOnTop && getComputedStyle(element).pointerEvents !== 'none';
      return !isCovered && left >= 0 && top >= -1 && right <= innerWidth && bottom <= innerHeight + 1;
    },
    scrollTo,
  );
}

const SCREENS = [
  [390, 844],
  [320, 640],
  [844, 390],
];

test.each(SCREENS)('at %i × %i, every control can be used with the map in sight', async (width, height) => {
  await page.setViewport({ ...PHONE, width, height });
  for (const selector of ['#map', '#legend', '#watch', '#agents', '#range', '#range-cost', '.segments']) {
    expect(await isInSight(selector), selector).toBe(true);
  }
  await page.tap('#agents');
  await costsAgree();
  expect(await page.$eval('html', (html) => html.scrollWidth)).toBe(width);
  for (const selector of ['#size', '#line', '#algorithm', '#diagonal', '#generate', '#clear', '#file']) {
    expect([await isInSight(selector, 'nearest'), await isInSight('#map')], selector).toEqual([true, true]);
  }
  await drop('bad.map', '?');
  await shows('notice', /^Could not open/);
  expect(await isInSight('#notice')).toBe(true);
});

test('the cost is in sight however far either page is scrolled', async () => {
  const screens = [LAPTOP, PHONE, PHONE_ON_ITS_SIDE, { width: 320, height: 640 }, { width: 667, height: 320 }];
  async function expectInSight(...selectors: string[]): Promise<void> {
    for (const { width, height } of screens) {
      await page.setViewport({ ...PHONE, width, height });
      for (const share of [0, 0.5, 1]) {
        await page.$eval('html', (html, share) => scrollTo(0, share * (html.scrollHeight - innerHeight)), share);
        for (const selector of selectors) {
          expect(await isInSight(selector), `${selector} at ${width} × ${height}, scrolled by ${share}`).toBe(true);
        }
      }
    }
  }
  await expectInSight('#status', '#undo');
  await page.setViewport({ ...PHONE, width: 320, height: 640 });
  const { height } = await boxOf('.map');
  await drop('walls.map', '##');
  await shows('status', /no path/);
  expect((await boxOf('.map')).height).toBe(height);
  await expectInSight('#status');
  await page.goto(new URL('colony.html', page.url()).href);
  await shows('guard', 'cost');
  await expectInSight('#guard', '#visitor');
});

test('an upright phone shows the counts together with the choice of algorithm', async () => {
  expect(await isInSight('#difference', 'end')).toBe(true);
  for (const selector of ['#shading', '#algorithm']) {
    expect(await isInSight(selector), selector).toBe(true);
  }
});

test('a phone is shown the keyboard help only once a keyboard is used, and a desktop always', async () => {
  await page.tap('#map');
  expect((await textOf('help')).trim()).toBe('Draw on the map, or drag the start S and the goal G.');
  await press('ArrowUp');
  await shows('help', 'By keyboard');
  await page.setViewport(DESKTOP);
  await shows('help', /drop a .map file.*By keyboard/);
});
