// Writes the recorded run of each engine into docs/benchmarks.md, and draws docs/speed.svg.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../harness/paths.js';
import { isRecorded, recorded } from '../harness/record.js';
import { chartOf } from './chart.js';
import { summaryOf } from './summary.js';
import { nodeTables, otherEnginesTable } from './tables.js';

const SUMMARY = /(?<=<!-- npm run bench:report writes this table. -->\n\n)(\|.*\n)+/;
const MARKER = '<!-- npm run bench:report writes the rest of this page. -->';

const node = recorded('node');
const others = ['node24', 'deno', 'chromium'].filter(isRecorded).map(recorded);
const chart = chartOf(node);

const page = join(ROOT, 'docs/benchmarks.md');
const prose = readFileSync(page, 'utf8')
  .split(MARKER)[0]
  .replace(SUMMARY, `${summaryOf(node)}\n`);
writeFileSync(
  page,
  `${prose}${MARKER}\n\n${nodeTables(node)}\n\n${others.length > 0 ? otherEnginesTable(others) : ''}\n`,
);
writeFileSync(join(ROOT, 'docs/speed.svg'), chart);
