// `npm start` on a GeoJSON file.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ROOT } from '../support/process.js';
import { metres, type Place } from './plain-roads.js';

const [A, B, C]: Place[] = [
  [-70.5, -33.5],
  [-70.25, -33.5],
  [-70.25, -33.25],
];
const line = (coordinates: Place[], oneway: string) => ({
  type: 'Feature',
  properties: { oneway, name: 'Ñuñoa' },
  geometry: { type: 'LineString', coordinates },
});
const TOWN = JSON.stringify({ type: 'FeatureCollection', features: [line([A, B], 'yes'), line([B, C, A], 'no')] });
const FILES = {
  'town.geojson': TOWN,
  'marked.JSON': `\ufeff${TOWN}\r\n`,
  'wide.geojson': Buffer.from(`\ufeff${TOWN}`, 'utf16le'),
  'one-way.geojson': JSON.stringify(line([A, B], 'yes')),
  'export.geojson': JSON.stringify({
    type: 'FeatureCollection',
    features: [{ ...line([A, B], 'B'), properties: { tunnel: 'T' } }, line([B, C], 'FT'), line([C, A], 'F')],
  }),
  'point.geojson': JSON.stringify({ type: 'Point', coordinates: A }),
  'cut.geojson': TOWN.slice(0, 50),
  'empty.geojson': '',
  'a.map': '..',
};

const folder = mkdtempSync(join(tmpdir(), 'keyheap-'));
for (const [name, contents] of Object.entries(FILES)) writeFileSync(join(folder, name), contents);
afterAll(() => rmSync(folder, { recursive: true }));

function start(command: string) {
  const args = [join(ROOT, 'build/examples/start/index.js'), ...command.split(' ')];
  return spawnSync(process.execPath, args, { env: { ...process.env, INIT_CWD: folder }, encoding: 'utf8' });
}

test.each([
  `town.geojson --from ${B} --to ${A}`,
  `--to=${A} --from=${B} town.geojson`,
  `marked.JSON --from ${B} --to ${A}`,
  `wide.geojson --from ${B} --to ${A}`,
])('%s writes the route and nothing else', (command) => {
  const { status, stdout, stderr } = start(command);
  expect([status, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout)).toEqual({
    type: 'Feature',
    properties: { metres: expect.closeTo(metres(B, C) + metres(C, A), 4), fromOffset: 0, toOffset: 0 },
    geometry: { type: 'LineString', coordinates: [B, C, A] },
  });
});

test('a place with its latitude first gets a route, and a warning', () => {
  const { status, stdout, stderr } = start(`town.geojson --from ${A} --to ${B.toReversed()}`);
  expect([status, JSON.parse(stdout).type]).toEqual([0, 'Feature']);
  expect(stderr).toMatch(/^--to is [\d,]+ km from the route. Check that its longitude comes first.\n$/);
});

test('a value of oneway that is not understood is reported, and a place does not snap into a tunnel', () => {
  const { status, stdout, stderr } = start(`export.geojson --from ${B[0] - 0.001},${B[1]} --to ${C}`);
  expect([status, stderr]).toEqual([0, 'oneway is "ft" on 1 of the roads. That is not understood, and is ignored.\n']);
  expect(JSON.parse(stdout).geometry.coordinates).toEqual([B, C]);
});

test('without places, routes are timed before and after preparing, and compared', () => {
  const { status, stdout, stderr } = start('town.geojson');
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^The file has 2 roads, 1 of them one-way[^]*Routes per second.* prepared, .* unprepared/);
  expect(stdout).toMatch(/ ([1-9][\d,]*) of \1 routes cost the same/);
});

test.each([
  [`town.geojson --from ${A}`, 'Add --to LON,LAT'],
  [`town.geojson --to ${A}`, 'Add --from LON,LAT'],
  [`town.geojson --from ${A} --to`, '--to got no value'],
  [`town.geojson --from --to ${A}`, '--from got "--to"'],
  ...['1', '1,', '1,5,2,5', '1;2', 'x,y', '0,91', '181,0'].map((place) => [
    `town.geojson --from ${place} --to ${A}`,
    `--from got "${place}". It takes LON,LAT`,
  ]),
  [`--from ${A} --to ${B}`, 'need one .geojson file, but got none'],
  [`town.geojson wide.geojson --from ${A} --to ${B}`, 'but got town.geojson and wide.geojson'],
  [`town.geojson --form ${A}`, '--form is not an option'],
  [`a.map --from ${A} --to ${B}`, 'are for a .geojson file'],
  [`one-way.geojson --from ${B} --to ${A}`, 'There is no route'],
  ['point.geojson', 'There is no open road'],
  ['cut.geojson', 'The file is not JSON'],
  ['empty.geojson', 'The file is empty'],
  ['missing.geojson', 'There is no file'],
])('%s gets a plain message', (command, message) => {
  const { status, stdout, stderr } = start(command);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr.split('\n')).toEqual([expect.stringContaining(message), '']);
});
