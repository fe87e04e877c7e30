// Chooses the landmarks of a grid, and repairs them after edits.
// assembly/path/grid/landmarks.ts explains how their distances are stored and when they are inconsistent.

import { Block } from '../../runtime/arena.js';
import {
  GRID_LANDMARKS,
  MAX_LANDMARK_DISTANCE,
  LANDMARK_ROW_BYTES,
  Status,
  kernel,
  runtime,
  type LandmarkSearchAddress,
} from '../kernel.js';
import type { ProgressCallback } from '../preparing.js';
import { MAX_EXPANSIONS, Workspace, sharedWorkspace as workspace } from '../workspace.js';
import type { GridBlock } from './grid-block.js';
import type { Repairable } from './upkeep.js';

/**
 * The first, rough measurement can represent this many times the width plus the height of the grid, at its base cost.
 */
const ROUGH_CROSSINGS = 512;
/**
 * The stored distances can represent this many times the longest distance from one cell. No distance in a region is
 * more than about twice that, and the rest is room for walls that are opened later.
 */
const RANGE_PER_RADIUS = 3;
/** The measured time that a repair takes to check or expand a cell, in the unit of `Hierarchy.work`. */
const WORK_PER_CELL = 300;

/** The landmarks as `Grid.toBytes` stores them. The fields are those of the kernel's `Landmarks`. */
export interface StoredLandmarks {
  quantum: number;
  maxCellCost: number;
  rows: Uint8Array;
}

/** A connected region of the map that is large enough to get landmarks. */
interface Region {
  /** One of its cells. */
  member: number;
  /** The number of its cells. */
  size: number;
  landmarkCount: number;
}

function largeRegionsOf(map: GridBlock): Region[] {
  map.labelRegions();
  const sizes = map.reserveQueue();
  return Array.from({ length: kernel.findLargeRegions(map.address, sizes) }, (_, index) => ({
    member: runtime.words[2 * (runtime.window + index)],
    size: runtime.words[2 * (runtime.window + index) + 1],
    landmarkCount: 0,
  }));
}

/** Owns the block of Wasm memory that holds the landmark distances of a map. */
export class Landmarks extends Block<LandmarkSearchAddress> implements Repairable {
  readonly map: GridBlock;
  /** The cost that a stored distance of 1 stands for. */
  #quantum = 0;
  /** A bit for each landmark that an edit has made inconsistent. Searches ignore those until they are repaired. */
  #inconsistent = 0;
  /** The landmark whose repair is in progress, or -1. Its heap stays in `#repairWorkspace` between searches. */
  #repairing = -1;
  readonly #repairWorkspace = new Workspace(false);

  private constructor(map: GridBlock) {
    super();
    this.map = map;
    runtime.resize(this, kernel.landmarksBytesFor(map.cells));
  }

