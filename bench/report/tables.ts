// Makes the Markdown tables of bench/results.md.

import { format } from '../harness/format.js';
import { formatRange, isDraw, meansOf, outcomesOf, type Outcome } from '../harness/ratios.js';
import { byTable, figureOf, type Result, type Run, type Series } from '../harness/results.js';
import { titledOutcomes } from './titles.js';

export function markdown(header: string[], rows: string[][]): string {
  const rule = header.map((_, column) => (column === 0 ? '---' : '---:'));
  return [header, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function distinct(names: string[]): string[] {
  return [...new Set(names)];
}

function figureCell(series: Series | undefined): string {
  if (!series) return '';
  return format(figureOf(series)) + (series.remark ? ` (${series.remark})` : '');
}

function ratioCell(outcome: Outcome | undefined): string {
  if (!outcome) return '';
  const value = `${format(outcome.median)}×`;
  return `${isDraw(outcome) ? `draw: ${value}` : `**${value}**`} (${formatRange(outcome)})`;
}

/** The cases of one table, with a column for each contender and each ratio. */
function tableOf(table: Result[]): string {
  const contenders = distinct(table.flatMap(({ series }) => Object.keys(series)));
  const ratioNames = distinct(table.flatMap(outcomesOf).map(({ name }) => name));
  const row = (title: string, series: Result['series'], outcomes: Outcome[]): string[] => [
    title,
    ...contenders.map((contender) => figureCell(series[contender])),
    ...ratioNames.map((ratioName) => ratioCell(outcomes.find(({ name }) => name === ratioName))),
  ];
  const rows = table.map((result) => row(result.name, result.series, outcomesOf(result)));
  const means = meansOf(table);
  if (means.length > 0) rows.push(row('geometric mean', {}, means));
  return markdown([table[0].unit, ...contenders, ...ratioNames], rows);
}

/** The tables of a run of every case. */
export function fullTables({ engine, hardware, results }: Run): string {
  const tables = [...byTable(results)].map(([name, table]) => `### ${name}\n\n${tableOf(table)}`);
  return [`## ${engine}`, `On ${hardware}.`, ...tables].join('\n\n');
}

/** A run's cells by their titles: its ratios, and the figures of the cases that have none. */
function columnOf(run: Run): Map<string, string> {
  const column = new Map([...titledOutcomes(run)].map(([title, outcome]) => [title, ratioCell(outcome)]));
  for (const { table, name, unit, series } of run.results.filter(({ ratios }) => ratios.length === 0)) {
    for (const contender of Object.keys(series)) {
      column.set(`${table}: ${name} (${contender}, ${unit})`, figureCell(series[contender]));
    }
  }
  return column;
}

/** One table of the headline cases, with a column for each engine. */
export function headlineTable(runs: Run[]): string {
  const columns = runs.map(columnOf);
  const titles = distinct(columns.flatMap((column) => [...column.keys()]));
  const rows = titles.map((title) => [title, ...columns.map((column) => column.get(title) ?? '')]);
  return [
    '## The headline cases on other engines',
    `${runs.map(({ engine, hardware }) => `${engine} on ${hardware}`).join('; ')}.`,
    markdown(['', ...runs.map(({ engine }) => engine)], rows),
  ].join('\n\n');
}
