// Makes the summary table that opens docs/benchmarks.md.

import { format } from '../harness/format.js';
import type { Run } from '../harness/results.js';
import { markdown } from './tables.js';
import { titledOutcomes } from './titles.js';

const KEYED_PEER = '`Map` + indexed heap';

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
    KEYED_PEER,
    /^PriorityMap: (n |timers).*string keys, 10*,?0* \(Map . indexed heap ÷/,
  ],
  [
    '`PriorityMap`, 1,000 integers',
    KEYED_PEER,
    /^PriorityMap: (n |timers).*integer keys, 1,000 \(Map . indexed heap ÷/,
  ],
  [
    '`PriorityMap`, 200,000 strings',
    KEYED_PEER,
    /^PriorityMap: (n |timers).*string keys, 200,000 \(Map . indexed heap ÷/,
  ],
  [
    '`PriorityMap`, 200,000 integers',
    KEYED_PEER,
    /^PriorityMap: (n |timers).*integer keys, 200,000 \(Map . indexed heap ÷/,
  ],
  ['`topK` of 10 million', 'tuned loop', /^Top k: 10,000,000 Float.*÷ topK/],
  ['`topKRows`, 16 to 100,000 columns', 'loop that inserts', /^Top k of each row: .*\(loop/],
  ['`topKRows`, 16 to 100,000 columns', 'onnxruntime', /^Top k of each row: .*\(onnx/],
  ['`GroupedTopK`, 1,000 to 100,000 groups', 'loop that inserts', /^Top k of each group: .*\(loop/],
  ['`GroupedTopK`, 1,000 to 100,000 groups', 'DuckDB', /^Top k of each group: .*\(DuckDB/],
  ['`VectorMap`, one query', 'usearch or hnswlib', /^Nearest vectors: .*cosine \(usearch/],
  ['`VectorMap`, one query', 'onnxruntime', /^Nearest vectors against onnx.*one query/],
  ['`VectorMap`, 32 or 256 queries at once', 'onnxruntime', /^Nearest vectors against onnx.* queries/],
  ['`Grid` of one cost, A\\* against A\\*', 'tuned A\\*', /^Grid paths: geometric mean .*'astar'/],
  ['`Grid` of one cost, jump points against jump points', 'tuned JPS', /^Grid paths: geometric mean \(tuned JPS/],
  [
    '`Grid` of one cost, jump points against jump points',
    'PathFinding.js',
    /^Grid paths, no corner.*\(pathfinding JPS/,
  ],
  ['`Grid` with terrain', 'tuned A\\*', /^Grid paths over \w+: geometric mean .*findPath/],
  ['`Grid` with terrain, prepared', 'tuned A\\*, unprepared', /^Grid paths over \w+: geometric mean .*prepared/],
  [
    '`Grid` with terrain, prepared with `maxBytes`',
    'tuned A\\*, unprepared',
    /^Grid paths over \w+: geometric mean .*maxBytes/,
  ],
  ['`Grid`, sliced through edits', 'tuned A\\*', /^Sliced searches.*÷ keyheap/],
  ['`Grid`, sliced through edits, prepared', 'tuned A\\*, unprepared', /^Sliced searches.*÷ prepared/],
  ['A live flow field, after one new wall', 'a new field', /^A flow field after/],
  ['`TileWorld`, far paths between edits', 'A\\* by hand', /^Paths in worlds.*random tiles: .*by hand/],
  ['`TileWorld`, short paths between edits', 'A\\* by hand', /^Paths in worlds.*within 10: /],
  ['`Graph`, Rome and Delhi', 'A\\* by hand', /^A route between.*by hand ÷ unprepared/],
  ['`Graph`, Rome and Delhi', 'ngraph.path', /^A route between.*NBA\* ÷ unprepared/],
  ['`Graph`, Rome and Delhi, prepared', 'A\\* by hand, unprepared', /^A route between.*by hand ÷ prepared/],
  ['The GeoJSON router, prepared', 'geojson-path-finder', /^A route from place to place/],
];

/** A row gives the least and the greatest median of its cases, or its one geometric mean. */
export function summaryOf(run: Run): string {
  const outcomes = [...titledOutcomes(run)];
  const rows = ROWS.map(([job, peer, pattern]) => {
    const medians = outcomes.filter(([title]) => pattern.test(title)).map(([, { median }]) => median);
    if (medians.length === 0) throw new Error(`The run has no ratio for the row "${job}".`);
    const ends = new Set([Math.min(...medians), Math.max(...medians)].map((median) => format(median)));
    return [job, peer, `${[...ends].join('–')}×`];
  });
  return markdown([`On ${run.engine}`, 'Against', 'Times as fast'], rows);
}
