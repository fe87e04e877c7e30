// Runs the search of `Walker.reach`, and collects its list from the kernel, a batch at a time.

import {
  BATCH_COSTS_AT,
  BATCH_PARENTS_AT,
  BATCH_TILES,
  BATCH_TILES_AT,
  Mode,
  Status,
  kernel,
  runtime,
} from './kernel.js';
import type { TileReach } from './types.js';
import { MAX_EXPANSIONS, sharedWorkspace, type Task } from './workspace.js';

function newReach(count: number): TileReach {
  return { tiles: new Int32Array(3 * count), costs: new Float64Array(count), parents: new Int32Array(count) };
}

function readBatch(count: number): TileReach {
  const { words, doubles, window } = runtime;
  const batch = newReach(count);
  const { tiles, costs, parents } = batch;
  for (let index = 0; index < 3 * count; index++) tiles[index] = words[2 * window + BATCH_TILES_AT / 4 + index];
  for (let index = 0; index < count; index++) {
    costs[index] = doubles[window + BATCH_COSTS_AT / 8 + index];
    parents[index] = words[2 * window + BATCH_PARENTS_AT / 4 + index];
  }
  return batch;
}

export function rangeOf(task: Task): TileReach {
  const batches: TileReach[] = [];
  sharedWorkspace.begin(task, Mode.Range, 0);
  let status: Status | undefined;
  let listed = 0;
  while (status !== Status.NoPath) {
    status = sharedWorkspace.advance(task, MAX_EXPANSIONS);
    listed = kernel.listedBy(sharedWorkspace.query.address);
    const waiting = listed - batches.length * BATCH_TILES;
    if (waiting === BATCH_TILES || status === Status.NoPath) batches.push(readBatch(waiting));
  }
  if (batches.length === 1) return batches[0];
  const reach = newReach(listed);
  batches.forEach(({ tiles, costs, parents }, index) => {
    reach.tiles.set(tiles, 3 * index * BATCH_TILES);
    reach.costs.set(costs, index * BATCH_TILES);
    reach.parents.set(parents, index * BATCH_TILES);
  });
  return reach;
}
