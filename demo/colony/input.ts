// Turns the pointer and the keyboard on one floor of the colony into strokes of the brush.

import { HEIGHT, WAYS, WIDTH, type Place } from './colony.js';

/** In the order of `WAYS`. */
const ARROWS = ['ArrowRight', 'ArrowDown', 'ArrowLeft', 'ArrowUp'];

function isOnFloor({ x, y }: Place): boolean {
  return x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT;
}

export class FloorInput {
  /** Where the keyboard would draw. A stroke of the pointer moves it too. */
  cursor: Place;
  /** The way in which the cursor last moved. */
  #way = 0;
  #isDragging = false;
  readonly #canvas: HTMLCanvasElement;
  readonly #draw: (place: Place, way: number) => void;

  constructor(canvas: HTMLCanvasElement, level: number, draw: (place: Place, way: number) => void) {
    this.cursor = { x: WIDTH / 2, y: HEIGHT / 2, z: level };
    this.#canvas = canvas;
    this.#draw = draw;
    canvas.addEventListener('pointerdown', (event) => this.#press(event));
    canvas.addEventListener('pointermove', (event) => this.#drag(event));
    canvas.addEventListener('lostpointercapture', () => (this.#isDragging = false));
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
    if (event.button !== 0 || !event.isPrimary || !isOnFloor(place)) return;
    this.#canvas.setPointerCapture(event.pointerId);
    this.#isDragging = true;
    this.cursor = place;
    this.#draw(place, this.#way);
  }

  /** Follows the pointer a step at a time, so that a fast stroke has no gaps. */
  #drag(event: PointerEvent): void {
    const place = this.#placeOf(event);
    while (this.#isDragging && event.isPrimary && isOnFloor(place)) {
      const [x, y] = [place.x - this.cursor.x, place.y - this.cursor.y];
      if (x === 0 && y === 0) return;
      this.#step(Math.abs(x) >= Math.abs(y) ? (x > 0 ? 0 : 2) : y > 0 ? 1 : 3, true);
    }
  }

  #type(event: KeyboardEvent): void {
    if (event.key === ' ') this.#draw(this.cursor, this.#way);
    else if (ARROWS.includes(event.key)) this.#step(ARROWS.indexOf(event.key), event.shiftKey);
    else return;
    event.preventDefault();
  }

  /** A step that draws paints both of its ends, so that a belt turns towards the next tile. */
  #step(way: number, draws: boolean): void {
    const next = { ...this.cursor, x: this.cursor.x + WAYS[way].x, y: this.cursor.y + WAYS[way].y };
    if (!isOnFloor(next)) return;
    if (draws) for (const place of [this.cursor, next]) this.#draw(place, way);
    this.cursor = next;
    this.#way = way;
  }
}
