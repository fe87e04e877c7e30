// Reads the options that give a queue its priorities and its order, and guards the queue against its own callbacks.

import { checkFunction, isIterable, wrongNumber } from '../../support/checks.js';
import { ConcurrentModificationError } from '../../support/errors.js';
import { MAX_ORDER, optionsOf, readFlags, type OrderOptions } from '../../support/options.js';
import { Comparator, type Compare } from '../js/comparator.js';
import type { Order } from './order.js';

/**
 * The options that decide the priorities and the order of a queue. `Arguments` are the parameters of its `priority`
 * callback, and `P` is the type of a priority.
 */
export interface PolicyOptions<Arguments extends unknown[], P> extends OrderOptions {
  /**
   * Computes the priority of an entry that is written without one. It is called once per write, and must not change the
   * queue. By default the value or item is its own priority.
   */
  priority?: (...args: Arguments) => P;
  /**
   * Orders the priorities, which then need not be numbers. It returns a negative number if `a` is lower, a positive
   * number if `b` is lower, and 0 if they are equal. `order: 'max'` reverses it. It must not use the queue that calls
   * it. If it contradicts itself, the order is unspecified, but no entry is lost.
   *
   * The queue throws if the result is NaN or is not a number. Note that `Infinity - Infinity` is NaN: where numbers may
   * be infinite, use `priority` and do not subtract. The queue may accept an entry that the comparator cannot handle,
   * and then throw on a later read; remove such an entry with `delete` or `deleteWhere`.
   */
  compare?: (a: P, b: P) => number;
}

/**
 * The options under which values are their own priorities, and are ordered by `compare`. `V` is the type of a value and
 * `P` that of a priority. `Primitive` is the type that `compare` gets where the values are not objects.
 */
export interface CompareValues<V, P, Primitive> {
  /** This form takes no `priority` callback. */
  priority?: undefined;
  /**
   * Returns a negative number if the value `a` is lower, a positive number if `b` is lower, and 0 if they are equal.
   */
  compare: (a: Comparand<V, P, Primitive>, b: Comparand<V, P, Primitive>) => number;
}

/**
 * The type of a comparator's arguments. If `P` is `number`, that may be only the default of the type parameter, so the
 * comparator may treat its arguments as values too.
 */
type Comparand<V, P, Primitive> = [P] extends [number] ? ([V] extends [object] ? V & P : Primitive) : P;

/** Whether the arguments of a constructor are `(entries, options)`, and not `(options)`. */
export function hasEntries(first: unknown, second: unknown): boolean {
  return typeof first !== 'function' && (second !== undefined || first === null || isIterable(first));
}

/**
 * Holds the order and the callbacks of one queue, finds the priority of each write, and refuses re-entrant calls. A
 * running callback may not change the queue, and a running comparator may not read it either.
 */
export class Policy<K, V, P> implements Order<P> {
  /** The `order` and `ties` options, as the bits `MAX_ORDER` and `LIFO`. */
  readonly flags: number;
  private readonly priority: ((value: V, key: K) => P) | undefined;
  readonly comparator: Comparator<P> | undefined;
  /** The user's own function, which is kept for `options`. */
  private readonly compare: Compare<P> | undefined;
  private isInCallback = false;

  constructor(owner: string, options: PolicyOptions<[V, K], P>) {
    const { priority, compare } = options;
    this.flags = readFlags(owner, options);
    if (priority !== undefined) checkFunction(owner, 'priority', priority);
    if (compare !== undefined) checkFunction(owner, 'compare', compare);
    this.priority = priority;
    this.compare = compare;
    this.comparator = compare && new Comparator(owner, this.flags & MAX_ORDER ? swapped(compare) : compare);
  }

  get options(): PolicyOptions<[V, K], P> {
    return { ...optionsOf(this.flags), priority: this.priority, compare: this.compare };
  }

  checkReadable(method: string): void {
    if (this.comparator?.isRunning === true) refuse(method);
  }

  checkWritable(method: string): void {
    if (this.isInCallback === true || this.comparator?.isRunning === true) refuse(method);
  }

  /** Runs a callback that may read the queue but not change it. Precondition: the queue is writable. */
  runCallback<T>(callback: (value: V, key: K) => T, value: V, key: K): T {
    this.isInCallback = true;
    // On hot paths a catch takes the place of a finally, which costs V8 time even when nothing is thrown.
    try {
      const result = callback(value, key);
      this.isInCallback = false;
      return result;
    } catch (error) {
      this.isInCallback = false;
      throw error;
    }
  }

  /**
   * Checks that the queue is writable, and returns the checked priority of a write: `given`, else the result of the
   * `priority` callback, else the value.
   */
  resolve(method: string, key: K, value: V, given: P | undefined): P {
    this.checkWritable(method);
    let priority: unknown = given;
    if (priority === undefined) {
      priority = this.priority === undefined ? value : this.runCallback(this.priority, value, key);
    }
    return typeof priority === 'number' && priority === priority ? (priority as P) : this.check(method, priority);
  }

  /**
   * Checks the priority of one write before its batch starts, unless that would take the `priority` callback. A batch
   * that is refused this early has nothing to undo.
   */
  checkBeforeBatch(method: string, value: V, given: P | undefined): void {
    if (given !== undefined || this.priority === undefined) this.check(method, given !== undefined ? given : value);
  }

  /** Returns `priority`, or throws if it is NaN, is missing, or is not a number and there is no comparator. */
  check(method: string, priority: unknown): P {
    if (
      typeof priority === 'number' ? priority !== priority : this.comparator === undefined || priority === undefined
    ) {
      this.refusePriority(method, priority);
    }
    return priority as P;
  }

  private refusePriority(method: string, priority: unknown): never {
    const options = this.priority ? 'compare' : 'priority or compare';
    const expected = this.comparator
      ? 'a priority to compare'
      : `a number other than NaN, or use the ${options} option of the constructor`;
    throw wrongNumber(method, 'the priority', priority, expected);
  }
}

function swapped<P>(compare: Compare<P>): Compare<P> {
  return (a, b) => compare(b, a);
}

function refuse(method: string): never {
  throw new ConcurrentModificationError(
    `${method}: not allowed in this queue's own callback. Do it before or after the call.`,
  );
}
