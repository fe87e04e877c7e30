// Holds everything that one `Grid` owns, and keeps the parts that are derived from its map in step with edits.

import { ConcurrentModificationError } from '../../support/errors.js';
import { runtime, kernel } from '../kernel.js';
import type { Preparation, ProgressCallback } from '../preparing.js';
import { sharedWorkspace } from '../workspace.js';
import { EditLog } from './edit-log.js';
import { GridBlock } from './grid-block.js';
import type { GridHierarchy } from './grid-hierarchy.js';
import type { Landmarks } from './landmarks.js';
import { ONE_CELL, type CheckedPathOptions, type Shape } from './options.js';
import { Upkeep } from './upkeep.js';

/** Updating a cell of a unit map takes about this many times as long as computing it in a new map, as measured. */
const EDIT_OVERHEAD = 4;

/** What `Grid.prepare` builds. A grid never has a hierarchy without landmarks. */
export interface Prepared {
  landmarks?: Landmarks;
  hierarchy?: GridHierarchy;
}

/** The map on which a large unit of one shape is a single cell (see assembly/path/grid/footprint.ts). */
interface UnitMap {
  map: GridBlock;
  /** The number of cells that the unit covers. */
  area: number;
  /** The cells of the base map that have changed since `map` was last brought up to date. */
  edits: Set<number>;
}

/** The base map of a grid, its preparation and its unit maps. Its methods do not check their arguments. */
export class GridState {
  readonly map: GridBlock;
  /** Their lower bounds hold for units of every shape, since a large unit only meets more walls and higher costs. */
  landmarks: Landmarks | undefined;
  hierarchy: GridHierarchy | undefined;
  readonly edits = new EditLog();
  upkeep = new Upkeep();
  /** The key holds the width, the height and `isBody` of the shape. */
  readonly #unitMaps = new Map<string, UnitMap>();

  constructor(map: GridBlock, { landmarks, hierarchy }: Prepared = {}) {
    this.map = map;
    this.landmarks = landmarks;
    this.hierarchy = hierarchy;
  }

  get preparation(): Preparation {
    if (this.hierarchy) return 'hierarchy';
    return this.landmarks ? 'landmarks' : 'none';
  }

  setCost(cell: number, cost: number): void {
    const { map } = this;
    const before = map.costOf(cell);
    if (cost === before) return;
    // Only a lower cost can invalidate the landmarks.
    const landmarks = cost < before ? this.landmarks : undefined;
    if (cost !== 1 && cost !== Infinity) map.addCosts();
    if (landmarks && !(landmarks.address && map.address)) runtime.locateAll([map, landmarks]);
    kernel.setCost(map.address, cell, cost);
    landmarks?.noteCheaper(cell, before === Infinity);
    this.hierarchy?.noteEdit(cell, cost < before);
    // The hierarchy, which any edit sets back, is repaired after the landmarks.
    if (this.landmarks) this.upkeep.noteEdit(cost < before || !this.landmarks.needsRepair);
    this.edits.add(cell);
    if (this.#unitMaps.size > 0) this.#noteEdit(cell);
  }

  /** Records an edit for each unit map. It drops a map once rebuilding it would be faster than applying its edits. */
  #noteEdit(cell: number): void {
    for (const [key, { map, area, edits }] of this.#unitMaps) {
      if (edits.add(cell).size * area * EDIT_OVERHEAD <= map.cells) continue;
      runtime.release(map);
      this.#unitMaps.delete(key);
    }
  }

  /** Returns the map on which a unit of this shape is a single cell, up to date and ready to search. */
  mapFor(shape: Shape): GridBlock {
    this.map.locate();
    const map = shape.width === 1 && shape.height === 1 ? this.map : this.#unitMapFor(shape);
    this.upkeep.charge(map.catchUp());
    return map;
  }

  /** Does as much of the repair of the preparation as the budget allows. */
  repairSome(): void {
    if (this.landmarks) this.upkeep.run(this.landmarks, this.hierarchy);
  }

  /** Returns the landmarks if a query with these options uses them. */
  landmarksFor({ algorithm }: CheckedPathOptions): Landmarks | undefined {
    return algorithm === 'dijkstra' ? undefined : this.landmarks;
  }

  #unitMapFor(shape: Shape): GridBlock {
    const base = this.map;
    // A unit that is wider or taller than the grid fits nowhere, so the excess does not matter.
    const width = Math.min(shape.width, base.width + 1);
    const height = Math.min(shape.height, base.height + 1);
    const key = `${width} ${height} ${shape.isBody}`;
    const cached = this.#unitMaps.get(key);
    if (cached?.edits.size === 0) return cached.map;
    const map = cached?.map ?? new GridBlock(base.width, base.height, base.rule, base.hasCosts);
    if (base.hasCosts) map.addCosts();
    const scratch = sharedWorkspace.reserveScratch([base, map], kernel.footprintBytesFor(base.locate()) / 4);
    const footprint = kernel.initFootprint(scratch, width, height, +shape.isBody);
    if (cached) {
      for (const cell of cached.edits) kernel.updateUnitGrid(footprint, base.address, map.address, cell);
      cached.edits.clear();
    } else {
      kernel.fillUnitGrid(footprint, base.address, map.address);
      this.#unitMaps.set(key, { map: map.derive(), area: width * height, edits: new Set() });
    }
    return map;
  }

  /** Replaces the preparation with what `make` returns. If `report` throws or edits the grid, the old one stays. */
  prepare(report: ProgressCallback, make: (map: GridBlock, report: ProgressCallback) => Prepared): void {
    const editCount = this.edits.count;
    const checkedReport = (fraction: number): void => {
      report(fraction);
      this.map.locate();
      if (this.edits.count === editCount) return;
      throw new ConcurrentModificationError('Grid.prepare: onProgress changed the grid. Do that before or after.');
    };
    const { landmarks, hierarchy } = make(this.mapFor(ONE_CELL), checkedReport);
    checkedReport(1);
    if (this.hierarchy) runtime.release(this.hierarchy.hierarchy);
    this.hierarchy = hierarchy;
    this.upkeep = new Upkeep();
    // A sliced search may still be using the old landmarks, so those are left to the garbage collector.
    this.landmarks = landmarks;
  }

  dispose(): void {
    const unitMaps = Array.from(this.#unitMaps.values(), ({ map }) => map);
    for (const block of [this.map, this.landmarks, this.hierarchy?.hierarchy, ...unitMaps]) {
      if (block) runtime.release(block);
    }
    this.landmarks = this.hierarchy = undefined;
    this.#unitMaps.clear();
    sharedWorkspace.releaseFor(this.map.cells);
  }
}
