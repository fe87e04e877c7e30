import { describeRatio, format, meanRatios, type Result, type Run } from '../harness/results.js';

type Ratio = Result['ratios'][number];

function markdown(header: string[], rows: string[][]): string {
  const rule = header.map((_, column) => (column === 0 ? '---' : '---:'));
  return [header, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function distinct(names: string[]): string[] {
  return [...new Set(names)];
}

function ratioCell(ratio: Ratio | undefined, floor = ratio?.atLeast): string {
  if (!ratio) return '';
  return `**${format(ratio.value)}×**${floor && ratio.value < floor ? ` (short of ${format(floor)}×)` : ''}`;
}

/** The cases of one table, with a column for each contender and each ratio. */
function tableOf(results: Result[]): string {
  const contenders = distinct(results.flatMap(({ measurements }) => Object.keys(measurements)));
  const ratioNames = distinct(results.flatMap(({ ratios }) => ratios.map(describeRatio)));
  const rows = results.map(({ name, measurements, ratios }) => [
    name,
    ...contenders.map((contender) => {
      const { figure, remark } = measurements[contender] ?? {};
      return figure === undefined ? '' : format(figure) + (remark ? ` (${remark})` : '');
    }),
    ...ratioNames.map((ratioName) => ratioCell(ratios.find((ratio) => describeRatio(ratio) === ratioName))),
  ]);
  const means = meanRatios(results);
  if (means.length > 0) {
    rows.push([
      'geometric mean',
      ...contenders.map(() => ''),
      ...means.map((mean) => ratioCell(mean, mean.meanAtLeast)),
    ]);
  }
  return `### ${results[0].table}\n\n${markdown([results[0].unit, ...contenders, ...ratioNames], rows)}`;
}

export function nodeTables({ engine, hardware, results }: Run): string {
  const tables = distinct(results.map(({ table }) => table)).map((name) =>
    tableOf(results.filter(({ table }) => table === name)),
  );
  return [`## ${engine}`, `On ${hardware}.`, ...tables].join('\n\n');
}

/** A ratio with its title. Those that ask for a mean stand once, as that. */
export function titledRatios({ results }: Run): [title: string, ratio: Ratio][] {
  const single = results.flatMap(({ table, name, ratios }) =>
    ratios
      .filter(({ meanAtLeast }) => !meanAtLeast)
      .map((ratio): [string, Ratio] => [`${table}: ${name} (${describeRatio(ratio)})`, ratio]),
  );
  return [
    ...single,
    ...meanRatios(results).map((mean): [string, Ratio] => [
      `Grid paths: geometric mean (${describeRatio(mean)})`,
      mean,
    ]),
  ];
}

export function otherEnginesTable(runs: Run[]): string {
  const columns = runs.map((run) => new Map(titledRatios(run)));
  const ratios = [...columns[0]]
    .filter(([, { atLeast, meanAtLeast }]) => atLeast ?? meanAtLeast)
    .map(([title]) => [title, ...columns.map((column) => `${format(column.get(title)!.value)}×`)]);
  const starts = runs.map(({ results }) => results.find(({ suite }) => suite === 'start')!.measurements);
  const firstUses = Object.keys(starts[0]).map((name) => [
    `First use of ${name}`,
    ...starts.map((start) => `${format(start[name].figure)} ms`),
  ]);
  return `## Other engines\n\n${markdown(['', ...runs.map(({ engine }) => engine)], [...ratios, ...firstUses])}`;
}
