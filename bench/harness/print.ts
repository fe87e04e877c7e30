// Prints the progress and the results of a run to the console.

import { format } from './format.js';
import { formatRange, isDraw, meansOf, missesFloor, outcomesOf, type Outcome } from './ratios.js';
import { byTable, figureOf, type Result } from './results.js';

/** Shows a line until the next call. It prints nothing unless the output is a terminal. */
export function showProgress(line: string): void {
  const { stderr } = process;
  if (!stderr.isTTY) return;
  stderr.cursorTo(0);
  stderr.clearLine(0);
  stderr.write(line.slice(0, stderr.columns - 1));
}

function describe(outcome: Outcome): string {
  const { name, rounds, floor, ceiling } = outcome;
  const notes = [
    name,
    rounds.length > 1 && formatRange(outcome),
    isDraw(outcome) && 'a draw',
    floor && `${missesFloor(outcome) ? 'MISSES' : 'meets'} ${format(floor)}×`,
    ceiling && `${outcome.median > ceiling ? 'EXCEEDS' : 'under'} ${format(ceiling)}×`,
  ];
  return `${format(outcome.median)}× (${notes.filter(Boolean).join(', ')})`;
}

export function printResult(result: Result): void {
  console.log(`\n${result.table}: ${result.name} (${result.unit}; took ${Math.round(result.seconds)} s)`);
  for (const [contender, series] of Object.entries(result.series)) {
    console.log(`  ${contender.padEnd(36)}${format(figureOf(series)).padStart(10)}  ${series.remark ?? ''}`);
  }
  for (const outcome of outcomesOf(result)) console.log(`  = ${describe(outcome)}`);
}

export function printMeans(results: Result[]): void {
  for (const [name, table] of byTable(results)) {
    const means = meansOf(table);
    if (means.length > 0) console.log(`\n${name}: geometric mean`);
    for (const mean of means) console.log(`  = ${describe(mean)}`);
  }
}
