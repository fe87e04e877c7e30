// Implements the `Walker` that `TileWorld.walker` returns, and its sliced search. They check their arguments, and hand
// the work to path-search.ts and range.ts.

import { checkCount } from '../support/checks.js';
import { DISPOSE } from '../support/dispose.js';
import { checkHasMaxCost, readLimit, readOptions, readSwitch, squaredRadiusOf } from '../support/options.js';
import { disposedError, readTile, readTileList, readTiles } from './checks.js';
import { runtime } from './kernel.js';
import { PathSearch, type PathTask } from './path-search.js';
import { rangeOf } from './range.js';
import type { Tile, TilePath, TilePathOptions, TileReach, TileReachOptions, TileSearch, Walker } from './types.js';
import { Workspace, sharedWorkspace, type Scene } from './workspace.js';

const PATH_OPTIONS = ['maxCost', 'within', 'nearest', 'avoid', 'maxExpansions'] as const;
const REACH_OPTIONS = ['maxCost', 'avoid'] as const;

function readPathTask(method: string, from: Tile, to: Tile | readonly Tile[], options?: TilePathOptions): PathTask {
  const starts = [readTile(method, 'from', from)];
  const goals = readTiles(method, 'to', to);
  const { maxCost, within, nearest, avoid, maxExpansions = Infinity } = readOptions(method, options, PATH_OPTIONS);
  checkCount(method, 'maxExpansions', maxExpansions);
  return {
    method,
    starts,
    goals,
    avoid: readTileList(method, 'avoid', avoid),
    maxCost: readLimit(method, 'maxCost', maxCost, Infinity),
    within: squaredRadiusOf(readLimit(method, 'within', within, 0)),
    nearest: readSwitch(method, 'nearest', nearest),
    maxExpansions,
  };
}

/** Each has a workspace of its own, so that any number can be in progress. */
class SlicedSearch implements TileSearch {
  readonly #workspace = new Workspace();
  readonly #search: PathSearch;
  #isDone = false;

  constructor(scene: Scene, task: PathTask) {
    this.#search = new PathSearch(scene, task, this.#workspace);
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

  constructor(scene: Scene) {
    this.#scene = scene;
  }

  /** A custom tag keeps reactive frameworks from wrapping this in a proxy, which could not reach its private fields. */
  get [Symbol.toStringTag](): string {
    return 'Walker';
  }

  findPath(from: Tile, to: Tile | readonly Tile[], options?: TilePathOptions): TilePath | undefined {
    const search = new PathSearch(this.#scene, readPathTask('Walker.findPath', from, to, options), sharedWorkspace);
    try {
      search.step(Infinity);
    } finally {
      sharedWorkspace.releaseIfLarge();
    }
    return search.path;
  }

  startSearch(from: Tile, to: Tile | readonly Tile[], options?: TilePathOptions): TileSearch {
    const task = readPathTask('Walker.startSearch', from, to, options);
    if (this.#scene.rules.bytes === 0 || this.#scene.kinds.bytes === 0) throw disposedError();
    return new SlicedSearch(this.#scene, task);
  }

  reach(from: Tile | readonly Tile[], options: TileReachOptions): TileReach {
    const method = 'Walker.reach';
    const starts = readTiles(method, 'from', from);
    const { maxCost, avoid } = readOptions(method, options, REACH_OPTIONS);
    checkHasMaxCost(method, options);
    const task = {
      method,
      starts,
      goals: [],
      avoid: readTileList(method, 'avoid', avoid),
      maxCost: readLimit(method, 'maxCost', maxCost, Infinity),
    };
    try {
      return rangeOf(this.#scene, task);
    } finally {
      sharedWorkspace.releaseIfLarge();
    }
  }

  dispose(): void {
    runtime.release(this.#scene.rules);
  }

  [DISPOSE](): void {
    this.dispose();
  }
}
