import { setTimeout } from 'node:timers/promises';
import type { Measurement } from './case.js';
import type { Command } from './contender.js';
import type { Engine, Runner } from './engines.js';

type Job = Exclude<Command, string>;

const TURNS_PER_ROUND = 5;
/** A slow contender sits out further turns and rounds once it has used this much time. */
const MOST_MS = 4000;
/** A browser is still busy for a while after it has opened a page. */
const SETTLE_MS = 1500;

interface Lane {
  job: Job;
  figures: number[];
  spent: number;
  ending?: Omit<Measurement, 'figure'>;
}

async function ask(lane: Lane, runner: Runner, command: Command): Promise<unknown> {
  const start = performance.now();
  const answer = await runner.ask(command);
  lane.spent += performance.now() - start;
  return answer;
}

/** Gives each contender a new process, and lets them take short turns, one at a time, so that all meet the same noise. */
async function runRound(engine: Engine, lanes: Lane[], isCold: boolean): Promise<void> {
  const runners = new Map<Lane, Runner>();
  try {
    for (const lane of lanes) {
      const runner = await engine.start();
      runners.set(lane, runner);
      await ask(lane, runner, lane.job);
      if (!isCold) await ask(lane, runner, 'warmUp');
    }
    if (isCold) await setTimeout(SETTLE_MS);
    for (let turn = 0; turn < (isCold ? 1 : TURNS_PER_ROUND); turn++) {
      for (const [lane, runner] of runners) {
        if (turn === 0 || lane.spent < MOST_MS) lane.figures.push((await ask(lane, runner, 'turn')) as number);
      }
    }
    for (const [lane, runner] of runners) lane.ending ??= (await runner.ask('finish')) as Lane['ending'];
  } finally {
    await Promise.all([...runners.values()].map((runner) => runner.stop()));
  }
}

/** Noise only adds time, so a figure is the lower quartile of all turns. With `isCold`, a round is one run with no warm-up. */
export async function race(
  engine: Engine,
  jobs: Job[],
  rounds: number,
  isCold: boolean,
): Promise<Record<string, Measurement>> {
  const lanes: Lane[] = jobs.map((job) => ({ job, figures: [], spent: 0 }));
  for (let round = 0; round < rounds; round++) {
    await runRound(
      engine,
      lanes.filter(({ spent }) => spent < MOST_MS),
      isCold,
    );
  }
  return Object.fromEntries(
    lanes.map(({ job, figures, ending }) => [
      job.contender,
      { ...ending!, figure: figures.sort((a, b) => a - b)[figures.length >> 2] },
    ]),
  );
}
