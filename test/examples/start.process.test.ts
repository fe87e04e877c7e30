import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { ROOT, runNode } from '../support/process.js';

const START = 'build/examples/start/index.js';
const folder = mkdtempSync(join(tmpdir(), 'keyheap-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Writes the files, and starts on the first. */
function start(files = {}) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return runNode(
    START,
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

test('with no file, its IndexedHeap runs on the Wasm kernel', async () => {
  const countCalls = `
    let calls = 0;
    const counted = (value) => (typeof value === 'function' ? (...args) => (calls++, value(...args)) : value);
    WebAssembly.Instance = class extends WebAssembly.Instance {
      get exports() {
        return Object.fromEntries(Object.entries(super.exports).map(([name, value]) => [name, counted(value)]));
      }
    };
    const { log } = console;
    console.log = (line) => log(calls + ' ' + line);`;
  const output = await runNode('--import', `data:text/javascript,${encodeURIComponent(countCalls)}`, START);
  const [, calls, junctions] = output.replaceAll(',', '').match(/^(\d+) Dijkstra over an IndexedHeap reached (\d+)/);
  expect(Number(calls)).toBeGreaterThan(Number(junctions));
});

test('a published cost of 0 agrees with no path, but not with a path that costs more', async () => {
  const scenario = '0 a.map 3 1 0 0 2 0 0';
  expect(await start({ 'cut.map': '.@.', 'cut.scen': scenario })).toMatch(/^1 of 1/);
  await expect(start({ 'whole.map': '...', 'whole.scen': scenario })).rejects.toMatchObject({ code: 1 });
});

const QUERY = '0 maps/named.map 3 1 0 0 2 0 2\n';

test.each([
  { 'l.map.scen': QUERY, 'l.map': '...' },
  { 'm-even-3.scen': QUERY, 'm.map': '...' },
  { 'other.scen': QUERY, 'named.map': '...' },
  { 'n.map': '...', 'n-random-1.scen': QUERY, 'n-2-random-1.scen': 'for another map' },
  { 'O.MAP': '...', 'O.MAP.SCEN': `${QUERY}\x1a` },
])('the files %o find each other', async (files) => expect(await start(files)).toMatch(/^1 of 1 queries match.*\n$/));

test('every scenario file of a map is checked, in order', async () => {
  const output = await start({ 'p.map': '...', 'p-random-10.scen': QUERY, 'p-random-2.scen': QUERY + QUERY });
  expect(output).toMatch(/^p-random-2.scen:\n2 of 2 .*\np-random-10.scen:\n1 of 1 /);
});

test('progress goes only to a terminal', async () => {
  await start({ 'q.map': '...', 'q.scen': QUERY });
  const stderrWith = (...flags) =>
    spawnSync(process.execPath, [...flags, START, join(folder, 'q.map')], { cwd: ROOT, encoding: 'utf8' }).stderr;
  expect(stderrWith()).toBe('');
  expect(stderrWith('--import', 'data:text/javascript,process.stderr.isTTY=true')).toBe('\rSolved 1 of 1\n');
});

test.each(['--help', '-h'])('%s names the kinds of file', async (flag) =>
  expect(await runNode(START, flag)).toMatch(/^Usage: [^]*\.map[^]*\.scen[^]*\.gr[^]*\.geojson/),
);

test('a missing file and a folder each get a sentence', async () => {
  const [missing, notAFile] = [join(folder, 'missing.map'), join(folder, 'folder.gr')];
  mkdirSync(notAFile);
  await expect(runNode(START, missing)).rejects.toMatchObject({ code: 1, stderr: `There is no file ${missing}.\n` });
  await expect(runNode(START, notAFile)).rejects.toMatchObject({ stderr: `${notAFile} is a folder. Pass a file.\n` });
});

test.each(['a 0 2 3\na 2 3 1', 'c a 1 2 3\na 1 1 1\nA\t0\t2\t3\na 2 3 1'])(
  'the graph %j is searched from a node that leads somewhere',
  async (text) => expect(await start({ 'b.gr': text })).toMatch(/Node 0 reaches 3 nodes[^]*node 3: cost 4/),
);

test('a graph is explored', async () => {
  expect(await start({ 'a.gr': 'p sp 3 2\na 1 2 5\na 2 3 1\n' })).toMatch(/node 3: cost 6 over 2 arcs/);
});

const RING = 'a 1 2 5\na 2 3 0.1\na 3 1 0.2\na 3 4 1\n';

/** Starts on RING, after running `preamble`. */
function startOnRing(preamble = '') {
  const file = join(folder, 'ring.gr');
  writeFileSync(file, RING);
  const flags = ['--import', `data:text/javascript,${encodeURIComponent(preamble)}`];
  return spawnSync(process.execPath, [...flags, START, file], { cwd: ROOT, encoding: 'utf8' });
}

test('routes are timed before and after preparing, and compared', () => {
  const { status, stdout, stderr } = startOnRing();
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/Routes per second.*: [\d,.]+ prepared, [\d,.]+ unprepared/);
  expect(stdout).toMatch(/ ([1-9][\d,]*) of \1 routes cost the same/);
});

test('preparing shows its progress on a terminal', () =>
  expect(startOnRing('process.stderr.isTTY = true').stderr).toMatch(
    /^(\r {2}Preparing: \d\d?%)+\r {2}Preparing: 100%\n$/,
  ));

test('a route that costs otherwise once prepared is a failure', () => {
  const { status, stdout } = startOnRing(`
    import { Graph } from '${pathToFileURL(join(ROOT, 'build/path/index.js'))}';
    Graph.prototype.prepare = function () { return this.setWeight(0, 6); };`);
  expect(status).toBe(1);
  expect(stdout).toContain('From 1 to 2 costs 6 prepared, but 5 unprepared.');
});

test.each([
  [{ 'd.map': '..\n.' }, /^Grid.parse: line 2: .*\n$/],
  [{ 'e.map': '..', 'e.scen': '0 e.map 2 1 0 0' }, /^Scenario line 1 .*\n$/],
  [{ 'g.map': '..', 'g.scen': '' }, /no queries/],
  [{ 'f.txt': '' }, /not a .geojson, .map, .scen, .3dmap, .3dscen or .gr file/],
  [{ 'h.map': '..', 'h.scen': '0 big.map 9 8 0 0 7 7 1' }, /for big.map at 9 × 8, but the map is 2 × 1/],
  [{ 'i.map': '..', 'i.scen': '0 i.map 2 1 0 0 2 0 2' }, /line 1 has a point outside its own 2 × 1 map/],
  [{ 'j.map': '..', 'j.scen': '0 j.map 2 1 0 0 0.5 0 1' }, /^Scenario line 1 .* whole numbers/],
  [{ 'k.scen': '0 lost.map 2 1 0 0 1 0 1' }, /for the map lost.map. Put that beside it/],
])('%o gets a plain message', (files, message) =>
  expect(start(files)).rejects.toMatchObject({ code: 1, stderr: expect.stringMatching(message) }),
);

test('a voxel map is checked against the scenarios beside it, whichever of the two is named', async () => {
  const map = 'voxel 3 2 2\r\n1 0 0\r\n\r\n';
  const scenarios = (cost) => `version 1\nv.3dmap\n0 0 0 2 0 0 ${cost} 2.000\n0 0 0 0 1 1 1.41421356 1.000\n`;
  expect(await start({ 'v.3dmap': map, 'v.3dmap.3dscen': scenarios(4) })).toMatch(
    /1 of them blocked[^]*2 of 2 queries/,
  );
  expect(await start({ 'w.3dscen': scenarios(4), 'W.3DMAP': Buffer.from(`\ufeff${map}`, 'utf16le') })).toMatch(
    /2 of 2/,
  );
  await expect(start({ 'x.3dmap': map, 'x.3dscen': scenarios(2) })).rejects.toMatchObject({
    code: 1,
    stdout: expect.stringContaining('Query 1 costs 4, but the file says 2'),
  });
  expect(await start({ 'y.3dmap': 'voxel 2 2 2\n0 0 0' })).toMatch(
    /no \.3dscen[^]*\(1, 0, 0\) to \(1, 1, 1\): cost 1.414/,
  );
});

test.each([
  [{ 'e1.3dmap': '' }, /must begin with "voxel WIDTH/],
  [{ 'e2.3dmap': 'voxel 2 2 2\n\n1 1' }, /Line 3 of the map is not "x y z"/],
  [{ 'e3.3dmap': 'voxel 2 2 2\n1 2 1' }, /Line 2 of the map has a voxel outside the 2 × 2 × 2 map/],
  [{ 'e4.3dmap': 'voxel 1000000 1000000 1000' }, /past the limit/],
  [{ 'e5.3dscen': 'version 1' }, /Put that beside it/],
  [{ 'e6.3dmap': 'voxel 2 2 2', 'e6.3dscen': 'version 1\ne6.3dmap\n' }, /has no queries/],
  [{ 'e7.3dmap': 'voxel 2 2 2', 'e7.3dscen': '0 0 0 1 1 1 1,7 1' }, /Scenario line 1 is not/],
  [{ 'e8.3dmap': 'voxel 2 2 2', 'e8.3dscen': '0 0 0 1 1 2 1.7 1' }, /Scenario line 1 has a voxel outside/],
])('a bad voxel file is refused: %o', async (files, message) => {
  await expect(start(files)).rejects.toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
});
