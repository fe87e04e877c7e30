import { Block } from '../../runtime/arena.js';
import { kernel, runtime } from '../kernel.js';
import { disposed } from '../checks.js';
import { sharedWorkspace } from '../workspace.js';
import type { Terrain } from './terrain.js';

/** A kernel grid: it owns the block, and grows it. Arguments are not checked. */
export class GridMap extends Block {
  readonly width: number;
  readonly height: number;
  /** Cleared by every change. A sliced search leaves an object here, and looks whether it is still there. */
  epoch: object | undefined = undefined;
  #hasCosts = false;

  constructor(method: string, { width, height, open, costs }: Terrain, rule: number) {
    super();
    runtime.start();
    this.width = width;
    this.height = height;
    const openAt = kernel.initGrid(
      runtime.resize(this, kernel.gridBytesFor(width, height, 0), method),
      width,
      height,
      rule,
    );
    runtime.bytes.set(open, openAt >>> 0);
    kernel.deriveGrid(this.address);
    if (costs) {
      const costsAt = this.#addCosts(method);
      runtime.doubles.set(costs, costsAt >>> 3);
      kernel.survey(this.address);
    }
    this.updateRegions(method);
  }

  locate(method: string): number {
    if (this.bytes === 0) throw disposed(method);
    return runtime.locate(this, method);
  }

  #addCosts(method: string): number {
    const costsAt = kernel.addCosts(runtime.resize(this, kernel.gridBytesFor(this.width, this.height, 1), method));
    this.#hasCosts = true;
    return costsAt;
  }

  costOf(method: string, cell: number): number {
    return kernel.costOf(this.locate(method), cell);
  }

  setCost(method: string, x: number, y: number, cost: number): void {
    if (this.costOf(method, y * this.width + x) === cost) return;
    if (!this.#hasCosts && cost !== 1 && cost !== Infinity) this.#addCosts(method);
    kernel.setCost(this.address, x, y, cost);
    this.epoch = undefined;
  }

  /** Labels the regions anew, if the labels have run out: at most once in an eighth as many edits as there are cells. */
  updateRegions(method: string): void {
    if (!kernel.areRegionsDue(this.locate(method))) return;
    const queue = this.#reserveQueue(method);
    kernel.labelRegions(this.address, queue);
  }

  /** Floods the region of `cell`, so that goals outside it are known to be out of reach. */
  splitOffRegion(method: string, cell: number): void {
    const queue = this.#reserveQueue(method);
    kernel.splitOffRegion(this.address, cell, queue);
  }

  #reserveQueue(method: string): number {
    sharedWorkspace.dropIfParked(method, this);
    return sharedWorkspace.reserveScratch(method, this, this.width * this.height);
  }

  dispose(): void {
    runtime.release(this);
    sharedWorkspace.releaseFor(this.width * this.height);
  }
}
