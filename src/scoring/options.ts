// Reads the options of the scoring functions and classes, and makes the errors for invalid scores.

import { checkCount, wrongNumber } from '../support/checks.js';
import { readChoice, readOptions, readSwitch, readThreshold } from '../support/options.js';

/**
 * The options that say how scores are ranked. Of equal scores, the one with the lower index or the earlier item always
 * comes first.
 */
export interface ScoringOptions {
  /** Which scores are the best: the highest with `'max'`, which is the default, or the lowest with `'min'`. */
  order?: 'min' | 'max';
  /** What a score of NaN does. With `'throw'`, the default, it throws a `RangeError`. With `'skip'`, it is ignored. */
  nan?: 'throw' | 'skip';
}

/** The options of {@link topK}, {@link topKBy} and {@link topKRows}. */
export interface TopKOptions extends ScoringOptions {
  /** Whether the result also has every score that equals the k-th, as with SQL's `WITH TIES`. The default is false. */
  withTies?: boolean;
  /**
   * Allows only scores that are at least this good: no lower than it or, with `order: 'min'`, no higher. Pass Infinity
   * as `k` to get all such scores.
   */
  threshold?: number;
}

/** The scoring options, validated and with their defaults filled in. */
export type ResolvedScoringOptions = Required<ScoringOptions>;

/** How many scores are kept, and how they are ranked. */
export interface Settings extends ResolvedScoringOptions {
  k: number;
}

/** A validated call that selects the best `k` scores. */
export interface Request extends Settings {
  method: string;
}

export const TOP_K_OPTIONS = ['order', 'nan', 'withTies', 'threshold'] as const;

export function readScoringOptions(method: string, options: ScoringOptions | undefined): ResolvedScoringOptions {
  const { order, nan } = readOptions(method, options, ['order', 'nan']);
  return {
    order: readChoice(method, 'order', order, ['max', 'min']),
    nan: readChoice(method, 'nan', nan, ['throw', 'skip']),
  };
}

export function readSettings(method: string, k: number, options: ScoringOptions | undefined): Settings {
  checkCount(method, 'k', k);
  const { order, nan } = readScoringOptions(method, options);
  return { k, order, nan };
}

/** Checks `k` and the values of the options, whose names `readOptions` has checked. */
export function readRequest(
  method: string,
  k: number,
  options: TopKOptions,
): Request & { withTies: boolean; threshold: number | undefined } {
  const { order, nan } = readSettings(method, k, { order: options.order, nan: options.nan });
  const withTies = readSwitch(method, 'withTies', options.withTies);
  return { method, k, order, nan, withTies, threshold: readThreshold(method, options.threshold) };
}

/** Returns 1 or -1. Only the highest scores are ever kept, so each score is multiplied by this first. */
export function signOf({ order }: ResolvedScoringOptions): number {
  return order === 'max' ? 1 : -1;
}

/** Returns the error for a score that is NaN or is not a number. */
export function badScore(method: string, name: string, score: unknown): Error {
  return wrongNumber(
    method,
    name,
    score,
    typeof score === 'number' ? "another number, or { nan: 'skip' }" : 'a number',
  );
}

/** Handles a score that is NaN or is not a number. It returns if the score is to be skipped, and otherwise throws. */
export function skipOrThrow(method: string, name: string, score: unknown, { nan }: ResolvedScoringOptions): void {
  if (typeof score !== 'number' || nan === 'throw') throw badScore(method, name, score);
}
