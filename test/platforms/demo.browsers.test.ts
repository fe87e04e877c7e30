// Tests drawing, searching, the legend, the movement range and the agents in the demo.

import { expect, test } from 'vitest';
import {
  DRAG,
  POINTERS,
  POLLING,
  TABLET,
  boxOf,
  chooseBrush,
  countShaded,
  fieldColours,
  nextFrame,
  openField,
  page,
  press,
  shows,
  swatchOf,
  textOf,
  useDemo,
} from './demo-page.js';

useDemo(TABLET);

test.each(POINTERS)('by %s: drags the ends, and draws walls, mud and roads', async (pointer) => {
  const at = await openField();
  const drag = DRAG[pointer];
  await drag(at(15, 2), at(12, 7));
  await drag(at(1, 7), at(2, 7));
  await shows('status', /^Cost 10.00/);
  await drag(at(6, 0), at(6, 9));
  await shows('status', /no path/);
  await chooseBrush('mud');
  await drag(at(6, 0), at(6, 9));
  await shows('status', /^Cost 14.00/);
  await chooseBrush('road');
  await drag(at(4, 7), at(9, 7));
  await shows('status', /^Cost 7.00/);
});

test('by keyboard: moves, draws and places the goal', async () => {
  await openField();
  await press('Tab', 'Tab');
  await press('ArrowRight', 'ArrowRight', 'g');
  await shows('status', /^Cost 2.00/);
  await press('ArrowLeft', 'Space');
  await shows('status', /^Cost 4.00/);
  await shows('cursor', /\(2, 7\)/);
  await page.select('#diagonal', 'always');
  await shows('status', /^Cost 2.83/);
});

test('a larger unit needs a wider door, and an end moves to where it fits', async () => {
  const at = await openField();
  await page.select('#size', '2');
  await shows('status', /^Cost 15.07 in 13 steps/);
  await DRAG.mouse(at(7, 0), at(7, 4));
  await DRAG.mouse(at(7, 6), at(7, 9));
  await shows('status', /no path/);
  await page.select('#size', '1');
  await shows('status', /^Cost 15.07/);
});

test('a path is smoothed, or left cell by cell at the same cost', async () => {
  await openField();
  await shows('status', /Smoothed to 2 waypoints, 7.5% shorter/);
  await page.select('#line', 'cells');
  await shows('status', /^Cost 16.07 in 14 steps.$/);
});

test('agents follow a new map, wait while G is walled in, and are each counted once when they arrive', async () => {
  const countOf = async (pattern: RegExp) => Number(pattern.exec(await textOf('crowd'))![1].replaceAll(',', ''));
  await page.click('#agents');
  const at = await openField();
  await DRAG.mouse(at(15, 0), at(14, 0), at(14, 3), at(15, 3));
  await shows('status', /no path/);
  await page.click('#agents');
  await page.click('#agents');
  await nextFrame();
  // Two of the 154 open cells are inside the wall, so about 130 agents start there.
  const cutOff = await countOf(/out of reach for ([\d,]+)/);
  expect(cutOff).toBeGreaterThan(9700);
  await shows('crowd', `. ${10_000 - cutOff} of them arrived`);
  for (let frame = 0; frame < 10; frame++) await nextFrame();
  expect(await countOf(/([\d,]+) of them/)).toBe(10_000 - cutOff);
  await chooseBrush('ground');
  await DRAG.mouse(at(14, 2));
  await expect.poll(() => countOf(/([\d,]+) of them/), POLLING).toBeGreaterThan(10_100 - cutOff);
  expect(await textOf('crowd')).not.toContain('out of reach');
});

test('the buttons for the agents and the range say what they will do next', async () => {
  await page.click('#agents');
  await shows('agents', 'Remove the agents');
  await shows('crowd', /^10,000 agents share one search to G, at \d+ frames a second. [\d,]{3,} of them arrived/);
  await page.click('#agents');
  await shows('agents', 'Add 10,000 agents');
  expect(await textOf('crowd')).toBe('');
  await page.click('#range');
  await shows('range', 'Hide range');
  await page.click('#range');
  await shows('range', 'Show range');
});

test('a replay takes the place of the range, and can be skipped or left to end', async () => {
  // A replay advances by frames, so reading the page in the very next frame cannot miss it.
  const clickWatch = (times: number) =>
    page.evaluate(async (times) => {
      const seen: string[] = [];
      for (let click = 0; click < times; click++) {
        document.getElementById('watch')!.click();
        await new Promise(requestAnimationFrame);
        seen.push(['watch', 'range', 'status'].map((id) => document.getElementById(id)!.textContent).join(' | '));
      }
      return seen;
    }, times);
  const before = await textOf('status');
  await page.click('#range');
  const running = 'Skip to the end | Show range | Searching in slow motion…';
  const ended = expect.stringContaining(`Watch the search | Show range | ${before.slice(0, 11)}`);
  expect(await clickWatch(3)).toEqual([running, ended, running]);
  await shows('status', before.slice(0, 11));
  expect(await textOf('watch')).toBe('Watch the search');
});

