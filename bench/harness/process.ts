// The entry point on Node and Deno: a command a line in, an answer a line out.

import process from 'node:process';
import { createInterface } from 'node:readline';
import { obey, type Command } from './contender.js';

// Some peers log.
console.log = console.error;
for await (const line of createInterface({ input: process.stdin })) {
  process.stdout.write(`${JSON.stringify(await obey(JSON.parse(line) as Command))}\n`);
}
process.exit();
