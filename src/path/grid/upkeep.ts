// Spreads the repairs that edits call for over the searches that follow them. All amounts of work here are in the unit
// of `Hierarchy.work`.

/** The most that a call spends before its search. It takes about a millisecond. */
const MAX_BUDGET = 2 ** 21;
/** The most that can be saved up for the landmarks. A grid starts with this much. */
const MAX_SAVINGS = 2 ** 27;
/** Landmarks usually spare a search at least this many times the work that it still does. */
const SAVED_PER_WORK = 2;
/** Each edit adds this much, which finishes a repair that stays near the edit. */
const BUDGET_PER_EDIT = 2 ** 16;
/** A search adds at least this share of its own work. If edits keep undoing the repairs, that is all that is lost. */
const MIN_SHARE = 1 / 24;
/** The share grows with each search since the last such edit, and is the whole after this many. */
const SEARCHES_TO_FULL_SHARE = 128;

/** Something that edits make out of date, and that can be repaired a little at a time. */
export interface Repairable {
  readonly needsRepair: boolean;
  /** Does about `budget` of the repair, or less if that ends a part of it, and returns how much it did. */
  repair(budget: number): number;
}

/** The one budget for the upkeep of a grid. It counts work and never reads the clock, so that runs can be repeated. */
export class Upkeep {
  /** The work that may still be done. It is negative after work that could not pause in time. */
  #budget = 0;
  /** Searches put this aside while the landmarks are whole. So those keep up with edits for as long as that pays. */
  #savings = MAX_SAVINGS;
  #areLandmarksWhole = true;
  /** Whether the last `run` left a repair unfinished. */
  #isBehind = false;
  #searchesSinceSetback = 0;

  /** A "setback" is an edit that adds to the repair that is next in line. */
  noteEdit(isSetback: boolean): void {
    if (isSetback) this.#searchesSinceSetback = 0;
    if (!this.#isBehind) this.#earn(BUDGET_PER_EDIT);
  }

  /** Records some work of a search, and whether the search has ended with that. */
  noteSearch(work: number, hasEnded: boolean): void {
    if (this.#areLandmarksWhole) this.#savings = Math.min(this.#savings + SAVED_PER_WORK * work, MAX_SAVINGS);
    if (!this.#isBehind) return;
    this.#earn(work * Math.min(Math.max(this.#searchesSinceSetback / SEARCHES_TO_FULL_SHARE, MIN_SHARE), 1));
    if (hasEnded) this.#searchesSinceSetback++;
  }

  /** Records upkeep that could not wait. Debts do not add up, since calls that repair nothing never pay them off. */
  charge(work: number): void {
    if (work > 0) this.#budget = Math.max(this.#budget, 0) - work;
  }

  /** Spends the budget. The landmarks serve more kinds of search, so they go first, and may draw on the savings. */
  run(landmarks: Repairable, hierarchy: Repairable | undefined, limit = MAX_BUDGET): void {
    const drawn = landmarks.needsRepair ? Math.min(this.#savings, limit - this.#budget) : 0;
    this.#moveFromSavings(drawn);
    this.#areLandmarksWhole = this.#tryToRepair(landmarks);
    this.#moveFromSavings(-Math.min(drawn, Math.max(this.#budget, 0)));
    this.#isBehind = !this.#areLandmarksWhole || (hierarchy !== undefined && !this.#tryToRepair(hierarchy));
    if (!this.#isBehind) this.#budget = 0;
  }

  /** Goes on with the landmarks after a long search, so that the call's upkeep may take as long as its own work. */
  runAfter(work: number, landmarks: Repairable): void {
    if (landmarks.needsRepair && work > 2 * MAX_BUDGET) this.run(landmarks, undefined, work - MAX_BUDGET);
  }

  #tryToRepair(part: Repairable): boolean {
    while (part.needsRepair) {
      if (this.#budget <= 0) return false;
      this.#budget -= part.repair(this.#budget);
    }
    return true;
  }

  #moveFromSavings(work: number): void {
    this.#savings -= work;
    this.#budget += work;
  }

  #earn(work: number): void {
    this.#budget = Math.min(this.#budget + work, MAX_BUDGET);
  }
}
