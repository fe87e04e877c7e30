// Builds the landmarks and the hierarchy for `Grid.prepare`, and runs trials to find where the hierarchy is faster.

import { tryWithinBudget } from '../hierarchy/builder.js';
import { QueryFlag, kernel, runtime } from '../kernel.js';
import { progressRange, type ProgressCallback } from '../preparing.js';
import { search } from './answer.js';
import type { GridBlock } from './grid-block.js';
import { GridHierarchy } from './grid-hierarchy.js';
import { Landmarks } from './landmarks.js';
import { readPathOptions } from './options.js';
import type { Prepared } from './grid-state.js';

/** With `maxBytes`, these two are the reported progress after the landmarks and after the hierarchy. */
const LANDMARKS_END = 0.2;
const HIERARCHY_END = 0.95;
const TRIALS = 96;
/** At most this many pairs of cells are drawn for each trial, since most cells may be walls. */
const DRAWS_PER_TRIAL = 200;
/** A hierarchy is kept only if it saves more than this share of the work that the trials take with landmarks. */
const MIN_SAVING = 0.25;
/** The increments of Roberts's R4 low-discrepancy sequence, which spreads points evenly in four dimensions. */
const R4_STEPS = [0.856674883854503, 0.733891856627126, 0.628706721037809, 0.53859725722361];

/** The work that one query took by each method. `span` is the Chebyshev distance between its ends. */
interface Trial {
  span: number;
  byLandmarks: number;
  byHierarchy: number;
}

/** Returns pairs of open cells from all over the map, from close to far apart. The same map gives the same pairs. */
function drawPairs(map: GridBlock): [from: number, to: number][] {
  const { width, height } = map;
  const pairs: [number, number][] = [];
  for (let draw = 1; draw <= TRIALS * DRAWS_PER_TRIAL && pairs.length < TRIALS; draw++) {
    const [x, y, otherX, otherY] = R4_STEPS.map((step, axis) => ((draw * step) % 1) * (axis % 2 ? height : width));
    const share = (pairs.length + 1) / TRIALS;
    const from = Math.floor(y) * width + Math.floor(x);
    const to = Math.floor(y + (otherY - y) * share) * width + Math.floor(x + (otherX - x) * share);
    if (map.costOf(from) < Infinity && map.costOf(to) < Infinity) pairs.push([from, to]);
  }
  return pairs;
}

/** Runs each pair by both methods. It counts work instead of time, so that a map is always prepared the same way. */
function runTrials(map: GridBlock, landmarks: Landmarks, { hierarchy }: GridHierarchy): Trial[] {
  const options = readPathOptions('Grid.prepare', undefined, [], map);
  return drawPairs(map).flatMap(([from, to]) => {
    const { path, work } = search({ from, goals: [to], options }, map, landmarks, QueryFlag.Points);
    if (!path) return [];
    const before = hierarchy.work;
    const unpacked = hierarchy.path(from, to);
    // If the hierarchy gives no path that can be used, the landmarks must answer after all.
    const fallback = typeof unpacked === 'object' && !unpacked.mayHaveCycle ? 0 : work;
    return { span: map.spanBetween(from, to), byLandmarks: work, byHierarchy: hierarchy.work - before + fallback };
  });
}

/** Returns the `GridHierarchy.minSpan` that saves the most work in the trials, or `undefined` if none saves enough. */
function bestMinSpan(trials: Trial[]): number | undefined {
  let bestSaving = MIN_SAVING * trials.reduce((sum, { byLandmarks }) => sum + byLandmarks, 0);
  let best: number | undefined;
  let saved = 0;
  for (const { span, byLandmarks, byHierarchy } of trials.sort((a, b) => b.span - a.span)) {
    saved += byLandmarks - byHierarchy;
    if (saved <= bestSaving) continue;
    bestSaving = saved;
    best = span;
  }
  return best;
}

/**
 * Builds landmarks and, with `maxBytes`, a hierarchy if it fits and is faster. The landmarks get the memory first,
 * since they work with more options and after any edit.
 */
export function prepare(map: GridBlock, maxBytes: number | undefined, report: ProgressCallback): Prepared {
  if (maxBytes === undefined) return { landmarks: Landmarks.build(map, report) };
  const spareBytes = maxBytes - kernel.landmarksBytesFor(map.cells);
  const landmarks = spareBytes < 0 ? undefined : Landmarks.build(map, progressRange(report, 0, LANDMARKS_END));
  if (!landmarks) return {};
  const hierarchy = GridHierarchy.build(map, spareBytes, progressRange(report, LANDMARKS_END, HIERARCHY_END));
  if (!hierarchy) return { landmarks };
  // If memory runs out during the trials, the hierarchy leaves no room for searching, so it is dropped.
  const minSpan = tryWithinBudget(report, () => bestMinSpan(runTrials(map, landmarks, hierarchy)));
  if (minSpan === undefined) {
    runtime.release(hierarchy.hierarchy);
    return { landmarks };
  }
  hierarchy.minSpan = minSpan;
  return { landmarks, hierarchy };
}
