// Calls the `compare` option of a queue, and checks its results.

import { wrongNumber } from '../../common/checks.js';
import type { Ordering, Stamped } from './ordering.js';

export type Compare<P> = (a: P, b: P) => number;

export class Comparator<P> implements Ordering<P> {
  /** While the callback may be running, its queue refuses every call. */
  isRunning = false;
  /** Its result is negative if `a` is the better priority. Under `order: 'max'` it swaps the user's arguments. */
  private readonly compare: Compare<P>;
  /** The class of the queue, for error messages. */
  private readonly owner: string;
  /** Until the callback has given a negative result, it may be one like `a > b ? 1 : 0`, whose 0 also means "lower". */
  private hasBeenNegative = false;

  constructor(owner: string, compare: Compare<P>) {
    this.owner = owner;
    this.compare = compare;
  }

  /**
   * Precondition: `isRunning` is set.
   *
   * The callback is only asked whether the entry that would lose a tie is better. That gives one fixed order even if it
   * never says "equal", as `a < b ? -1 : 1` does not.
   */
  precedes(a: Stamped<P>, priorityOfA: P, b: Stamped<P>, priorityOfB: P): boolean {
    return a.stamp > b.stamp ? this.ask(priorityOfA, priorityOfB) : !this.ask(priorityOfB, priorityOfA);
  }

  /** Calls the callback only to see that it accepts `priority`. Precondition: `isRunning` is set. */
  validate(priority: P, other: P): void {
    const { compare } = this;
    this.check(compare(priority, other));
  }

  /** Whether `priority` is strictly better than `other`. This sets `isRunning` itself. */
  isBetter(priority: P, other: P): boolean {
    this.isRunning = true;
    try {
      return this.ask(priority, other);
    } finally {
      this.isRunning = false;
    }
  }

  /** A comparator for the opposite order. While it runs, so does this one. */
  reversed(): Comparator<P> {
    const { compare } = this;
    return new Comparator(this.owner, (a, b) => {
      this.isRunning = true;
      try {
        return compare(b, a);
      } finally {
        this.isRunning = false;
      }
    });
  }

  private ask(priority: P, other: P): boolean {
    const { compare } = this;
    const result: unknown = compare(priority, other);
    if (typeof result === 'number') {
      if (result < 0) return (this.hasBeenNegative = true);
      if (result > 0) return false;
    }
    return this.askAfterZero(result, priority, other);
  }

  private askAfterZero(result: unknown, priority: P, other: P): boolean {
    const { compare } = this;
    this.check(result);
    return this.hasBeenNegative === false && this.check(compare(other, priority)) > 0;
  }

  private check(result: unknown): number {
    if (typeof result === 'number' && result === result) return result;
    throw this.refusalOf(result);
  }

  private refusalOf(result: unknown): Error {
    const expected = 'a comparator that returns a negative, zero or positive number; Infinity - Infinity is none';
    return wrongNumber(this.owner, 'the result of compare', result, expected);
  }
}
