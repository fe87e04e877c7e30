// Writes and reads the versioned document that every `toJSON` returns. docs/json.md has the format.

import { isDate, show, wrongType } from './checks.js';
import { decode, encode } from './json-values.js';

const VERSION = 1;

/** One entry: `[value, priority]`, or `[key, value, priority]` in a class that has keys. */
export type Row = unknown[];
const KEYED_WIDTH = 3;

export function damaged(type: string, what: string): TypeError {
  return new TypeError(`${type}.fromJSON: ${what}. Pass the parsed output of ${type}'s toJSON, unchanged.`);
}

/** Throws for a symbol, a function or an object other than a Date, none of which can be restored as the same key. */
export function checkStorableKey(method: string, key: unknown): void {
  if (
    typeof key === 'symbol' ||
    typeof key === 'function' ||
    (typeof key === 'object' && key !== null && !isDate(key))
  ) {
    throw wrongType(method, 'a key', key, 'only primitives and Dates as keys');
  }
}

/** Encodes a row in place. A value that is its own priority is stored only once. */
function encodeRow(method: string, row: Row): Row {
  if (row.length === KEYED_WIDTH) checkStorableKey(method, row[0]);
  if (Object.is(row[row.length - 2], row[row.length - 1])) row.pop();
  const last = row.length - 1;
  for (let index = 0; index <= last; index++) row[index] = encode(method, row[index], index === last ? 0 : undefined);
  return row;
}

/** Returns the document of a class. It takes `rows` over, and changes them. */
export function writeDocument(type: string, settings: object, rows: Row[]): unknown {
  const method = `${type}.toJSON`;
  const entries = rows.map((row) => encodeRow(method, row));
  return { format: `keyheap/${type}`, version: VERSION, ...settings, entries };
}

/**
 * Checks a document of class `type`, and returns its settings and its decoded rows, each of `width` members. `valid`
 * has a test for each setting.
 */
export function readDocument<Settings>(
  type: string,
  json: unknown,
  width: number,
  valid: { [Name in keyof Settings]: (value: unknown) => boolean },
): [Settings, Row[]] {
  const document = Object(json) as Record<string, unknown>;
  const { format, version, entries } = document;
  if (format !== `keyheap/${type}`) throw damaged(type, `the format of ${show(json)} is ${show(format)}`);
  if (typeof version === 'number' && version > VERSION) {
    throw new RangeError(`${type}.fromJSON: version ${version} is newer than ${VERSION}. Upgrade keyheap.`);
  }
  const tests: Record<string, (value: unknown) => boolean> = {
    version: (value) => value === VERSION,
    entries: Array.isArray,
    ...valid,
  };
  for (const name in tests) if (!tests[name](document[name])) throw damaged(type, `${name} is ${show(document[name])}`);

  const rows = Array.from(entries as unknown[], (stored, index) => {
    const refuse = (): never => {
      throw damaged(type, `entry ${index} is damaged`);
    };
    if (!Array.isArray(stored) || stored.length > width || stored.length < width - 1) return refuse();
    const row = stored.map((member) => decode(member, refuse));
    return row.length === width ? row : [...row, row[row.length - 1]];
  });
  return [document as Settings, rows];
}

export function oneOf(...choices: unknown[]): (value: unknown) => boolean {
  return (value) => choices.includes(value);
}

/** Whether `value` is a stored size limit: a whole number from 0 up, or null for Infinity. */
export function isSizeLimit(value: unknown): boolean {
  return value === null || (Number.isInteger(value) && (value as number) >= 0);
}
