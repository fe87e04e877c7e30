// Usage: npm run bench -- [pattern] [--engine node|deno|chromium] [--only pattern] [--rounds n]

import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { bundleSuites } from './harness/bundle.js';
import type { Case } from './harness/case.js';
import { compareChecksums } from './harness/checksums.js';
import type { Job } from './harness/contender.js';
import { ENGINES, type Runner } from './harness/engines.js';
import { HEAVY_INSTALL, hasHeavyPackages } from './harness/heavy.js';
import { ROUNDS } from './harness/method.js';
import { printMeans, printResult, showProgress } from './harness/print.js';
import { runRound, stopAll } from './harness/race.js';
import { record } from './harness/record.js';
import { addRound, emptyResult, type Result, type Run } from './harness/results.js';
import { DATA_SOURCES } from './inputs/data.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    engine: { type: 'string', default: 'node' },
    only: { type: 'string', default: '' },
    rounds: { type: 'string', default: `${ROUNDS}` },
  },
});
const [pattern = ''] = positionals;
const [casePattern, contenderPattern] = [new RegExp(pattern, 'i'), new RegExp(options.only, 'i')];
const rounds = Number(options.rounds);
if (!(options.engine in ENGINES)) throw new Error(`--engine takes one of ${Object.keys(ENGINES).join(', ')}.`);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds takes a whole number from 1 up.');

const { casesOf, suiteNames } = await bundleSuites();
const plan: { title: string; benchmark: Case; jobs: Job[]; result: Result }[] = [];
const hasHeavy = hasHeavyPackages();
let isWhole = !pattern && !options.only && rounds === ROUNDS;
for (const suite of suiteNames) {
  for (const [index, benchmark] of (await casesOf(suite)).entries()) {
    const title = `${suite}: ${benchmark.table}: ${benchmark.name}`;
    const entrants = options.engine === 'node' ? Object.keys(benchmark.contenders) : (benchmark.headline ?? []);
    const names = entrants.filter((name) => contenderPattern.test(name));
    if (!casePattern.test(title) || names.length === 0) continue;
    if (benchmark.needsData && !process.env.KEYHEAP_DATA) {
      console.log(`Skipped ${title}. ${DATA_SOURCES}`);
      isWhole = false;
      continue;
    }
    const missing = hasHeavy ? [] : names.filter((name) => benchmark.heavy?.includes(name));
    if (missing.length > 0) {
      console.log(
        `Skipped ${missing.length < names.length ? `${missing.join(' and ')} in ` : ''}${title}. ${HEAVY_INSTALL}`,
      );
      isWhole = false;
    }
    const jobs = names.filter((name) => !missing.includes(name)).map((contender) => ({ suite, index, contender }));
    if (jobs.length > 0) plan.push({ title, benchmark, jobs, result: emptyResult(benchmark) });
  }
}
if (plan.length === 0) throw new Error('No case is left to run. Check the pattern, --only and --engine.');

const engine = await ENGINES[options.engine]();
const run: Run = {
  engine: engine.version,
  hardware: `${cpus().length} cores of ${cpus()[0].model}`,
  results: plan.map(({ result }) => result),
};
console.log(`${run.engine}, ${run.hardware}`);
if (!isWhole) {
  console.log(`This run will not be recorded: only one of every case and contender for ${ROUNDS} rounds is.`);
}
const runners: Runner[] = [];
try {
  for (let round = 1; round <= rounds; round++) {
    for (const [index, { title, benchmark, jobs, result }] of plan.entries()) {
      showProgress(`Round ${round} of ${rounds}, case ${index + 1} of ${plan.length}: ${title}`);
      const race = { jobs, coldStarts: benchmark.coldStarts, wantsRemarks: round === 1 };
      const measurements = await runRound(engine, race, runners);
      if (!benchmark.sharesProcesses || plan[index + 1]?.benchmark.table !== benchmark.table) await stopAll(runners);
      showProgress('');
      compareChecksums(benchmark, measurements);
      addRound(result, measurements);
      if (round === rounds) printResult(result);
    }
  }
  if (isWhole) record(options.engine, run);
} finally {
  await stopAll(runners);
  await engine.close();
}
printMeans(run.results);
