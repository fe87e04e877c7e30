// Implements the `Search` that `Grid.startSearch` returns.

import { checkCount } from '../../support/checks.js';
import { ConcurrentModificationError } from '../../support/errors.js';
import { QueryFlag, Status } from '../kernel.js';
import { Workspace } from '../workspace.js';
import type { GridState } from './grid-state.js';
import { KernelQuery } from './kernel-query.js';
import type { Shape } from './options.js';
import type { Query } from './path.js';
import type { GridPath, Search } from './types.js';

/** In a slice, the effort of a goal scan may exceed the slice's number of expansions by this much. */
const SPARE_EFFORT = 1024;

/** Runs a query a slice at a time. Each has its own workspace, so that any number can be in progress. */
export class SlicedSearch implements Search {
  readonly #state: GridState;
  readonly #shape: Shape;
  readonly #followsEdits: boolean;
  readonly #workspace = new Workspace(true);
  /** How many edits the grid had had at the last step. */
  #editCount: number;
  /** It becomes `undefined` when the search is done. */
  #query: KernelQuery | undefined;
  #path: GridPath | undefined;

  constructor(state: GridState, query: Query, followsEdits: boolean) {
    const { options } = query;
    const flags = QueryFlag.Points | (followsEdits ? QueryFlag.FollowsEdits : 0);
    this.#state = state;
    this.#shape = options.shape;
    this.#followsEdits = followsEdits;
    this.#editCount = state.edits.count;
    const map = state.mapFor(options.shape);
    this.#query = new KernelQuery(query, map, state.landmarksFor(options), this.#workspace, flags);
  }

  /** A custom tag keeps reactive frameworks from wrapping this in a proxy, which could not reach its private fields. */
  get [Symbol.toStringTag](): string {
    return 'Search';
  }

  get path(): GridPath | undefined {
    return this.#path;
  }

  step(maxExpansions: number): 'running' | 'done' {
    checkCount('Search.step', 'maxExpansions', maxExpansions);
    const query = this.#query;
    if (!query) return 'done';
    const state = this.#state;
    state.map.locate();
    const hasEdits = state.edits.count !== this.#editCount;
    if (hasEdits && !this.#followsEdits) {
      this.#workspace.release();
      throw new ConcurrentModificationError(
        "Search.step: the grid has changed since this search was started. Start a new one, or pass { onEdit: 'continue' }.",
      );
    }
    const map = state.mapFor(this.#shape);
    const workBefore = query.work;
    if (query.landmarks) state.repairSome();
    const status = query.step(map, maxExpansions, maxExpansions + SPARE_EFFORT, hasEdits);
    if (query.landmarks) state.upkeep.noteSearch(query.work - workBefore, status !== Status.Paused);
    this.#editCount = state.edits.count;
    if (status === Status.Paused) return 'running';
    this.#path = query.path;
    this.#query = undefined;
    this.#workspace.release();
    return 'done';
  }
}
