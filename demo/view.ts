// Draws the map, the path, the agents and the markers on the canvas.

import type { Point } from 'keyheap/path';
import { COLOURS, toCss } from './colours.js';
import type { Crowd } from './crowd.js';
import { CrowdImage } from './crowd-image.js';
import { MapImage } from './map-image.js';
import type { MovementRange } from './range.js';
import type { ShownSearch } from './search.js';
import { ENDPOINTS, MARKER_LETTERS, type World } from './world.js';

/** An agent is drawn as a square dot, of which this many fit across the canvas, unless that is under a pixel. */
const DOTS_ACROSS = 512;

/** The radius of the S and G markers, in CSS pixels. */
export const MARKER_RADIUS = 11;

/** What is shown on top of the terrain. */
export interface Scene {
  search: ShownSearch;
  range?: MovementRange;
  crowd?: Crowd;
  cursor?: Point;
}

/** Draws a scene on the canvas. The map is as large as fits, and is centred. */
export class View {
  readonly canvas: HTMLCanvasElement;
  readonly #world: World;
  readonly #context: CanvasRenderingContext2D;
  readonly #map = new MapImage();
  readonly #crowd = new CrowdImage();

  constructor(canvas: HTMLCanvasElement, world: World) {
    this.canvas = canvas;
    this.#world = world;
    this.#context = canvas.getContext('2d')!;
  }

  /** The size of a cell and the position of the map's top left corner on the canvas, in CSS pixels. */
  get layout(): { cellSize: number; left: number; top: number } {
    const { clientWidth, clientHeight } = this.canvas;
    const { width, height } = this.#world.grid;
    const cellSize = Math.min(clientWidth / width, clientHeight / height);
    return { cellSize, left: (clientWidth - cellSize * width) / 2, top: (clientHeight - cellSize * height) / 2 };
  }

  /** The middle of the unit whose top left is on this cell, in CSS pixels on the canvas. */
  centreOf({ x, y }: Point): [number, number] {
    const { cellSize, left, top } = this.layout;
    const half = this.#world.settings.size / 2;
    return [left + (x + half) * cellSize, top + (y + half) * cellSize];
  }

  draw({ search, range, crowd, cursor }: Scene): void {
    const context = this.#context;
    const { grid } = this.#world;
    const { cellSize, left, top } = this.layout;

    this.#resize();
    context.imageSmoothingEnabled = cellSize * devicePixelRatio < 1;
    const mapImage = this.#map.render(this.#world, search, range);
    context.drawImage(mapImage, left, top, cellSize * grid.width, cellSize * grid.height);
    if (crowd) this.#drawCrowd(crowd);
    if (search.path) {
      this.#drawPath(
        (search.path.waypoints ?? search.path.points).map((cell) => this.centreOf(cell)),
        cellSize,
      );
    }
    for (const endpoint of ENDPOINTS) {
      this.#drawMarker(MARKER_LETTERS[endpoint], toCss(COLOURS[endpoint]), this.centreOf(this.#world[endpoint]));
    }
    if (!cursor) return;
    Object.assign(context, { strokeStyle: toCss(COLOURS.path), lineWidth: 3 });
    context.strokeRect(left + cursor.x * cellSize - 2, top + cursor.y * cellSize - 2, cellSize + 4, cellSize + 4);
  }

  #resize(): void {
    const { canvas } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((length) =>
      Math.round(length * devicePixelRatio),
    );
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.#context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.#context.clearRect(0, 0, width, height);
  }

  #drawCrowd(crowd: Crowd): void {
    const { width, height } = this.#world.grid;
    const { cellSize, left, top } = this.layout;
    const dotSize = Math.max(this.canvas.clientWidth / DOTS_ACROSS, 1 / devicePixelRatio);
    const [across, down] = [width, height].map((cells) => Math.max(Math.ceil((cells * cellSize) / dotSize), 1));
    const crowdImage = this.#crowd.render(crowd, across, down, cellSize / dotSize);
    this.#context.drawImage(crowdImage, left, top, across * dotSize, down * dotSize);
  }

  /** Draws a line over a band that is as wide as the unit. A smoothed path has a dot at each waypoint. */
  #drawPath(corners: [number, number][], cellSize: number): void {
    const context = this.#context;
    const { size, smooth } = this.#world.settings;
    const lineWidth = this.canvas.clientWidth < 600 ? 1.5 : 2.5;
    context.beginPath();
    for (const corner of corners) context.lineTo(...corner);
    Object.assign(context, { strokeStyle: toCss(COLOURS.path, 1 / 3), lineWidth: size * cellSize, lineJoin: 'round' });
    if (size > 1) context.stroke();
    Object.assign(context, { strokeStyle: toCss(COLOURS.path), fillStyle: toCss(COLOURS.path), lineWidth });
    context.stroke();
    for (const [x, y] of smooth ? corners : []) {
      context.beginPath();
      context.arc(x, y, 1.4 * lineWidth, 0, 2 * Math.PI);
      context.fill();
    }
  }

  #drawMarker(letter: string, colour: string, [x, y]: [number, number]): void {
    const context = this.#context;
    context.fillStyle = colour;
    context.beginPath();
    context.arc(x, y, MARKER_RADIUS, 0, 2 * Math.PI);
    context.fill();
    Object.assign(context, {
      fillStyle: toCss(COLOURS.markerText),
      font: 'bold 13px system-ui',
      textAlign: 'center',
      textBaseline: 'middle',
    });
    context.fillText(letter, x, y + 1);
  }
}
