import { Grid } from 'keyheap/path';
import { seededRandom } from '../examples/support/random.js';
import type { Rule } from './world.js';

export const WIDTH = 128;
export const HEIGHT = 80;

/** Rooms of different sizes, made by dividing the map again and again with a wall that has doors. */
export function generateRooms(seed: number, diagonal: Rule): Grid {
  const random = seededRandom(seed);
  const grid = new Grid(WIDTH, HEIGHT, { diagonal });

  function divide(left: number, top: number, width: number, height: number): void {
    const isUpright = width > height;
    const [across, along] = isUpright ? [width, height] : [height, width];
    if (across < 18 + 16 * random()) return;
    const at = Math.floor(across * (0.35 + 0.3 * random()));
    const doors = Array.from({ length: Math.ceil(along / 45) }, () => 2 + random() * (along - 4));
    for (let step = 0; step < along; step++) {
      if (doors.some((door) => Math.abs(step - door) < 2)) continue;
      grid.setCost(left + (isUpright ? at : step), top + (isUpright ? step : at), Infinity);
    }
    if (isUpright) {
      divide(left, top, at, height);
      divide(left + at + 1, top, width - at - 1, height);
    } else {
      divide(left, top, width, at);
      divide(left, top + at + 1, width, height - at - 1);
    }
  }
  divide(0, 0, WIDTH, HEIGHT);
  return grid;
}
