import type { Case, Measurement, Ratio } from './case.js';
import { median } from './statistics.js';

/** What one contender did on one case. */
export interface Series {
  /** For each round, the figure of each turn. */
  rounds: number[][];
  remark?: string;
}

/** It holds all that the report needs, so that a run can be reported from another checkout. */
export interface Result extends Pick<Case, 'table' | 'name' | 'unit'> {
  series: Record<string, Series>;
  ratios: Ratio[];
  /** How long its rounds took, with their set-up. */
  seconds: number;
}

/** One run of the benchmark on one engine. */
export interface Run {
  engine: string;
  hardware: string;
  results: Result[];
}

export function emptyResult({ table, name, unit, ratios = [] }: Case): Result {
  return { table, name, unit, series: {}, ratios: [...ratios], seconds: 0 };
}

export function addRound(result: Result, round: Record<string, Measurement>, seconds: number): void {
  for (const [contender, { turns, remark }] of Object.entries(round)) {
    (result.series[contender] ??= { rounds: [], remark }).rounds.push(turns);
  }
  result.seconds += seconds;
}

/** The figure to publish: the median over the rounds of each round's median turn. */
export function figureOf({ rounds }: Series): number {
  return median(rounds.map(median));
}

export function byTable(results: Result[]): Map<string, Result[]> {
  return new Map(results.map(({ table }) => [table, results.filter((result) => result.table === table)]));
}