  /**
   * Places the landmarks and computes their distances. Each goes to the region with the most cells per landmark, far
   * from the others there. Returns `undefined` if the map has no open cell.
   */
  static build(map: GridBlock, report: ProgressCallback): Landmarks | undefined {
    const regions = largeRegionsOf(map);
    if (regions.length === 0) return undefined;
    const leastCovered = (): Region =>
      regions.reduce((best, other) =>
        other.size / (other.landmarkCount + 1) > best.size / (best.landmarkCount + 1) ? other : best,
      );
    const landmarks = new Landmarks(map);
    try {
      landmarks.#chooseQuantum(leastCovered());
      for (let done = 0; done < GRID_LANDMARKS; done++) {
        report((done + 1) / (GRID_LANDMARKS + 1));
        // The order is 0, 2, …, 14, and then 1, 3, …, 15. The distances to landmarks (the even ones) come first, since
        // a distance from a landmark adds little to the distance to one on the opposite side.
        const landmark = 2 * done - (2 * done < GRID_LANDMARKS ? 0 : GRID_LANDMARKS - 1);
        const region = leastCovered();
        landmarks.#locate();
        const isFirst = region.landmarkCount++ === 0;
        landmarks.#computeDistances(
          landmark,
          isFirst ? region.member : kernel.nextLandmark(landmarks.address, map.address, region.member),
        );
      }
      return landmarks;
    } catch (error) {
      runtime.release(landmarks);
      throw error;
    }
  }

  static restore(map: GridBlock, { quantum, maxCellCost, rows }: StoredLandmarks): Landmarks {
    const landmarks = new Landmarks(map);
    landmarks.#quantum = quantum;
    kernel.restoreLandmarks(landmarks.address, quantum, maxCellCost);
    runtime.bytes.set(rows, kernel.landmarkRowsOf(landmarks.address) >>> 0);
    return landmarks;
  }

  get needsRepair(): boolean {
    return this.#inconsistent !== 0;
  }

  /**
   * Returns the stored form. Its `rows` are a view, valid only until any block is next located. Precondition: the block
   * is resident, and needs no repair.
   */
  store(): StoredLandmarks {
    const start = kernel.landmarkRowsOf(this.address) >>> 0;
    const rows = runtime.bytes.subarray(start, start + this.map.cells * LANDMARK_ROW_BYTES);
    return { quantum: this.#quantum, maxCellCost: kernel.maxCellCostOf(this.address), rows };
  }

  /** Records that a cell has been opened or made cheaper. Precondition: this block and the map are resident. */
  noteCheaper(cell: number, wasWall: boolean): void {
    this.#inconsistent = kernel.noteCheaper(this.address, this.map.address, cell, +wasWall);
  }

  #locate(): void {
    this.map.updateRegions();
    runtime.locateAll([this.map, this]);
  }

  /**
   * Measures the region roughly, and chooses the quantum so that its distances fit. It also moves `region.member` to
   * the cell farthest from the old one, which becomes the first landmark.
   */
  #chooseQuantum(region: Region): void {
    const map = this.map;
    this.#locate();
    const roughQuantum = kernel.initLandmarks(
      this.address,
      map.address,
      ROUGH_CROSSINGS * (map.width + map.height) * kernel.baseCostOf(map.address),
    );
    this.#computeDistances(0, region.member);
    region.member = kernel.nextLandmark(this.address, map.address, region.member);
    const radius =
      roughQuantum *
      Math.min(
        kernel.distanceToNearestLandmark(this.address, region.member) + map.width + map.height,
        MAX_LANDMARK_DISTANCE,
      );
    this.#quantum = kernel.initLandmarks(this.address, map.address, RANGE_PER_RADIUS * radius);
  }

  #computeDistances(landmark: number, cell: number): void {
    const { map } = this;
    const { search, scratch } = workspace;
    const blocks = [map, this];
    workspace.start(blocks, 0, 1);
    workspace.reserveScratch(blocks, map.cells + 16);
    kernel.seedLandmark(this.address, search.address, map.address, scratch.address, cell);
    workspace.run(blocks, () =>
      kernel.spreadDraft(this.address, search.address, map.address, scratch.address, landmark),
    );
  }

  /** Works on one landmark. If it throws because memory has run out, a later call resumes the repair. */
  repair(budget: number): number {
    const { map } = this;
    const space = this.#repairWorkspace;
    const blocks = [map, this];
    if (this.#repairing < 0) {
      space.start(blocks, 0, 0);
      kernel.beginRepair(this.address, space.search.address, map.address);
      // This picks the highest set bit.
      this.#repairing = 31 - Math.clz32(this.#inconsistent);
    }
    const landmark = this.#repairing;
    const { search } = space;
    space.locate(blocks);
    const before = kernel.expandedBy(search.address);
    const limit = Math.min(before + Math.ceil(budget / WORK_PER_CELL), MAX_EXPANSIONS);
    const status = space.run(blocks, () => {
      const seeded = kernel.seedRepair(this.address, search.address, map.address, landmark, limit);
      if (seeded !== Status.Done) return seeded;
      return kernel.spreadDistance(this.address, search.address, map.address, landmark, limit);
    });
    const spent = kernel.expandedBy(search.address) - before;
    if (status === Status.Done) {
      this.#inconsistent ^= 1 << landmark;
      this.#repairing = -1;
      space.release();
    }
    return spent * WORK_PER_CELL;
  }
}
