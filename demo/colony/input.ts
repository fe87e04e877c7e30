// Turns the pointer and the keyboard on one floor of the colony into strokes of the brush.

import type { Point } from 'keyheap/path';
import { WAYS, cursorAfter, isOnMap, lineAfter } from '../steps.js';
import { HEIGHT, WIDTH, type Place } from './colony.js';

const FLOOR = { width: WIDTH, height: HEIGHT };

export class FloorInput {
  /** Where the keyboard would draw. A stroke of the pointer moves it too. */
  cursor: Place;
  /** The way in which the cursor last moved. */
  #way = 0;
  /** While a pointer is down, this is its last tile, which may lie beside the floor. */
  #pointer: Point | undefined;
  readonly #canvas: HTMLCanvasElement;
  readonly #draw: (place: Place, way: number) => void;

  constructor(canvas: HTMLCanvasElement, level: number, draw: (place: Place, way: number) => void) {
    this.cursor = { x: WIDTH / 2, y: HEIGHT / 2, z: level };
    this.#canvas = canvas;
    this.#draw = draw;
    canvas.addEventListener('pointerdown', (event) => this.#press(event));
    canvas.addEventListener('pointermove', (event) => this.#drag(event));
    canvas.addEventListener('lostpointercapture', () => (this.#pointer = undefined));
    canvas.addEventListener('keydown', (event) => this.#type(event));
  }

  get showsCursor(): boolean {
    return this.#canvas.matches(':focus-visible');
  }

  #placeOf({ clientX, clientY }: PointerEvent): Place {
    const { left, top, width, height } = this.#canvas.getBoundingClientRect();
    const [x, y] = [((clientX - left) / width) * WIDTH, ((clientY - top) / height) * HEIGHT].map(Math.floor);
    return { ...this.cursor, x, y };
  }

  #press(event: PointerEvent): void {
    const place = this.#placeOf(event);
    if (event.button !== 0 || !event.isPrimary || !isOnMap(place, FLOOR)) return;
    this.#canvas.setPointerCapture(event.pointerId);
    this.#pointer = this.cursor = place;
    this.#draw(place, this.#way);
  }

  #drag(event: PointerEvent): void {
    if (!this.#pointer || !event.isPrimary) return;
    const place = this.#placeOf(event);
    this.#move(this.#pointer, place, true);
    this.#pointer = place;
  }

  #type(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const to = cursorAfter(event.key, this.cursor, FLOOR);
    if (to) this.#move(this.cursor, to, event.shiftKey);
    else if (event.key === ' ') this.#draw(this.cursor, this.#way);
    else return;
    event.preventDefault();
  }

  /**
   * Moves the cursor over the tiles of a line that are on the floor. A step that draws paints both of its ends, so that
   * a belt turns towards the next tile.
   */
  #move(from: Point, to: Point, draws: boolean): void {
    let last = from;
    for (const next of lineAfter(from, to)) {
      const way = WAYS.findIndex(({ x, y }) => last.x + x === next.x && last.y + y === next.y);
      for (const end of [last, next].filter((end) => isOnMap(end, FLOOR))) {
        this.cursor = { ...this.cursor, ...end };
        this.#way = way;
        if (draws) this.#draw(this.cursor, way);
      }
      last = next;
    }
  }
}
