// Finds a movement range, for `Grid.reach`.

import { kernel } from '../kernel.js';
import { listReached, startReach, type Reached } from '../reach.js';
import type { GridBlock } from './grid-block.js';
import type { CheckedPathOptions } from './options.js';
import { withOverlay } from './overlay.js';

/** Lists the cells that can be reached within `maxCost` from any of `sources`, cheapest first. */
export function rangeOf(map: GridBlock, sources: number[], options: CheckedPathOptions): Reached {
  const { maxCost } = options;
  return withOverlay(map, options, sources, Math.ceil(maxCost / kernel.minCostOf(map.locate())), () => {
    const workspace = startReach(map, map.cells, sources.length, maxCost);
    const { search } = workspace;
    kernel.startReachOnGrid(search.address, map.address, maxCost);
    for (const cell of sources) kernel.addReachCell(search.address, map.address, workspace.nodes.address, cell);
    return listReached(map, (list) => kernel.reachOnGrid(search.address, map.address, workspace.nodes.address, list));
  });
}
