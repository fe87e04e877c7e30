// Implements the `StateSearch` that `startSearch` returns.

import { checkCount } from '../../support/checks.js';
import { ConcurrentModificationError } from '../../support/errors.js';
import { AStar } from './a-star.js';
import type { Problem, Solution, StateSearch } from './problem.js';

export class SlicedStateSearch<S> implements StateSearch<S> {
  /** It becomes `undefined` when the search ends, which lets go of its states. */
  #aStar: AStar<S> | undefined;
  #solution: Solution<S> | undefined;
  /** What a step has thrown. That step may have left a state half expanded, so the search cannot go on. */
  #failure: { error: unknown } | undefined;
  #isStepping = false;

  constructor(problem: Problem<S>) {
    this.#aStar = new AStar('startSearch', problem);
  }

  /** A custom tag keeps reactive frameworks from wrapping this in a proxy, which could not reach its private fields. */
  get [Symbol.toStringTag](): string {
    return 'StateSearch';
  }

  get solution(): Solution<S> | undefined {
    return this.#solution;
  }

  step(maxExpansions: number): 'running' | 'done' {
    checkCount('StateSearch.step', 'maxExpansions', maxExpansions);
    if (this.#isStepping) {
      throw new ConcurrentModificationError('StateSearch.step: a step is under way. Call it outside the problem.');
    }
    const aStar = this.#aStar;
    if (aStar) {
      this.#isStepping = true;
      try {
        if (!aStar.step(maxExpansions)) return 'running';
      } catch (error) {
        this.#failure = { error };
      } finally {
        this.#isStepping = false;
      }
      this.#solution = aStar.solution;
      this.#aStar = undefined;
      aStar.dispose();
    }
    if (this.#failure) throw this.#failure.error;
    return 'done';
  }
}
