import { Status, kernel, runtime } from '../kernel.js';
import type { Workspace } from '../workspace.js';
import type { GridMap } from './grid-map.js';
import { Method, type GridPath, type PathOptions, type Point } from './options.js';

/** A checked request for a path. `goals` are cells, in rising order. */
export interface Query {
  from: number;
  goals: number[];
  options: Required<PathOptions>;
}

/** What is being tried. Only a query for `nearest` gets past the first. */
const enum Stage {
  /** A path to within the given distance of a goal. */
  Goal,
  /** A path to the cells of the start's region that are closest to a goal, if those are near enough to be looked for. */
  Nearby,
  /** A flood that keeps the closest cell. */
  Flood,
  Done,
}

const NEARBY_SQUARED_RADIUS = 64 ** 2;
/** Each ray of a jump point search looks at every goal, so past this many A* is faster. */
const MOST_JUMP_GOALS = 64;
/** So that `within: Math.SQRT2` reaches a diagonal neighbour however it was rounded. */
const RADIUS_TOLERANCE = 1 + 2 ** -50;
const MOST_EXPANSIONS = 2 ** 31 - 1;

function chooseMethod(method: string, map: GridMap, { goals, options: { algorithm } }: Query): Method {
  const isUniform = kernel.isUniform(map.locate(method), +(algorithm === 'jps'));
  if (algorithm === 'dijkstra') return Method.Dijkstra;
  if (algorithm === 'jps' && !isUniform) {
    throw new RangeError(
      `${method}: 'jps' is exact only if all open cells cost the same, and these do not. Use 'auto' or 'astar'.`,
    );
  }
  return algorithm === 'jps' || (algorithm === 'auto' && isUniform && goals.length <= MOST_JUMP_GOALS)
    ? Method.JumpPoints
    : Method.AStar;
}

/** One query on its way to an answer, through as many kernel searches as that takes. */
export class Pursuit {
  readonly #method: string;
  readonly #map: GridMap;
  readonly #query: Query;
  readonly #workspace: Workspace;
  readonly #guided: Method;
  #stage: Stage;
  #isRunning = false;
  /** By the searches that have ended. */
  #expanded = 0;

  constructor(method: string, map: GridMap, query: Query, workspace: Workspace) {
    this.#method = method;
    this.#map = map;
    this.#query = query;
    this.#workspace = workspace;
    this.#guided = chooseMethod(method, map, query);
    this.#stage = query.goals.length > 0 && map.costOf(method, query.from) < Infinity ? Stage.Goal : Stage.Done;
  }

  /** Expands up to `budget` cells. After `Status.Found`, and before the workspace is used again, read the cost or the path. */
  advance(budget: number): Status {
    const [map, workspace] = [this.#map, this.#workspace];
    for (; this.#stage !== Stage.Done; this.#stage = this.#query.options.nearest ? this.#stage + 1 : Stage.Done) {
      if (!this.#isRunning && !this.#begin()) continue;
      workspace.locate(this.#method, map);
      const before = kernel.expandedBy(workspace.search.address);
      const limit = Math.min(before + budget, MOST_EXPANSIONS);
      const status = workspace.run(this.#method, map, () =>
        kernel.searchGrid(workspace.search.address, map.address, workspace.nodes.address, workspace.isSparse, limit),
      );
      this.#isRunning = status !== Status.Exhausted;
      if (this.#isRunning) return status;
      const expanded = kernel.expandedBy(workspace.search.address);
      this.#expanded += expanded;
      budget -= expanded - before;
      if (!kernel.wasCut(workspace.search.address)) map.splitOffRegion(this.#method, this.#query.from);
    }
    return Status.Exhausted;
  }

  /** Starts the search of this stage. Returns false if the regions show that it would fail. */
  #begin(): boolean {
    const [map, workspace] = [this.#map, this.#workspace];
    const { from, goals, options } = this.#query;
    map.updateRegions(this.#method);
    workspace.prepare(this.#method, map, map.width * map.height, goals.length, 1);
    const search = workspace.search.address;
    kernel.clearGoals(search);
    for (const goal of goals) kernel.addGoal(search, map.address, goal);

    let squaredRadius = 0;
    if (this.#stage === Stage.Goal) {
      squaredRadius = Math.min(Math.floor(options.within ** 2 * RADIUS_TOLERANCE), map.width ** 2 + map.height ** 2);
      if (kernel.closestInRegion(search, map.address, from, squaredRadius, squaredRadius) === Infinity) return false;
    } else if (this.#stage === Stage.Nearby) {
      squaredRadius = kernel.closestInRegion(search, map.address, from, NEARBY_SQUARED_RADIUS, 0);
      if (squaredRadius === Infinity) return false;
    }
    const method = this.#stage === Stage.Flood ? Method.Nearest : this.#guided;
    kernel.startOnGrid(search, map.address, workspace.capacity, method, squaredRadius, options.maxCost);
    kernel.seedCell(search, map.address, workspace.nodes.address, workspace.isSparse, from);
    return true;
  }

  cost(): number {
    const { search, nodes, isSparse } = this.#workspace;
    kernel.measurePath(search.address, this.#map.address, nodes.address, isSparse);
    return runtime.doubles[runtime.window >> 3];
  }

  path(): GridPath {
    const cost = this.cost();
    const count = runtime.doubles[(runtime.window >> 3) + 1] | 0;
    const { search, nodes, isSparse } = this.#workspace;
    const scratch = this.#workspace.reserveScratch(this.#method, this.#map, 2 * count);
    kernel.tracePath(search.address, this.#map.address, nodes.address, isSparse, scratch, count);
    const { words } = runtime;
    const points = new Array<Point>(count);
    for (let index = 0, word = scratch >>> 2; index < count; index++, word += 2)
      points[index] = { x: words[word], y: words[word + 1] };
    return {
      cost,
      points,
      reached: this.#stage === Stage.Goal,
      expanded: this.#expanded + kernel.expandedBy(search.address),
    };
  }
}

/** The cost from the nearest of `sources`, which are cells, to every cell. */
export function floodGrid(
  method: string,
  map: GridMap,
  workspace: Workspace,
  sources: number[],
  maxCost: number,
): Float64Array {
  const cells = map.width * map.height;
  const open = sources.filter((cell) => map.costOf(method, cell) < Infinity);
  workspace.prepare(method, map, cells, 0, open.length);
  const { search, nodes } = workspace;
  kernel.clearGoals(search.address);
  const unit = kernel.startOnGrid(search.address, map.address, workspace.capacity, Method.Dijkstra, 0, maxCost);
  for (const cell of open) kernel.seedCell(search.address, map.address, nodes.address, 0, cell);
  workspace.run(method, map, () => kernel.searchGrid(search.address, map.address, nodes.address, 0, MOST_EXPANSIONS));
  return workspace.readCosts(cells, unit);
}
