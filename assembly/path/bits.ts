// A bit array that can find its next set bit a word at a time.

import { Work } from '../work';

/** An 8-byte read that starts at the byte of a given bit holds at least this many bits from that bit on. */
const WORD_BITS: i32 = 56;

/** An array of bits in place. It has no length and no bounds checks. */
@unmanaged
export class Bits {
  /** The size of an array of `count` bits. It includes padding, so that a word can be read from the last bit. */
  @inline static bytesFor(count: i32): usize {
    return (<usize>(count >> 3) + sizeof<u64>() + 16) & ~15;
  }

  @inline has(index: i32): bool {
    return (((<i32>load<u8>(changetype<usize>(this) + <usize>(index >>> 3))) >> (index & 7)) & 1) != 0;
  }

  @inline put(index: i32, isSet: bool): void {
    const byte = changetype<usize>(this) + <usize>(index >>> 3);
    store<u8>(byte, ((<i32>load<u8>(byte)) & ~(1 << (index & 7))) | ((<i32>isSet) << (index & 7)));
  }

  /** Returns at least `WORD_BITS` bits, with the one at `index` as the lowest. */
  @inline private wordFrom(index: i32): u64 {
    Work.count(1);
    return load<u64>(changetype<usize>(this) + <usize>(index >>> 3)) >> (<u64>(index & 7));
  }

  /** Returns the index of the first set bit at or after `index`. Precondition: there is such a bit. */
  @inline next(index: i32): i32 {
    let word = this.wordFrom(index);
    while (word == 0) word = this.wordFrom((index += WORD_BITS));
    return index + <i32>ctz(word);
  }
}
