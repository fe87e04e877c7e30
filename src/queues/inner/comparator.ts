import { wrongNumber } from '../../common/checks.js';

interface Stamped<P> {
  priority: P;
  stamp: number;
}

/** The `compare` option of one queue. */
export class Comparator<P> {
  /** While it is, the queue refuses every call. */
  isRunning = false;
  readonly callback: (a: P, b: P) => number;
  /** The class of the queue. */
  private readonly owner: string;
  private answersInUnits = false;

  constructor(owner: string, callback: (a: P, b: P) => number) {
    this.owner = owner;
    this.callback = callback;
  }

  /**
   * Compares the priorities of two entries. Precondition: `isRunning` is set.
   *
   * A comparator such as `a < b ? -1 : 1` never says "equal". It gives an order all the same if each pair is put to it
   * the same way round. Finding that way costs a mispredicted branch, which one that subtracts is spared.
   */
  order(a: Stamped<P>, b: Stamped<P>): number {
    if (this.answersInUnits === false) {
      const { callback } = this;
      const result: unknown = callback(a.priority, b.priority);
      if (typeof result === 'number' && result === result && Math.abs(result) !== 1) return result;
      this.check(result);
    }
    return this.orderByAge(a, b);
  }

  private orderByAge(a: Stamped<P>, b: Stamped<P>): number {
    const isLater = a.stamp > b.stamp;
    const result = this.compare((isLater ? a : b).priority, (isLater ? b : a).priority);
    this.answersInUnits = result === 1 || result === -1 || result === 0;
    return isLater ? result : -result;
  }

  private compare(a: P, b: P): number {
    const { callback } = this;
    return this.check(callback(a, b));
  }

  /** Compares two priorities, and sets `isRunning` itself. */
  compareOnce(a: P, b: P): number {
    this.isRunning = true;
    try {
      return this.compare(a, b);
    } finally {
      this.isRunning = false;
    }
  }

  private check(result: unknown): number {
    if (typeof result === 'number' && result === result) return result;
    const expected = 'a comparator that returns a negative, zero or positive number; Infinity - Infinity is none';
    throw wrongNumber(this.owner, 'the result of compare', result, expected);
  }
}
