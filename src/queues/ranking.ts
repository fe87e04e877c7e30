import { checkCount } from '../common/checks.js';

/** Integer ids in order: all that an iterator needs to know. */
export interface Ordered {
  readonly size: number;
  /** Cleared by every change. An iterator leaves an object here, and looks whether it is still there. */
  epoch: object | undefined;
  /** The best `count` ids. Precondition: count <= size. */
  top(count: number): Float64Array;
}

/**
 * Slots, which are small integers that the owner hands out, ordered by priorities that the owner has checked.
 * `method` names the public call, for errors. A call that throws has no effect.
 */
export interface Ranking<P> extends Ordered {
  /** Inserts or moves a slot. One whose priority ties with the new one keeps its place. */
  put(slot: number, priority: P, method: string): void;
  has(slot: number): boolean;
  /** Precondition: the slot is present. */
  priorityOf(slot: number): P;
  /** Compares nothing. */
  remove(slot: number): void;
  /** Precondition of these three: size > 0. */
  peek(): number;
  peekPriority(): P;
  pop(): number;
  /** Every slot, in an order that holds for any two that tie: now, or after a priority object is changed in place. */
  inOrderOfTies(): Float64Array;
  /** Negative if `a` is the lower priority and positive if `b` is, whatever the order of the queue. */
  compare(a: P, b: P): number;
  /** Renews the stamps now, if `count` puts would use them up. */
  reserveStamps(count: number): void;
  /** Returns a function that gives the slot its present state back. `rollBack` must follow such calls. */
  save(slot: number): () => void;
  rollBack(method: string): void;
  /** Takes on the entries of a ranking of the same kind and flags. Precondition: this one is new. */
  copyFrom(source: this): void;
  dispose(): void;
}

/** What `read` makes of each of the best `count` slots, or of all if there are fewer. */
export function topSlots<T>(method: string, ordered: Ordered, count: number, read: (slot: number) => T): T[] {
  checkCount(method, 'count', count);
  return Array.from(ordered.top(Math.min(count, ordered.size)), (slot) => read(slot | 0));
}
