import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { runNode } from '../support/process.js';

const folder = mkdtempSync(join(tmpdir(), 'keyheap-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Writes the files, and starts on the first. */
function start(files = {}) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return runNode(
    'build/examples/start/index.js',
    ...Object.keys(files)
      .slice(0, 1)
      .map((name) => join(folder, name)),
  );
}

test('with no file, it solves a town, and a grid on which all algorithms agree', async () => {
  const output = await start();
  expect(output).toMatch(/reached 249,\d+ of 250,000 junctions/);
  const costs = output.match(/cost [\d.]+/g);
  expect(costs).toEqual(Array(3).fill(costs[0]));
});

test('a map is checked against the scenarios beside it', async () => {
  const scenario = (cost) => `version 1\r\n0 my map.map 3 1 0 0 2 0 ${cost}\r\n\r\n`;
  expect(await start({ 'a.map': '...', 'a.map.scen': Buffer.from(`\ufeff${scenario(2)}`, 'utf16le') })).toMatch(
    /^1 of 1 queries match/,
  );
  await expect(start({ 'b.map': '...', 'b.scen': scenario(3) })).rejects.toMatchObject({
    code: 1,
    stdout: expect.stringContaining('the file says 3'),
  });
  expect(await start({ 'c.map': '#..' })).toMatch(/no \.scen file[^]*from \(1, 0\) to \(2, 0\)/);
});

test('a graph is explored', async () => {
  expect(await start({ 'a.gr': 'p sp 3 2\na 1 2 5\na 2 3 1\n' })).toMatch(/node 3: cost 6 over 2 arcs/);
});

test.each([
  [{ 'd.map': '..\n.' }, /^Grid.parse: line 2: .*\n$/],
  [{ 'e.map': '..', 'e.scen': '0 e.map 2 1 0 0' }, /^Scenario line 1 .*\n$/],
  [{ 'g.map': '..', 'g.scen': '' }, /no queries/],
  [{ 'f.txt': '' }, /neither a .map nor a .gr/],
])('%o gets a plain message', (files, message) =>
  expect(start(files)).rejects.toMatchObject({ code: 1, stderr: expect.stringMatching(message) }),
);
