// Answers one path query on a grid, by as many searches as its options need.

import { Span } from '../../../span';
import { DenseNodes, SparseNodes } from '../../nodes';
import { Status } from '../../../search';
import { Grid } from '../grid';
import { Landmarks } from '../landmarks';
import { Overlay } from '../overlay';
import { GoalScan, SPARE_QUEUE } from './goal-scan';
import { GridSearch, Method, isWithinLimit } from './grid-search';
import { Heuristic } from './heuristic';
import { run } from './search-loop';
import { smooth } from './smooth';
import { costAlong, costIfWalkable, measure, removeLoops, trace } from './trace';

/** The option `algorithm`. */
export const enum Algorithm {
  Auto,
  AStar,
  JumpPoints,
  Dijkstra,
}

/** The bits of `Query.flags`. */
export const enum QueryFlag {
  /** The option `nearest`. */
  Nearest = 1,
  /** The caller reads the points of the path, and not just its cost. */
  Points = 2,
  /** The option `smooth`. */
  Smooth = 4,
  /** The option `body`, which makes smoothing keep the whole unit off the walls. */
  Body = 8,
  /** The grid may be edited between the steps. It needs `Sparse`. */
  FollowsEdits = 16,
  /** The nodes are a `SparseNodes`, and not a `DenseNodes`. */
  Sparse = 32,
}

/** The kind of search that a query is running. Only a query with `nearest` uses `Explore` and `Closest`. */
const enum Stage {
  /** A search for a path that ends within the requested distance of a goal. */
  Goal,
  /** Dijkstra's algorithm, which keeps the cell closest to a goal. It ends early if a goal scan gives a new radius. */
  Explore,
  /** A search for a path to the cells that a goal scan has found to be the closest that may be reachable. */
  Closest,
  Done,
}

/** The size of a query without its goals, its overlay, its ring and its heap. */
export const QUERY_BYTES: usize = (offsetof<Query>() + 15) & ~15;

/**
 * A goal scan (see goal-scan.ts) may make a search unnecessary, but a full one can cost far more than the search. So
 * the two alternate: a limited scan runs at the start, after this many expansions, and whenever those have quadrupled.
 */
const FIRST_RESCAN: f64 = 256;
/** The effort of the first attempt to split a region. Each further attempt gets four times as much. */
const FIRST_SPLIT_EFFORT: f64 = 1024;

/** A margin that has proved too narrow is multiplied by this. */
const MARGIN_GROWTH: f64 = 4;
/** At first, only the avoided cells within this many steps of the box around the start and the goals are applied. */
const FIRST_MARGIN: f64 = 16;
/**
 * A query starts again with all avoided cells once it has made this many expansions for each cell that it skipped.
 * Closing a cell takes longer than that many expansions.
 */
const EXPANSIONS_PER_SKIPPED_CELL: f64 = 2;
/** From this many goals on, a query first tries those near the start, if they are at most a quarter of all. */
const MANY_GOALS: i32 = 32;

/**
 * A jump scans to the far side of the grid, however near the goal is. So if a goal lies within this straight-line
 * distance, `Algorithm.Auto` makes its first `STEPS_BEFORE_JUMPS` expansions a step at a time.
 */
const NEAR_GOAL: f64 = 12;
const STEPS_BEFORE_JUMPS: i32 = 32;

/**
 * After an edit, a search estimates its open cells again once it has reopened one cell for this many that it has
 * reached, which pays for going over them. It checks that after every `EXPANSIONS_PER_CHECK` expansions.
 */
const NODES_PER_REOPENING: i32 = 8;
const EXPANSIONS_PER_CHECK: i32 = 4096;

/** The cost of a path may exceed what the search found by this factor, since the search rounds √2. */
const ROUNDING_TOLERANCE: f64 = 1 + 1e-11;
/** A step that costs less than this share of a path may vanish in the rounding of its cost. */
const NEGLIGIBLE: f64 = 1e-12;

