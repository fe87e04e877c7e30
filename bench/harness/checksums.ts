import type { Case, Measurement } from './case.js';

/** Sums in another order may differ in their last digits. */
const TOLERANCE = 1e-9;

/** Throws unless the contenders of a round gave the same answer. */
export function compareChecksums({ table, name, contenders }: Case, round: Record<string, Measurement>): void {
  const unchecked = Object.keys(contenders).filter((contender) => contenders[contender].isUnchecked);
  // On a baseline, a contender is named "NAME at FOLDER".
  const checked = Object.entries(round).filter(([entrant]) => !unchecked.includes(entrant.split(' at ')[0]));
  for (const [contender, { checksum }] of checked) {
    const [reference, { checksum: expected }] = checked[0];
    if (typeof checksum !== 'number' || !(Math.abs(checksum - expected) <= TOLERANCE * Math.abs(expected))) {
      throw new Error(`${table}, ${name}: ${contender} answered ${checksum}, but ${reference} answered ${expected}.`);
    }
  }
}
