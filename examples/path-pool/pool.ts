// Finds paths off the main thread, on a pool of workers that each hold a copy of one grid.

import type { Grid, Point } from 'keyheap/path';
import type { Edit, PackedPath, Reply, Request } from './serve.js';

export interface PathWorker {
  postMessage(request: Request): void;
  terminate(): unknown;
}

/** Starts a worker that runs `serve`. on-node.ts and in-browser.ts each have one. */
export type StartWorker = (onReply: (reply: Reply) => void, onFailure: (error: unknown) => void) => PathWorker;

interface Member {
  worker: PathWorker;
  /** One function for each trip that the worker has yet to answer, oldest first. */
  waiting: ((reply: Reply) => void)[];
}

export class PathPool {
  readonly #grid: Grid;
  readonly #members: Member[];
  #unsentEdits: Edit[] = [];
  /** What every trip gets once the pool has stopped. */
  #lastReply: Reply | undefined;

  /** The workers get the grid with its preparation. From now on, edit it through `setCost` of the pool alone. */
  constructor(grid: Grid, size: number, startWorker: StartWorker) {
    if (!Number.isInteger(size) || size < 1) throw new RangeError(`A pool needs 1 worker or more, and not ${size}.`);
    const bytes = grid.toBytes();
    this.#grid = grid;
    this.#members = Array.from({ length: size }, () => {
      const waiting: Member['waiting'] = [];
      const worker = startWorker(
        (reply) => waiting.shift()?.(reply),
        (error) => this.#stop(error),
      );
      worker.postMessage({ bytes });
      return { worker, waiting };
    });
  }

  /** Edits the grid of this thread, which checks the edit. The workers get it before their next trip. */
  setCost(x: number, y: number, cost: number): void {
    this.#grid.setCost(x, y, cost);
    this.#unsentEdits.push([x, y, cost]);
  }

  /** Finds a cheapest path on the grid as it is at this call, on the worker that has the fewest trips waiting. */
  async findPath(from: Point, to: Point): Promise<PackedPath | undefined> {
    const reply = this.#lastReply ?? (await this.#ask(from, to));
    if ('error' in reply) throw reply.error;
    return reply.path;
  }

  /** Stops the workers, and rejects the trips that they have not answered. */
  close(): void {
    this.#stop(new Error('The pool is closed.'));
  }

  #ask(from: Point, to: Point): Promise<Reply> {
    if (this.#unsentEdits.length > 0) {
      for (const { worker } of this.#members) worker.postMessage({ edits: this.#unsentEdits });
      this.#unsentEdits = [];
    }
    const { worker, waiting } = this.#members.reduce((a, b) => (b.waiting.length < a.waiting.length ? b : a));
    // A point may be any object with `x` and `y`, such as a sprite, and only those two should be copied.
    worker.postMessage({ from: { x: from.x, y: from.y }, to: { x: to.x, y: to.y } });
    return new Promise((resolve) => waiting.push(resolve));
  }

  #stop(error: unknown): void {
    this.#lastReply ??= { error };
    for (const { worker, waiting } of this.#members) {
      worker.terminate();
      for (const answer of waiting.splice(0)) answer(this.#lastReply);
    }
  }
}
