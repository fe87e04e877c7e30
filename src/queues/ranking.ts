/** Entries, best first. The arrays are the caller's own. */
export interface Ranked {
  ids: Float64Array;
  priorities: Float64Array;
}

/** Integer ids in order: all that an iterator needs to know. */
export interface Ordered {
  readonly size: number;
  /** Cleared by every change. An iterator leaves an object here, and looks whether it is still there. */
  epoch: object | undefined;
  /** The best `count` ids. Precondition: count <= size. */
  top(count: number): Ranked;
}

/**
 * Slots, which are small integers that the owner hands out, ordered by priorities that the owner has checked.
 * `method` names the public call, for errors. A call that throws has no effect.
 */
export interface Ranking<P> extends Ordered {
  /** Inserts or moves a slot, and returns one of the kernel's outcomes. */
  put(slot: number, priority: P, onlyIfBetter: boolean, method: string): number;
  has(slot: number): boolean;
  /** Precondition: the slot is present. */
  priorityOf(slot: number): P;
  /** Never throws. */
  remove(slot: number): boolean;
  /** Precondition of both: size > 0. */
  peek(): number;
  pop(): number;
  /** Negative if `a` is the lower priority and positive if `b` is, whatever the order of the queue. */
  compare(a: P, b: P): number;
  /** Prepares for `count` puts that may have to be undone. */
  begin(count: number, method: string): void;
  /** Returns a function that gives the slot its present state back. `rollBack` must follow such calls. */
  save(slot: number): () => void;
  rollBack(method: string): void;
  /** Takes on the entries of a ranking of the same kind and flags. Precondition: this one is new. */
  copyFrom(source: this): void;
  dispose(): void;
}
