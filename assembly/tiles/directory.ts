// The hash table from coordinates to records, on which the maps of a world and the view of a search are built.

import { Fibonacci } from '../fibonacci';
import { Work } from '../work';

/** A "page" is a square of 8 by 8 tiles of one level. The "cell" of a tile is its place in its page. */
export const PAGE_TILES: i32 = 64;

export class Cell {
  @inline static of(x: i32, y: i32): i32 {
    return (x & 7) | ((y & 7) << 3);
  }

  /** A "board" is a set of cells, with a bit for each. This returns the board of one tile. */
  @inline static boardOf(x: i32, y: i32): u64 {
    return (<u64>1) << (<u64>Cell.of(x, y));
  }

  @inline static isIn(board: u64, cell: i32): bool {
    return ((board >> (<u64>cell)) & 1) != 0;
  }
}

/** Works on a whole number of vectors. */
export class Pattern {
  /** At the size of a page this is faster than `memory.fill`. */
  static fill(address: usize, bytes: usize, pattern: v128): void {
    const end = address + bytes;
    for (; address + 64 <= end; address += 64) {
      v128.store(address, pattern);
      v128.store(address, pattern, 16);
      v128.store(address, pattern, 32);
      v128.store(address, pattern, 48);
    }
    for (; address < end; address += 16) v128.store(address, pattern);
  }

  static isAllOf(address: usize, bytes: usize, pattern: v128): bool {
    for (const end = address + bytes; address < end; address += 16) {
      if (i8x16.bitmask(i8x16.ne(v128.load(address), pattern)) != 0) return false;
    }
    return true;
  }
}

@unmanaged
export class Slot {
  x: i32;
  y: i32;
  z: i32;
  /** The slot is empty if this is 0. */
  value: u32;
}

const SLOT_BYTES: usize = offsetof<Slot>();
/** Odd numbers with no pattern in their bits, which keep the three axes apart in the hash. */
const Y_FACTOR: i32 = 0x2c1b3c6d;
const Z_FACTOR: i32 = 0x297a2d39;

/**
 * A hash table with linear probing, in a block from which it also allocates the records that it refers to.
 *
 *     | header | slots and records, in the order of their allocation | unused |
 *
 * At most half of the slots are in use. A table that grows leaves its old slots behind, which at most doubles them.
 */
@unmanaged
export class Directory {
  /** The size of the block. */
  bytes: usize;
  /** The offset of the first unused byte. */
  used: usize;
  slotsAt: usize;
  /** The number of slots, a power of two. */
  slots: i32;
  /** The number of slots in use. */
  count: i32;

  @inline at<Record>(offset: usize): Record {
    return changetype<Record>(changetype<usize>(this) + offset);
  }

  @inline offsetOf<Record>(record: Record): usize {
    return changetype<usize>(record) - changetype<usize>(this);
  }

  @inline slot(index: i32): Slot {
    Work.count(1);
    return this.at<Slot>(this.slotsAt + <usize>index * SLOT_BYTES);
  }

  /** Forgets everything. The table then has no slots until `makeRoom` is called. */
  clear(headerBytes: usize): void {
    this.used = headerBytes;
    this.slots = this.count = 0;
  }

  /** Returns the offset of a new record. Precondition: it fits, and `bytes` is a multiple of 16. */
  @inline allocate(bytes: usize): usize {
    const offset = this.used;
    this.used = offset + bytes;
    assert(this.used <= this.bytes, 'the block has room for the record');
    return offset;
  }

  /** Returns the slot of these coordinates, or else the empty one in which they belong. */
  @inline find(x: i32, y: i32, z: i32): Slot {
    let index = this.homeOf(x, y, z);
    let slot = this.slot(index);
    while (slot.value != 0 && ((slot.x ^ x) | (slot.y ^ y) | (slot.z ^ z)) != 0) {
      index = (index + 1) & (this.slots - 1);
      slot = this.slot(index);
    }
    return slot;
  }

  /** Gives an empty slot its coordinates. The caller then gives it a value, or removes it again. */
  @inline claim(slot: Slot, x: i32, y: i32, z: i32): void {
    slot.x = x;
    slot.y = y;
    slot.z = z;
    this.count++;
    assert(2 * this.count <= this.slots, 'the table has room for the slot');
  }

  /** Empties a slot, and moves up the later ones that probing would no longer find. */
  remove(slot: Slot): void {
    const mask = this.slots - 1;
    let hole = <i32>((this.offsetOf(slot) - this.slotsAt) / SLOT_BYTES);
    for (let index = (hole + 1) & mask; this.slot(index).value != 0; index = (index + 1) & mask) {
      const later = this.slot(index);
      if (((index - this.homeOf(later.x, later.y, later.z)) & mask) < ((index - hole) & mask)) continue;
      memory.copy(changetype<usize>(this.slot(hole)), changetype<usize>(later), SLOT_BYTES);
      hole = index;
    }
    this.slot(hole).value = 0;
    this.count--;
  }

  /** Returns the size that the block needs for this many more slots in use, and this many more bytes of records. */
  bytesFor(entries: i32, recordBytes: f64): f64 {
    const slots = this.slotsFor(entries);
    return <f64>this.used + recordBytes + (slots > this.slots ? <f64>slots * <f64>SLOT_BYTES : 0);
  }

  /** Makes room for this many more slots in use and bytes of records, or returns false if the block is too small. */
  makeRoom(entries: i32, recordBytes: f64): bool {
    if (this.bytesFor(entries, recordBytes) > <f64>this.bytes) return false;
    if (this.slotsFor(entries) <= this.slots) return true;
    const first = this.at<usize>(this.slotsAt);
    const end = first + <usize>this.slots * SLOT_BYTES;
    this.slots = this.slotsFor(entries);
    this.slotsAt = this.allocate(<usize>this.slots * SLOT_BYTES);
    Pattern.fill(this.at<usize>(this.slotsAt), <usize>this.slots * SLOT_BYTES, i32x4.splat(0));
    for (let address = first; address < end; address += SLOT_BYTES) {
      const old = changetype<Slot>(address);
      if (old.value != 0) v128.store(changetype<usize>(this.find(old.x, old.y, old.z)), v128.load(address));
    }
    return true;
  }

  /** Precondition: entries > 0. */
  private slotsFor(entries: i32): i32 {
    return 2 << (32 - clz(this.count + entries - 1));
  }

  @inline private homeOf(x: i32, y: i32, z: i32): i32 {
    return Fibonacci.hash(x + y * Y_FACTOR + z * Z_FACTOR, this.slots);
  }
}
