// What a search hands to JavaScript through the window.
//
//     | a tile | a batch of a range: its costs | its tiles, as x, y and z | its parents |

import { Span } from '../span';
import { WINDOW } from '../window';

/** The most tiles of a range that the window holds. */
export const BATCH_TILES: i32 = 640;
/** The byte offsets of the three arrays of a batch in the window. */
export const BATCH_COSTS_AT: i32 = 16;
export const BATCH_TILES_AT: i32 = 5136;
export const BATCH_PARENTS_AT: i32 = 12816;

export class Report {
  /** Names the tile whose links the caller is to follow. */
  @inline static tile(x: i32, y: i32, z: i32): void {
    Report.write(changetype<Span<i32>>(WINDOW), x, y, z);
  }

  /** Writes the tile that has this position in a range. */
  @inline static reached(position: i32, x: i32, y: i32, z: i32, cost: f64, parent: i32): void {
    const index = <i32>(<u32>position % BATCH_TILES);
    changetype<Span<f64>>(WINDOW + BATCH_COSTS_AT)[index] = cost;
    Report.write(changetype<Span<i32>>(WINDOW + BATCH_TILES_AT).from(3 * index), x, y, z);
    changetype<Span<i32>>(WINDOW + BATCH_PARENTS_AT)[index] = parent;
  }

  @inline private static write(words: Span<i32>, x: i32, y: i32, z: i32): void {
    words[0] = x;
    words[1] = y;
    words[2] = z;
  }
}
