import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DATA_SOURCES } from '../../bench/inputs/data.js';

export const DATA = process.env.KEYHEAP_DATA;
if (!DATA) console.warn(`Skipping the tests on public maps and roads. ${DATA_SOURCES}`);

export const MAP_NAMES = DATA ? readdirSync(join(DATA, 'grids')).filter((name) => name.endsWith('.map')) : [];

export function readData(path: string) {
  return readFileSync(join(DATA, path));
}