/**
 * The state of one query. It extends the search that it is running, and holds no address between its steps.
 *
 *     | header | heuristic, with the goals | overlay | ring | heap |
 *
 * A query first makes a "plan", which may leave out far goals and far avoided cells, since those take long to set up.
 * It then runs its stages. If the outcome shows that something left out could have mattered, it makes a wider plan and
 * starts again. It does the same if an edit has spoiled the path that it found.
 */
@unmanaged
export class Query extends GridSearch {
  // What was asked.
  from: i32;
  flags: i32;
  algorithm: Algorithm;
  overlayAt: usize;
  /** The square of the option `within`. */
  within: f64;
  /** The option `maxCost`. */
  costLimit: f64;

  // The plan.
  /** How far the overlay reaches beyond the start and the goals. */
  overlayMargin: f64;
  /** The goals in use are those within this many rows and columns of the start, or all. It is 0 until it is chosen. */
  goalMargin: f64;
  isPlanned: bool;
  /** Whether the grid has been edited since the plan was made. */
  wasEdited: bool;
  /** The method of every stage but `Explore`. */
  plannedMethod: Method;

  // The progress.
  stage: Stage;
  /** Whether the search of the current stage has been started, and whether it has found its path. */
  isRunning: bool;
  hasFound: bool;
  /** How many expansions the current search makes before it may jump. */
  jumpsAt: i32;
  /** The number of expansions of the current search at which the next goal scan is due. */
  nextScanAt: f64;
  /**
   * The squared distance from a goal within which the path must end. In the stage `Explore`, it is the latest such
   * distance that has proved unreachable.
   */
  squaredRadius: f64;
  /** The expansions and the `work` of the searches that have ended. */
  earlierExpansions: f64;
  earlierWork: f64;

  // The result. The scratch space then has an x and a y for each point, and then the index of each waypoint.
  cost: f64;
  pointCount: i32;
  waypointCount: i32;
  /** Whether the path leads to a goal, and not just as near to one as it can. */
  hasReachedGoal: bool;

  // What holds during one step. The caller sets all but `neededWords`.
  grid: Grid;
  landmarks: Landmarks | null;
  nodes: usize;
  scratch: Span<i32>;
  scratchWords: i32;
  /** After `Status.NeedsScratch`, how many words of scratch space the query needs. */
  neededWords: i32;
  /** The step pauses when `totalExpansions` reaches this. */
  pauseAt: f64;
  /** No goal scan gets more effort than this. */
  maxEffort: f64;

  /** The size of the goals and the overlay. */
  static extraBytesFor(goals: i32, overlayWords: i32): usize {
    return Heuristic.bytesFor(goals) + Overlay.bytesFor(overlayWords);
  }

  @inline get overlay(): Overlay {
    return changetype<Overlay>(changetype<usize>(this) + this.overlayAt);
  }

  @inline get totalExpansions(): f64 {
    return this.earlierExpansions + (this.isRunning ? <f64>this.expanded : 0);
  }

  @inline get totalWork(): f64 {
    return this.earlierWork + (this.isRunning ? this.work : 0);
  }

  @inline private has(flag: QueryFlag): bool {
    return (this.flags & flag) != 0;
  }

  /**
   * Records what is asked, with an empty overlay. The caller must then fill in the cells of the goals. Precondition:
   * `begin` has been called.
   */
  ask(from: i32, goals: i32, within: f64, costLimit: f64, algorithm: Algorithm, flags: i32): void {
    this.from = from;
    this.within = within;
    this.costLimit = costLimit;
    this.algorithm = algorithm;
    this.flags = flags;
    this.heuristicAt = QUERY_BYTES;
    this.overlayAt = QUERY_BYTES + Heuristic.bytesFor(goals);
    this.goals.init(goals);
    this.overlay.init(0, 0, 1, 1);
    this.overlayMargin = FIRST_MARGIN;
    this.goalMargin = this.earlierExpansions = this.earlierWork = 0;
    this.isPlanned = this.isRunning = false;
  }

