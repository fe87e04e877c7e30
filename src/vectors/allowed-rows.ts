// Turns the options `filter`, `among` and `exclude` of a search into the rows that it may return. The user's functions
// and iterators run here, before the kernel is called.

import { isIterable, wrongType } from '../support/checks.js';
import { GROUP_ROWS } from './kernel.js';
import { NO_ROW, type RowKeys } from './row-keys.js';

/** The rows that a search may return. If it has neither `listed` nor `masks`, all rows are allowed. */
export interface AllowedRows {
  count: number;
  /** The indexes of the rows, if they are so few that scoring each exactly is faster than a scan. */
  listed?: Int32Array;
  /** A bit for each row of the table, set if the row is allowed. Each byte covers one of the kernel's groups. */
  masks?: Uint8Array;
}

/** Scoring one row exactly was measured to take about as long as scanning the codes of this many rows. */
const ROWS_PER_SCORE = 32;

/** Calls the filter, and throws if it returns a promise, which would otherwise count as true. */
function passes<K>(method: string, filter: (key: K) => unknown, key: K): boolean {
  const answer = filter(key);
  if (answer && answer !== true && typeof (answer as Partial<PromiseLike<unknown>>).then === 'function') {
    throw new TypeError(`${method}: filter returned a promise. It must answer at once.`);
  }
  return !!answer;
}

function emptyMasks(size: number): Uint8Array {
  return new Uint8Array(Math.ceil(size / GROUP_ROWS));
}

function addToMasks(masks: Uint8Array, row: number): void {
  masks[(row / GROUP_ROWS) | 0] |= 1 << (row % GROUP_ROWS);
}

/** Calls the filter once for each key, in the order in which the keys were added. */
export function rowsPassingFilter<K>(method: string, keys: RowKeys<K>, filter: (key: K) => unknown): AllowedRows {
  const { byRow, next } = keys;
  const masks = emptyMasks(keys.size);
  let count = 0;
  for (let row = keys.first; row !== NO_ROW; row = next[row]) {
    if (!passes(method, filter, byRow[row])) continue;
    addToMasks(masks, row);
    count++;
  }
  return { count, masks };
}

/** Finds the rows of the `given` keys. The filter, if any, is called once for each of those keys that is present. */
export function rowsAmong<K>(
  method: string,
  keys: RowKeys<K>,
  given: Iterable<K>,
  filter?: (key: K) => unknown,
): AllowedRows {
  const found = new Set<number>();
  for (const key of given) found.add(keys.rowOf(key));
  found.delete(NO_ROW);
  const rows = filter ? [...found].filter((row) => passes(method, filter, keys.byRow[row])) : [...found];
  if (ROWS_PER_SCORE * rows.length <= keys.size) return { count: rows.length, listed: new Int32Array(rows) };
  const masks = emptyMasks(keys.size);
  for (const row of rows) addToMasks(masks, row);
  return { count: rows.length, masks };
}

/** Throws unless `given` is an iterable of keys. A string is refused, since it is more likely meant as one key. */
export function checkKeys(method: string, name: string, given: unknown): void {
  if (typeof given === 'string' || !isIterable(given)) {
    throw wrongType(method, name, given, 'an array or another iterable of keys');
  }
}

/** Returns the rows of the `given` keys that are present, in rising order. */
export function sortedRows<K>(keys: RowKeys<K>, given: Iterable<K>): Int32Array {
  const rows: number[] = [];
  for (const key of given) {
    const row = keys.rowOf(key);
    if (row !== NO_ROW) rows.push(row);
  }
  return new Int32Array(rows).sort();
}
