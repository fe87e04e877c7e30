import { Entry } from './entry';

export const CELL_BYTES: usize = 12;

/** What an indexed heap knows of one slot. A `Cell` also serves as the array that starts with it. */
@unmanaged
export class Cell {
  priority: f64;
  /** The stamp of the slot's live entry, if it has one, and never that of a stale entry. */
  stamp: i32;

  @inline at(slot: i32): Cell {
    return changetype<Cell>(changetype<usize>(this) + <usize>slot * CELL_BYTES);
  }

  /** False for a stale entry: one whose slot has since been updated or deleted. */
  @inline isLive(entry: Entry): bool {
    return this.at(entry.slot).stamp == entry.stamp;
  }
}

/**
 * A bit per slot, set while the slot has a live entry. It is a hundredth the size of the cells,
 * so inserts and pops read it from the cache, and never wait for a cell.
 */
@unmanaged
export class Occupancy {
  @inline static bytesFor(slots: i32): usize {
    return <usize>((slots + 31) >> 5) * sizeof<u32>();
  }

  @inline private wordOf(slot: i32): usize {
    return changetype<usize>(this) + ((<usize>slot) >> 5) * sizeof<u32>();
  }

  @inline has(slot: i32): bool {
    return (load<u32>(this.wordOf(slot)) & (1 << slot)) != 0;
  }

  /** The first occupied slot from `slot` on. It skips vacant ones a word at a time. Precondition: there is one. */
  @inline next(slot: i32): i32 {
    let bits = load<u32>(this.wordOf(slot)) >>> slot;
    while (bits == 0) {
      slot = (slot | 31) + 1;
      bits = load<u32>(this.wordOf(slot));
    }
    return slot + ctz(bits);
  }

  @inline toggle(slot: i32): void {
    store<u32>(this.wordOf(slot), load<u32>(this.wordOf(slot)) ^ (1 << slot));
  }
}
