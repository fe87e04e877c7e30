import { Span } from '../span';

/** Sizes are rounded up to one of eight classes per doubling, so that a freed blob fits many later ones. */
const CLASS_BITS: i32 = 3;
const CLASSES: i32 = 32 << CLASS_BITS;
const LISTS_AT: usize = 16;
export const FIRST_BLOB: u32 = <u32>LISTS_AT + <u32>CLASSES * 4;

export const NO_BLOB: u32 = 0;
const NO_OWNER: i32 = -1;

/** The bytes of a string or of a Uint8Array, behind this header. */
@unmanaged
class Blob {
  /** Which of the owners' references is to this blob. */
  owner: i32;
  /** From this header to the next. */
  extent: u32;
  /** In a free blob: the next one of its class. */
  length: u32;

  @inline get data(): usize {
    return changetype<usize>(this) + offsetof<Blob>();
  }
}

/** What a blob of `length` bytes takes. Precondition: length < 2^31. */
export function extentFor(length: u32): u32 {
  const exact = length + offsetof<Blob>();
  const step = max<u32>(4, ((<u32>1) << (31 - CLASS_BITS)) >> clz(exact));
  return (exact + step - 1) & ~(step - 1);
}

function classOf(extent: u32): i32 {
  const doublings = 31 - <i32>clz(extent);
  return (doublings << CLASS_BITS) | ((<i32>(extent >> (doublings - CLASS_BITS))) & ((1 << CLASS_BITS) - 1));
}

/**
 * An allocator that can always make use of all its free space: if no free blob fits, it slides the live ones together.
 * A blob is known by its offset, and has one reference, in the owners' array, which sliding keeps up to date.
 *
 *     | header | the first free blob of each class | blobs |
 */
@unmanaged
export class Blobs {
  end: u32;
  /** Where `end` would be after sliding. */
  used: u32;

  @inline private get freeLists(): Span<u32> {
    return changetype<Span<u32>>(changetype<usize>(this) + LISTS_AT);
  }

  @inline at(offset: u32): Blob {
    return changetype<Blob>(changetype<usize>(this) + offset);
  }

  init(): void {
    this.end = this.used = FIRST_BLOB;
    this.freeLists.zero(CLASSES);
  }

  /** A free blob of this class or a larger one, or NO_BLOB. */
  private reuse(extent: u32): u32 {
    for (let sizeClass = classOf(extent); sizeClass < CLASSES; sizeClass++) {
      const offset = this.freeLists[sizeClass];
      if (offset == NO_BLOB) continue;
      this.freeLists[sizeClass] = this.at(offset).length;
      return offset;
    }
    return NO_BLOB;
  }

  /** Makes `references[owner]` a new blob. Precondition: used + extentFor(length) <= room. */
  allocate(references: Span<u32>, owner: i32, length: u32, room: u32): void {
    const extent = extentFor(length);
    const fitsAtEnd = this.end + extent <= room;
    let offset = fitsAtEnd && this.freeLists[classOf(extent)] == NO_BLOB ? NO_BLOB : this.reuse(extent);
    if (offset == NO_BLOB) {
      if (!fitsAtEnd) this.slide(references);
      offset = this.end;
      this.end += extent;
      this.at(offset).extent = extent;
    }
    this.at(offset).owner = owner;
    this.at(offset).length = length;
    this.used += extent;
    references[owner] = offset;
  }

  /** What the blob of a reference counts for in `used`. */
  @inline extentOf(offset: u32): u32 {
    return offset == NO_BLOB ? 0 : extentFor(this.at(offset).length);
  }

  free(references: Span<u32>, owner: i32): void {
    const offset = references[owner];
    if (offset == NO_BLOB) return;
    const blob = this.at(offset);
    this.used -= this.extentOf(offset);
    blob.owner = NO_OWNER;
    blob.length = this.freeLists[classOf(blob.extent)];
    this.freeLists[classOf(blob.extent)] = offset;
    references[owner] = NO_BLOB;
  }

  slide(references: Span<u32>): void {
    let to = FIRST_BLOB;
    for (let from = FIRST_BLOB; from < this.end;) {
      const blob = this.at(from);
      from += blob.extent;
      if (blob.owner == NO_OWNER) continue;
      const extent = (blob.extent = extentFor(blob.length));
      references[blob.owner] = to;
      memory.copy(changetype<usize>(this.at(to)), changetype<usize>(blob), extent);
      to += extent;
    }
    assert(to == this.used, 'used bytes are counted');
    this.end = to;
    this.freeLists.zero(CLASSES);
  }
}
