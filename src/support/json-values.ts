// Encodes single keys, values and priorities for JSON. A primitive is stored as it is if JSON keeps it exactly, and
// anything else as [tag, payload]. docs/json.md has the format.

import { isDate } from './checks.js';

/**
 * The limit on nesting. It is well within any engine's stack, so what is written can be read, and it also stops a
 * cycle.
 */
const MAX_DEPTH = 500;

/** Converts each property of an object. Like `JSON.stringify`, it leaves out functions and symbols. */
function mapValues(object: object, convert: (value: unknown) => unknown): object {
  const members = Object.entries(object).filter(
    ([, value]) => typeof value !== 'function' && typeof value !== 'symbol',
  );
  return Object.fromEntries(members.map(([name, value]) => [name, convert(value)]));
}

/**
 * Returns the stored form of a value. Without `depth`, an object other than a Date is left to `JSON.stringify`. With
 * `depth`, which is the present level of nesting, its members are encoded too, so that they come back exactly.
 */
export function encode(method: string, value: unknown, depth?: number): unknown {
  if (value === undefined) return ['undefined'];
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (Object.is(value, -0)) return ['number', '-0'];
  if (typeof value === 'number') return Number.isFinite(value) ? value : ['number', `${value}`];
  if (typeof value === 'bigint') return ['bigint', `${value}`];
  // The test for a Date is slow, and most objects are plain ones.
  if (Object.getPrototypeOf(value) !== Object.prototype && isDate(value)) {
    return ['date', encode(method, value.getTime())];
  }
  if (depth === undefined || typeof value !== 'object' || 'toJSON' in value) return ['json', value];
  if (depth >= MAX_DEPTH) {
    throw new TypeError(
      `${method}: a priority contains itself, or is nested over ${MAX_DEPTH} deep. Use the priority option for a flat one.`,
    );
  }
  const deeper = (member: unknown): unknown => encode(method, member, depth + 1);
  return Array.isArray(value) ? ['array', Array.from(value, deeper)] : ['object', mapValues(value, deeper)];
}

/** The inverse of `encode`. It calls `refuse`, which throws, for anything that `encode` does not write. */
export function decode(stored: unknown, refuse: () => never): unknown {
  if (typeof stored !== 'object' || stored === null) return stored;
  const [tag, payload]: unknown[] = Array.isArray(stored) ? stored : [];
  const deeper = (member: unknown): unknown => decode(member, refuse);
  if (tag === 'undefined') return undefined;
  if (payload === undefined) refuse();
  if (tag === 'json') return payload;
  if (tag === 'number' && /^(-?Infinity|NaN|-0)$/.test(payload as string)) return Number(payload);
  if (tag === 'bigint' && /^-?\d+$/.test(payload as string)) return BigInt(payload as string);
  if (tag === 'date' && typeof deeper(payload) === 'number') return new Date(deeper(payload) as number);
  if (tag === 'array' && Array.isArray(payload)) return payload.map(deeper);
  if (tag === 'object' && typeof payload === 'object' && payload) return mapValues(payload, deeper);
  return refuse();
}
