// A set of cells that can be listed and emptied in time for its size.

import { Span } from '../../../span';
import { Bits } from '../../bits';

const HEADER_BYTES: usize = 16;

/**
 * The cells are listed in the order in which they were added.
 *
 *     | header | the list | a bit for each cell of the grid |
 */
@unmanaged
export class CellSet {
  size: i32;
  /** The number of cells of the grid. */
  capacity: i32;

  @inline static bytesFor(cells: i32): usize {
    return HEADER_BYTES + Span.bytesFor<i32>(cells) + Bits.bytesFor(cells);
  }

  @inline get list(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + HEADER_BYTES);
  }

  @inline private get members(): Bits {
    return changetype<Bits>(this.list.from(this.capacity));
  }

  init(cells: i32): void {
    this.size = 0;
    this.capacity = cells;
    memory.fill(changetype<usize>(this.members), 0, Bits.bytesFor(cells));
  }

  add(cell: i32): void {
    if (this.members.has(cell)) return;
    this.members.put(cell, true);
    this.list[this.size++] = cell;
  }

  clear(): void {
    while (this.size > 0) this.members.put(this.list[--this.size], false);
  }
}
