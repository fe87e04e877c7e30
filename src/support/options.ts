// Reads and checks the options objects of all entry points.

import { LIFO, MAX_ORDER } from '../../build/boundary/queues.js';
import { isIterable, show, wrongNumber, wrongType, wrongValue } from './checks.js';

/** The options that decide which entry of a queue leaves first. */
export interface OrderOptions {
  /** With `'min'` (the default) the lowest priority leaves first, and with `'max'` the highest. */
  order?: 'min' | 'max';
  /**
   * With `'fifo'` (the default), entries of equal priority leave in the order in which they got that priority. With
   * `'lifo'` they leave in the reverse order. This holds under either `order`.
   */
  ties?: 'fifo' | 'lifo';
}

export { LIFO, MAX_ORDER };

const NO_OPTIONS = {};

/**
 * V8 inlines this loop, but not `Array.prototype.includes`. The difference shows in a program that makes a queue for
 * each query.
 */
function includes(names: readonly unknown[], name: string): boolean {
  for (let index = 0; index < names.length; index++) if (names[index] === name) return true;
  return false;
}

/**
 * Returns `options`, or an empty object for `undefined`. It throws for any other non-object, and for an option that is
 * not in `names`.
 */
export function readOptions<Options extends object>(
  method: string,
  options: Options | undefined,
  names: readonly (keyof Options)[],
): Partial<Options> {
  if (options === undefined) return NO_OPTIONS;
  if (typeof options !== 'object' || options === null || isIterable(options)) refuseOptions(method, options, names);
  for (const name in options) if (!includes(names, name)) refuseOption(method, name, names);
  return options;
}

// V8 inlines only so much code into one function. The errors are built in functions of their own, so that the
// constructor of a queue stays within that limit.
function refuseOptions(method: string, options: unknown, names: readonly PropertyKey[]): never {
  const listed = names.join(', ');
  if (typeof options !== 'function') throw wrongType(method, 'options', options, `an object with any of ${listed}`);
  const remedy = names.includes('compare')
    ? 'a comparator as { compare }'
    : `{ ${listed} } here, or a comparator as { compare } to a PriorityMap or PriorityQueue`;
  throw wrongType(method, 'options', options, remedy);
}

function refuseOption(method: string, name: string, names: readonly PropertyKey[]): never {
  throw new TypeError(`${method}: unknown option ${show(name)}. Use ${names.join(', ')}.`);
}

/** Returns `value` if it is one of `choices`, and throws if not. The first choice is the default for `undefined`. */
export function readChoice<Choice extends string>(
  method: string,
  name: string,
  value: Choice | undefined,
  choices: readonly Choice[],
): Choice {
  if (value === undefined) return choices[0];
  if (choices.includes(value)) return value;
  throw (typeof value === 'string' ? wrongValue : wrongType)(method, name, value, choices.map(show).join(' or '));
}

/** Checks the `order` and `ties` options, and returns them as the bits `MAX_ORDER` and `LIFO`. */
export function readFlags(method: string, { order, ties }: OrderOptions): number {
  return order === undefined && ties === undefined ? 0 : flagsOf(method, order, ties);
}

function flagsOf(method: string, order: OrderOptions['order'], ties: OrderOptions['ties']): number {
  return (
    (readChoice(method, 'order', order, ['min', 'max']) === 'max' ? MAX_ORDER : 0) |
    (readChoice(method, 'ties', ties, ['fifo', 'lifo']) === 'lifo' ? LIFO : 0)
  );
}

/** The inverse of `readFlags`. */
export function optionsOf(flags: number): Required<OrderOptions> {
  return { order: flags & MAX_ORDER ? 'max' : 'min', ties: flags & LIFO ? 'lifo' : 'fifo' };
}

/** Checks and returns an option that is a number from 0 to Infinity. `fallback` is the default for `undefined`. */
export function readLimit(method: string, name: string, value: unknown, fallback: number): number {
  if (value === undefined) return fallback;
  if (typeof value === 'number' && value >= 0) return value;
  throw wrongNumber(method, name, value, 'a number from 0 up');
}

/** Checks and returns the option `threshold`, which is the worst score to accept. */
export function readThreshold(method: string, value: unknown): number | undefined {
  if (value === undefined || (typeof value === 'number' && value === value)) return value;
  throw wrongNumber(method, 'threshold', value, 'a score');
}

/** Checks and returns a boolean option, whose default is false. */
export function readSwitch(method: string, name: string, value: unknown = false): boolean {
  if (typeof value !== 'boolean') throw wrongType(method, name, value, 'true or false');
  return value;
}

export function checkHasMaxCost(method: string, options: { maxCost?: number } | undefined): void {
  if (options?.maxCost === undefined) throw wrongType(method, 'maxCost', undefined, 'a limit, as in { maxCost: 10 }');
}

/**
 * Returns the largest whole squared distance that counts as within the option `within`. The factor lets `Math.SQRT2`
 * reach a diagonal neighbour, however the square root was rounded.
 */
export function squaredRadiusOf(radius: number): number {
  return Math.floor(radius ** 2 * (1 + 2 ** -50));
}
