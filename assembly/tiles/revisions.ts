// Counts the edits of a world by page, so that a walker can tell whether what it has seen still holds.

import { Span } from '../span';

/** The size of the table, which has a counter for each of 32 by 32 pages on 16 levels. */
export const REVISIONS_BYTES: i32 = 65536;

/** The table wraps around, so distant pages share a counter. An edit of one then makes walkers read the others too. */
@unmanaged
export class Revisions {
  /** Takes the coordinates of a page. */
  @inline of(x: i32, y: i32, z: i32): i32 {
    return changetype<Span<i32>>(this)[Revisions.indexOf(x, y, z)];
  }

  /** Notes an edit of a box of tiles. It changes no counter twice, which bounds its time. */
  touch(x: i32, y: i32, z: i32, width: i32, height: i32, depth: i32): void {
    const right = min((x + width - 1) >> 3, (x >> 3) + 31);
    const bottom = min((y + height - 1) >> 3, (y >> 3) + 31);
    for (let row = y >> 3; row <= bottom; row++) {
      for (let column = x >> 3; column <= right; column++) {
        for (let level = z; level < z + min(depth, 16); level++) {
          changetype<Span<i32>>(this).increase(Revisions.indexOf(column, row, level), 1);
        }
      }
    }
  }

  /** The levels of a column lie together, since a page is checked with those above and below it. */
  @inline private static indexOf(x: i32, y: i32, z: i32): i32 {
    return (z & 15) | ((x & 31) << 4) | ((y & 31) << 9);
  }
}
