// IdHeap, a heap whose entries are updated and deleted by id.

import { Scratch } from '../memory';
import { STATE_BYTES } from './slot-state';
import { NO_SLOT } from './entry';
import { HashIndex } from './hash-index';
import { SlotHeap } from './slot-heap';

/** The hash records of more slots than this are probably not in the cache. The number was chosen by benchmark. */
const CACHED_SLOTS: i32 = 131072;

/**
 * Until `growHashed` is called, an id is its own slot. From then on an id is any integer, and a hash index finds its
 * slot.
 */
@unmanaged
export class IdHeap extends SlotHeap {
  /** Precondition: isHashed. */
  @inline get index(): HashIndex {
    return changetype<HashIndex>(changetype<usize>(this) + this.bytes);
  }

  /** Returns the slot of `id`, or NO_SLOT if the id is absent. */
  @inline slotOf(id: i64): i32 {
    if (this.isHashed) return this.index.find(id);
    return <u64>id < <u64>this.slots && this.occupancy.has(<i32>id) ? <i32>id : NO_SLOT;
  }

  @inline idOf(slot: i32): i64 {
    return this.isHashed ? this.index.record(slot).id : slot;
  }

  /** Returns the first id from `id` on that is absent. */
  nextAbsent(id: i64): i64 {
    if (!this.isHashed && <u64>id < <u64>this.slots) return this.occupancy.nextVacant(<i32>id, this.slots);
    while (this.slotOf(id) != NO_SLOT) id++;
    return id;
  }

  /** Frees a slot whose entry has just been removed, and returns the id that it had. */
  releaseId(slot: i32): i64 {
    return this.isHashed ? this.index.release(slot) : slot;
  }

  /**
   * If a large heap's front is empty, this refills it and prefetches the hash chains of its entries, so that the cache
   * misses of the next pops overlap. Precondition: isHashed, size > 0.
   */
  @inline prefetchFront(): void {
    if (this.front.count > 0 || this.slots < CACHED_SLOTS) return;
    this.refill();
    const index = this.index;
    let sum = 0;
    for (let place = 0; place < this.front.count; place++) {
      sum += index.first(index.record(this.front.at(place).slot).id);
    }
    Scratch.keep(sum);
  }

  /**
   * Like `grow`, but the heap then has a hash index, whether or not it had one. Entries keep their slots. A small index
   * is built anew with `seed`, which is the faster way while it fits in the cache.
   */
  growHashed(capacity: i32, slots: i32, seed: u32): void {
    const known = this.slots;
    const index = changetype<HashIndex>(changetype<usize>(this) + SlotHeap.bytesFor(capacity, slots));
    if (this.isHashed && known >= CACHED_SLOTS) {
      this.index.growInto(index, known, slots);
      return this.grow(capacity, slots);
    }
    if (this.isHashed) this.index.moveTo(index, known);
    else for (let slot = 0; slot < known; slot++) index.record(slot).id = slot;
    this.grow(capacity, slots);
    this.isHashed = true;
    index.seed = seed;
    index.relink(this.occupancy, slots);
  }

  /**
   * Lowers the capacity and the number of slots to `capacity`. The entries move to the first slots, in the order of
   * their old slots. Precondition: isHashed, size <= capacity < slots.
   */
  shrinkHashed(capacity: i32): void {
    const size = this.size;
    const states = this.states;
    const index = this.index;
    for (let slot = 0, packed = 0; packed < size; slot++) {
      if (!this.occupancy.has(slot)) continue;
      states.at(packed).priority = states.at(slot).priority;
      states.at(packed).stamp = states.at(slot).stamp;
      index.record(packed++).id = index.record(slot).id;
    }
    // Growing from nothing then clears the occupancy and sets the buckets up, and leaves the states alone.
    this.capacity = this.slots = this.front.count = 0;
    this.layOutStates(capacity, capacity);
    memory.copy(changetype<usize>(this.states), changetype<usize>(states), <usize>size * STATE_BYTES);
    this.grow(capacity, capacity);
    for (let slot = 0; slot < size; slot++) this.occupancy.toggle(slot);
    this.defer();
    this.rebuild();
    index.moveTo(this.index, size);
    this.index.relink(this.occupancy, capacity);
  }
}
