// Draws one floor of the colony, with the paths that cross it and the units that walk them.

import type { TilePath } from 'keyheap/tiles';
import { COLOURS, toCss, type Colour } from '../colours.js';
import { HEIGHT, WIDTH, type Colony, type Ground, type Place, type Unit } from './colony.js';

export type Paths = Record<Unit, TilePath | undefined>;

export const UNIT_COLOURS: Record<Unit, Colour> = { guard: COLOURS.path, visitor: [120, 190, 255] };
const GROUND_COLOURS: Record<Ground, Colour> = {
  floor: COLOURS.ground,
  wall: COLOURS.wall,
  door: [200, 70, 80],
  stairs: COLOURS.expandedLast,
  belt: COLOURS.road,
};
/** The two paths are drawn this far to either side of the middle of a tile, so that neither hides the other. */
const SHIFTS: Record<Unit, number> = { guard: 0.38, visitor: 0.62 };
const TILES_PER_SECOND = 6;
/** The side of a tile in the canvas, in pixels. */
const SCALE = 56;

export class FloorPicture {
  readonly #context: CanvasRenderingContext2D;
  readonly #level: number;

  constructor(canvas: HTMLCanvasElement, level: number) {
    canvas.width = WIDTH * SCALE;
    canvas.height = HEIGHT * SCALE;
    this.#context = canvas.getContext('2d')!;
    this.#level = level;
    this.#context.scale(SCALE, SCALE);
    Object.assign(this.#context, { lineCap: 'round', lineJoin: 'round', textAlign: 'center', textBaseline: 'middle' });
  }

  /** `seconds` is the time since the units set out. */
  draw(colony: Colony, paths: Paths, seconds: number, cursor: Place | undefined): void {
    for (let y = 0; y < HEIGHT; y++) for (let x = 0; x < WIDTH; x++) this.#drawTile(colony, { x, y, z: this.#level });
    for (const unit of ['guard', 'visitor'] as const) this.#drawPath(unit, paths[unit]?.points ?? [], seconds);
    this.#drawMarker(colony.start, 'S', COLOURS.start);
    this.#drawMarker(colony.goal, 'G', COLOURS.goal);
    if (cursor?.z !== this.#level) return;
    Object.assign(this.#context, { strokeStyle: toCss(COLOURS.agent), lineWidth: 0.1 });
    this.#context.strokeRect(cursor.x, cursor.y, 1, 1);
  }

  #drawTile(colony: Colony, place: Place): void {
    const context = this.#context;
    const ground = colony.groundAt(place);
    context.fillStyle = toCss(GROUND_COLOURS[ground]);
    context.fillRect(place.x, place.y, 1, 1);
    if (ground === 'belt') this.#write(place, '→↓←↑'[colony.beltAt(place)], COLOURS.agent);
    if (ground === 'stairs') this.#write(place, '≡', COLOURS.agent);
  }

  #drawPath(unit: Unit, points: Place[], seconds: number): void {
    if (points.length === 0) return;
    const context = this.#context;
    const shift = SHIFTS[unit];
    Object.assign(context, { strokeStyle: toCss(UNIT_COLOURS[unit]), lineWidth: 0.12 });
    context.beginPath();
    points.forEach(({ x, y, z }, index) => {
      if (z === this.#level) context[points[index - 1]?.z === z ? 'lineTo' : 'moveTo'](x + shift, y + shift);
    });
    context.stroke();

    const walked = (seconds * TILES_PER_SECOND) % points.length;
    const from = points[Math.floor(walked)];
    const to = points[Math.ceil(walked)] ?? from;
    const between = (axis: 'x' | 'y'): number => from[axis] + (walked % 1) * (to[axis] - from[axis]) + shift;
    if (from.z === this.#level) this.#drawDisc(between('x'), between('y'), 0.28, UNIT_COLOURS[unit]);
  }

  #drawMarker(place: Place, letter: string, colour: Colour): void {
    if (place.z !== this.#level) return;
    this.#drawDisc(place.x + 0.5, place.y + 0.5, 0.48, colour);
    this.#write(place, letter, COLOURS.markerText);
  }

  #drawDisc(x: number, y: number, radius: number, colour: Colour): void {
    const context = this.#context;
    context.fillStyle = toCss(colour);
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
  }

  /** Text is drawn in pixels, since browsers round a font of less than one. */
  #write({ x, y }: Place, text: string, colour: Colour): void {
    const context = this.#context;
    context.save();
    context.resetTransform();
    Object.assign(context, { fillStyle: toCss(colour), font: `bold ${0.7 * SCALE}px system-ui, sans-serif` });
    context.fillText(text, (x + 0.5) * SCALE, (y + 0.54) * SCALE);
    context.restore();
  }
}
