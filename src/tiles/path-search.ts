// Steers one search for a path: its slices, its limit on expansions, `nearest`, and the edits between its slices.

import type { Point } from './checks.js';
import { Mode, NO_MOVE, STEP_BYTES, Status, kernel, runtime } from './kernel.js';
import type { TilePath } from './types.js';
import { MAX_EXPANSIONS, type Task, type Workspace } from './workspace.js';

/** Two sums of the same costs may differ by this share for each of them, through the order of adding. */
const ROUNDING_PER_STEP = 1e-15;

/**
 * The search sees each page as it was when it first came to it. A path that no edit touches looks the same at all those
 * times, so the search finds none that is dearer. If the world may have changed, it checks that path at the end.
 */
export class PathSearch {
  path: TilePath | undefined = undefined;
  private readonly task: Task;
  private readonly workspace: Workspace;
  /** Whether the kernel holds an attempt of this search. It makes another if an edit spoils the path of one. */
  private isUnderWay = false;
  /** Whether the search has been paused, so that the world may have changed during it. */
  private wasPaused = false;
  /** The expansions of the earlier attempts. */
  private spent = 0;
  /**
   * For `nearest`, once it is known how close to a goal a path can end, this is that squared distance. Another attempt
   * then looks for the cheapest such path.
   */
  private closest: number | undefined = undefined;
  /** The number of tiles of the path that the workspace holds, and its cost as the search saw it. */
  private pathLength = 0;
  private pathCost = 0;
  /** The highest such cost of any attempt that reached a goal. No path that edits have left alone is cheaper. */
  private leastUntouched = 0;

  constructor(task: Task, workspace: Workspace) {
    this.task = task;
    this.workspace = workspace;
  }

  /** Continues for at most `count` expansions, and returns whether the search is done. */
  step(count: number): boolean {
    const { task, workspace } = this;
    if (this.isUnderWay) workspace.bind(task);
    const end = Math.min(this.expanded + count, task.maxExpansions);
    for (;;) {
      if (!this.isUnderWay) this.begin();
      if (task.goals.length === 0) return true;
      const status = workspace.advance(task, Math.min(end - this.spent, MAX_EXPANSIONS));
      if (status === undefined) continue;
      if (status === Status.Paused && end < task.maxExpansions) {
        this.wasPaused = true;
        return false;
      }
      if (this.finish(status)) return true;
      this.abandon();
    }
  }

  /** Drops the attempt that is under way, so that the next step makes another. */
  abandon(): void {
    this.spent = this.expanded;
    this.isUnderWay = false;
  }

  private get expanded(): number {
    return this.spent + (this.isUnderWay ? kernel.expandedBy(runtime.locate(this.workspace.query)) : 0);
  }

  private begin(): void {
    const { task, closest } = this;
    const mode = task.nearest && closest === undefined ? Mode.Nearest : Mode.Path;
    this.workspace.begin(task, mode, closest ?? task.within);
    this.isUnderWay = true;
  }

  /** Handles the end of an attempt, and returns whether it is the end of the search. */
  private finish(status: Status): boolean {
    const { task, closest, workspace } = this;
    const isFound = status === Status.Found;
    if (!isFound && !task.nearest) {
      if (status !== Status.Paused) return true;
      throw new RangeError(
        `${task.method}: no goal was reached in ${task.maxExpansions} expansions. Raise maxExpansions, or pass nearest.`,
      );
    }
    this.closest = undefined;
    if (closest === undefined || isFound) {
      this.writePath();
      if (this.pathLength === 0) return true;
      if (status === Status.CutOff) this.closest = kernel.closestOf(workspace.query.address);
    }
    // An attempt for the cheapest of the closest tiles fails only after an edit. If it runs out of expansions, the path
    // of the attempt before it is used.
    if (status === Status.CutOff || (closest !== undefined && status === Status.NoPath)) return false;
    const reached = isFound && closest === undefined;
    if (reached) this.leastUntouched = Math.max(this.leastUntouched, this.pathCost);
    const path = this.readPath(reached);
    // A search that is out of expansions cannot try again, and gives as much of its path as is still open.
    if (this.wasPaused && status !== Status.Paused) {
      const limit = (reached ? this.leastUntouched : this.pathCost) * (1 + this.pathLength * ROUNDING_PER_STEP);
      if (path?.points.length !== this.pathLength || path.cost > limit) return false;
    }
    this.path = path;
    return true;
  }

  /** Has the kernel write the path that it has found, if any, to the workspace. */
  private writePath(): void {
    const { task, workspace } = this;
    const { query, path } = workspace;
    const view = workspace.viewOf(task);
    const count = (this.pathLength = kernel.pathLengthOf(query.address));
    if (count === 0) return;
    this.pathCost = kernel.foundCostOf(query.address);
    workspace.reserve(path, 2 * count * STEP_BYTES);
    workspace.bind(task);
    while (workspace.growFor(task, kernel.writePath(query.address, view.address, path.address, count)));
  }

  /** Returns the path in the workspace as far as it can now be walked, or `undefined` if its start is closed. */
  private readPath(reached: boolean): TilePath | undefined {
    const { task, workspace, pathLength: count } = this;
    const { query, path } = workspace;
    const view = workspace.viewOf(task);
    if (this.wasPaused) workspace.beginView(task);
    while (workspace.growFor(task, kernel.measurePath(view.address, path.address, count)));

    const { words, doubles } = runtime;
    const points: Point[] = [];
    let cost = 0;
    // A step is x, y, z, a move, and a cost of two words.
    for (let word = path.address >>> 2; points.length < count; word += STEP_BYTES / 4) {
      const point = { x: words[word] | 0, y: words[word + 1] | 0, z: words[word + 2] | 0 };
      const isLink = words[word + 3] === NO_MOVE && points.length > 0;
      const stepCost = doubles[(word >>> 1) + 2] + (isLink ? task.scene.world.links.costOf(points.at(-1)!, point) : 0);
      if (stepCost === Infinity) break;
      cost += stepCost;
      points.push(point);
    }
    if (points.length === 0) return undefined;
    const { x, y, z } = points[points.length - 1];
    return { cost, points, goal: kernel.goalClosestTo(query.address, x, y, z), reached, expanded: this.expanded };
  }
}