  /**
   * Continues the query, and returns Found, NoPath, Paused, or a status that asks for memory. `hasEdits` says whether
   * the grid has been edited since the last step.
   */
  step(hasEdits: bool): Status {
    this.heuristic.landmarks = changetype<Landmarks>(this.landmarks);
    if (hasEdits && this.isPlanned) {
      this.wasEdited = true;
      if (this.isRunning) this.heuristic.readLandmarks(this.grid);
    }
    let status: Status;
    do {
      if (!this.isPlanned) this.plan();
      this.overlay.apply(this.grid);
      status = this.runStages();
      this.overlay.remove(this.grid);
    } while (!this.isPlanned);
    return status;
  }

  private plan(): void {
    const grid = this.grid;
    this.isPlanned = true;
    this.wasEdited = false;
    this.stage = Stage.Goal;
    this.squaredRadius = this.within;
    this.plannedMethod = this.chooseMethod();
    this.goals.use(this.countGoalsToUse(), grid.width);
    if (this.overlay.avoidedCount == 0) return;
    const box = this.goals.box(0);
    const x = this.from % grid.width;
    const y = this.from / grid.width;
    const margin = this.overlayMargin;
    this.overlay.narrow(grid, min(box.left, x), min(box.top, y), max(box.right, x), max(box.bottom, y), margin);
  }

  private chooseMethod(): Method {
    if (this.algorithm == Algorithm.Dijkstra) return Method.Dijkstra;
    const jumps = this.algorithm == Algorithm.Auto ? !this.grid.isCluttered : this.algorithm == Algorithm.JumpPoints;
    return jumps && !this.has(QueryFlag.FollowsEdits) ? Method.JumpPoints : Method.AStar;
  }

  /** Returns how many of the goals the plan uses, after it has moved those to the front. */
  private countGoalsToUse(): i32 {
    const goals = this.goals;
    if (goals.total < MANY_GOALS) return goals.total;
    const width = this.grid.width;
    if (this.goalMargin == 0) this.goalMargin = MARGIN_GROWTH * <f64>(goals.spanToNearest(this.from, width) + 2);
    const near = goals.moveNearToFront(this.from, width, <i64>this.goalMargin);
    return near <= goals.total / 4 ? near : goals.total;
  }

  /**
   * Drops the plan, so that `step` makes a new one. It returns a status for its caller to pass on, which is ignored.
   */
  private startAgain(): Status {
    this.startStage(Stage.Goal);
    this.isPlanned = false;
    return Status.Paused;
  }

  /** Adds the counts of the current search to the totals, and sets the stage that runs next. */
  private startStage(stage: Stage): void {
    this.earlierExpansions = this.totalExpansions;
    this.earlierWork = this.totalWork;
    this.isRunning = false;
    this.stage = stage;
  }

  /** Moves on from a stage that found no path: to more goals if some were left out, or else to `Explore` if it may. */
  private failStage(): void {
    if (this.goals.count < this.goals.total) {
      this.goalMargin *= MARGIN_GROWTH;
      this.startAgain();
    } else {
      this.startStage(this.has(QueryFlag.Nearest) && this.stage != Stage.Explore ? Stage.Explore : Stage.Done);
    }
  }

  /** Runs the stages until one finds a path, all have failed, the step has to pause, or the plan is dropped. */
  private runStages(): Status {
    if (this.goals.total == 0 || this.grid.open[this.from] == 0) return Status.NoPath;
    while (this.isPlanned && this.stage != Stage.Done) {
      if (!this.isRunning) this.startSearch();
      if (this.hasFound) return this.readPath();
      if (<f64>this.expanded >= this.nextScanAt) {
        const overlay = this.overlay;
        if (overlay.isNarrowed && this.totalExpansions > EXPANSIONS_PER_SKIPPED_CELL * overlay.skippedCount) {
          this.overlayMargin = Infinity;
          return this.startAgain();
        }
        if (!this.scanGoals()) return Status.NeedsScratch;
        if (!this.isRunning) continue;
      }
      const status = this.expand();
      if (status == Status.Found) {
        this.hasFound = true;
      } else if (status == Status.NoPath) {
        // The failure proves that real walls separate the ends only if neither the overlay nor a limit played a part.
        if (this.overlay.isEmpty && !this.hitMaxCost && !this.splitRegion()) return Status.NeedsScratch;
        this.failStage();
      } else if (status != Status.Paused || this.totalExpansions >= this.pauseAt) {
        return status;
      }
    }
    return Status.NoPath;
  }

