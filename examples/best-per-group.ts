// Reads a table from an Arrow file, a record batch at a time, and writes the best k rows of each group as JSON lines.
// Its memory grows with the groups and not with the file. It needs the package apache-arrow.

import { DataType, Precision, RecordBatchReader, type RecordBatch, type Vector } from 'apache-arrow';
import { GroupedTopK } from 'keyheap';
import { once } from 'node:events';
import { open } from 'node:fs/promises';
import process from 'node:process';
import { parseArgs } from 'node:util';

const USAGE = 'Usage: best-per-group FILE --group COLUMN --score COLUMN [--item COLUMN] [-k 3] [--lowest]';

/** What a cell of the table holds. An integer is a number wherever that is exact, and otherwise a bigint. */
type Value = string | number | bigint | boolean | null;

function valueOf(cell: Value): Value {
  return typeof cell === 'bigint' && Number.isSafeInteger(Number(cell)) ? Number(cell) : cell;
}

function isNumeric(type: DataType): boolean {
  return DataType.isInt(type) || DataType.isFloat(type);
}

function isPlain(type: DataType): boolean {
  return isNumeric(type) || DataType.isUtf8(type) || DataType.isLargeUtf8(type) || DataType.isBool(type);
}

function columnOf(batch: RecordBatch, name: string, accepts: (type: DataType) => boolean): Vector {
  const column = batch.getChild(name) as Vector<DataType> | null;
  if (!column) throw new Error(`There is no column "${name}". The file has ${batch.schema.names.join(', ')}.`);
  const type = DataType.isDictionary(column.type) ? (column.type.dictionary as DataType) : column.type;
  if (!accepts(type)) throw new Error(`The column "${name}" has the type ${String(type)}, which cannot be used there.`);
  return column;
}

/** Whether `toArray()` gives the column's own numbers. It gives a number for a null too, and the raw bits of a half. */
function isNumberArray({ type, nullCount }: Vector<DataType>): boolean {
  if (nullCount > 0) return false;
  return DataType.isInt(type) ? type.bitWidth <= 32 : DataType.isFloat(type) && type.precision !== Precision.HALF;
}

/** Reads a column. As in SQL, the nulls form a group of their own. */
function valuesOf(column: Vector): ArrayLike<Value> {
  return isNumberArray(column) ? (column.toArray() as Int32Array) : Array.from(column as Iterable<Value>, valueOf);
}

/** Reads a column of scores, with NaN for each null. */
function scoresOf(column: Vector): ArrayLike<number> {
  if (isNumberArray(column)) return column.toArray() as Float64Array;
  const scores = new Float64Array(column.length);
  let row = 0;
  for (const cell of column as Iterable<Value>) {
    const value = valueOf(cell);
    if (typeof value === 'bigint') throw new Error(`The score ${value} is too large to be ranked exactly.`);
    scores[row++] = (value ?? NaN) as number;
  }
  return scores;
}

/** `JSON.stringify` refuses a bigint, and writes null for a number that is not finite. */
function toJson(value: Value): string {
  if (typeof value === 'bigint') return `${value}`;
  return JSON.stringify(typeof value === 'number' && !Number.isFinite(value) ? `${value}` : value);
}

async function* batchesOf(path: string): AsyncGenerator<RecordBatch> {
  // Given a stream and not a file handle, the reader would load a whole file of Arrow's file format into memory.
  const file = await open(path);
  try {
    const reader = await (await RecordBatchReader.from(file)).open();
    if (!reader.schema) throw new Error('it has no schema');
    yield* reader as AsyncIterable<RecordBatch>;
  } catch (cause) {
    throw new Error(`${path} is not a whole, uncompressed Arrow file: ${(cause as Error).message}`, { cause });
  } finally {
    await file.close();
  }
}

async function main(): Promise<void> {
  const { values: options, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      group: { type: 'string' },
      score: { type: 'string' },
      item: { type: 'string' },
      k: { type: 'string', short: 'k', default: '3' },
      lowest: { type: 'boolean' },
    },
  });
  if (positionals.length !== 1 || !options.group || !options.score || !/^\d+$/.test(options.k)) throw new Error(USAGE);
  const best = new GroupedTopK<Value, Value>(Number(options.k), { order: options.lowest ? 'min' : 'max', nan: 'skip' });

  let rows = 0;
  let reportedAt = performance.now();
  const report = (): void => console.error(`${rows} rows, ${best.size} groups`);
  for await (const batch of batchesOf(positionals[0])) {
    const items = options.item === undefined ? undefined : columnOf(batch, options.item, isPlain);
    best.addMany(
      valuesOf(columnOf(batch, options.group, isPlain)),
      scoresOf(columnOf(batch, options.score, isNumeric)),
      (row) => (items ? valueOf(items.get(row) as Value) : rows + row),
    );
    rows += batch.numRows;
    if (performance.now() - reportedAt < 1000) continue;
    reportedAt = performance.now();
    report();
  }
  report();

  for (const [group, winners] of best) {
    const listed = winners.map(([item, score]) => `{"item":${toJson(item)},"score":${toJson(score)}}`);
    const line = `{"group":${toJson(group)},"best":[${listed.join(',')}]}\n`;
    if (!process.stdout.write(line)) await once(process.stdout, 'drain');
  }
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
