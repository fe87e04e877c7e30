/** An array in place: a pointer to its first element, with no length and no bounds checks. */
@unmanaged
export class Span<T> {
  /** Rounded up, so that whatever follows is aligned. */
  @inline static bytesFor<Element>(count: i32): usize {
    return (<usize>count * sizeof<Element>() + 15) & ~15;
  }

  @inline @operator('[]') get(index: i32): T {
    return load<T>(changetype<usize>(this) + <usize>index * sizeof<T>());
  }

  @inline @operator('[]=') set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + <usize>index * sizeof<T>(), value);
  }

  @inline zero(count: i32): void {
    memory.fill(changetype<usize>(this), 0, <usize>count * sizeof<T>());
  }
}
