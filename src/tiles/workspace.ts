// Manages the Wasm memory that a search of tiles works in, and answers the kernel when it asks for more or for links.

import { Block } from '../runtime/arena.js';
import { disposedError, type Point } from './checks.js';
import {
  Mode,
  Status,
  kernel,
  runtime,
  type NodesAddress,
  type QueryAddress,
  type StepAddress,
  type ViewAddress,
} from './kernel.js';
import type { RulesBlock } from './rules.js';
import type { WorldState } from './world-state.js';

/** All that the searches of one walker read. */
export interface Scene {
  readonly world: WorldState;
  readonly rules: RulesBlock;
  /** The blocks of those, with the layers. */
  readonly blocks: Block[];
}

/** What a search is to find. */
export interface Task {
  /** The public method, for error messages. */
  readonly method: string;
  readonly scene: Scene;
  /** The view that the walker keeps from one search to the next, if this search can use it. */
  readonly keptView: Block<ViewAddress> | undefined;
  readonly starts: Point[];
  readonly goals: Point[];
  readonly avoid: Point[];
  readonly maxCost: number;
  /** A squared distance. */
  readonly within: number;
  readonly nearest: boolean;
  readonly isSliced: boolean;
  readonly maxExpansions: number;
}

/** A limit on expansions that no search reaches. */
export const MAX_EXPANSIONS = 0x3fff_ffff;

const INITIAL_CAPACITY = 4096;
const INITIAL_BYTES = 0x4000;
/** The most memory that the nodes of one search may take, 512 MiB, and likewise its view. */
const MAX_BYTES = 0x2000_0000;
/** The most that a workspace keeps for the next search, 32 MiB, and that a walker keeps of its view, 8 MiB. */
const MAX_KEPT_BYTES = 0x200_0000;
const MAX_KEPT_VIEW_BYTES = 0x80_0000;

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

export function checkScene({ world, rules }: Scene): void {
  if (rules.bytes === 0 || world.kinds.bytes === 0) throw disposedError();
}

export class Workspace {
  readonly query = new Block<QueryAddress>();
  readonly path = new Block<StepAddress>();
  private readonly nodes = new Block<NodesAddress>();
  /** The view of a search that cannot use that of its walker. */
  private readonly ownView = new Block<ViewAddress>();
  /** The number of entries that the heap in `query` has room for. */
  private capacity = INITIAL_CAPACITY;

  viewOf(task: Task): Block<ViewAddress> {
    return task.keptView ?? this.ownView;
  }

  /** Makes every block of a search resident, and tells the kernel where they are. */
  bind(task: Task): void {
    const { world, rules, blocks } = task.scene;
    const { query, nodes, path } = this;
    const view = this.viewOf(task);
    if (!(blocks.every(isLocated) && isLocated(query) && isLocated(nodes) && isLocated(view) && isLocated(path))) {
      checkScene(task.scene);
      runtime.locateAll([...blocks, query, nodes, view, path]);
    }
    const { layers } = rules;
    const list = kernel.bind(
      query.address,
      nodes.address,
      nodes.bytes,
      view.address,
      view.bytes,
      rules.address,
      world.kinds.address,
      world.steps.address,
      world.revisions.address,
      layers.length,
    );
    for (let index = 0; index < layers.length; index++) runtime.words[(list >>> 2) + index] = layers[index].address;
  }

  /** Starts a search. `within` is a squared distance. */
  begin(task: Task, mode: Mode, within: number): void {
    const { scene, starts, goals } = task;
    const { world, rules } = scene;
    const { query } = this;
    checkScene(scene);
    this.reserve(query, kernel.queryBytesFor(goals.length, this.capacity));
    this.reserve(this.nodes, INITIAL_BYTES);
    this.reserve(this.path, INITIAL_BYTES);
    this.beginView(task);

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
    const { bounds } = world.links;
    const bundleCount = goals.length > 0 ? bounds.bundleCount : 0;
    if (goals.length > 0) rules.allowFor(bounds.stairs);
    if (bundleCount > 0) runtime.doubles.set(bounds.bundles, runtime.window);
    // A sliced search must try every path, since a step may be closed on the canonical one.
    const isCanonical = rules.hasCanonicalPaths && !task.isSliced && kernel.sheetCountOf(world.steps.address) === 0;
    kernel.aim(
      query.address,
      rules.address,
      within,
      bundleCount,
      Number(bounds.stairs.length > 0),
      Number(isCanonical),
    );
    for (const start of starts) this.enter(task, start, 0);
  }

