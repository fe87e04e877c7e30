// Times exact nearest-vector searches: VectorMap against a tuned JavaScript loop and two native libraries.

import { count, each, type Case, type Ratio } from '../harness/case.js';
import { queryTrial, type Request } from '../harness/neighbours.js';
import { generateVectors, type Dataset, type Distribution } from '../inputs/vectors.js';
import { filledMap, searchOf, type MakeSearch, type Metric, type Search } from '../peers/searchers.js';
import { tunedLoop } from '../peers/vector-loop.js';
import { optionCases } from './vector-options.js';
import { storageCases } from './vector-storage.js';

const SEARCHERS = {
  VectorMap: (dataset, metric) => searchOf(filledMap(dataset, metric)),
  'tuned loop': tunedLoop,
  usearch: async (dataset, metric) => (await import('../peers/usearch.js')).usearch(dataset, metric),
  hnswlib: async (dataset, metric) => (await import('../peers/hnswlib.js')).hnswlib(dataset, metric),
} satisfies Record<string, MakeSearch>;

type Native = 'usearch' | 'hnswlib';

interface Input {
  name: string;
  load(): Dataset | Promise<Dataset>;
  /** Whether the data comes from a package in bench/heavy, which may not be installed. */
  isHeavy?: boolean;
}

function generated(size: number, dimensions: number, distribution: Distribution = 'random'): Input {
  return {
    name: `${count(size)} × ${count(dimensions)}${distribution === 'random' ? '' : `, ${distribution}`}`,
    load: () => generateVectors(distribution, size, dimensions),
  };
}

const RANDOM = generated(100_000, 384);
const CLUSTERED = generated(100_000, 384, 'a common mean and clusters');
const NEARLY_IDENTICAL = generated(100_000, 384, 'nearly identical');
const ONE_HUGE_COMPONENT = generated(100_000, 384, 'one huge component');
const GLOVE_WORDS = 341_479;
const GLOVE: Input = {
  name: `${count(GLOVE_WORDS)} GloVe words × 100`,
  load: async () => (await import('../inputs/glove.js')).readGlove(GLOVE_WORDS),
  isHeavy: true,
};

/**
 * The data and the search of the previous case, which the next case reuses if it can. A process runs only one
 * contender, so the search is always that contender's.
 */
let cached: { input: Input; dataset: Dataset; metric: Metric; search: Search } | undefined;

async function setUp(makeSearch: MakeSearch, input: Input, metric: Metric): Promise<NonNullable<typeof cached>> {
  if (cached?.input === input && cached.metric === metric) return cached;
  const dataset = cached?.input === input ? cached.dataset : await input.load();
  return (cached = { input, dataset, metric, search: await makeSearch(dataset, metric) });
}

/** One case of a table. Unless it says otherwise, a run makes 4 calls with one query each, for the 10 nearest. */
interface CaseOptions extends Partial<Request>, Pick<Case, 'headline'> {
  input: Input;
  metric: Metric;
  /** Text to add to the name of the case. */
  note?: string;
  /** The minimum ratios against the tuned loop, and against the faster native library. */
  minRatios?: { loop?: number; native?: number };
}

function tableOf(table: string, natives: Native[], rows: CaseOptions[]): Case[] {
  const names = ['VectorMap', 'tuned loop', ...natives] as const;
  const searchers = Object.fromEntries<MakeSearch>(names.map((name) => [name, SEARCHERS[name]]));
  return rows.map(({ input, metric, note, minRatios, headline, ...request }) => {
    const ratios: Ratio[] = [{ ours: 'VectorMap', against: ['tuned loop'], atLeast: minRatios?.loop }];
    if (natives.length > 0) ratios.push({ ours: 'VectorMap', against: natives, atLeast: minRatios?.native });
    return {
      table,
      name: [input.name, metric, note].filter(Boolean).join(', '),
      unit: 'ms per query',
      sharesProcesses: true,
      headline,
      heavy: input.isHeavy ? [...names] : natives,
      contenders: each(searchers, async (makeSearch) => {
        const { dataset, search } = await setUp(makeSearch, input, metric);
        return queryTrial(dataset, search, { k: 10, calls: 4, batch: 1, ...request });
      }),
      ratios,
    };
  });
}

const NATIVES: Native[] = ['usearch', 'hnswlib'];
const MIN_RATIOS = { loop: 10, native: 2 };

/** A filter that passes one row in a hundred. It hashes the index, so that the gaps between those rows are uneven. */
function oneInHundred(row: number): boolean {
  return Math.imul(row, 0x9e3779b9) >>> 0 < 2 ** 32 / 100;
}

export const cases: Case[] = [
  ...tableOf('Nearest vectors', NATIVES, [
    { input: RANDOM, metric: 'cosine', minRatios: MIN_RATIOS, headline: ['VectorMap', 'tuned loop'] },
    { input: RANDOM, metric: 'cosine', note: 'k = 1,000', k: 1000 },
    { input: RANDOM, metric: 'cosine', note: 'a filter that passes 1%', filter: oneInHundred },
    { input: CLUSTERED, metric: 'cosine' },
    { input: GLOVE, metric: 'cosine', calls: 8, minRatios: { native: 2 } },
  ]),
  // The native libraries are left out here: they sum in 32-bit floats, which are too coarse to rank most of these rows.
  ...tableOf(
    'Nearest vectors that are hard to tell apart',
    [],
    [
      { input: NEARLY_IDENTICAL, metric: 'cosine', minRatios: { loop: 1 } },
      { input: ONE_HUGE_COMPONENT, metric: 'dot', minRatios: { loop: 1 } },
    ],
  ),
  ...optionCases,
  ...storageCases,
];
