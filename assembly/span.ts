// Span, the unchecked array type of all kernels.

import { Work } from './work';

/** An array in linear memory: a pointer to its first element, with no length and no bounds checks. */
@unmanaged
export class Span<T> {
  /** The size of `count` elements, rounded up to 16 bytes so that whatever follows is aligned. */
  @inline static bytesFor<Element>(count: i32): usize {
    return (<usize>count * sizeof<Element>() + 15) & ~15;
  }

  @inline @operator('[]') get(index: i32): T {
    Work.count(1);
    return load<T>(changetype<usize>(this) + <usize>index * sizeof<T>());
  }

  @inline @operator('[]=') set(index: i32, value: T): void {
    Work.count(1);
    store<T>(changetype<usize>(this) + <usize>index * sizeof<T>(), value);
  }

  /** The rest of the array, from an index on. */
  @inline from(index: i32): Span<T> {
    return changetype<Span<T>>(changetype<usize>(this) + <usize>index * sizeof<T>());
  }

  /** Adds to an element, and returns its new value. */
  @inline increase(index: i32, amount: T): T {
    const sum = add<T>(this[index], amount);
    this[index] = sum;
    return sum;
  }

  /** Overwrites the first `count` elements with those of `source`. */
  @inline copy(source: Span<T>, count: i32): void {
    Work.count(count);
    memory.copy(changetype<usize>(this), changetype<usize>(source), <usize>count * sizeof<T>());
  }

  /** Sets the first `count` elements. After the first, it doubles the filled part by copying, which is faster. */
  fill(value: T, count: i32): void {
    if (count > 0) this[0] = value;
    for (let filled = 1; filled < count; filled *= 2) this.from(filled).copy(this, min(filled, count - filled));
  }

  @inline fillWithMinusOne(count: i32): void {
    Work.count(count);
    memory.fill(changetype<usize>(this), 0xff, <usize>count * sizeof<T>());
  }

  @inline zero(count: i32): void {
    Work.count(count);
    memory.fill(changetype<usize>(this), 0, <usize>count * sizeof<T>());
  }
}
