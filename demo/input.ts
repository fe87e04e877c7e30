// Turns what the mouse, a finger or the keyboard does on the map into changes to the world.

import type { Point } from 'keyheap/path';
import { clamp, cursorAfter, isOnMap, lineAfter } from './steps.js';
import { COSTS, squareAt } from './terrain.js';
import { MARKER_RADIUS, type View } from './view.js';
import { ENDPOINTS, MARKER_LETTERS, type Endpoint, type World } from './world.js';

/** A press this near to the middle of a marker, in CSS pixels, drags it. Any other press draws. */
const GRAB_RADIUS = MARKER_RADIUS + 2;

/** The side of the pointer's brush, as a share of the map's longer side. The keyboard draws single cells. */
const BRUSH_SHARES = { wall: 1 / 128, road: 1 / 80, mud: 1 / 32, ground: 1 / 32 };

export type Brush = keyof typeof COSTS;

/** An endpoint that a pointer holds, and where it lies from the pointer's cell. */
interface Grip {
  endpoint: Endpoint;
  offset: Point;
}

export class Input {
  readonly #world: World;
  readonly #view: View;
  readonly #brush: () => Brush;
  readonly #notify: (text: string) => void;
  #cursor: Point | undefined;
  /** While a pointer is down, this holds its last cell, which may lie beside the map, and what it drags. */
  #drag: { last: Point; grip: Grip | undefined } | undefined;

  /** `brush` gives what to draw with, and `notify` tells the visitor why an action was refused. */
  constructor(world: World, view: View, brush: () => Brush, notify: (text: string) => void) {
    this.#world = world;
    this.#view = view;
    this.#brush = brush;
    this.#notify = notify;
    const { canvas } = view;
    canvas.addEventListener('pointerdown', (event) => this.#onPointerDown(event));
    canvas.addEventListener('pointermove', (event) => this.#onPointerMove(event));
    canvas.addEventListener('lostpointercapture', () => (this.#drag = undefined));
    canvas.addEventListener('keydown', (event) => this.#onKeyDown(event));
  }

  /** The cell that the keyboard acts on, once a key has been pressed on the map and while the map has the focus. */
  get cursor(): Point | undefined {
    const hasFocus = document.activeElement === this.#view.canvas;
    return this.#cursor && hasFocus ? clamp(this.#cursor, this.#world.grid) : undefined;
  }

  get isDragging(): boolean {
    return this.#drag !== undefined;
  }

  #cellOf({ offsetX, offsetY }: PointerEvent): Point {
    const { cellSize, left, top } = this.#view.layout;
    return { x: Math.floor((offsetX - left) / cellSize), y: Math.floor((offsetY - top) / cellSize) };
  }

  /** Takes hold of the nearest marker under the pointer, or else of the unit that covers the pointer's cell. */
  #gripAt(event: PointerEvent): Grip | undefined {
    const distanceTo = (endpoint: Endpoint): number => {
      const [x, y] = this.#view.centreOf(this.#world[endpoint]);
      return Math.hypot(x - event.offsetX, y - event.offsetY);
    };
    const cell = this.#cellOf(event);
    const nearest = ENDPOINTS.reduce((a, b) => (distanceTo(a) < distanceTo(b) ? a : b));
    const endpoint = distanceTo(nearest) <= GRAB_RADIUS ? nearest : this.#world.endpointAt(cell);
    if (!endpoint) return undefined;
    const { x, y } = this.#world[endpoint];
    return { endpoint, offset: { x: x - cell.x, y: y - cell.y } };
  }

  #paintAt(centre: Point): void {
    const { grid } = this.#world;
    if (!isOnMap(centre, grid)) return;
    const brush = this.#brush();
    const side = Math.max(Math.round(BRUSH_SHARES[brush] * Math.max(grid.width, grid.height)), 1);
    const margin = Math.floor(side / 2);
    const corner = { x: centre.x - margin, y: centre.y - margin };
    for (const cell of squareAt(grid, corner, side)) this.#paint(cell, COSTS[brush]);
  }

  #paint(cell: Point, cost: number): void {
    const endpoint = cost === COSTS.wall ? this.#world.endpointAt(cell) : undefined;
    if (endpoint) this.#notify(`A wall cannot cover ${MARKER_LETTERS[endpoint]}.`);
    else this.#world.paint(cell, cost);
  }

  #place(endpoint: Endpoint, point: Point): void {
    const { size } = this.#world.settings;
    if (this.#world.fits(point)) {
      this.#world.place(endpoint, point);
      this.#notify('');
    } else if (size === 1) this.#notify(`${MARKER_LETTERS[endpoint]} cannot stand on a wall.`);
    else this.#notify(`${MARKER_LETTERS[endpoint]} cannot stand there: a ${size} × ${size} unit does not fit.`);
  }

  #onPointerDown(event: PointerEvent): void {
    if (!event.isPrimary || event.button !== 0) return;
    this.#view.canvas.setPointerCapture(event.pointerId);
    this.#drag = { last: this.#cellOf(event), grip: this.#gripAt(event) };
    if (!this.#drag.grip) this.#paintAt(this.#drag.last);
  }

  #onPointerMove(event: PointerEvent): void {
    if (!this.#drag || !event.isPrimary) return;
    const cell = this.#cellOf(event);
    const { last, grip } = this.#drag;
    this.#drag.last = cell;
    if (grip) {
      this.#place(grip.endpoint, clamp({ x: cell.x + grip.offset.x, y: cell.y + grip.offset.y }, this.#world.grid));
    } else for (const centre of lineAfter(last, cell)) this.#paintAt(centre);
  }

  #onKeyDown(event: KeyboardEvent): void {
    const from = this.cursor ?? this.#world.start;
    const to = cursorAfter(event.key, from, this.#world.grid);
    const key = event.key.toLowerCase();
    if (event.ctrlKey || event.metaKey || event.altKey || !(to || [' ', 'enter', 's', 'g'].includes(key))) return;
    event.preventDefault();
    this.#cursor = to ?? from;
    const cost = COSTS[this.#brush()];
    if (key === 's' || key === 'g') this.#place(key === 's' ? 'start' : 'goal', from);
    else if (!to) this.#paint(from, cost);
    else if (event.shiftKey) for (const cell of lineAfter(from, to)) this.#paint(cell, cost);
  }
}