  private startSearch(): void {
    const grid = this.grid;
    const goals = this.goals;
    const x = this.from % grid.width;
    const y = this.from / grid.width;
    const method = this.stage == Stage.Explore ? Method.Nearest : this.plannedMethod;
    goals.setRadius(this.squaredRadius);
    this.start(grid, method, this.costLimit, this.has(QueryFlag.FollowsEdits));
    if (goals.count < goals.total) {
      // A path that costs no more than this is at least as cheap as any to a goal that was left out.
      const steps = this.goalMargin + 1 - <f64>goals.radius;
      this.maxCost = min(this.maxCost, this.isUniform ? steps : steps * grid.minCost);
    }
    this.heuristic.init(grid, this.diagonal, this.unit);
    if (this.landmarks && this.usesHeuristic) this.heuristic.useLandmarks(grid, this.unit, x, y);
    const mayWalk = method == Method.JumpPoints && this.algorithm == Algorithm.Auto;
    const nearGoal = NEAR_GOAL * NEAR_GOAL;
    this.jumpsAt = mayWalk && goals.squaredDistance(x, y, nearGoal + 1, 0) <= nearGoal ? STEPS_BEFORE_JUMPS : 0;
    if (this.has(QueryFlag.Sparse)) this.seedAlone(changetype<SparseNodes>(this.nodes), this.from);
    else this.seedAlone(changetype<DenseNodes>(this.nodes), this.from);
    this.isRunning = true;
    this.hasFound = false;
    this.nextScanAt = this.stage == Stage.Closest ? FIRST_RESCAN : 0;
  }

  /** Continues the current search until it ends, or until a pause, a goal scan, a check or the first jump is due. */
  private expand(): Status {
    const before = this.expanded;
    let limit = <i32>min(min(this.pauseAt - this.earlierExpansions, this.nextScanAt), <f64>i32.MAX_VALUE);
    if (this.jumpsAt > 0) {
      this.method = before < this.jumpsAt ? Method.AStar : Method.JumpPoints;
      if (before < this.jumpsAt) limit = min(limit, this.jumpsAt);
    }
    if (this.wasEdited && this.usesHeuristic) {
      const nodes = changetype<SparseNodes>(this.nodes);
      if (this.reopenings > nodes.used / NODES_PER_REOPENING) this.estimateAgain(this.grid, nodes);
      limit = before + min(limit - before, EXPANSIONS_PER_CHECK);
    }
    const status = this.has(QueryFlag.Sparse)
      ? run(this, this.grid, changetype<SparseNodes>(this.nodes), limit)
      : run(this, this.grid, changetype<DenseNodes>(this.nodes), limit);
    this.grid.noteExpansions(this.expanded - before);
    return status;
  }

  /** Returns whether the scratch space has this many words. If not, the step must end with `Status.NeedsScratch`. */
  private hasScratchFor(words: i32): bool {
    this.neededWords = words;
    return words <= this.scratchWords;
  }

  /**
   * Whether temporary or recently added walls may have cut off cells that are still labelled with the start's region.
   */
  private mayHavePockets(): bool {
    return !this.overlay.isEmpty || !this.grid.regions.isExact(this.from);
  }

  /** Returns how many cells the flood fills of a goal scan may visit. */
  private floodLimitFor(effort: f64): i32 {
    return this.mayHavePockets() ? GoalScan.floodLimitFor(this.grid, effort) : 0;
  }

  /** See `GoalScan.lowerBound`. Precondition: the scratch space has room for the flood fills. */
  private boundDistanceToGoals(maxSquaredDistance: f64, effort: f64): f64 {
    const overlay = this.overlay;
    const floodLimit = this.floodLimitFor(effort);
    const scan = GoalScan.from(this.grid, this.from, overlay.startsOnWall, GoalScan.stepsFor(this.goals, effort));
    const radius = this.squaredRadius;
    return scan.lowerBound(
      this.goals,
      this.grid,
      maxSquaredDistance,
      radius,
      this.scratch,
      floodLimit,
      overlay.isEmpty,
    );
  }

