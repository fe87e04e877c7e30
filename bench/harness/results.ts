import type { Case, Measurement, Ratio } from './case.js';

/** What one contender did on one case. */
export interface Series {
  /** One for each round. */
  figures: number[];
  remark?: string;
}

/** It holds all that the report needs, so that a run can be reported from another checkout. */
export interface Result extends Pick<Case, 'table' | 'name' | 'unit'> {
  series: Record<string, Series>;
  ratios: Ratio[];
}

/** One run of the benchmark on one engine. */
export interface Run {
  engine: string;
  hardware: string;
  results: Result[];
}

export function emptyResult({ table, name, unit, ratios = [] }: Case): Result {
  return { table, name, unit, series: {}, ratios };
}

export function addRound({ series }: Result, round: Record<string, Measurement>): void {
  for (const [contender, { figure, remark }] of Object.entries(round)) {
    (series[contender] ??= { figures: [], remark }).figures.push(figure);
  }
}

export function byTable(results: Result[]): Map<string, Result[]> {
  return new Map(results.map(({ table }) => [table, results.filter((result) => result.table === table)]));
}
