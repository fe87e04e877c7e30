// Manages the Wasm memory that a search of tiles works in, and answers the kernel when it asks for more or for links.

import { Block } from '../runtime/arena.js';
import { disposedError, type Point } from './checks.js';
import type { Connections } from './connections.js';
import { Mode, Status, kernel, runtime, type QueryAddress, type StepAddress, type ViewAddress } from './kernel.js';
import type { RulesBlock } from './rules.js';
import type { TileMap } from './tile-map.js';

/** All that the searches of one walker read. */
export interface Scene {
  readonly rules: RulesBlock;
  readonly kinds: TileMap;
  readonly connections: Connections;
  /** The blocks of those, with the layers. */
  readonly blocks: Block[];
}

/** What a search is to find. */
export interface Task {
  /** The public method, for error messages. */
  readonly method: string;
  readonly starts: Point[];
  readonly goals: Point[];
  readonly avoid: Point[];
  readonly maxCost: number;
}

/** A limit on expansions that no search reaches. */
export const MAX_EXPANSIONS = 0x3fff_ffff;

const INITIAL_CAPACITY = 1024;
const INITIAL_VIEW_BYTES = 0x1_0000;
/** The most memory that the view of one search may take, 512 MiB. */
const MAX_VIEW_BYTES = 0x2000_0000;
/** A workspace keeps at most this much for the next search. */
const MAX_KEPT_BYTES = 0x200_0000;

/** The same costs, added in another order, must not fall on different sides of `maxCost`. */
const COST_TOLERANCE = 1 + 1e-11;
/** An estimate may be too high by this share of itself and of the cheapest move, through rounding. */
const ESTIMATE_TOLERANCE = 1e-8;
const MAX_TOTAL = Number.MAX_VALUE / 2;
/** The width of a bucket of the ring, as a share of the cheapest move. It was chosen by benchmark. */
const BUCKET_SHARE = 0.25;

function isLocated(block: Block): boolean {
  return block.address !== 0;
}

/** Returns the tile that the kernel has named in the window. */
function reportedTile(): Point {
  const { words, window } = runtime;
  return { x: words[2 * window] | 0, y: words[2 * window + 1] | 0, z: words[2 * window + 2] | 0 };
}

export class Workspace {
  readonly query = new Block<QueryAddress>();
  readonly view = new Block<ViewAddress>();
  readonly path = new Block<StepAddress>();
  /** The number of entries that the heap in `query` has room for. */
  private capacity = INITIAL_CAPACITY;

  /** Makes every block of a search resident, and tells the view where they are. */
  bind({ rules, kinds, connections, blocks }: Scene): void {
    const { query, view, path } = this;
    if (!(blocks.every(isLocated) && isLocated(query) && isLocated(view) && isLocated(path))) {
      if (rules.bytes === 0 || kinds.bytes === 0) throw disposedError();
      runtime.locateAll([...blocks, query, view, path]);
    }
    const { layers } = rules;
    const steps = connections.steps.address;
    const list = kernel.bindView(view.address, view.bytes, rules.address, kinds.address, steps, layers.length) >>> 2;
    for (let index = 0; index < layers.length; index++) runtime.words[list + index] = layers[index].address;
  }

  /** Starts a search. `within` is a squared distance. */
  begin(scene: Scene, task: Task, mode: Mode, within: number): void {
    const { rules, connections } = scene;
    const { starts, goals } = task;
    const { query, view } = this;
    this.reserve(query, kernel.queryBytesFor(goals.length, this.capacity));
    this.reserve(view, INITIAL_VIEW_BYTES);
    this.reserve(this.path, 16);
    this.bind(scene);
    this.resetView(scene, task);

    const maxCost = Math.min(task.maxCost * COST_TOLERANCE, MAX_TOTAL);
    const maxTotal = mode === Mode.Path ? maxCost + (maxCost + rules.unit) * ESTIMATE_TOLERANCE : Number.MAX_VALUE;
    // A range lists its tiles in exact order, so it leaves all to the heap.
    const width = mode === Mode.Range ? Infinity : rules.unit * BUCKET_SHARE;
    let word = kernel.beginQuery(query.address, mode, goals.length, this.capacity, width, maxCost, maxTotal) >>> 2;
    const { words } = runtime;
    for (const { x, y, z } of goals) {
      words[word++] = x;
      words[word++] = y;
      words[word++] = z;
    }
    const { bounds } = connections;
    const bundleCount = goals.length > 0 ? bounds.bundleCount : 0;
    if (goals.length > 0) rules.allowFor(bounds.stairs);
    if (bundleCount > 0) runtime.doubles.set(bounds.bundles, runtime.window);
    kernel.aim(query.address, rules.address, within, bundleCount);
    for (const start of starts) this.enter(scene, task, start, 0);
  }

  /** Makes the view forget what it has seen of the world. */
  resetView(scene: Scene, task: Task): void {
    const { view } = this;
    kernel.initView(view.address);
    for (const { x, y, z } of task.avoid) while (this.growFor(scene, task, kernel.avoid(view.address, x, y, z)));
  }

  /**
   * Calls the kernel once, to continue the search up to `limit` expansions in all. Returns its status, or `undefined`
   * if it only needed memory or links, and has got them.
   */
  advance(scene: Scene, task: Task, limit: number): Status | undefined {
    const { query, view } = this;
    const status = kernel.run(query.address, view.address, limit);
    if (status === Status.AtEntrance) {
      for (const { to, cost } of scene.connections.linksFrom(reportedTile())) this.enter(scene, task, to, cost);
    } else if (status === Status.AtExit) {
      for (const { from } of scene.connections.linksTo(reportedTile())) {
        while (this.growFor(scene, task, kernel.floodTile(query.address, view.address, from.x, from.y, from.z)));
      }
    } else if (!this.growFor(scene, task, status)) {
      return status;
    }
    return undefined;
  }

  /** Grows the heap or the view if the status asks for that, and returns whether it did. */
  growFor(scene: Scene, { method, goals }: Task, status: Status): boolean {
    if (status === Status.NeedsHeap) {
      this.reserve(this.query, kernel.queryBytesFor(goals.length, 2 * this.capacity));
      kernel.growHeap(this.query.address, (this.capacity *= 2));
    } else if (status === Status.NeedsNodes) {
      if (this.view.bytes === MAX_VIEW_BYTES) {
        throw new RangeError(`${method}: the search needs more than 512 MiB. Limit it with maxCost or maxExpansions.`);
      }
      this.reserve(this.view, 2 * this.view.bytes);
    } else {
      return false;
    }
    this.bind(scene);
    return true;
  }

  /** Makes a block resident with at least this size. `bind` must follow. */
  reserve(block: Block, bytes: number): void {
    if (bytes > block.bytes) runtime.resize(block, bytes);
    else runtime.locate(block);
  }

  releaseIfLarge(): void {
    if (this.query.bytes + this.view.bytes + this.path.bytes > MAX_KEPT_BYTES) this.release();
  }

  release(): void {
    for (const block of [this.view, this.path, this.query]) runtime.release(block);
    this.capacity = INITIAL_CAPACITY;
  }

  private enter(scene: Scene, task: Task, { x, y, z }: Point, cost: number): void {
    while (this.growFor(scene, task, kernel.enter(this.query.address, this.view.address, x, y, z, cost)));
  }
}

/** The workspace of the searches that finish within one call. They run none of the user's code, so no two overlap. */
export const sharedWorkspace: Workspace = /* @__PURE__ */ new Workspace();
