// The A* loop behind `search` and `startSearch`.

import { isIterable } from '../../support/checks.js';
import { IndexedHeap } from '../../queues/indexed-heap.js';
import { badEstimate, badNeighbors, badStep, tooManyExpansions } from './errors.js';
import { readProblem, type Problem, type Solution } from './problem.js';
import { NO_NODE, NodeIndex } from './node-index.js';

/** An estimate may be too high by this factor without losing a path within `maxCost`. That covers 32-bit rounding. */
const ESTIMATE_TOLERANCE = 1 + 1e-6;
/** The same step costs, added in another order, may give a sum that is lower by this share. */
const SUM_TOLERANCE = 1e-14;
/** A state's total is its cost plus its estimate. Rounding may change it by this share, and by the second at each step. */
const TOTAL_ROUNDING = 2e-15;
const STEP_ROUNDING = 1.2e-16;

/**
 * The state of one search. A node is a state together with the cost and the parent node by which it was reached. It is
 * identified by its index in `#states` and the arrays beside it. A node never changes once it has been expanded, so
 * each chain of parents is a path that `neighbors` really gave.
 */
export class AStar<S> {
  solution: Solution<S> | undefined = undefined;
  /** The public function, for error messages. */
  readonly #method: string;
  readonly #problem: Problem<S>;
  /** Both limits are finite, which rules out steps and estimates of Infinity, and sums that overflow. */
  readonly #maxCost: number;
  readonly #maxTotal: number;
  readonly #maxExpansions: number;
  readonly #wantsNearest: boolean;
  /** The nodes that wait to be expanded. Among ties the latest goes first, as it is the likeliest to be near a goal. */
  readonly #open = new IndexedHeap({ ties: 'lifo' });
  /** The cheapest node for each key. */
  readonly #nodes = new NodeIndex();
  readonly #states: S[] = [];
  readonly #costs: number[] = [];
  readonly #parents: number[] = [];
  /** The priority of the node that is being expanded, and how close a total must be to that to count as a tie. */
  #priority = NaN;
  #tolerance = 0;
  #expanded = 0;
  /** For `nearest`, the node with the least estimate so far, and of those the cheapest. */
  #nearest = NO_NODE;
  #leastEstimate = Infinity;

  constructor(method: string, problem: Problem<S>) {
    const { maxCost, maxExpansions, nearest } = readProblem(method, problem);
    this.#method = method;
    this.#problem = problem;
    this.#maxCost = Math.min(maxCost, Number.MAX_VALUE);
    // The nearest state may be one from which no goal is within maxCost.
    this.#maxTotal = Math.min(nearest ? Infinity : maxCost * ESTIMATE_TOLERANCE, Number.MAX_VALUE);
    this.#maxExpansions = maxExpansions;
    this.#wantsNearest = nearest;
  }

  /** Continues for at most `count` expansions, and returns whether the search is done. */
  step(count: number): boolean {
    const [problem, open] = [this.#problem, this.#open];
    const pauseAt = this.#expanded + count;
    if (this.#states.length === 0) this.#relax(problem.start, 0, NO_NODE);
    for (; open.size > 0; this.#expanded++) {
      if (this.#expanded === pauseAt) return false;
      if (problem.estimate !== undefined) this.#notePriority(open.peekPriority()!);
      const node = open.pop()!;
      if (problem.isGoal(this.#states[node])) {
        this.solution = this.#solutionAt(node, true);
        return true;
      }
      if (this.#expanded === this.#maxExpansions) {
        if (this.#wantsNearest) break;
        throw tooManyExpansions(this.#method, this.#maxExpansions);
      }
      this.#expand(node);
    }
    if (this.#wantsNearest) this.solution = this.#nearestSolution();
    return true;
  }

  /**
   * A state whose total ties with this priority gets that very priority. Otherwise rounding would order the states of
   * equally cheap paths at random, and all would be expanded. A gap of 1 is never a tie, as whole numbers add up exactly.
   */
  #notePriority(priority: number): void {
    const before = priority === this.#priority ? this.#tolerance : priority * TOTAL_ROUNDING;
    this.#tolerance = Math.min(before + priority * STEP_ROUNDING, 0.5);
    this.#priority = priority;
  }

  #expand(node: number): void {
    const state = this.#states[node];
    const costSoFar = this.#costs[node];
    const steps = this.#problem.neighbors(state);
    if (!isIterable(steps)) throw badNeighbors(this.#method, state, steps);
    for (const step of steps) {
      const cost = step?.[1];
      if (typeof cost !== 'number' || !(cost >= 0)) throw badStep(this.#method, state, step);
      if (costSoFar + cost <= this.#maxCost) this.#relax(step[0], costSoFar + cost, node);
    }
  }

  /** Records a path to `state`, and queues its node, if the path is the cheapest so far and may be within `maxCost`. */
  #relax(state: S, cost: number, parent: number): void {
    const problem = this.#problem;
    const key = problem.key === undefined ? state : problem.key(state);
    const known = this.#nodes.get(key);
    if (known !== NO_NODE && this.#costs[known] <= cost) return;
    const isOpen = known !== NO_NODE && this.#open.has(known);
    if (known !== NO_NODE && !isOpen && !this.#isWorthReopening(this.#costs[known], cost)) return;
    const estimate = problem.estimate === undefined ? 0 : problem.estimate(state);
    if (typeof estimate !== 'number' || !(estimate >= 0)) throw badEstimate(this.#method, state, estimate);
    const total = cost + estimate;
    if (total > this.#maxTotal) return;
    const node = isOpen ? known : this.#states.length;
    this.#nodes.set(key, node);
    this.#states[node] = state;
    this.#costs[node] = cost;
    this.#parents[node] = parent;
    this.#open.set(node, Math.abs(total - this.#priority) <= this.#tolerance ? this.#priority : total);
    if (this.#wantsNearest) this.#trackNearest(node, estimate);
  }

  #trackNearest(node: number, estimate: number): void {
    if (estimate > this.#leastEstimate) return;
    if (estimate === this.#leastEstimate && this.#costs[node] > this.#costs[this.#nearest]) return;
    this.#nearest = node;
    this.#leastEstimate = estimate;
  }

  /** There is no nearest node if the start is a dead end. */
  #nearestSolution(): Solution<S> {
    const node = this.#nearest;
    if (node === NO_NODE) return { cost: 0, states: [this.#problem.start], reached: false, expanded: 0 };
    return this.#solutionAt(node, false);
  }

  /**
   * Whether a lower cost justifies expanding a state again. On a grid with diagonals of √2, gains that are only
   * rounding errors were measured to add over half to the expansions. So they count only if there is a `maxCost`, where
   * the last bit may decide whether a path is within it. A gain of 1 or more always counts, because sums of whole
   * numbers are exact.
   */
  #isWorthReopening(before: number, after: number): boolean {
    const gain = before - after;
    return gain > before * SUM_TOLERANCE || gain >= 1 || this.#maxCost < Number.MAX_VALUE;
  }

  #solutionAt(end: number, reached: boolean): Solution<S> {
    const states = [];
    for (let node = end; node !== NO_NODE; node = this.#parents[node]) states.push(this.#states[node]);
    return { cost: this.#costs[end], states: states.reverse(), reached, expanded: this.#expanded };
  }

  dispose(): void {
    this.#open.dispose();
  }
}
