// Counts the edits of a world by region, so that a walker can tell whether what it has seen of a page still holds.

import { Span } from '../span';
import { MAX_OFFSET } from './rules';

/** The size of the table: 16 by 16 by 8 counters. */
export const REVISIONS_BYTES: i32 = 8192;

/**
 * A "region" is a cube of 16 tiles a side. Its counter changes with every edit that may change which of its tiles are
 * open, or which moves they allow. The table wraps around, so distant regions share a counter, which does no harm.
 */
@unmanaged
export class Revisions {
  /** Takes the coordinates of a page. */
  @inline ofPage(x: i32, y: i32, z: i32): i32 {
    return changetype<Span<i32>>(this)[Revisions.indexOf(x >> 1, y >> 1, z >> 4)];
  }

  /** Notes an edit of a box of tiles. That takes constant time, since it changes no counter twice. */
  touch(x: i32, y: i32, z: i32, width: i32, height: i32, depth: i32): void {
    const left = (x - MAX_OFFSET) >> 4;
    const top = (y - MAX_OFFSET) >> 4;
    const low = (z - MAX_OFFSET) >> 4;
    const right = min((x + width - 1 + MAX_OFFSET) >> 4, left + 15);
    const bottom = min((y + height - 1 + MAX_OFFSET) >> 4, top + 15);
    const high = min((z + depth - 1 + MAX_OFFSET) >> 4, low + 7);
    for (let level = low; level <= high; level++) {
      for (let row = top; row <= bottom; row++) {
        for (let column = left; column <= right; column++) {
          changetype<Span<i32>>(this).increase(Revisions.indexOf(column, row, level), 1);
        }
      }
    }
  }

  @inline private static indexOf(column: i32, row: i32, level: i32): i32 {
    return (column & 15) | ((row & 15) << 4) | ((level & 7) << 8);
  }
}
