import type { Point } from 'keyheap/path';
import type { Agent } from './agents.js';
import type { Spread } from './spread.js';
import type { World } from './world.js';

const GROUND = [21, 28, 51];
const MUD = [112, 80, 52];
const WALL = [176, 188, 222];
/** Covered ground shades from the first to the second, in the order in which it came up. */
const EARLY = [22, 110, 112];
const LATE = [74, 56, 150];
const COLOURS = { path: '#ffd166', agent: '#ffffff', start: '#4fd6be', goal: '#ff7a90', ink: '#0b1020' };

export const MARKER_RADIUS = 11;

export interface Scene {
  spread?: Spread;
  agents?: Agent[];
  cursor?: Point;
}

/** Draws the world, as large as fits, in the middle of a canvas. */
export class View {
  readonly canvas: HTMLCanvasElement;
  readonly #world: World;
  readonly #context: CanvasRenderingContext2D;
  /** The map at a pixel per cell, and what it was last drawn for. */
  readonly #cells = document.createElement('canvas').getContext('2d')!;
  #drawn = '';

  constructor(canvas: HTMLCanvasElement, world: World) {
    this.canvas = canvas;
    this.#world = world;
    this.#context = canvas.getContext('2d')!;
  }

  /** In CSS pixels: the side of a cell, and the corner of the map. */
  get layout(): { side: number; left: number; top: number } {
    const { clientWidth, clientHeight } = this.canvas;
    const { width, height } = this.#world.grid;
    const side = Math.min(clientWidth / width, clientHeight / height);
    return { side, left: (clientWidth - side * width) / 2, top: (clientHeight - side * height) / 2 };
  }

  draw({ spread, agents = [], cursor }: Scene): void {
    const context = this.#context;
    const { grid, start, goal } = this.#world;
    const { side, left, top } = this.layout;
    const centre = ({ x, y }: Point): [number, number] => [left + (x + 0.5) * side, top + (y + 0.5) * side];

    this.#resize();
    this.#drawCells(spread);
    context.imageSmoothingEnabled = side * devicePixelRatio < 1;
    context.drawImage(this.#cells.canvas, left, top, side * grid.width, side * grid.height);

    context.fillStyle = COLOURS.agent;
    for (const { route, stride } of agents) {
      const [from, to] = [route.at(-1)!, route.at(-2) ?? route.at(-1)!];
      const [x, y] = centre({ x: from.x + stride * (to.x - from.x), y: from.y + stride * (to.y - from.y) });
      context.fillRect(x - 1.5, y - 1.5, 3, 3);
    }

    Object.assign(context, { strokeStyle: COLOURS.path, lineWidth: 3, lineJoin: 'round' });
    context.beginPath();
    for (const point of spread?.path?.points ?? []) context.lineTo(...centre(point));
    context.stroke();

    this.#drawMarker('S', COLOURS.start, centre(start));
    this.#drawMarker('G', COLOURS.goal, centre(goal));
    if (cursor) context.strokeRect(left + cursor.x * side - 2, top + cursor.y * side - 2, side + 4, side + 4);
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

  #drawCells(spread: Spread | undefined): void {
    const { grid, version } = this.#world;
    const wanted = `${version} ${spread?.progress}`;
    if (this.#drawn === wanted) return;
    this.#drawn = wanted;

    const image = new ImageData(grid.width, grid.height);
    image.data.fill(255);
    for (let y = 0, pixel = 0; y < grid.height; y++) {
      for (let x = 0; x < grid.width; x++, pixel += 4) {
        const cost = grid.getCost(x, y);
        image.data.set(cost === 1 ? GROUND : cost < Infinity ? MUD : WALL, pixel);
      }
    }
    const covered = spread?.cells ?? [];
    for (let rank = 0; rank < (spread?.progress ?? 0) * covered.length; rank++) {
      for (let channel = 0, pixel = 4 * covered[rank]; channel < 3; channel++, pixel++) {
        image.data[pixel] +=
          0.7 * (EARLY[channel] + ((LATE[channel] - EARLY[channel]) * rank) / covered.length - GROUND[channel]);
      }
    }
    Object.assign(this.#cells.canvas, { width: grid.width, height: grid.height });
    this.#cells.putImageData(image, 0, 0);
  }

  #drawMarker(letter: string, colour: string, [x, y]: [number, number]): void {
    const context = this.#context;
    context.fillStyle = colour;
    context.beginPath();
    context.arc(x, y, MARKER_RADIUS, 0, 2 * Math.PI);
    context.fill();
    Object.assign(context, {
      fillStyle: COLOURS.ink,
      font: 'bold 13px system-ui',
      textAlign: 'center',
      textBaseline: 'middle',
    });
    context.fillText(letter, x, y + 1);
  }
}