  /**
   * Runs a goal scan and schedules the next, or returns false if it needs more scratch space. If the scan shows that no
   * cell within the radius is reachable, it ends the stage. From `Explore` or `Closest`, it then starts `Closest` with
   * the larger radius that the scan found.
   */
  private scanGoals(): bool {
    const effort = min(this.totalExpansions, this.maxEffort);
    if (!this.hasScratchFor(this.floodLimitFor(effort) + SPARE_QUEUE)) return false;
    const bound = this.boundDistanceToGoals(this.stage == Stage.Goal ? this.squaredRadius : Infinity, effort);
    const isCertain = !isNaN(bound) && !this.mayHavePockets();
    this.nextScanAt = isCertain ? Infinity : max(4 * <f64>this.expanded, FIRST_RESCAN);
    if (bound == Infinity) {
      this.failStage();
    } else if (bound > this.squaredRadius) {
      this.squaredRadius = bound;
      this.startStage(Stage.Closest);
    }
    return true;
  }

  /**
   * Splits the start's region after a search has found no path, so that the next such query fails without searching. It
   * flood fills from the goals and from the start in turn, until one side is complete or the effort would be too high.
   * Returns false if it needs more scratch space. Precondition: the overlay is empty.
   */
  private splitRegion(): bool {
    for (let effort = FIRST_SPLIT_EFFORT; effort <= this.maxEffort && this.mayHavePockets(); effort *= 4) {
      const limit = this.floodLimitFor(effort);
      if (!this.hasScratchFor(limit + SPARE_QUEUE)) return false;
      if (this.boundDistanceToGoals(this.squaredRadius, effort) == Infinity) break;
      if (this.grid.regions.splitOff(this.grid, this.from, this.scratch, limit)) break;
    }
    return true;
  }

  /** Sets the result from the search that has found its path, unless the query has to start again. */
  private readPath(): Status {
    const grid = this.grid;
    const points = this.scratch;
    const isSparse = this.has(QueryFlag.Sparse);
    const sparse = changetype<SparseNodes>(this.nodes);
    const dense = changetype<DenseNodes>(this.nodes);
    const summary = isSparse ? measure(this, grid, sparse) : measure(this, grid, dense);
    const foundCost = summary.cost;
    let count = summary.pointCount;
    this.cost = foundCost;
    if (this.isUniform && !this.has(QueryFlag.Points) && !this.overlay.isNarrowed) return Status.Found;

    if (!this.hasScratchFor(3 * count)) return Status.NeedsScratch;
    if (isSparse) trace(this, grid, sparse, points, count);
    else trace(this, grid, dense, points, count);
    // Inside the box the path is a cheapest one, since the avoided cells outside it could only make paths cost more.
    if (!this.overlay.covers(points, count)) {
      this.overlayMargin *= MARGIN_GROWTH;
      return this.startAgain();
    }
    if (this.wasEdited) {
      const cost = costIfWalkable(grid, points, count);
      if (cost > foundCost * ROUNDING_TOLERANCE || !isWithinLimit(cost, this.costLimit)) return this.startAgain();
    }
    if (!this.isUniform) {
      if (grid.minCost <= NEGLIGIBLE * foundCost) count = removeLoops(grid, points, count);
      this.cost = costAlong(grid, points, count);
    }
    this.pointCount = count;
    // After an edit, a later stage may end at a goal that was out of reach before.
    this.hasReachedGoal =
      this.stage == Stage.Goal ||
      this.goals.squaredDistance(points[2 * count - 2], points[2 * count - 1], this.within + 1, 0) <= this.within;
    const waypoints = points.from(2 * count);
    this.waypointCount = this.has(QueryFlag.Smooth)
      ? smooth(grid, points, count, waypoints, this.has(QueryFlag.Body))
      : 0;
    return Status.Found;
  }
}
