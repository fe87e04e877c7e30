// The errors that `search` and `startSearch` throw while they run.

import { show, wrongNumber, wrongType } from '../../support/checks.js';

const SHOWN_CHARACTERS = 80;

export function badNeighbors(method: string, state: unknown, steps: unknown): Error {
  return wrongType(method, `neighbors(${nameOf(state)})`, steps, 'an array or another iterable');
}

export function badEstimate(method: string, state: unknown, estimate: unknown): Error {
  return wrongNumber(method, `estimate(${nameOf(state)})`, estimate, 'a number from 0 up');
}

export function tooManyExpansions(method: string, limit: number): Error {
  return new RangeError(
    `${method}: no goal was reached in ${limit} expansions. Raise maxExpansions, or pass a closer estimate.`,
  );
}

export function badStep(method: string, from: unknown, step: unknown): Error {
  if (!Array.isArray(step)) return wrongType(method, `a neighbor of ${nameOf(from)}`, step, '[state, cost] arrays');
  return wrongNumber(method, `the cost from ${nameOf(from)} to ${nameOf(step[0])}`, step[1], 'a number from 0 up');
}

/** Describes a state for an error message. An object is shown as JSON if it can be, and long text is cut short. */
function nameOf(state: unknown): string {
  try {
    const json = typeof state === 'object' ? JSON.stringify(state) : show(state);
    return json.length > SHOWN_CHARACTERS ? `${json.slice(0, SHOWN_CHARACTERS)}…` : json;
  } catch {
    return show(state);
  }
}
