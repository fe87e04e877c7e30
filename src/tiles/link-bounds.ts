// Sums up any number of links in a few figures, from which a search knows what the links can save at most.

import type { Point } from './checks.js';
import type { Plane } from './faces.js';
import { MAX_BUNDLES, MAX_OFFSET } from './kernel.js';

/** A link with yet another offset counts as a portal. */
const MAX_STAIRS = 64;

/** A bundle has the layout of the kernel's `Bundle`. A box is its three least coordinates, and then its greatest. */
const [ENTRANCES, REST, COST, EXITS, BUNDLE_LENGTH] = [0, 6, 7, 8, 14];

function hasOffset(stairs: Plane, { x, y, z }: Point): boolean {
  return stairs.x === x && stairs.y === y && stairs.z === z;
}

export function areSameStairs(some: readonly Plane[], others: readonly Plane[]): boolean {
  const isKept = (one: Plane): boolean => others.some((other) => hasOffset(other, one) && other.cost === one.cost);
  return some.length === others.length && some.every(isKept);
}

/**
 * A short link counts as "stairs", which the estimate takes for a move that could be made anywhere. Any other is a
 * "portal", which the estimate takes into account where it lies. Portals that lie together share a "bundle".
 */
export class LinkBounds {
  /** The cheapest stairs for each offset. It is replaced when it changes, which tells the walkers. */
  stairs: readonly Plane[] = [];
  /** The bundles, end to end. */
  bundles: Float64Array = new Float64Array(0);

  get bundleCount(): number {
    return this.bundles.length / BUNDLE_LENGTH;
  }

  /** Constant time. */
  add(from: Point, to: Point, cost: number): void {
    const [x, y, z] = [to.x - from.x, to.y - from.y, to.z - from.z];
    const span = Math.max(Math.abs(x), Math.abs(y));
    // Stairs that are a shortcut across a level would lower the estimate of every tile. Whether a link within a level is
    // one depends on the walker, so it counts as stairs only once there are many.
    const isShort = span <= 1 || (span <= MAX_OFFSET && cost >= span);
    if (isShort && (z !== 0 || this.bundleCount >= MAX_BUNDLES / 2)) {
      const known = this.stairs.find((other) => hasOffset(other, { x, y, z }));
      if (known && known.cost <= cost) return;
      if (known || this.stairs.length < MAX_STAIRS) {
        this.stairs = [...this.stairs.filter((other) => other !== known), { x, y, z, cost }];
        return;
      }
    }
    this.#addPortal([from.x, from.y, from.z], [to.x, to.y, to.z], cost);
  }

  /** Adds a portal to the bundle whose boxes must grow the least, or to a new one if it touches none and one is left. */
  #addPortal(from: number[], to: number[], cost: number): void {
    let [best, least] = [0, Infinity];
    for (let bundle = 0; bundle < this.bundles.length; bundle += BUNDLE_LENGTH) {
      const growth = this.#gapOf(bundle + ENTRANCES, from) + this.#gapOf(bundle + EXITS, to);
      if (growth < least) [best, least] = [bundle, growth];
    }
    if (least > 2 * MAX_OFFSET && this.bundleCount < MAX_BUNDLES) {
      const added = new Float64Array(BUNDLE_LENGTH);
      added.set([...from, ...from], ENTRANCES);
      added.set([...to, ...to], EXITS);
      [added[REST], added[COST]] = [Infinity, cost];
      this.bundles = Float64Array.of(...this.bundles, ...added);
      return;
    }
    this.#include(best + ENTRANCES, from);
    this.#include(best + EXITS, to);
    this.bundles[best + COST] = Math.min(this.bundles[best + COST], cost);
  }

  /** Returns how far a tile lies outside a box, summed over the axes. */
  #gapOf(box: number, tile: number[]): number {
    const { bundles } = this;
    let gap = 0;
    for (let axis = 0; axis < 3; axis++) {
      gap += Math.max(bundles[box + axis] - tile[axis], tile[axis] - bundles[box + 3 + axis], 0);
    }
    return gap;
  }

  #include(box: number, tile: number[]): void {
    const { bundles } = this;
    for (let axis = 0; axis < 3; axis++) {
      bundles[box + axis] = Math.min(bundles[box + axis], tile[axis]);
      bundles[box + 3 + axis] = Math.max(bundles[box + 3 + axis], tile[axis]);
    }
  }
}
