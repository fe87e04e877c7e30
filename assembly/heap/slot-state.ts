// What an indexed heap keeps for each slot: a state with its priority and stamp, and a bit that says whether it is in
// use.

import { Entry } from './entry';

export const STATE_BYTES: usize = 12;

/**
 * The priority and the stamp of one slot. A `SlotState` is a pointer, so it also serves as the array that starts with
 * it.
 */
@unmanaged
export class SlotState {
  priority: f64;
  /** The stamp of the slot's live entry, if it has one. It never equals the stamp of a stale entry. */
  stamp: i32;

  @inline at(slot: i32): SlotState {
    return changetype<SlotState>(changetype<usize>(this) + <usize>slot * STATE_BYTES);
  }

  /** Returns false for a stale entry, which is one whose slot has since been updated or deleted. */
  @inline isLive(entry: Entry): bool {
    return this.at(entry.slot).stamp == entry.stamp;
  }
}

/**
 * A bit set with one bit per slot, which is set while the slot has a live entry. It is a hundredth the size of the
 * states, so inserts and pops find it in the cache, and need not wait for a state.
 *
 * The shifts by `slot` below rely on Wasm taking a shift count modulo 32.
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

  /** The first vacant slot from `slot` on, or `slots` if there is none. Precondition: slot < slots. */
  @inline nextVacant(slot: i32, slots: i32): i32 {
    do {
      const bits = ~load<u32>(this.wordOf(slot)) >>> slot;
      if (bits != 0) return slot + ctz(bits);
      slot = (slot | 31) + 1;
    } while (slot < slots);
    return slots;
  }

  @inline toggle(slot: i32): void {
    store<u32>(this.wordOf(slot), load<u32>(this.wordOf(slot)) ^ (1 << slot));
  }
}
