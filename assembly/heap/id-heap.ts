import { NO_SLOT } from './entry';
import { HashIndex } from './hash-index';
import { IndexedHeap } from './indexed-heap';

/** An indexed heap whose entries are known by id: either the slot itself, or any integer, through a hash index. */
@unmanaged
export class IdHeap extends IndexedHeap {
  /** Precondition: isHashed. */
  @inline get index(): HashIndex {
    return changetype<HashIndex>(changetype<usize>(this) + this.bytes);
  }

  /** The occupied slot of `id`, or NO_SLOT. */
  slotOf(id: i64): i32 {
    if (this.isHashed) return this.index.find(id);
    return <u64>id < <u64>this.slots && this.occupancy.has(<i32>id) ? <i32>id : NO_SLOT;
  }

  @inline idOf(slot: i32): i64 {
    return this.isHashed ? this.index.record(slot).id : slot;
  }

  /** Takes a slot that was just vacated from its id, and returns that. */
  releaseId(slot: i32): i64 {
    return this.isHashed ? this.index.release(slot) : slot;
  }

  /** As `grow`, ending with a hash index. Entries keep their slots, so none has to move. */
  growHashed(capacity: i32, slots: i32, seed: u32): void {
    const known = this.slots;
    const index = changetype<HashIndex>(changetype<usize>(this) + IndexedHeap.bytesFor(capacity, slots));
    if (this.isHashed) this.index.moveTo(index, known);
    else for (let slot = 0; slot < known; slot++) index.record(slot).id = slot;
    this.grow(capacity, slots);
    this.isHashed = true;
    index.seed = seed;
    index.relink(this.occupancy, slots);
  }
}
