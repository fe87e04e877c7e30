import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** What app/use.js must give. */
export const ANSWERS = {
  heap: [-1, 0, 1],
  map: 999,
  hasHelpersWhereTheEngineDoes: true,
  queue: [999, 998],
  scoring: [999, 998, 5],
  waiting: [
    ['job', 1],
    ['soon', 2],
  ],
  grid: 3,
  graph: 6,
  shared: ['a', 'one'],
};
export const THREAD_ANSWERS = { total: (2999 * 3000) / 2, inWorkers: [ANSWERS, ANSWERS] };

export const tool = (name: string) => join(import.meta.dirname, 'node_modules/.bin', name);

export async function run(folder: string, program: string, ...args: string[]) {
  const env = { ...process.env, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  try {
    return (await promisify(execFile)(program, args, { cwd: folder, env })).stdout.trim();
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}
