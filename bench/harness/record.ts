// The latest result of each case on each engine, kept for the report.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths.js';
import type { Run } from './results.js';

function fileOf(engine: string): string {
  return join(ROOT, `build/bench-${engine}.json`);
}

export function recorded(engine: string): Run | undefined {
  return existsSync(fileOf(engine)) ? (JSON.parse(readFileSync(fileOf(engine), 'utf8')) as Run) : undefined;
}

/** Replaces the cases that `run` has, and keeps the others. */
export function record(engine: string, run: Run): void {
  const results = [...(recorded(engine)?.results ?? []), ...run.results];
  const latest = new Map(results.map((result) => [`${result.table}: ${result.name}`, result]));
  writeFileSync(fileOf(engine), JSON.stringify({ ...run, results: [...latest.values()] }));
}
