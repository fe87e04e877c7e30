// Converts shards and winners to and from the JSON in which they cross Redis. A value that would not arrive unchanged
// is refused.

import { isDate } from '../support/checks.js';
import { decode, encode } from '../support/json-values.js';

/** The part of Node's `Buffer` that this file uses. */
declare const Buffer: { byteLength(text: string): number };

/** The deepest that a value may be nested. The limit also stops a cycle. */
const MAX_DEPTH = 100;

/** Redis values and V8 strings are both limited to about 512 MiB. This leaves room for the other fields of a job. */
export const MAX_JSON_BYTES = 530e6;

/** Returns whether `value` is an object literal of any realm, or an object without a prototype. */
function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/**
 * Describes the first part of `value` that cannot be sent, for an error message. Returns `undefined` if there is none.
 */
function findUnsupported(value: unknown, depth: number): string | undefined {
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}`;
  if (typeof value !== 'object' || value === null || isDate(value)) return undefined;
  if (!Array.isArray(value) && !isPlain(value)) return `an instance of ${value.constructor?.name || 'a class'}`;
  if (depth > MAX_DEPTH) return `itself, or over ${MAX_DEPTH} levels`;
  for (const member of Object.values(value)) {
    const unsupported = findUnsupported(member, depth + 1);
    if (unsupported) return unsupported;
  }
  return undefined;
}

/**
 * Returns a copy of `value` that survives JSON exactly, even if it has Dates, bigints, infinities or `undefined`.
 * Throws a TypeError, which calls the value `name`, if it cannot be sent.
 */
export function pack(method: string, name: string, value: unknown): unknown {
  const unsupported = findUnsupported(value, 0);
  if (unsupported) {
    throw new TypeError(`${method}: ${name} holds ${unsupported}. Use primitives, Dates, arrays and plain objects.`);
  }
  return encode(method, value, 0);
}

/** Returns the bytes that a packed value takes as JSON, and throws if one job cannot hold that many. */
export function measureJson(method: string, name: string, packed: unknown, remedy: string): number {
  let bytes = Infinity;
  try {
    bytes = Buffer.byteLength(JSON.stringify(packed));
  } catch (error) {
    // A RangeError means that the text would be longer than any string can be.
    if (!(error instanceof RangeError)) throw error;
  }
  if (bytes <= MAX_JSON_BYTES) return bytes;
  throw new RangeError(`${method}: ${name} is over the limit of ${MAX_JSON_BYTES / 1e6} MB as JSON. ${remedy}`);
}

/** Restores a value from the result of `pack`. */
export function unpack<Value>(method: string, packed: unknown): Value {
  return decode(packed, () => {
    throw new TypeError(`${method}: a job holds data that keyheap did not write. Give keyheap a queue of its own.`);
  }) as Value;
}
