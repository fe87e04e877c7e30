// Makes the summary table that opens docs/benchmarks.md.

import { format } from '../harness/format.js';
import type { Run } from '../harness/results.js';
import { markdown } from './tables.js';
import { titledOutcomes } from './titles.js';

/** Each row's job, its peer, and how to find its ratios among the titles. */
const ROWS: [job: string, peer: string, titles: RegExp][] = [
  ['rbush-knn and geokdbush, the 10 nearest', 'as shipped', /: (rbush-knn|geokdbush), k = 10 \(.*priority\)/],
  ['rbush-knn and geokdbush, the 20,000 nearest', 'as shipped', /: (rbush-knn|geokdbush), k = 20,000 \(.*priority\)/],
  ['concaveman and polylabel', 'as shipped', /: (concaveman|polylabel), .*priority\)/],
  ['graphlib and topojson-simplify', 'as shipped', /: (graphlib|topojson)/],
  ['A new `PriorityQueue` of 10 to 100,000 objects', 'tinyqueue', /^Make.*of objects: \d[\d,]+ \(tinyqueue/],
  ['A new `PriorityQueue` of 10 to 100,000 objects', 'flatqueue', /^Make.*of objects: \d[\d,]+ \(flatqueue/],
  ['`PriorityQueue` with `compare`', 'tinyqueue', /^Make.*with compare: /],
  ['`IndexedHeap`, 1,000 to a million entries', 'best JS heap', /^IndexedHeap: .*, \d+,[\d,]+ \(/],
  [
    '`PriorityMap`, 100 to 10,000 strings',
    'best keyed heap',
    /^PriorityMap: (n |timers).*string keys, 10*,?0* \(.* or /,
  ],
  ['`PriorityMap`, 1,000 integers', 'best keyed heap', /^PriorityMap: (n |timers).*integer keys, 1,000 \(.* or /],
  ['`PriorityMap`, 200,000 strings', 'best keyed heap', /^PriorityMap: (n |timers).*string keys, 200,000 \(.* or /],
  ['`PriorityMap`, 200,000 integers', 'best keyed heap', /^PriorityMap: (n |timers).*integer keys, 200,000 \(.* or /],
  ['`topK` of 10 million', 'tuned loop', /^Top k: 10,000,000 Float/],
  ['`VectorMap`, the 10 nearest', 'tuned loop', /^Nearest vectors: .*(cosine|dot|euclidean) \(tuned loop/],
  ['`VectorMap`, the 10 nearest', 'best native search', /^Nearest vectors: .*(cosine|dot|euclidean) \(usearch/],
  ['`Grid`, uniform or with specks', 'tuned A\\*', /^Grid paths( over specks)?: geometric mean \(tuned A\* ÷ findPath/],
  ['`Grid`, biomes and roads', 'tuned A\\*', /^Grid paths over (biomes|roads): geometric mean .*findPath/],
  ['`Grid`, prepared: biomes, roads, noise', 'tuned A\\*', /^Grid paths over \w+: geometric mean .*prepared/],
  [
    '`Grid`, prepared with `maxBytes`: biomes, roads, noise',
    'tuned A\\*',
    /^Grid paths over \w+: geometric mean .*maxBytes/,
  ],
  ['`Grid`, sliced through edits', 'tuned A\\*', /^Sliced searches.*÷ keyheap/],
  ['`Grid`, sliced through edits, prepared', 'tuned A\\*', /^Sliced searches.*÷ prepared/],
  ['A live flow field, after one new wall', 'a new field', /^A flow field after/],
  ['`TileWorld`, far paths between edits', 'A\\* by hand', /^Paths in worlds.*random tiles: .*by hand/],
  ['`TileWorld`, short paths between edits', 'A\\* by hand', /^Paths in worlds.*within 10: /],
  ['`Graph`, prepared: Rome and Delhi', 'ngraph.path NBA\\*', /^A route between/],
  ['The GeoJSON router, from place to place', 'geojson-path-finder', /^A route from place to place/],
];

/** Each row covers several cases, and gives the least and the greatest of their medians. */
export function summaryOf(run: Run): string {
  const outcomes = [...titledOutcomes(run)];
  const rows = ROWS.map(([job, peer, pattern]) => {
    const medians = outcomes.filter(([title]) => pattern.test(title)).map(([, { median }]) => median);
    if (medians.length < 2) throw new Error(`The row "${job}" needs two ratios, but the run has ${medians.length}.`);
    return [job, peer, `${format(Math.min(...medians))}–${format(Math.max(...medians))}×`];
  });
  return markdown([`On ${run.engine}`, 'Against', 'Times as fast'], rows);
}
