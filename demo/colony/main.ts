// Connects the controls of the colony's page to its world, and draws the page in each frame.

import { toCss } from '../colours.js';
import { element, formatCount, setText } from '../dom.js';
import { enableUndo } from '../undo.js';
import { Colony, type Edits, type Ground, type Place, type Unit } from './colony.js';
import { FloorInput } from './input.js';
import { FloorPicture, UNIT_COLOURS, type Paths } from './picture.js';

type Brush = Ground | 'start' | 'goal';

const NAMES: Record<Unit, string> = { guard: 'Guard', visitor: 'Visitor' };
const UNITS = Object.keys(NAMES) as Unit[];
const standsStill = matchMedia('(prefers-reduced-motion)');

let colony = new Colony();
/** It is `undefined` after an edit, until the next frame. */
let paths: Paths | undefined;
let startTime = 0;

const floors = [0, 1].map((level) => {
  const canvas = element<HTMLCanvasElement>(`floor-${level}`);
  return { picture: new FloorPicture(canvas, level), input: new FloorInput(canvas, level, draw) };
});

function draw(place: Place, way: number): void {
  const brush = new FormData(element<HTMLFormElement>('controls')).get('brush') as Brush;
  if (brush === 'start' || brush === 'goal') colony[brush] = place;
  else colony.paint(place, brush, way);
  paths = undefined;
}

function restoreEdits(edits: Edits): void {
  colony.restoreEdits(edits);
  paths = undefined;
}

function describe(path: Paths[Unit]): string {
  if (!path) return 'no path';
  const steps = path.points.slice(1);
  const count = (ground: Ground): number => steps.filter((place) => colony.groundAt(place) === ground).length;
  const flights = steps.filter(({ z }, index) => z !== path.points[index].z).length;
  const parts = [
    formatCount(count('door'), 'door'),
    formatCount(flights, 'flight'),
    formatCount(count('belt'), 'belt tile'),
  ];
  return `cost ${path.cost}, by ${parts.join(', ')}`;
}

function drawFrame(now: number): void {
  if (!paths) {
    paths = { guard: colony.pathOf('guard'), visitor: colony.pathOf('visitor') };
    startTime = now;
    for (const unit of UNITS) setText(unit, `${NAMES[unit]}: ${describe(paths[unit])}.`);
  }
  const cursor = floors.find(({ input }) => input.showsCursor)?.input.cursor;
  const seconds = standsStill.matches ? 0 : (now - startTime) / 1000;
  for (const { picture } of floors) picture.draw(colony, paths, seconds, cursor);
  setText('cursor', cursor ? `The cursor is at (${cursor.x}, ${cursor.y}): ${colony.groundAt(cursor)}.` : '');
  requestAnimationFrame(drawFrame);
}

element('reset').addEventListener('click', () => {
  colony = new Colony();
  paths = undefined;
});
enableUndo(() => colony.saveEdits(), restoreEdits);
for (const unit of UNITS) element(unit).style.color = toCss(UNIT_COLOURS[unit]);
requestAnimationFrame(drawFrame);
