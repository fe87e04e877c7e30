// The part of `Grid.reach` and `Graph.reach` that they share: it runs the search, and copies its list out of Wasm
// memory.

import type { Block } from '../runtime/arena.js';
import { REACHED_BYTES, kernel, runtime, type Status } from './kernel.js';
import { Workspace } from './workspace.js';

/** The nodes that a search reached, cheapest first. */
export interface Reached {
  /** The cells of a grid, or the kernel's numbers for the nodes of a graph. */
  ids: Int32Array;
  costs: Float64Array;
  /** The position in these arrays of each node's predecessor, or -1 for a source. */
  parents: Int32Array;
}

/** The workspace of all `reach` calls. One is enough, since none of the user's code runs during a call. */
const workspace: Workspace = /* @__PURE__ */ new Workspace(true);

/** Starts a search among `idCount` ids that has no sources yet, and returns its workspace. */
export function startReach(map: Block, idCount: number, sourceCount: number, maxCost: number): Workspace {
  workspace.start([map], idCount, sourceCount, maxCost);
  return workspace;
}

/**
 * Calls `proceed` with the address of the result list until the search is done, and returns a copy of the list.
 * Precondition: `startReach` has been called, and the search has its sources.
 */
export function listReached(map: Block, proceed: (list: number) => Status): Reached {
  const blocks = [map];
  const reserveList = (): number => workspace.reserveScratch(blocks, (workspace.recordCount * REACHED_BYTES) / 4);
  workspace.run(blocks, () => proceed(reserveList()));
  const count = kernel.expandedBy(workspace.search.address);
  // One buffer for the three arrays would be quicker to make, but a user could then not transfer one of them alone.
  const [ids, costs, parents] = [new Int32Array(count), new Float64Array(count), new Int32Array(count)];
  const { doubles, words } = runtime;
  // An entry of the kernel's list is a cost (two words), an id and a parent.
  for (let index = 0, word = workspace.scratch.address >>> 2; index < count; index++, word += REACHED_BYTES / 4) {
    costs[index] = doubles[word >>> 1];
    ids[index] = words[word + 2];
    parents[index] = words[word + 3];
  }
  workspace.releaseIfLarge();
  return { ids, costs, parents };
}
