// Checks the arrays of numbers that users pass, and turns them into typed arrays.

import { checkAttached, wrongType, wrongValue } from './checks.js';

/** Any typed array except BigInt64Array and BigUint64Array. */
export type NumberArray = Pick<Float64Array, 'length'> & {
  readonly [index: number]: number;
  subarray(start: number, end: number): NumberArray;
};

/** The default limit on a length, since not every engine supports longer typed arrays. */
const MAX_LENGTH = 2 ** 32;

export function checkArrayLike(method: string, name: string, value: unknown, most = MAX_LENGTH): void {
  const length = typeof value === 'object' ? (value as Partial<ArrayLike<unknown>> | null)?.length : undefined;
  if (!Number.isSafeInteger(length) || length! < 0) throw wrongType(method, name, value, 'an array or a typed array');
  if (length === 0) checkAttached(method, name, value);
  if (length! > most) throw wrongValue(method, `${name}.length`, length, `at most ${most} elements at a time`);
  if (!ArrayBuffer.isView(value) && !Array.isArray(value)) checkIndexed(method, name, value as ArrayLike<unknown>);
}

/** Throws for a column of a table library, such as an Arrow `Vector`, which has a length but cannot be indexed. */
function checkIndexed(method: string, name: string, column: ArrayLike<unknown>): void {
  if (column.length === 0 || !('toArray' in column) || column[0] !== undefined) return;
  throw new TypeError(
    `${method}: ${name} has no indexed elements, like an Arrow Vector. Pass Array.from(${name}), or for numbers Float64Array.from(${name}, (value) => Number(value ?? NaN)). Arrow's toArray() gives a number for a null.`,
  );
}

export function isNumberArray(values: ArrayLike<unknown>): values is NumberArray {
  return ArrayBuffer.isView(values) && typeof values[0] === 'number';
}

/** Copies `count` elements from `start` on, refusing any that is not a number. */
export function copyNumbers(
  method: string,
  name: string,
  values: ArrayLike<unknown>,
  start: number,
  count: number,
): Float64Array {
  // An object that has a length but no elements fails at the first one, so no memory is allocated for it.
  const copy = new Float64Array(typeof values[start] === 'number' ? count : 0);
  for (let index = 0; index < count; index++) {
    const value = values[start + index];
    if (typeof value !== 'number') {
      const remedy = typeof value === 'bigint' ? `, as from Float64Array.from(${name}, Number)` : '';
      throw wrongType(method, `${name}[${start + index}]`, value, `numbers only${remedy}`);
    }
    copy[index] = value;
  }
  return copy;
}

/**
 * Returns a typed array as it is, and a checked copy of any other array. Reading the result runs none of the user's
 * code.
 */
export function toNumberArray(method: string, name: string, values: ArrayLike<number>, most?: number): NumberArray {
  checkArrayLike(method, name, values, most);
  return isNumberArray(values) ? values : copyNumbers(method, name, values, 0, values.length);
}
