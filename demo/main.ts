import { Grid } from 'keyheap/path';
import { Crowd } from './agents.js';
import { HEIGHT, WIDTH, generateRooms } from './generate.js';
import { Input } from './input.js';
import { element, say, showRates, showStatus } from './panel.js';
import { Race } from './race.js';
import { Spread } from './spread.js';
import { View } from './view.js';
import { World, type Rule } from './world.js';

/** The page draws every cell after each change, which limits it long before the library. */
const MOST_CELLS = 1024 * 1024;
/** The peer takes a while to set up, so the race waits for the drawing to pause. */
const QUIET_MS = 300;
const LAP_EVERY_MS = 100;

const world = new World();
const view = new View(element('map'), world);
const input = new Input(world, view, () => Number(new FormData(element<HTMLFormElement>('controls')).get('brush')));

let spread: Spread | undefined;
let crowd: Crowd | undefined;
let race: Race | undefined;
let shownVersion = -1;
let nextLap = 0;
let lastFrame = 0;
let seed = 1;

function catchUp(): void {
  if (shownVersion === world.version) return;
  shownVersion = world.version;
  nextLap = performance.now() + QUIET_MS;
  spread = race = undefined;
  showRates(undefined);
  try {
    spread = new Spread(world);
    say('problem', '');
  } catch (error) {
    say('problem', (error as Error).message);
  }
}

function frame(now: number): void {
  catchUp();
  spread?.advance();
  crowd?.advance(Math.min(now - lastFrame, 100) / 1000);
  if (spread && now >= nextLap) {
    showRates((race ??= new Race(world)).lap());
    nextLap = now + LAP_EVERY_MS;
  }
  const { cursor } = input;
  view.draw({ spread, agents: crowd?.agents, cursor });
  showStatus(spread, crowd);
  say('cursor', cursor ? `The cursor is at (${cursor.x}, ${cursor.y}).` : '');
  lastFrame = now;
  requestAnimationFrame(frame);
}

async function openFile(file: File | undefined): Promise<void> {
  if (!file) return;
  try {
    if (file.size > 8 * MOST_CELLS) throw new Error('the file is too large for this page.');
    const grid = Grid.parse(new Uint8Array(await file.arrayBuffer()), { diagonal: world.rule });
    if (grid.width * grid.height > MOST_CELLS) throw new Error('this page shows maps of up to 1024 × 1024 cells.');
    world.load(grid);
  } catch (error) {
    say('problem', `Could not open ${file.name}: ${(error as Error).message.replace('Grid.parse: ', '')}`);
  }
}

function onChange<T extends HTMLElement>(id: string, handle: (control: T) => void): void {
  element(id).addEventListener('change', () => handle(element(id)));
}

onChange<HTMLSelectElement>('algorithm', ({ value }) => world.setAlgorithm(value as World['algorithm']));
onChange<HTMLSelectElement>('diagonal', ({ value }) => world.setRule(value as Rule));
onChange<HTMLInputElement>('file', (control) => void openFile(control.files![0]).then(() => (control.value = '')));
element('generate').addEventListener('click', () => world.load(generateRooms(++seed, world.rule)));
element('clear').addEventListener('click', () => world.load(new Grid(WIDTH, HEIGHT, { diagonal: world.rule })));
element('watch').addEventListener('click', () => {
  catchUp();
  spread?.replay();
});
element('agents').addEventListener('click', () => {
  crowd = crowd ? undefined : new Crowd(world);
  element('agents').ariaPressed = String(crowd !== undefined);
});
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  void openFile(event.dataTransfer?.files[0]);
});

world.load(generateRooms(seed, world.rule));
requestAnimationFrame(frame);