test.each([
  ['auto', 'textbook A*'],
  ['dijkstra', 'textbook Dijkstra'],
])('with %s, the count of shaded cells is that of the shading, and keyheap has its own', async (algorithm, name) => {
  await openField();
  await page.select('#algorithm', algorithm);
  await page.select('#line', 'cells');
  const shaded = await countShaded();
  expect(shaded).toBeGreaterThanOrEqual(15);
  const [first, second] = (await textOf('shading')).split('. ');
  expect(first).toBe(`A ${name} expands the ${shaded} shaded cells`);
  expect(second).toMatch(/^keyheap('s Dijkstra)? expands \d+, not shown.$/);
  expect(await textOf('legend')).toContain(`Expanded by ${name}`);
});

test('a replay compares two totals, and each algorithm says how it differs from the shading', async () => {
  await page.select('#algorithm', 'dijkstra');
  await shows('difference', /^Dijkstra/);
  const [textbook, own] = (await textOf('shading')).match(/\d[\d,]*\d/g)!;
  const inReplay = await page.evaluate(async () => {
    document.getElementById('watch')!.click();
    await new Promise(requestAnimationFrame);
    return document.getElementById('shading')!.textContent;
  });
  expect(inReplay).toMatch(new RegExp(`expands ${textbook} cells, \\d+ so far. keyheap's Dijkstra expands ${own},`));
  await page.select('#algorithm', 'jps');
  await shows('difference', /^Jump points leap.*The shading stays that of A\*/);
  await shows('shading', "keyheap's jump point search expands");
  await page.select('#algorithm', 'astar');
  await shows('shading', "keyheap's A* expands");
});

test('the legend has the colours of the map, and lists only what is shown', async () => {
  const items = async () => (await nextFrame(), (await textOf('legend')).split('\n'));
  const terrain = ['Ground', 'Wall', 'Mud, cost ×5', 'Road, cost ×½'];
  const at = await openField();
  expect(await items()).toEqual([...terrain, 'Path', 'Expanded by textbook A*']);
  for (const [column, brush] of ['wall', 'mud', 'road'].entries()) {
    await chooseBrush(brush);
    await DRAG.mouse(at(column + 8, 0), at(column + 8, 9));
    expect((await fieldColours())[0][column + 8]).toBe(await swatchOf(brush));
  }
  expect(await items()).toEqual(terrain);
  await page.click('#range');
  expect((await fieldColours())[8][2]).toBe(await swatchOf('range'));
  await page.click('#agents');
  expect(await items()).toEqual([...terrain, 'Movement range', 'Agent']);
});

test.each(POINTERS)('by %s: the range follows the start, the terrain and its slider', async (pointer) => {
  const at = await openField();
  await page.select('#diagonal', 'never');
  await (pointer === 'touch' ? page.tap('#range') : page.click('#range'));
  await DRAG[pointer](at(1, 7), at(7, 5));
  // Without diagonal steps, a range of 4 is a diamond of 1 + 4 + 8 + 12 + 16 cells.
  await shows('shading', 'For a cost of up to 4, S can reach 41 shaded cells. G is out of range.');
  await DRAG[pointer](at(6, 0), at(6, 9));
  await shows('shading', 'S can reach 25 shaded cells');
  const { x, y, width, height } = await boxOf('#range-cost');
  await DRAG[pointer]([x + width / 4, y + 0.7 * height], [x + width - 1, y + 0.7 * height]);
  await shows('shading', 'For a cost of up to 16, S can reach 90 shaded cells. G is in range.');
  await page.select('#size', '2');
  await shows('shading', 'S can reach 72 shaded cells');
});

test('by keyboard: the range is shown, changed and moved, and just its cells are shaded', async () => {
  await openField();
  await page.select('#line', 'cells');
  await press('Tab', 'Tab', 'ArrowUp', 'ArrowRight', 's', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter');
  await shows('shading', /^For a cost of up to 4,/);
  await press('Tab', 'ArrowLeft', 'ArrowLeft');
  await shows('shading', 'For a cost of up to 2, S can reach 13 shaded cells.');
  expect(await countShaded()).toBe(13);
});
