// Adapts DuckDB's `max_by`, on one thread. It runs only on Node.

import { requireHeavy } from '../harness/heavy.js';

interface Connection {
  run(sql: string): Promise<unknown>;
  runAndReadAll(sql: string): Promise<{ getRows(): unknown[][] }>;
  createAppender(table: string): Promise<{
    appendInteger(value: number): void;
    appendDouble(value: number): void;
    endRow(): void;
    closeSync(): void;
  }>;
}

const { DuckDBInstance } = requireHeavy('@duckdb/node-api') as {
  DuckDBInstance: { create(path: string, options: object): Promise<{ connect(): Promise<Connection> }> };
};

/**
 * Loads the rows into a table in memory. It returns a function that finds the best `k` rows of each group, and gives
 * the sum of each winner's row times its rank from 1. The winners themselves stay in DuckDB, which is in its favour.
 */
export async function duckdbGroups(
  groups: Int32Array,
  scores: Float64Array,
  k: number,
): Promise<() => Promise<number>> {
  const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
  await connection.run('CREATE TABLE scored (grp INTEGER, item INTEGER, score DOUBLE)');
  const appender = await connection.createAppender('scored');
  for (let row = 0; row < scores.length; row++) {
    appender.appendInteger(groups[row]);
    appender.appendInteger(row);
    appender.appendDouble(scores[row]);
    appender.endRow();
  }
  appender.closeSync();
  const terms = Array.from({ length: k }, (_, rank) => `${rank + 1} * sum(best[${rank + 1}])`);
  const sql = `SELECT ${terms.join(' + ')} FROM (SELECT max_by(item, score, ${k}) AS best FROM scored GROUP BY grp)`;
  return async () => Number((await connection.runAndReadAll(sql)).getRows()[0][0]);
}
