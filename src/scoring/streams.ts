// Holds the rules that `TopK` and `GroupedTopK` share: their stored settings, their threshold and their errors.

import { wrongType, wrongValue } from '../support/checks.js';
import { ConcurrentModificationError } from '../support/errors.js';
import { isSizeLimit, oneOf } from '../support/json.js';
import type { ResolvedScoringOptions, Settings } from './options.js';

/** The settings as JSON has them, where a `k` of null stands for Infinity. */
export type StoredSettings = ResolvedScoringOptions & { k: number | null };

/** The test of each stored setting. */
export const STORED_SETTINGS = {
  k: isSizeLimit,
  order: /* @__PURE__ */ oneOf('min', 'max'),
  nan: /* @__PURE__ */ oneOf('throw', 'skip'),
};

export function storedSettingsOf({ k, order, nan }: Settings): StoredSettings {
  return { k: k === Infinity ? null : k, order, nan };
}

/** Turns the cutoff of a list into the threshold that the user sees. */
export function thresholdFrom(cutoff: number, sign: number): number {
  return sign * (Number.isNaN(cutoff) ? -Infinity : cutoff);
}

/** Returns the error for an argument of `merge` that is not an instance of the class `type`. */
export function wrongOther(type: string, other: unknown): TypeError {
  const method = `${type}.merge`;
  if ((other as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag] !== type) {
    return wrongType(method, 'other', other, `a ${type}, from ${type}.fromJSON if need be`);
  }
  return new TypeError(
    `${method}: other is a ${type} of another copy of keyheap. Pass ${type}.fromJSON(other.toJSON()).`,
  );
}

/** Throws unless the other's winners are sure to include all of its items that would win here. */
export function checkMergeable(method: string, { k, order }: Settings, other: Settings): void {
  if (other.order !== order) throw wrongValue(method, "the other's order", other.order, `one of order "${order}"`);
  if (other.k < k) throw wrongValue(method, "the other's k", other.k, `one with k of ${k} or more`);
}

/** Returns the error for a change that comes from within the `itemAt` of the same object. */
export function inCallback(type: string, method: string): Error {
  return new ConcurrentModificationError(
    `${method}: not allowed in this ${type}'s own itemAt. Do it before or after the call.`,
  );
}
