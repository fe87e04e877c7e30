// Finds the path from the start to the goal, and replays the textbook's search for it over many frames.

import type { GridPath } from 'keyheap/path';
import { TextbookSearch } from './textbook-search.js';
import type { Settings, World } from './world.js';

const REPLAY_FRAMES = 120;

/** keyheap's search, together with the textbook search that the page compares it to. */
export class ShownSearch {
  readonly textbook: TextbookSearch;
  readonly algorithm: Settings['algorithm'];
  /** How far the replay has got, from 0 to 1. */
  progress = 1;
  readonly #path: GridPath | undefined;

  constructor(world: World) {
    this.algorithm = world.settings.algorithm;
    this.#path = world.grid.findPath(world.start, world.goal, world.settings);
    this.textbook = new TextbookSearch(world, this.#path);
  }

  get hasPath(): boolean {
    return this.#path !== undefined;
  }

  /** The path that keyheap found. It is `undefined` during a replay, and if there is no path. */
  get path(): GridPath | undefined {
    return this.isRunning ? undefined : this.#path;
  }

  /** How many cells keyheap expanded in its whole search. */
  get expanded(): number {
    return this.#path?.expanded ?? 0;
  }

  get isRunning(): boolean {
    return this.progress < 1;
  }

  replay(): void {
    this.progress = 0;
  }

  /** Moves the replay on by one frame. */
  advance(): void {
    this.progress = Math.min(this.progress + 1 / REPLAY_FRAMES, 1);
  }

  finish(): void {
    this.progress = 1;
  }
}
