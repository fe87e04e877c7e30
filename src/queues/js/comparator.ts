// Calls the `compare` option of a queue, and checks its results.

import { wrongNumber } from '../../support/checks.js';
import type { Ordering, Stamped } from './ordering.js';

export type Compare<P> = (a: P, b: P) => number;

/**
 * What the callback returned when it was given one priority twice, which the first comparison does. Other ties may give
 * something else, as they do if it puts `null` last, so this only chooses among ways that are right for those too.
 */
const enum Tie {
  Unasked,
  /** As `a - b` does, and `a < b ? -1 : 0`, and `a > b ? 1 : 0`. */
  Zero,
  /** As `a < b ? -1 : 1` does. */
  Positive,
  /** As `a > b ? 1 : -1` does, or it threw. A result that is not positive is checked by asking the other way round. */
  Negative,
}

export class Comparator<P> implements Ordering<P> {
  /** While the callback may be running, its queue refuses every call. */
  isRunning = false;
  /** Returns a negative number if `a` is the better priority. Under `order: 'max'` it swaps the user's arguments. */
  private readonly compare: Compare<P>;
  /** The class name of the queue, for error messages. */
  private readonly owner: string;
  private tie = Tie.Unasked;
  /** Whether a tie is known not to give a negative result. */
  private isSignReliable = false;
  /** Whether a tie gives 0, and the last result that `interpret` saw was not -1, 0 or 1. */
  private looksLikeSubtraction = false;
  /**
   * Whether the callback has ever returned a negative number. Until then it may be one like `a > b ? 1 : 0`, whose 0
   * means "lower or equal", so a 0 is checked by calling it again with the arguments swapped.
   */
  private hasBeenNegative = false;

  constructor(owner: string, compare: Compare<P>) {
    this.owner = owner;
    this.compare = compare;
  }

  /**
   * Whether `a` leaves before `b`. Precondition: `isRunning` is set.
   *
   * The order is consistent if the callback is always asked the same question: whether the entry with the higher stamp
   * is strictly better. Reading the stamps takes time, so they are skipped while the results look like those of a
   * subtraction, which are rarely -1, 0 or 1.
   */
  precedes(a: Stamped<P>, priorityOfA: P, b: Stamped<P>, priorityOfB: P): boolean {
    if (this.looksLikeSubtraction === true) {
      const { compare } = this;
      const result: unknown = compare(priorityOfA, priorityOfB);
      // Squaring rules out 0, NaN, 1 and -1 in two comparisons.
      if (typeof result === 'number' && result * result > 0 && result * result !== 1) return result < 0;
    }
    return this.precedesByStamp(a, b);
  }

  /** Whether `priority` is strictly better than `other`. Precondition: `isRunning` is set. */
  beats(priority: P, other: P): boolean {
    const { compare } = this;
    const result: unknown = compare(priority, other);
    // The square is positive unless the result is 0 or NaN, which both need a closer look.
    if (typeof result === 'number' && result * result > 0 && this.isSignReliable === true) return result < 0;
    return this.interpret(result, priority, other);
  }

  /** Like `beats`, but it sets `isRunning` itself, so that the queue refuses calls from the callback. */
  beatsUnderGuard(priority: P, other: P): boolean {
    this.isRunning = true;
    try {
      return this.beats(priority, other);
    } finally {
      this.isRunning = false;
    }
  }

  /** Returns a comparator for the opposite order. While that runs, this one counts as running too. */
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

  /** Whether `a` leaves before `b`. The entry with the higher stamp leaves first only if it is strictly better. */
  private precedesByStamp(a: Stamped<P>, b: Stamped<P>): boolean {
    const { compare } = this;
    const aLosesTie = a.stamp > b.stamp;
    const priority = aLosesTie ? a.priority : b.priority;
    const other = aLosesTie ? b.priority : a.priority;
    return this.interpret(compare(priority, other), priority, other) === aLosesTie;
  }

  /** Checks the result of `compare(priority, other)`, and returns whether `priority` is strictly better. */
  private interpret(unchecked: unknown, priority: P, other: P): boolean {
    const result = this.check(unchecked);
    if (this.tie !== Tie.Zero) return this.interpretWithoutZero(result, priority, other);
    this.looksLikeSubtraction = result !== -1 && result !== 0 && result !== 1;
    if (result < 0) this.hasBeenNegative = true;
    if (result !== 0 || this.hasBeenNegative) return result < 0;
    return this.call(other, priority) > 0;
  }

  /** Does `interpret` for a callback that is not known to return 0 for a tie. */
  private interpretWithoutZero(result: number, priority: P, other: P): boolean {
    if (this.tie === Tie.Unasked) {
      this.tie = this.askTie(priority);
      this.isSignReliable = this.tie !== Tie.Negative;
      return this.interpret(result, priority, other);
    }
    if (result > 0 || (result < 0 && this.isSignReliable)) return result < 0;
    return Math.sign(result) < Math.sign(this.call(other, priority));
  }

  private askTie(priority: P): Tie {
    const { compare } = this;
    try {
      // Subtracting Infinity from itself gives NaN, which counts as 0 here.
      const result = compare(priority, priority);
      return result > 0 ? Tie.Positive : result < 0 ? Tie.Negative : Tie.Zero;
    } catch {
      return Tie.Negative;
    }
  }

  /** Returns the checked result of the callback. Precondition: `isRunning` is set. */
  call(a: P, b: P): number {
    const { compare } = this;
    return this.check(compare(a, b));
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
