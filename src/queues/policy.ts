import { checkFunction, isIterable, wrongNumber } from '../common/checks.js';
import { ConcurrentModificationError } from '../common/errors.js';
import { optionsOf, readFlags, type OrderOptions } from '../common/options.js';
import { ComparedHeap } from './compared-heap.js';
import type { Ranking } from './ranking.js';
import { SlotHeap } from './slot-heap.js';

/** What decides the order of a queue. `Arguments` are those of its `priority` callback. */
export interface PolicyOptions<Arguments extends unknown[], P> extends OrderOptions {
  /** Works out the priority of an entry that is given none. It is called once per write, and must not change the queue. */
  priority?: (...args: Arguments) => P;
  /**
   * Orders priorities that are not numbers: negative if `a` is lower, positive if `b` is, else 0. `order: 'max'` reverses
   * it. A result that is not a number, or is NaN, throws. It must not use the queue that calls it.
   */
  compare?: (a: P, b: P) => number;
}

/** Options under which values are their own priorities. `Primitive` is what `compare` gets where they are no objects. */
export interface CompareValues<V, P, Primitive> {
  priority?: undefined;
  compare: (a: Comparand<V, P, Primitive>, b: Comparand<V, P, Primitive>) => number;
}

/** A `P` of `number` may be only the default, so the comparator may treat its arguments as values too. */
type Comparand<V, P, Primitive> = [P] extends [number] ? ([V] extends [object] ? V & P : Primitive) : P;

/** Sorts out the `(options)` and `(entries, options)` forms of a constructor. */
export function splitArguments<Entry, Options>(
  first: unknown,
  second: unknown,
): [Iterable<Entry> | undefined, Options | undefined] {
  const hasEntries = typeof first !== 'function' && (second !== undefined || first === null || isIterable(first));
  return (hasEntries ? [first ?? undefined, second] : [undefined, first]) as [Iterable<Entry>, Options];
}

const enum Running {
  Nothing,
  Callback,
  Comparator,
}

/** The callbacks of one queue, and the guard that keeps them from pulling that queue from under the call in progress. */
export class Policy<K, V, P> {
  readonly flags: number;
  readonly #owner: string;
  readonly #priority: ((value: V, key: K) => P) | undefined;
  readonly #compare: ((a: P, b: P) => number) | undefined;
  #running = Running.Nothing;

  constructor(method: string, options: PolicyOptions<[V, K], P>) {
    this.#owner = method;
    this.flags = readFlags(method, options);
    this.#priority = options.priority;
    this.#compare = options.compare;
    if (this.#priority !== undefined) checkFunction(method, 'priority', this.#priority);
    if (this.#compare !== undefined) checkFunction(method, 'compare', this.#compare);
  }

  get options(): PolicyOptions<[V, K], P> {
    return { ...optionsOf(this.flags), priority: this.#priority, compare: this.#compare };
  }

  createRanking(flags: number): Ranking<P> {
    const compare = this.#compare;
    if (!compare) return new SlotHeap(flags) as Ranking<unknown> as Ranking<P>;
    return new ComparedHeap(flags, (a: P, b: P) => {
      const outer = this.#running;
      this.#running = Running.Comparator;
      try {
        const result: unknown = compare(a, b);
        if (typeof result === 'number' && result === result) return result;
        throw wrongNumber(
          this.#owner,
          'the result of compare',
          result,
          'a comparator that returns a negative, zero or positive number; Infinity - Infinity is none',
        );
      } finally {
        this.#running = outer;
      }
    });
  }

  checkReadable(method: string): void {
    if (this.#running === Running.Comparator) this.#refuse(method);
  }

  checkWritable(method: string): void {
    if (this.#running !== Running.Nothing) this.#refuse(method);
  }

  #refuse(method: string): never {
    throw new ConcurrentModificationError(
      `${method}: not allowed in this queue's own callback. Do it before or after the call.`,
    );
  }

  /** Runs a callback that may read the queue and not change it. Precondition: the queue is writable. */
  call<T>(callback: (value: V, key: K) => T, value: V, key: K): T {
    this.#running = Running.Callback;
    try {
      return callback(value, key);
    } finally {
      this.#running = Running.Nothing;
    }
  }

  /** Checks that the queue is writable, and gives the checked priority of a write. */
  resolve(method: string, key: K, value: V, given: P | undefined): P {
    this.checkWritable(method);
    if (given !== undefined) return this.check(method, given);
    return this.check(method, this.#priority === undefined ? value : this.call(this.#priority, value, key));
  }

  check(method: string, priority: unknown): P {
    if (typeof priority === 'number' ? priority === priority : this.#compare !== undefined && priority !== undefined) {
      return priority as P;
    }
    const options = this.#priority ? 'compare' : 'priority or compare';
    const expected = this.#compare ? 'a priority to compare' : `a number other than NaN, or use the ${options} option`;
    throw wrongNumber(method, 'the priority', priority, expected);
  }
}
