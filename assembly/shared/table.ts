import { HashIndex } from '../heap/hash-index';
import { IdHeap } from '../heap/id-heap';
import { Span } from '../span';
import { Blobs, FIRST_BLOB, NO_BLOB } from './blobs';

const PAGE_BITS: u64 = 16;
const FIRST_CAPACITY: i32 = 16;
const HEAP_AT: usize = (offsetof<Table>() + 15) & ~15;

/**
 * All the entries, and the memory that they lie in.
 *
 *     | header | heap and hash index | a number by slot | a key's and a value's blob by slot | blobs |
 */
@unmanaged
export class Table {
  /** The address that nothing may pass. */
  limit: u32;
  /** The size of memory. An instance learns late that another has grown it, so this is the one to go by. */
  pages: u32;
  flags: i32;
  seed: u32;
  numbersAt: usize;
  referencesAt: usize;
  blobsAt: usize;

  @inline static keyOf(slot: i32): i32 {
    return 2 * slot;
  }

  @inline static valueOf(slot: i32): i32 {
    return 2 * slot + 1;
  }

  @inline get heap(): IdHeap {
    return changetype<IdHeap>(changetype<usize>(this) + HEAP_AT);
  }

  /** A value that is a number; or, beside a blob, 1 if that is text. */
  @inline get numbers(): Span<f64> {
    return changetype<Span<f64>>(changetype<usize>(this) + this.numbersAt);
  }

  /** By `keyOf` and `valueOf` a slot. */
  @inline get references(): Span<u32> {
    return changetype<Span<u32>>(changetype<usize>(this) + this.referencesAt);
  }

  @inline get blobs(): Blobs {
    return changetype<Blobs>(changetype<usize>(this) + this.blobsAt);
  }

  @inline private get end(): u32 {
    return min(this.limit, this.pages << (<u32>PAGE_BITS));
  }

  @inline private static numbersAtFor(capacity: i32): usize {
    return HEAP_AT + IdHeap.bytesFor(capacity, capacity) + HashIndex.bytesFor(capacity);
  }

  @inline static blobsAtFor(capacity: i32): usize {
    return Table.numbersAtFor(capacity) + 2 * Span.bytesFor<f64>(capacity);
  }

  private layOut(capacity: i32): void {
    this.numbersAt = Table.numbersAtFor(capacity);
    this.referencesAt = this.numbersAt + Span.bytesFor<f64>(capacity);
    this.blobsAt = Table.blobsAtFor(capacity);
  }

  /** Forgets every entry, and gives the room for them back to the blobs. */
  clear(): void {
    this.layOut(0);
    this.heap.init(this.flags);
    this.heap.growHashed(0, 0, this.seed);
    this.blobs.init();
  }

  /**
   * Where memory must end for `capacity` entries and `blobBytes` of blobs. The blobs get a sixteenth to spare,
   * so that even in a full map each slide makes room for many writes.
   */
  private endFor(capacity: i32, blobBytes: f64): f64 {
    // An entry takes more than 64 bytes, and so many that they pass any limit would overflow the layout.
    if (capacity > 1 << 25) return Infinity;
    return <f64>changetype<usize>(this) + <f64>Table.blobsAtFor(capacity) + blobBytes * (17.0 / 16);
  }

  fitsAlone(bytes: f64): bool {
    return this.endFor(FIRST_CAPACITY, <f64>FIRST_BLOB + bytes) <= <f64>this.limit;
  }

  /** Grows memory to hold that much, and a quarter more if the limit allows. */
  private secure(capacity: i32, blobBytes: f64): bool {
    const needed = this.endFor(capacity, blobBytes);
    if (needed > <f64>this.limit) return false;
    if (needed <= <f64>this.end) return true;
    const pages = <u32>ceil(min(needed * 1.25, <f64>this.limit) / <f64>(1 << PAGE_BITS));
    if (memory.grow(pages - this.pages) < 0) return false;
    this.pages = pages;
    return true;
  }

  /** Makes sure that `entries` more entries and `bytes` more bytes of blobs will fit, or returns false. */
  reserve(entries: i32, bytes: f64): bool {
    const capacity = this.heap.capacity;
    const needed = this.heap.size + entries;
    const blobBytes = <f64>this.blobs.used + max(bytes, 0);
    if (needed <= capacity) return bytes <= 0 || this.secure(capacity, blobBytes);

    // Near the limit it grows by less, so that new entries will find room for their blobs, but never by less than
    // pays for the move.
    const least = max(needed, capacity + max(capacity / 32, FIRST_CAPACITY));
    for (let wanted = capacity + capacity / 2; wanted > least; wanted = (wanted + capacity) / 2) {
      if (this.secure(wanted, (blobBytes * <f64>wanted) / <f64>needed)) return this.grow(wanted);
    }
    return this.secure(least, blobBytes) && this.grow(least);
  }

  private grow(capacity: i32): bool {
    const known = <usize>this.heap.capacity * sizeof<f64>();
    const numbers = changetype<usize>(this.numbers);
    const references = changetype<usize>(this.references);
    const blobs = this.blobs;
    if (blobs.end > blobs.used) blobs.slide(this.references);
    this.layOut(capacity);
    memory.copy(changetype<usize>(this.blobs), changetype<usize>(blobs), blobs.end);
    memory.copy(changetype<usize>(this.references), references, known);
    memory.copy(changetype<usize>(this.numbers), numbers, known);
    this.heap.growHashed(capacity, capacity, this.seed);
    return true;
  }

  /** Gives the room of vacant slots to the blobs, if they are over a fifth of all. The entries get the first slots. */
  shrink(): bool {
    const heap = this.heap;
    const size = heap.size;
    if (heap.capacity <= size + size / 4 + FIRST_CAPACITY) return false;
    const numbers = this.numbers;
    const references = this.references;
    const blobs = this.blobs;
    for (let slot = 0, packed = 0; packed < size; slot++) {
      if (!heap.occupancy.has(slot)) continue;
      numbers[packed] = numbers[slot];
      this.transfer(Table.keyOf(slot), Table.keyOf(packed));
      this.transfer(Table.valueOf(slot), Table.valueOf(packed++));
    }
    const capacity = size + max(size / 16, FIRST_CAPACITY);
    heap.shrinkHashed(capacity);
    this.layOut(capacity);
    memory.copy(changetype<usize>(this.numbers), changetype<usize>(numbers), <usize>size * sizeof<f64>());
    memory.copy(changetype<usize>(this.references), changetype<usize>(references), <usize>size * sizeof<f64>());
    memory.copy(changetype<usize>(this.blobs), changetype<usize>(blobs), blobs.end);
    return true;
  }

  private transfer(owner: i32, heir: i32): void {
    const offset = this.references[owner];
    this.references[heir] = offset;
    if (offset != NO_BLOB) this.blobs.at(offset).owner = heir;
  }

  /** Gives a reference a blob of `length` bytes, or none for -1. Precondition: it has none, and room is reserved. */
  @inline attach(owner: i32, length: i32): void {
    if (length < 0) this.references[owner] = NO_BLOB;
    else this.blobs.allocate(this.references, owner, length, this.end - <u32>changetype<usize>(this.blobs));
  }

  /** Frees what a slot that has just left the heap still holds. */
  vacate(slot: i32): void {
    this.heap.releaseId(slot);
    this.blobs.free(this.references, Table.keyOf(slot));
    this.blobs.free(this.references, Table.valueOf(slot));
  }
}
