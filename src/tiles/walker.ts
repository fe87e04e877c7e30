// Implements the `Walker` that `TileWorld.walker` returns, and its sliced search. They check their arguments, and hand
// the work to path-search.ts and range.ts.

import { Block } from '../runtime/arena.js';
import { checkCount } from '../support/checks.js';
import { DISPOSE } from '../support/dispose.js';
import { checkHasMaxCost, readLimit, readOptions, readSwitch, squaredRadiusOf } from '../support/options.js';
import { readTile, readTileList, readTiles, type Point } from './checks.js';
import { runtime, type ViewAddress } from './kernel.js';
import { PathSearch } from './path-search.js';
import { rangeOf } from './range.js';
import type { RulesBlock } from './rules.js';
import type { Tile, TilePath, TilePathOptions, TileReach, TileReachOptions, TileSearch, Walker } from './types.js';
import { Workspace, checkScene, sharedWorkspace, type Scene, type Task } from './workspace.js';
import type { WorldState } from './world-state.js';

const PATH_OPTIONS = ['maxCost', 'within', 'nearest', 'avoid', 'maxExpansions'] as const;
const REACH_OPTIONS = ['maxCost', 'avoid'] as const;

/** Each has a workspace of its own, so that any number can be in progress. */
class SlicedSearch implements TileSearch {
  readonly #workspace = new Workspace();
  readonly #search: PathSearch;
  #isDone = false;

  constructor(task: Task) {
    this.#search = new PathSearch(task, this.#workspace);
  }

  get [Symbol.toStringTag](): string {
    return 'TileSearch';
  }

  get path(): TilePath | undefined {
    return this.#search.path;
  }

  step(maxExpansions: number): 'running' | 'done' {
    checkCount('TileSearch.step', 'maxExpansions', maxExpansions);
    if (this.#isDone) return 'done';
    try {
      this.#isDone = this.#search.step(maxExpansions);
    } catch (error) {
      this.#search.abandon();
      this.#workspace.release();
      throw error;
    }
    if (!this.#isDone) return 'running';
    this.#workspace.release();
    return 'done';
  }
}

export class TileWalker implements Walker {
  readonly #scene: Scene;
  /** A search that avoids tiles, or that runs in slices, sees another world than the others, and cannot use this. */
  readonly #view = new Block<ViewAddress>();

  constructor(world: WorldState, rules: RulesBlock) {
    this.#scene = { world, rules, blocks: [rules, world.kinds, world.steps, world.revisions, ...rules.layers] };
  }

  /** A custom tag keeps reactive frameworks from wrapping this in a proxy, which could not reach its private fields. */
  get [Symbol.toStringTag](): string {
    return 'Walker';
  }

  findPath(from: Tile, to: Tile | readonly Tile[], options?: TilePathOptions): TilePath | undefined {
    const task = this.#pathTask('Walker.findPath', from, to, options);
    const search = new PathSearch(task, sharedWorkspace);
    try {
      search.step(Infinity);
    } finally {
      sharedWorkspace.releaseIfLarge(task);
    }
    return search.path;
  }

  startSearch(from: Tile, to: Tile | readonly Tile[], options?: TilePathOptions): TileSearch {
    const task = this.#pathTask('Walker.startSearch', from, to, options);
    checkScene(this.#scene);
    return new SlicedSearch({ ...task, keptView: undefined, isSliced: true });
  }

  reach(from: Tile | readonly Tile[], options: TileReachOptions): TileReach {
    const method = 'Walker.reach';
    const given = readOptions(method, options, REACH_OPTIONS);
    checkHasMaxCost(method, given);
    const task = this.#task(method, readTiles(method, 'from', from), [], given);
    try {
      return rangeOf(task);
    } finally {
      sharedWorkspace.releaseIfLarge(task);
    }
  }

  dispose(): void {
    runtime.release(this.#scene.rules);
    runtime.release(this.#view);
  }

  [DISPOSE](): void {
    this.dispose();
  }

  #pathTask(method: string, from: Tile, to: Tile | readonly Tile[], options?: TilePathOptions): Task {
    const starts = [readTile(method, 'from', from)];
    return this.#task(method, starts, readTiles(method, 'to', to), readOptions(method, options, PATH_OPTIONS));
  }

  #task(method: string, starts: Point[], goals: Point[], options: TilePathOptions): Task {
    const { maxCost, within, nearest, maxExpansions = Infinity } = options;
    const avoid = readTileList(method, 'avoid', options.avoid);
    checkCount(method, 'maxExpansions', maxExpansions);
    return {
      method,
      scene: this.#scene,
      keptView: avoid.length === 0 ? this.#view : undefined,
      starts,
      goals,
      avoid,
      maxCost: readLimit(method, 'maxCost', maxCost, Infinity),
      within: squaredRadiusOf(readLimit(method, 'within', within, 0)),
      nearest: readSwitch(method, 'nearest', nearest),
      maxExpansions,
      isSliced: false,
    };
  }
}
