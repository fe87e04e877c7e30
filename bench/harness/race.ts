// Runs one round of one case.

import { availableParallelism } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import type { Case, Measurement } from './case.js';
import type { Job } from './contender.js';
import { CORES } from './cores.js';
import type { Engine, Runner } from './engines.js';
import { MOST_OVERRUN, TURN_MS } from './method.js';

/** A contender, and the build of keyheap that it runs on. */
export interface Entrant {
  name: string;
  job: Job;
  /** The folder of the bundled suites. */
  bundle: string;
}

export interface Race {
  benchmark: Case;
  entrants: Entrant[];
  /** Rounds count from 0. */
  round: number;
}

/**
 * Sets up each entrant, as many at a time as there are cores. An entrant gets a new process unless `runners` has one
 * for it. No process is still at work when this returns or throws.
 */
async function setUp(engine: Engine, entrants: Entrant[], isCold: boolean, runners: Runner[]): Promise<void> {
  // The slow peers are at the back. Starting with them lets the cores finish together.
  let left = entrants.length;
  async function work(): Promise<void> {
    while (left > 0) {
      const index = --left;
      runners[index] ??= await engine.start(entrants[index].bundle);
      await runners[index].ask(entrants[index].job);
      if (!isCold) await runners[index].ask('warmUp');
    }
  }
  const outcomes = await Promise.allSettled(Array.from({ length: availableParallelism() }, work));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}

/** Lets the runners take short turns, one at a time, so that all meet the same noise. Returns each runner's figures. */
async function takeTurns(runners: Runner[], turns: number): Promise<number[][]> {
  const lanes = runners.map((runner) => ({ runner, figures: [] as number[], spent: 0 }));
  for (let turn = 0; turn < turns; turn++) {
    for (const lane of lanes.filter(({ spent }) => spent < MOST_OVERRUN * turns * TURN_MS)) {
      const start = performance.now();
      lane.figures.push((await lane.runner.ask('turn')) as number);
      lane.spent += performance.now() - start;
    }
  }
  return lanes.map(({ figures }) => figures);
}

/** Gives each entrant a single run in each of several new processes. Compiler threads get the other cores, as in use. */
async function measureCold(engine: Engine, { benchmark, entrants }: Race, runners: Runner[]): Promise<number[][]> {
  const figures = entrants.map((): number[] => []);
  for (let start = 0; start < benchmark.coldStarts!; start++) {
    await stopAll(runners);
    await setUp(engine, entrants, true, runners);
    await setTimeout(engine.settleMs);
    (await takeTurns(runners, 1)).forEach(([figure], index) => figures[index].push(figure));
  }
  return figures;
}

/** Warms the entrants up, and lets them take turns on this round's core. */
async function measureWarm(
  engine: Engine,
  { benchmark, entrants, round }: Race,
  runners: Runner[],
): Promise<number[][]> {
  await setUp(engine, entrants, false, runners);
  if (!benchmark.usesThreads) await engine.pin([CORES[round % CORES.length]]);
  const figures = await takeTurns(runners, benchmark.turns!);
  await engine.pin(CORES);
  return figures;
}

export async function stopAll(runners: Runner[]): Promise<void> {
  await Promise.all(runners.splice(0).map((runner) => runner.stop()));
}

/** Measures every entrant, by name. The last processes are left in `runners`, to be stopped or used again. */
export async function runRound(engine: Engine, race: Race, runners: Runner[]): Promise<Record<string, Measurement>> {
  const figures = await (race.benchmark.coldStarts ? measureCold : measureWarm)(engine, race, runners);
  const measurements: Record<string, Measurement> = {};
  for (const [index, runner] of runners.entries()) {
    // Remarks can be slow to make, so only the first round asks for them.
    const remark = race.round === 0 ? ((await runner.ask('remark')) as string | null) : null;
    measurements[race.entrants[index].name] = {
      turns: figures[index],
      checksum: (await runner.ask('checksum')) as number,
      remark: remark ?? undefined,
    };
  }
  return measurements;
}