  /** Has the view show the world as it is now, with the tiles to avoid closed. */
  beginView(task: Task): void {
    const view = this.viewOf(task);
    const keepsPages = view === task.keptView && view.bytes > 0;
    if (!keepsPages) kernel.beginView(runtime.resize(view, Math.max(view.bytes, INITIAL_BYTES)), 0);
    this.bind(task);
    if (keepsPages) kernel.beginView(view.address, 1);
    for (const { x, y, z } of task.avoid) while (this.growFor(task, kernel.avoid(view.address, x, y, z)));
  }

  /**
   * Calls the kernel once, to continue the search up to `limit` expansions in all. Returns its status, or `undefined`
   * if it only needed memory or links, and has got them.
   */
  advance(task: Task, limit: number): Status | undefined {
    const { query } = this;
    const { links } = task.scene.world;
    const view = this.viewOf(task);
    const status = kernel.run(query.address, view.address, limit);
    if (status === Status.AtEntrance) {
      for (const { to, cost } of links.from(reportedTile())) this.enter(task, to, cost);
    } else if (status === Status.AtExit) {
      for (const { from } of links.to(reportedTile())) {
        while (this.growFor(task, kernel.floodTile(query.address, view.address, from.x, from.y, from.z)));
      }
    } else if (!this.growFor(task, status)) {
      return status;
    }
    return undefined;
  }

  /** Grows the heap, the nodes or the view if the status asks for that, and returns whether it did. */
  growFor(task: Task, status: Status): boolean {
    if (status === Status.NeedsHeap) {
      const bytes = kernel.queryBytesFor(task.goals.length, 2 * this.capacity);
      kernel.growHeap(runtime.resize(this.query, Math.max(bytes, this.query.bytes)), 2 * this.capacity);
      this.capacity *= 2;
    } else if (status === Status.NeedsNodes || status === Status.NeedsPages) {
      const block: Block = status === Status.NeedsNodes ? this.nodes : this.viewOf(task);
      if (block.bytes === MAX_BYTES) {
        throw new RangeError(
          `${task.method}: the search needs more than 512 MiB. Limit it with maxCost or maxExpansions.`,
        );
      }
      runtime.resize(block, 2 * block.bytes);
    } else {
      return false;
    }
    this.bind(task);
    return true;
  }

  /** Gives a block at least this size. `bind` must follow. */
  reserve(block: Block, bytes: number): void {
    if (bytes > block.bytes) runtime.resize(block, bytes);
  }

  /** Frees what a search has made too large to keep. */
  releaseIfLarge({ keptView }: Task): void {
    if (this.query.bytes + this.nodes.bytes + this.ownView.bytes + this.path.bytes > MAX_KEPT_BYTES) this.release();
    if (keptView && keptView.bytes > MAX_KEPT_VIEW_BYTES) runtime.release(keptView);
  }

  release(): void {
    for (const block of [this.nodes, this.ownView, this.path, this.query]) runtime.release(block);
    this.capacity = INITIAL_CAPACITY;
  }

  private enter(task: Task, { x, y, z }: Point, cost: number): void {
    while (this.growFor(task, kernel.enter(this.query.address, this.viewOf(task).address, x, y, z, cost)));
  }
}

/** The workspace of the searches that finish within one call. They run none of the user's code, so no two overlap. */
export const sharedWorkspace: Workspace = /* @__PURE__ */ new Workspace();
