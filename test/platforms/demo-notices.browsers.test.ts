// Tests that the demo says why it refuses an action or a file, in words that a visitor can act on.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { DESKTOP, DRAG, drop, nextFrame, openField, page, press, shows, textOf, useDemo } from './demo-page.js';

useDemo(DESKTOP);

test('by keyboard: an end is not put on a wall, nor a wall on an end, and the next key clears the notice', async () => {
  await openField();
  await press('Tab', 'Tab', 'Space');
  await shows('notice', 'A wall cannot cover S.');
  await press('ArrowLeft', 'Space');
  expect(await textOf('notice')).toBe('');
  await press('s');
  await shows('notice', 'S cannot stand on a wall.');
  await press('g');
  await shows('notice', 'G cannot stand on a wall.');
  await nextFrame();
  expect(await textOf('status')).toMatch(/^Cost 16.07/);
});

test('by pointer: the same is refused, and so is a place where the unit does not fit', async () => {
  const at = await openField();
  await DRAG.mouse(at(15, 0), at(15, 4));
  await nextFrame();
  expect(await textOf('notice')).toBe('A wall cannot cover G.');
  await DRAG.mouse(at(1, 7), at(15, 4));
  await shows('notice', 'S cannot stand on a wall.');
  await page.select('#size', '2');
  await shows('notice', 'G moved to where a 2 × 2 unit fits.');
  await DRAG.mouse(at(2, 8), at(15, 4));
  await shows('notice', 'S cannot stand there: a 2 × 2 unit does not fit.');
});

test('a control that can do nothing on this map says so', async () => {
  await drop('walls.map', '##');
  await shows('status', /no path/);
  await shows('notice', 'A 1 × 1 unit fits nowhere on this map.');
  await shows('comparison', /^There is nothing to measure/);
  await page.click('#watch');
  await shows('notice', /^There is no search to watch/);
  await page.click('#agents');
  await shows('notice', /^No agent could walk to G/);
  await page.select('#size', '3');
  await shows('notice', 'A 3 × 3 unit fits nowhere on this map.');
  await page.evaluate(() => dispatchEvent(new DragEvent('drop', { dataTransfer: new DataTransfer() })));
  await shows('notice', 'Only a file can be dropped here.');
});

test('a loaded map with no room for the unit, or with room for only one end, says so', async () => {
  await page.select('#size', '2');
  await drop('narrow.map', '.....');
  await shows('notice', 'A 2 × 2 unit fits nowhere on this map.');
  await page.select('#size', '1');
  await shows('status', /^Cost 4.00/);
  await drop('cell.map', '#.#');
  await shows('notice', 'S is hidden under G');
});

test('each kind of bad file gets its fault and a remedy for a visitor, and the map stays', async () => {
  const format = 'Choose a Moving AI .map file, or a text file of equally long rows with . for ground and # for walls.';
  const tooLarge = 'It is too large. This page shows maps of up to 1024 × 1024 cells.';
  const header = 'height 2\nwidth 2\nmap\n';
  const files = [
    ['..\n.x', `Line 2: character 2 is "x", which is neither ground nor a wall. ${format}`],
    ['', `Line 1: the file ends after 0 rows, but needs at least 1. ${format}`],
    ['..\n...', `Line 2: the row has 3 cells, but the width is 2. ${format}`],
    [`${header}..`, `Line 4: the file ends after 1 rows, but needs 2. ${format}`],
    [`${header}..\n..\n..`, `Line 6: there are more rows than the height, 2. ${format}`],
    ['height 2\nmap', `Line 2: the header has no width. ${format}`],
    ['type one. Two', `Line 1: found "type one. Two". ${format}`],
    ['height 99999\nwidth 99999\nmap', tooLarge],
    [`${'.'.repeat(1025)}\n`.repeat(1024), tooLarge],
    ['.'.repeat(2 ** 23 + 1), tooLarge],
  ];
  await openField();
  for (const [index, [text, message]] of files.entries()) {
    await drop(`${index}.map`, text);
    await shows('notice', `Could not open ${index}.map.`);
    expect(await textOf('notice')).toBe(`Could not open ${index}.map. ${message}`);
  }
  expect(await textOf('status')).toMatch(/^Cost 16.07/);
  await drop('good.map', '...');
  await shows('status', /^Cost 2.00/);
  expect(await textOf('notice')).toBe('');
});

test('a chosen file is quoted as text, and not as HTML', async () => {
  const file = join(inject('app'), 'bad.map');
  writeFileSync(file, 'type <img src=x>');
  await (await page.$('input#file'))!.uploadFile(file);
  await shows('notice', 'Could not open bad.map. Line 1: found "type <img src=x>"');
  expect(await page.$('#notice *')).toBeNull();
});
