// The hash table that maps arbitrary ids to the slots of a heap.

import { Occupancy } from './slot-state';
import { NO_SLOT } from './entry';

const HEADER_BYTES: usize = 16;
const RECORD_BYTES: usize = 12;
/** 2^64 divided by the golden ratio. */
const GOLDEN_RATIO: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

/** How many chains one `claim` adds while there are too few. That is enough to stay well ahead of the ids. */
const SPLITS_PER_CLAIM: i32 = 8;

/** The id that has one slot, and the link of that slot. */
@unmanaged
class Record {
  id: i64;
  /** The next slot of the same chain, or of the free list. */
  next: i32;
}

/**
 * A chained hash table that assigns a heap's slots to 64-bit ids, and finds them again.
 *
 *     | header | a record per slot | the first slot of each chain |
 *
 * A large table grows by linear hashing (Litwin), so that no call has to hash every id again. Chains are added one at a
 * time, and each takes its ids from the chain whose number lacks only the highest bit of its own.
 */
@unmanaged
export class HashIndex {
  /** The seed of the hash is random, so that no fixed set of ids always collides. */
  seed: u32;
  /** The number of chains in use. */
  chains: u32;
  /** The offset of the chains from the start of the index. */
  chainsAt: usize;
  /** The first slot of the free list, or NO_SLOT if all are in use. */
  free: i32;

  /**
   * How many chains there is room for, a power of two. It is at least twice the slots, which keeps most chains to one
   * slot. Above 2^24 slots it is half as many, to save memory.
   */
  @inline static chainsFor(slots: i32): u32 {
    return (<u32>1) << (32 - clz(max(slots, 4) - 1) + <i32>(slots <= 1 << 24));
  }

  static bytesFor(slots: i32): usize {
    return (HEADER_BYTES + <usize>slots * RECORD_BYTES + <usize>HashIndex.chainsFor(slots) * sizeof<i32>() + 15) & ~15;
  }

  @inline record(slot: i32): Record {
    return changetype<Record>(changetype<usize>(this) + HEADER_BYTES + <usize>slot * RECORD_BYTES);
  }

  /** The address of the link that starts a chain. */
  @inline chainAt(chain: u32): usize {
    return changetype<usize>(this) + this.chainsAt + <usize>chain * sizeof<i32>();
  }

  /**
   * The address of the link that starts the chain of `id`. The hash mixes twice, so that every bit of the id affects
   * it.
   */
  @inline chainOf(id: i64): usize {
    let hash = <u64>(id ^ (<i64>this.seed)) * GOLDEN_RATIO;
    hash = (hash ^ (hash >> 32)) * GOLDEN_RATIO;
    const mask = u32.MAX_VALUE >> clz(this.chains - 1);
    const chain = (<u32>(hash >> 32)) & mask;
    return this.chainAt(select(chain, chain & (mask >> 1), chain < this.chains));
  }

  /** The first slot of the chain of `id`. */
  @inline first(id: i64): i32 {
    return load<i32>(this.chainOf(id));
  }

  /** The first slot with `id` from `slot` on in its chain, or NO_SLOT. */
  @inline findFrom(slot: i32, id: i64): i32 {
    while (slot != NO_SLOT && this.record(slot).id != id) slot = this.record(slot).next;
    return slot;
  }

  @inline find(id: i64): i32 {
    return this.findFrom(this.first(id), id);
  }

  @inline link(slot: i32): void {
    const chain = this.chainOf(this.record(slot).id);
    this.record(slot).next = load<i32>(chain);
    store<i32>(chain, slot);
  }

  /** Assigns the first free slot to `id`, in a table of this many slots. Precondition: one is free. */
  @inline claim(id: i64, slots: i32): void {
    if (this.chains < HashIndex.chainsFor(slots)) this.addChains();
    const slot = this.free;
    this.free = this.record(slot).next;
    this.record(slot).id = id;
    this.link(slot);
  }

  /** Precondition: there is room for `SPLITS_PER_CLAIM` more. */
  addChains(): void {
    for (let left = SPLITS_PER_CLAIM; left > 0; left--) {
      const added = this.chains++;
      const split = this.chainAt(added & (u32.MAX_VALUE >> (clz(added) + 1)));
      let slot = load<i32>(split);
      store<i32>(split, NO_SLOT);
      store<i32>(this.chainAt(added), NO_SLOT);
      while (slot != NO_SLOT) {
        const next = this.record(slot).next;
        this.link(slot);
        slot = next;
      }
    }
  }

  @inline addFree(slot: i32): void {
    this.record(slot).next = this.free;
    this.free = slot;
  }

  /** Frees a claimed slot, and returns the id that it had. */
  release(slot: i32): i64 {
    const record = this.record(slot);
    let link = this.chainOf(record.id);
    while (load<i32>(link) != slot) link = changetype<usize>(this.record(load<i32>(link))) + offsetof<Record>('next');
    store<i32>(link, record.next);
    this.addFree(slot);
    return record.id;
  }

  /** Moves the ids of the first `slots` slots to an index at `target`, which then needs `relink`. */
  @inline moveTo(target: HashIndex, slots: i32): void {
    memory.copy(changetype<usize>(target), changetype<usize>(this), HEADER_BYTES + <usize>slots * RECORD_BYTES);
  }

  /** Moves the whole table, which has `known` slots, up to `target`, and adds free slots there until it has `slots`. */
  growInto(target: HashIndex, known: i32, slots: i32): void {
    const chainsAt = HEADER_BYTES + <usize>slots * RECORD_BYTES;
    memory.copy(changetype<usize>(target) + chainsAt, this.chainAt(0), <usize>this.chains * sizeof<i32>());
    this.moveTo(target, known);
    target.chainsAt = chainsAt;
    for (let slot = slots - 1; slot >= known; slot--) target.addFree(slot);
  }

  /** Rebuilds the chains from the ids of the occupied slots, and the free list from the other slots. */
  relink(occupancy: Occupancy, slots: i32): void {
    this.chains = HashIndex.chainsFor(slots);
    this.chainsAt = HEADER_BYTES + <usize>slots * RECORD_BYTES;
    this.free = NO_SLOT;
    memory.fill(this.chainAt(0), <u8>NO_SLOT, <usize>this.chains * sizeof<i32>());
    for (let slot = slots - 1; slot >= 0; slot--) {
      if (occupancy.has(slot)) this.link(slot);
      else this.addFree(slot);
    }
  }
}
