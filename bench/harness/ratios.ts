// Turns the figures of each round into ratios, and judges them against 1 and against their floors.

import type { Ratio } from './case.js';
import { format } from './format.js';
import { NOISE } from './method.js';
import type { Result } from './results.js';
import { geometricMean, median, spreadOf, type Spread } from './statistics.js';

/** The measured value of a `Ratio`. */
export interface Outcome extends Spread {
  /** The label of the ratio, such as "flatqueue ÷ keyheap". */
  name: string;
  /** The ratio of each round. */
  rounds: number[];
  floor?: number;
  ceiling?: number;
  /** Whether it goes into a geometric mean. */
  isAveraged: boolean;
}

function nameOf({ ours, against }: Ratio): string {
  return `${against.length > 2 ? 'best peer' : against.join(' or ')} ÷ ${ours}`;
}

/** The median of the turn-by-turn ratios. A slow contender takes fewer turns, and its last one stands for the rest. */
function ratioOfTurns(theirs: number[], ours: number[]): number {
  const at = (turns: number[], turn: number): number => turns[Math.min(turn, turns.length - 1)];
  const length = Math.max(theirs.length, ours.length);
  return median(Array.from({ length }, (_, turn) => at(theirs, turn) / at(ours, turn)));
}

/** Works out each ratio of a case whose contenders ran. A round's ratio comes from that round's figures alone. */
export function outcomesOf({ series, ratios }: Result): Outcome[] {
  return ratios.flatMap((ratio) => {
    const peers = ratio.against.filter((peer) => peer in series);
    if (!(ratio.ours in series) || peers.length === 0) return [];
    const rounds = series[ratio.ours].rounds.map((ours, round) =>
      Math.min(...peers.map((peer) => ratioOfTurns(series[peer].rounds[round], ours))),
    );
    const name = nameOf({ ...ratio, against: peers });
    return {
      ...spreadOf(rounds),
      name,
      rounds,
      floor: ratio.atLeast,
      ceiling: ratio.atMost,
      isAveraged: ratio.mean !== undefined,
    };
  });
}

/** The geometric means over the cases of one table, taken round by round. */
export function meansOf(table: Result[]): Outcome[] {
  const averaged = table.flatMap(outcomesOf).filter(({ isAveraged }) => isAveraged);
  return [...new Set(averaged.map(({ name }) => name))].map((name) => {
    const rows = averaged.filter((outcome) => outcome.name === name);
    const rounds = rows[0].rounds.map((_, round) => geometricMean(rows.map((row) => row.rounds[round])));
    const floor = table.flatMap(({ ratios }) => ratios).find((ratio) => nameOf(ratio) === name)?.mean?.atLeast;
    return { ...spreadOf(rounds), name, rounds, floor, isAveraged: false };
  });
}

/** A ratio is a draw if its range includes 1, or if its median differs from 1 by no more than the noise. */
export function isDraw({ median, least, most }: Spread): boolean {
  return (least <= 1 && most >= 1) || Math.abs(median - 1) <= NOISE;
}

export function missesFloor({ median, floor = 0 }: Outcome): boolean {
  return median < floor;
}

export function formatRange({ least, most }: Spread): string {
  return `${format(least)}–${format(most)}`;
}
