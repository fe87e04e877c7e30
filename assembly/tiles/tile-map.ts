// A value for every tile of a world without an edge. A world keeps its kinds, its steps and each cost layer in one.

import { Span } from '../span';
import { Cell, Directory, PAGE_TILES, Pattern, Slot } from './directory';

/** A reference below this is the value of all the tiles that it stands for. Any other is the offset of a record. */
export const FIRST_RECORD: u32 = 256;
export const SHEET_BYTES: u32 = 256;

/**
 * The directory refers to "sheets" of 8 by 8 pages of one level, and a sheet refers to its pages.
 *
 *     directory → sheet: 64 references → page: 64 values, each a byte or a double
 *
 * Invariant: a page or a sheet whose tiles all have one value has no record, and a sheet of zeros has no slot. In a
 * map of doubles, that holds only for the value 0.
 */
@unmanaged
export class TileMap extends Directory {
  pageBytes: u32;
  /** The first records of the two free lists, or 0. A free record starts with the offset of the next. */
  freePages: u32;
  freeSheets: u32;
  /** The size of all free records. */
  freeBytes: u32;

  @inline get holdsBytes(): bool {
    return this.pageBytes == <u32>PAGE_TILES;
  }

  /** Sets every tile to 0. Precondition: `bytes` is set, and at least 512. */
  init(valueBytes: u32): void {
    this.clear(FIRST_RECORD);
    this.pageBytes = PAGE_TILES * valueBytes;
    this.freePages = this.freeSheets = this.freeBytes = 0;
    this.makeRoom(4, 0);
  }

  /** Returns the reference of a page. The coordinates of a page are those of its tiles, with x and y divided by 8. */
  pageAt(x: i32, y: i32, z: i32): u32 {
    const sheet = this.find(x >> 3, y >> 3, z).value;
    return sheet < FIRST_RECORD ? sheet : this.at<Span<u32>>(sheet)[Cell.of(x, y)];
  }

  get(x: i32, y: i32, z: i32): f64 {
    const page = this.pageAt(x >> 3, y >> 3, z);
    if (page < FIRST_RECORD) return page;
    return this.holdsBytes ? this.at<Span<u8>>(page)[Cell.of(x, y)] : this.at<Span<f64>>(page)[Cell.of(x, y)];
  }

  /** Constant time. Precondition: there is room for a slot, a sheet and a page, and the value is not -0. */
  set(x: i32, y: i32, z: i32, value: f64): void {
    const slot = this.slotFor(x >> 6, y >> 6, z);
    const pages = this.splitSheet(slot);
    const index = Cell.of(x >> 3, y >> 3);
    const page = this.splitPage(pages[index]);
    if (this.holdsBytes) this.at<Span<u8>>(page)[Cell.of(x, y)] = <u8>value;
    else this.at<Span<f64>>(page)[Cell.of(x, y)] = value;
    pages[index] = this.mergePage(page);
    this.mergeSheet(slot);
  }

  /**
   * Sets a rectangle of one level, up to but not including `right` and `bottom`. Its bytes come row by row from
   * `source`, or are all `value` if that is 0. Precondition: the map holds bytes, and has room for all that it splits.
   */
  setRectangle(left: i32, top: i32, right: i32, bottom: i32, z: i32, source: usize, value: u8): void {
    for (let sheetY = top & ~63; sheetY < bottom; sheetY += 64) {
      for (let sheetX = left & ~63; sheetX < right; sheetX += 64) {
        const slot = this.slotFor(sheetX >> 6, sheetY >> 6, z);
        const isCovered = sheetX >= left && sheetY >= top && sheetX + 64 <= right && sheetY + 64 <= bottom;
        if (source == 0 && slot.value < FIRST_RECORD && (isCovered || slot.value == value)) {
          this.setSheet(slot, value);
          continue;
        }
        const pages = this.splitSheet(slot);
        for (let pageY = max(sheetY, top & ~7); pageY < min(sheetY + 64, bottom); pageY += 8) {
          for (let pageX = max(sheetX, left & ~7); pageX < min(sheetX + 64, right); pageX += 8) {
            const index = Cell.of(pageX >> 3, pageY >> 3);
            const page = this.splitPage(pages[index]);
            for (let y = max(pageY, top); y < min(pageY + 8, bottom); y++) {
              const row = changetype<Span<u8>>(source).from((y - top) * (right - left) - left);
              for (let x = max(pageX, left); x < min(pageX + 8, right); x++) {
                this.at<Span<u8>>(page)[Cell.of(x, y)] = source == 0 ? value : row[x];
              }
            }
            pages[index] = this.mergePage(page);
          }
        }
        this.mergeSheet(slot);
      }
    }
  }

  /** Returns the slot of a sheet, which it claims if there is none. `setSheet` or `mergeSheet` must follow. */
  private slotFor(x: i32, y: i32, z: i32): Slot {
    const slot = this.find(x, y, z);
    if (slot.value == 0) this.claim(slot, x, y, z);
    return slot;
  }

  private setSheet(slot: Slot, value: u32): void {
    if (value == 0) this.remove(slot);
    else slot.value = value;
  }

  /** Gives a sheet a record if it has none, and returns the references of its pages. */
  private splitSheet(slot: Slot): Span<u32> {
    if (slot.value < FIRST_RECORD) slot.value = this.take(this.sheetList, SHEET_BYTES, i32x4.splat(slot.value));
    return this.at<Span<u32>>(slot.value);
  }

  /** Returns the offset of a record with the values that the reference of a page stands for. */
  private splitPage(page: u32): u32 {
    return page < FIRST_RECORD ? this.take(this.pageList, this.pageBytes, i8x16.splat(<i8>page)) : page;
  }

  /** Frees the record of a page whose tiles have one value. Returns the reference that the page then has. */
  private mergePage(page: u32): u32 {
    const value = this.holdsBytes ? this.at<Span<u8>>(page)[0] : 0;
    if (!Pattern.isAllOf(this.at<usize>(page), this.pageBytes, i8x16.splat(<i8>value))) return page;
    this.release(this.pageList, page, this.pageBytes);
    return value;
  }

  private mergeSheet(slot: Slot): void {
    const first = this.at<Span<u32>>(slot.value)[0];
    if (!Pattern.isAllOf(this.at<usize>(slot.value), SHEET_BYTES, i32x4.splat(first))) return;
    this.release(this.sheetList, slot.value, SHEET_BYTES);
    this.setSheet(slot, first);
  }

  /** These two are the addresses of the heads of the free lists. */
  @inline private get pageList(): usize {
    return this.at<usize>(offsetof<TileMap>('freePages'));
  }

  @inline private get sheetList(): usize {
    return this.at<usize>(offsetof<TileMap>('freeSheets'));
  }

  /** Returns a record that is filled with a pattern, from a free list if that has one. */
  private take(list: usize, bytes: u32, pattern: v128): u32 {
    let record = load<u32>(list);
    if (record == 0) {
      record = <u32>this.allocate(bytes);
    } else {
      store<u32>(list, load<u32>(this.at<usize>(record)));
      this.freeBytes -= bytes;
    }
    Pattern.fill(this.at<usize>(record), bytes, pattern);
    return record;
  }

  private release(list: usize, record: u32, bytes: u32): void {
    store<u32>(this.at<usize>(record), load<u32>(list));
    store<u32>(list, record);
    this.freeBytes += bytes;
  }
}
