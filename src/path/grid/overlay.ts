// Hands the options `avoid` and `leaveWall` to the kernel. assembly/path/grid/overlay.ts applies them.

import { Block } from '../../runtime/arena.js';
import { kernel, runtime, type OverlayAddress } from '../kernel.js';
import type { GridBlock } from './grid-block.js';
import type { CheckedPathOptions } from './options.js';
import { boxAround } from './points.js';

/** The overlay of the ranges and fields. One is enough, since none of the user's code runs during their calls. */
const sharedOverlay: Block<OverlayAddress> = /* @__PURE__ */ new Block();

/** Returns the room that an overlay needs: for the cells that it is given, and for all that it may flip. */
export function overlayWordsFor({ avoid, shape }: CheckedPathOptions, forcedCount: number, map: GridBlock): number {
  const closedCount = avoid.length === 0 ? 0 : Math.min(avoid.length * shape.width * shape.height, map.cells);
  return avoid.length + closedCount + 2 * forcedCount;
}

/** `forced` lists the start cells that count as open even if they are walls or avoided. */
export function writeOverlay(
  overlay: OverlayAddress,
  { avoid, shape }: CheckedPathOptions,
  forced: number[],
  map: GridBlock,
): void {
  const [width, height] = [Math.min(shape.width, map.width), Math.min(shape.height, map.height)];
  const cells = kernel.initOverlay(overlay, avoid.length, forced.length, width, height);
  runtime.writeWords(cells, avoid);
  runtime.writeWords(cells + 4 * avoid.length, forced);
}

/**
 * Runs `work` while the options are applied to the map. No path of `work` may lead more than `maxSteps` steps away from
 * the sources, since the avoided cells beyond that may be left out.
 */
export function withOverlay<T>(
  map: GridBlock,
  options: CheckedPathOptions,
  sources: number[],
  maxSteps: number,
  work: () => T,
): T {
  const forced = options.leaveWall ? sources : [];
  const words = overlayWordsFor(options, forced.length, map);
  if (words === 0) return work();
  const overlay = sharedOverlay;
  const bytes = kernel.overlayBytesFor(words);
  if (bytes > overlay.bytes) runtime.resize(overlay, bytes);
  runtime.locateAll([map, overlay]);
  writeOverlay(overlay.address, options, forced, map);
  const { left, top, right, bottom } = boxAround(sources, map);
  kernel.applyOverlay(overlay.address, map.address, left, top, right, bottom, maxSteps);
  try {
    return work();
  } finally {
    runtime.locateAll([map, overlay]);
    kernel.removeOverlay(overlay.address, map.address);
  }
}
