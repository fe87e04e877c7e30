// The public functions `search` and `startSearch`: A* over states that the user's callbacks generate.

import { AStar } from './search/a-star.js';
import type { Problem, Solution, StateSearch } from './search/problem.js';
import { SlicedStateSearch } from './search/sliced-search.js';

/**
 * Finds a cheapest path with A*, in a space of states that `problem.neighbors` generates on demand, such as the
 * positions of a puzzle. Returns the path to a goal, or `undefined` if there is none within `maxCost`. With an
 * estimate, the path is cheapest up to rounding, and the search follows just one of many equally cheap paths.
 *
 * With a consistent estimate, n states and m steps take O(m log n) expected time and O(n) memory. An estimate is
 * consistent if no step lowers it by more than the step costs. With any other estimate, a state is expanded again
 * whenever a cheaper path to it is found.
 *
 * @throws RangeError for a negative or NaN cost or estimate, naming the state, and if the search needs more than
 * `maxExpansions` expansions.
 * @throws TypeError for an unknown member of `problem`, and for any value of the wrong type.
 *
 * @example
 * ```ts
 * import { search } from 'keyheap/path';
 *
 * const found = search({
 *   start: 1,
 *   isGoal: (n) => n === 12,
 *   neighbors: (n) => [
 *     [n + 1, 2],
 *     [n * 3, 3],
 *   ],
 * });
 * found?.states; // => [1, 3, 4, 12]
 * ```
 */
export function search<S>(problem: Problem<S>): Solution<S> | undefined {
  const aStar = new AStar('search', problem);
  try {
    aStar.step(Infinity);
    return aStar.solution;
  } finally {
    aStar.dispose();
  }
}

/**
 * Starts the search of {@link search}, to be run a slice at a time. It checks `problem` at once, and calls its functions
 * only during the steps. They must give the same answers throughout.
 *
 * @example
 * ```ts
 * import { startSearch } from 'keyheap/path';
 *
 * const counting = startSearch({ start: 0, isGoal: (n) => n === 150, neighbors: (n) => [[n + 1, 1]] });
 * counting.step(100); // => 'running'
 * counting.step(100); // => 'done'
 * counting.solution?.cost; // => 150
 * ```
 */
export function startSearch<S>(problem: Problem<S>): StateSearch<S> {
  return new SlicedStateSearch(problem);
}
