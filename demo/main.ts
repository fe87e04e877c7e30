// Connects the page's controls to the world, and draws the page in each frame.

import { Grid } from 'keyheap/path';
import { BenchmarkClient } from './benchmark-client.js';
import { showBenchmark } from './benchmark-panel.js';
import { Crowd } from './crowd.js';
import { element, setText } from './dom.js';
import { FrameRate } from './frame-rate.js';
import { HEIGHT, WIDTH, generateMap } from './generate.js';
import { Input, type Brush } from './input.js';
import { colourLegend, showLegend } from './legend.js';
import { readMapFile } from './map-file.js';
import { notify } from './notice.js';
import { findRange, type MovementRange } from './range.js';
import { ShownSearch } from './search.js';
import { labelButtons, showStatus } from './status.js';
import { enableUndo } from './undo.js';
import { View } from './view.js';
import { MARKER_LETTERS, World, type DiagonalRule, type Edits, type Settings } from './world.js';

/** Preparing the map takes a while, so it waits until nothing has changed for this long. */
const IDLE_MS = 300;
const BATCH_INTERVAL_MS = 100;
/** After a slow frame, the agents move no further than they would in this time. */
const LONGEST_FRAME_MS = 100;
/** The cost at which the range's slider starts, as a share of the map's longer side. */
const FIRST_RANGE_SHARE = 1 / 4;

const world = new World();
const view = new View(element('map'), world);
const chosenBrush = (): Brush => new FormData(element<HTMLFormElement>('controls')).get('brush') as Brush;
const input = new Input(world, view, chosenBrush, notify);
const benchmark = new BenchmarkClient(world);
const frameRate = new FrameRate();
const rangeSlider = element<HTMLInputElement>('range-cost');

let seed = 1;
loadMap(generateMap(seed, world.diagonalRule));

let search = new ShownSearch(world);
let range: MovementRange | undefined;
let crowd: Crowd | undefined;
let searchedVersion = world.version;
let nextBatchTime = 0;

function loadMap(grid: Grid): void {
  world.load(grid);
  fitSlider();
  warnOfNoRoom();
}

function restoreEdits(edits: Edits): void {
  const { loadCount } = world;
  world.restoreEdits(edits);
  element<HTMLSelectElement>('size').value = String(world.settings.size);
  if (world.loadCount !== loadCount) fitSlider();
  warnOfNoRoom();
}

/** Says so if the map has no two places for S and G. */
function warnOfNoRoom(): void {
  const { start, goal, settings } = world;
  if (!world.fits(start)) notify(`A ${settings.size} × ${settings.size} unit fits nowhere on this map.`);
  else if (start.x === goal.x && start.y === goal.y) notify('S is hidden under G, which stands in the same place.');
}

function fitSlider(): void {
  const longerSide = Math.max(world.grid.width, world.grid.height);
  rangeSlider.max = String(longerSide);
  rangeSlider.valueAsNumber = Math.ceil(FIRST_RANGE_SHARE * longerSide);
}

/** Finds the path and the range again if the world has changed. */
function updateSearches(): void {
  if (searchedVersion === world.version) return;
  searchedVersion = world.version;
  nextBatchTime = performance.now() + IDLE_MS;
  search = new ShownSearch(world);
  range &&= findRange(world, rangeSlider.valueAsNumber);
}

/** Continues the benchmark, and takes over the landmarks that its worker has made for the page's own searches. */
function pollWorker(now: number): void {
  nextBatchTime = now + BATCH_INTERVAL_MS;
  const bytes = benchmark.takeGridBytes();
  benchmark.requestBatch(now);
  if (!bytes) return;
  world.usePreparedGrid(bytes);
  search = new ShownSearch(world);
}

function drawFrame(now: number): void {
  updateSearches();
  const seconds = Math.min(frameRate.tick(now), LONGEST_FRAME_MS) / 1000;
  search.advance();
  crowd?.advance(seconds);
  if (now >= nextBatchTime && !input.isDragging && !search.isRunning) pollWorker(now);

  const scene = { search, range, crowd, cursor: input.cursor };
  view.draw(scene);
  showLegend(scene);
  showStatus(scene, frameRate.framesPerSecond);
  labelButtons(scene);
  setText('range-value', rangeSlider.value);
  showBenchmark(benchmark.state, world.settings);
  requestAnimationFrame(drawFrame);
}

function toggleReplay(): void {
  updateSearches();
  if (search.isRunning) return search.finish();
  if (!search.hasPath) return notify('There is no search to watch, because no path leads from S to G.');
  range = undefined;
  search.replay();
}

function toggleCrowd(): void {
  if (crowd) crowd = undefined;
  else if (world.reachable(world.goal).length > 1) crowd = new Crowd(world);
  else notify('No agent could walk to G. Move it, or erase the walls around it.');
}

function showRange(): void {
  updateSearches();
  search.finish();
  range = findRange(world, rangeSlider.valueAsNumber);
}

function toggleRange(): void {
  if (range) range = undefined;
  else showRange();
}

function resizeUnit(size: number): void {
  const moved = world.configure({ size }).map((endpoint) => MARKER_LETTERS[endpoint]);
  if (moved.length > 0) notify(`${moved.join(' and ')} moved to where a ${size} × ${size} unit fits.`);
  warnOfNoRoom();
}

async function openFile(file: File | undefined): Promise<void> {
  if (!file) return;
  const outcome = await readMapFile(file, world.diagonalRule);
  if ('problem' in outcome) return notify(`Could not open ${file.name}. ${outcome.problem}`);
  notify('');
  loadMap(outcome.grid);
}

function onChange<T extends HTMLElement>(id: string, handle: (control: T) => void): void {
  element(id).addEventListener('change', () => handle(element(id)));
}

onChange<HTMLSelectElement>('algorithm', ({ value }) => world.configure({ algorithm: value as Settings['algorithm'] }));
onChange<HTMLSelectElement>('size', ({ value }) => resizeUnit(Number(value)));
onChange<HTMLSelectElement>('line', ({ value }) => world.configure({ smooth: value === 'smooth' }));
onChange<HTMLSelectElement>('diagonal', ({ value }) => world.setDiagonalRule(value as DiagonalRule));
onChange<HTMLInputElement>('file', (control) => void openFile(control.files![0]).then(() => (control.value = '')));
element('generate').addEventListener('click', () => loadMap(generateMap(++seed, world.diagonalRule)));
element('clear').addEventListener('click', () => loadMap(new Grid(WIDTH, HEIGHT, { diagonal: world.diagonalRule })));
element('watch').addEventListener('click', toggleReplay);
element('agents').addEventListener('click', toggleCrowd);
element('range').addEventListener('click', toggleRange);
rangeSlider.addEventListener('input', showRange);
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  const file = event.dataTransfer?.files[0];
  if (file) void openFile(file);
  else notify('Only a file can be dropped here.');
});

enableUndo(() => world.saveEdits(), restoreEdits);
colourLegend();
requestAnimationFrame(drawFrame);
