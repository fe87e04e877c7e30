// Gives each ratio of a run a title, by which the summary and the chart find it.

import { meansOf, outcomesOf, type Outcome } from '../harness/ratios.js';
import { byTable, type Run } from '../harness/results.js';

/** A title reads "table: case (peer ÷ ours)". Ratios that go into a geometric mean are listed only as that mean. */
export function titledOutcomes({ results }: Run): Map<string, Outcome> {
  const titled = new Map<string, Outcome>();
  for (const [name, table] of byTable(results)) {
    for (const result of table) {
      for (const outcome of outcomesOf(result)) {
        if (!outcome.isAveraged) titled.set(`${name}: ${result.name} (${outcome.name})`, outcome);
      }
    }
    for (const mean of meansOf(table)) titled.set(`${name}: geometric mean (${mean.name})`, mean);
  }
  return titled;
}
