// Tests the example that ranks the groups of an Arrow file, on files with nulls, dictionary strings and Int64.

import { Dictionary, Float16, Float64, Int32, Int64, Table, Utf8, tableToIPC, vectorFromArray } from 'apache-arrow';
import { mkdtempSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { runNode } from '../support/process.js';
import { pick, range, seededRandom } from '../support/properties.js';
import { bestIndices } from '../support/scores.js';

const folder = mkdtempSync(join(tmpdir(), 'keyheap-arrow-'));
afterAll(() => rmSync(folder, { recursive: true }));

const EXAMPLE = 'build/examples/best-per-group.js';
const random = seededRandom(1);
const ROWS = 600;
const draw = (choices) => range(ROWS).map(() => pick(random, choices));
const COLUMNS = {
  city: [new Dictionary(new Utf8(), new Int32()), draw(['Oslo', 'Köln', '"', null])],
  user: [new Int64(), draw([1n, 2n ** 60n, 2n ** 60n + 1n, null])],
  shop: [new Int32(), draw([0, 1, -5])],
  loss: [new Float64(), draw([-1, -2.5, -3, null])],
  cents: [new Int64(), draw([5n, 7n, -1n, 2n ** 40n, null])],
  half: [new Float16(), draw([-2, 0.5, 1])],
};

/** Writes the columns as three record batches. */
function write(name, format) {
  const table = new Table(
    Object.fromEntries(Object.entries(COLUMNS).map(([name, [type, cells]]) => [name, vectorFromArray(cells, type)])),
  );
  const file = join(folder, name);
  writeFileSync(file, tableToIPC(table.slice(0, 7).concat(table.slice(7, 300), table.slice(300)), format));
  return file;
}

function expected(group, score, item, order) {
  const text = (cell) => (typeof cell === 'bigint' ? `${cell}` : JSON.stringify(cell));
  const [groups, scores] = [COLUMNS[group][1], COLUMNS[score][1]];
  const rows = range(ROWS).filter((row) => scores[row] !== null);
  const lines = [...new Set(rows.map((row) => groups[row]))].map((key) => {
    const own = rows.filter((row) => groups[row] === key);
    const best = bestIndices(
      own.map((row) => Number(scores[row])),
      4,
      order,
    )
      .map((place) => own[place])
      .map((row) => `{"item":${text(item ? COLUMNS[item][1][row] : row)},"score":${text(scores[row])}}`);
    return `{"group":${text(key)},"best":[${best.join()}]}\n`;
  });
  return lines.join('');
}

test.each([
  ['file', 'city', 'loss', 'user', 'max'],
  ['stream', 'user', 'cents', 'city', 'min'],
  ['file', 'shop', 'half', undefined, 'max'],
])('in the %s format, it groups by %s and ranks by %s', async (format, group, score, item, order) => {
  const flags = [...(item ? ['--item', item] : []), ...(order === 'min' ? ['--lowest'] : [])];
  const output = await runNode(
    EXAMPLE,
    write('table', format),
    '--group',
    group,
    '--score',
    score,
    '-k',
    '4',
    ...flags,
  );
  expect(output).toBe(expected(group, score, item, order));
});

test.each([
  ['town', 'loss', /There is no column "town". The file has city, user/],
  ['shop', 'city', /"city" has the type Utf8/],
  ['shop', 'user', /too large to be ranked exactly/],
])('grouping by %s and ranking by %s is refused', async (group, score, message) => {
  await expect(runNode(EXAMPLE, write('refused', 'file'), '--group', group, '--score', score)).rejects.toThrow(message);
});

test.each(['file', 'stream'])('in the %s format, a file that is cut short is refused', async (format) => {
  const file = write('cut', format);
  truncateSync(file, statSync(file).size - 1001);
  await expect(runNode(EXAMPLE, file, '--group', 'shop', '--score', 'loss')).rejects.toThrow(/not a whole/);
});

test.each(['file', 'stream'])('in the %s format, its memory does not grow with the file', async (format) => {
  const part = new Table({
    group: vectorFromArray(Int32Array.from(range(65_536), (row) => row % 100)),
    score: vectorFromArray(new Float64Array(65_536).map(random)),
  });
  const file = join(folder, 'large');
  // The process samples its own memory. The peak that the system reports would count that of its parent too.
  const report = `data:text/javascript,
    let peak = 0;
    setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), 2).unref();
    process.on('exit', () => console.log(peak));`;
  const peaks = [];
  for (const batches of [100, 300]) {
    writeFileSync(file, tableToIPC(part.concat(...Array(batches - 1).fill(part)), format));
    const output = await runNode('--import', report, EXAMPLE, file, '--group', 'group', '--score', 'score');
    peaks.push(Number(output.trim().split('\n').at(-1)));
  }
  expect(peaks[0]).toBeGreaterThan(0);
  const addedBytes = 200 * 65_536 * 12;
  expect(peaks[1] - peaks[0]).toBeLessThan(addedBytes / 3);
});
