import type { Case, Measurement, Ratio } from './case.js';

export interface Result extends Pick<Case, 'table' | 'name' | 'unit'> {
  suite: string;
  measurements: Record<string, Measurement>;
  ratios: (Ratio & { value: number })[];
}

/** One run of the benchmark on one engine. */
export interface Run {
  engine: string;
  hardware: string;
  results: Result[];
}

/** Sums in another order may differ in their last digits. */
const TOLERANCE = 1e-9;

export function toResult(
  suite: string,
  { table, name, unit, contenders, ratios = [] }: Case,
  measurements: Result['measurements'],
): Result {
  const checked = Object.entries(measurements).filter(([contender]) => !contenders[contender].isUnchecked);
  for (const [contender, { checksum }] of checked) {
    const [reference, { checksum: expected }] = checked[0];
    if (typeof checksum !== 'number' || !(Math.abs(checksum - expected) <= TOLERANCE * Math.abs(expected))) {
      throw new Error(`${table}, ${name}: ${contender} answered ${checksum}, but ${reference} answered ${expected}.`);
    }
  }
  const figureOf = (contender: string): number => measurements[contender].figure;
  return {
    suite,
    table,
    name,
    unit,
    measurements,
    ratios: ratios
      .filter(({ ours, against }) => ours in measurements && against.some((peer) => peer in measurements))
      .map((ratio) => ({
        ...ratio,
        value: Math.min(...ratio.against.filter((peer) => peer in measurements).map(figureOf)) / figureOf(ratio.ours),
      })),
  };
}

function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Three significant digits. */
export function format(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
}

export function describeRatio({ ours, against }: Ratio): string {
  return `${against.length > 2 ? 'best peer' : against.join(' or ')} ÷ ${ours}`;
}

export function printResult({ table, name, unit, measurements, ratios }: Result): void {
  console.log(`\n${table}: ${name} (${unit})`);
  for (const [contender, { figure, remark }] of Object.entries(measurements)) {
    console.log(`  ${contender.padEnd(36)}${format(figure).padStart(10)}  ${remark ?? ''}`);
  }
  for (const ratio of ratios) printRatio(ratio, ratio.atLeast);
}

function printRatio(ratio: Result['ratios'][number], floor?: number): void {
  const verdict = floor ? `, ${ratio.value >= floor ? 'meets' : 'MISSES'} ${format(floor)}×` : '';
  console.log(`  = ${format(ratio.value)}× (${describeRatio(ratio)}${verdict})`);
}

/** The geometric means of the ratios that ask for one. All such results belong to one table. */
export function meanRatios(results: Result[]): Result['ratios'] {
  const rows = results
    .map(({ ratios }) => ratios.filter(({ meanAtLeast }) => meanAtLeast))
    .filter((row) => row.length > 0);
  return (rows[0] ?? []).map((ratio, column) => ({
    ...ratio,
    value: geometricMean(rows.map((row) => row[column].value)),
  }));
}

export function printMeans(results: Result[]): void {
  const means = meanRatios(results);
  if (means.length > 0) console.log('\nGeometric means over the maps');
  for (const mean of means) printRatio(mean, mean.meanAtLeast);
}
