// The input and the result of `search`, and the validation of the input.

import { checkCount, checkFunction, isIterable, wrongType } from '../../support/checks.js';
import { readLimit, readOptions, readSwitch } from '../../support/options.js';

const MEMBERS = ['start', 'isGoal', 'neighbors', 'estimate', 'key', 'maxCost', 'maxExpansions', 'nearest'] as const;

/**
 * The problem that `search` solves, where `S` is the type of a state. Its functions are called as methods of this
 * object, and must give the same answers throughout a search.
 */
export interface Problem<S> {
  /** The state at which the path starts. It may be any value but `undefined`. */
  start: S;
  /** Returns whether a state is a goal, at which the path may end. */
  isGoal(state: S): boolean;
  /**
   * Returns each state that is one step away from `state`, with the cost of that step. A cost is 0 or more, and
   * Infinity means that the step is not possible.
   */
  neighbors(state: S): Iterable<readonly [state: S, cost: number]>;
  /**
   * Returns a lower bound on the cost from `state` to a goal: the heuristic of A*. Infinity marks a dead end. Without
   * this function the estimate is 0, which makes the search Dijkstra's algorithm.
   *
   * The path is a cheapest one as long as the estimate is never too high, whether or not it is consistent. An estimate
   * that is rounded up by at most a millionth loses no path within `maxCost`.
   */
  estimate?(state: S): number;
  /**
   * Returns the identity of a state. Two states are the same if their keys are equal, compared as the keys of a `Map`
   * are. By default the key is the state itself, so states that are newly made objects or arrays need this function.
   */
  key?(state: S): unknown;
  /**
   * Ignores paths that cost more than this. The limit is inclusive, and the default is Infinity.
   *
   * Without a limit, a new path to an expanded state is ignored as a rounding error if it saves less than 1 and at most
   * 1e-14 of the cost so far.
   */
  maxCost?: number;
  /**
   * The most times that `neighbors` may be called. A search that needs more throws a `RangeError`, unless it has
   * `nearest`. The default is Infinity.
   */
  maxExpansions?: number;
  /**
   * If no goal is reached, whether by `maxExpansions` or otherwise, gives the way to the state with the least estimate
   * among those that the search has met within `maxCost`. Of several, it takes the cheapest. It needs `estimate`.
   */
  nearest?: boolean;
}

/** The path that `search` found. */
export interface Solution<S> {
  /** The sum of the costs of the steps, added in the order of the path. */
  cost: number;
  /** The states from the start to the end of the path, both included. */
  states: S[];
  /**
   * Whether this is a cheapest path to a goal. It is `false` only if `nearest` chose the end. After `maxExpansions`,
   * that end may be a goal to which a cheaper path has not been ruled out.
   */
  reached: boolean;
  /** How many times `neighbors` was called. */
  expanded: number;
}

/** A search that runs a slice at a time, such as one slice per frame. `startSearch` returns one. */
export interface StateSearch<S> {
  /**
   * Continues the search for at most `maxExpansions` calls of `neighbors`.
   * @returns `'running'` if it needs more steps, and otherwise `'done'`, as do all later calls.
   * @throws What `search` throws. That ends the search, and every later step throws the same.
   */
  step(maxExpansions: number): 'running' | 'done';
  /** What `search` would return. It is `undefined` until the search is done. */
  readonly solution: Solution<S> | undefined;
}

/** Checks every member, and returns the settings. */
export function readProblem<S>(
  method: string,
  problem: Problem<S>,
): { maxCost: number; maxExpansions: number; nearest: boolean } {
  if (typeof problem !== 'object' || problem === null || isIterable(problem)) {
    throw wrongType(method, 'problem', problem, 'an object with start, isGoal and neighbors');
  }
  const {
    start,
    isGoal,
    neighbors,
    estimate,
    key,
    maxCost,
    maxExpansions = Infinity,
    nearest: given,
  } = readOptions<Problem<S>>(method, problem, MEMBERS);
  if (start === undefined) throw wrongType(method, 'start', start, 'the first state');
  checkFunction(method, 'isGoal', isGoal);
  checkFunction(method, 'neighbors', neighbors);
  // The problem may be of a class that has a method of this name for its own use.
  const nearest = Object.hasOwn(problem, 'nearest') ? readSwitch(method, 'nearest', given) : given === true;
  if (nearest || estimate !== undefined) checkFunction(method, 'estimate', estimate);
  if (key !== undefined) checkFunction(method, 'key', key);
  checkCount(method, 'maxExpansions', maxExpansions);
  return { maxCost: readLimit(method, 'maxCost', maxCost, Infinity), maxExpansions, nearest };
}
