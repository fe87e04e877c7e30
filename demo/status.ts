// Describes the path, the shading and the agents in words, and labels each button with what it will do next.

import type { GridPath } from 'keyheap/path';
import { lengthOf } from '../workloads/path-length.js';
import type { Crowd } from './crowd.js';
import { element, formatCount, formatWhole, setText } from './dom.js';
import type { MovementRange } from './range.js';
import type { ShownSearch } from './search.js';
import type { Scene } from './view.js';
import type { Settings } from './world.js';

/** What each of keyheap's algorithms is called, and how it differs from the textbook search that is shaded. */
const ALGORITHMS: Record<Settings['algorithm'], { name: string; difference: string }> = {
  auto: {
    name: 'keyheap',
    difference: 'keyheap chooses jump points, or A* on a cluttered map. The shading is a textbook A*, for comparison.',
  },
  jps: {
    name: "keyheap's jump point search",
    difference:
      'Jump points leap over even ground, and stop only at corners and changes of cost. The shading stays that of A*.',
  },
  astar: {
    name: "keyheap's A*",
    difference: "A* goes cell by cell towards G. Landmarks steer keyheap's, and the shaded textbook A* has none.",
  },
  dijkstra: {
    name: "keyheap's Dijkstra",
    difference: 'Dijkstra spreads evenly from S. The two counts differ only by cells that cost as much to reach as G.',
  },
};

function describePath({ cost, points, waypoints }: GridPath): string {
  const found = `Cost ${cost.toFixed(2)} in ${formatCount(points.length - 1, 'step')}.`;
  if (!waypoints || points.length === 1) return found;
  const saved = Math.max(1 - lengthOf(waypoints) / lengthOf(points), 0);
  return `${found} Smoothed to ${formatWhole(waypoints.length)} waypoints, ${(100 * saved).toFixed(1)}% shorter.`;
}

function describeOutcome({ isRunning, path }: ShownSearch): string {
  if (isRunning) return 'Searching in slow motion…';
  return path ? describePath(path) : 'There is no path from S to G.';
}

/** keyheap tells only its total, so the textbook's total stands beside it, in a replay too. */
function describeExpansions({ hasPath, isRunning, algorithm, textbook, progress, expanded }: ShownSearch): string {
  if (!hasPath) return '';
  const { total } = textbook;
  const shaded = isRunning
    ? `${formatCount(total, 'cell')}, ${formatWhole(textbook.expandedAt(progress))} so far`
    : `the ${formatCount(total, 'shaded cell')}`;
  return `A ${textbook.name} expands ${shaded}. ${ALGORITHMS[algorithm].name} expands ${formatWhole(expanded)}, not shown.`;
}

function describeRange({ maxCost, cells, hasGoal }: MovementRange): string {
  const reached = formatCount(cells.length, 'shaded cell');
  return `For a cost of up to ${formatWhole(maxCost)}, S can reach ${reached}. G is ${hasGoal ? 'in' : 'out of'} range.`;
}

function describeCrowd({ count, arrivedCount, cutOffCount }: Crowd, framesPerSecond: number | undefined): string {
  const rate = framesPerSecond === undefined ? '' : `, at ${formatWhole(framesPerSecond)} frames a second`;
  const arrived = `${formatWhole(arrivedCount)} of them arrived and set out again.`;
  const cutOff = cutOffCount > 0 ? ` G is out of reach for ${formatWhole(cutOffCount)}.` : '';
  return `${formatWhole(count)} agents share one search to G${rate}. ${arrived}${cutOff}`;
}

export function showStatus({ search, range, crowd, cursor }: Scene, framesPerSecond: number | undefined): void {
  setText('status', describeOutcome(search));
  // A screen reader is not given the counts that change in every frame of a replay.
  element('shading').ariaLive = search.isRunning ? 'off' : 'polite';
  setText('shading', range ? describeRange(range) : describeExpansions(search));
  setText('difference', ALGORITHMS[search.algorithm].difference);
  setText('crowd', crowd ? describeCrowd(crowd, framesPerSecond) : '');
  setText('cursor', cursor ? `The cursor is at (${cursor.x}, ${cursor.y}).` : '');
}

export function labelButtons({ search, range, crowd }: Scene): void {
  setText('watch', search.isRunning ? 'Skip to the end' : 'Watch the search');
  setText('agents', crowd ? 'Remove the agents' : 'Add 10,000 agents');
  setText('range', range ? 'Hide range' : 'Show range');
}
