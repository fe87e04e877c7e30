// docs/bytes.md has the format.

import { Sections, damagedBytes, writeSections } from '../common/bytes.js';
import { textOf } from '../common/code-units.js';
import { decode, encode } from '../common/json-values.js';
import { checkStorableKey } from '../common/json.js';
import { METRICS, MOST_DIMENSIONS, readVectors } from './checks.js';
import { DELETED, Table } from './table.js';

const VERSION = 1;

/** JSON with every other character escaped, so that it needs no TextEncoder. */
function toAscii(value: unknown): Uint8Array {
  const text = JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
}

function fromAscii(bytes: Uint8Array): unknown {
  const text = textOf(bytes);
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function writeTable<K>(table: Table<K>): Uint8Array {
  const method = 'VectorMap.toBytes';
  const { dimensions } = table;
  const keys = table.keys
    .filter((key) => key !== DELETED)
    .map((key) => (checkStorableKey(method, key), encode(method, key)));
  const floats = new Float32Array(keys.length * dimensions);
  for (let row = 0, at = 0; row < table.keys.length; row++) {
    if (table.keys[row] === DELETED) continue;
    floats.set(table.floatsOf(row), at);
    at += dimensions;
  }
  return writeSections('VectorMap', VERSION, [
    Uint32Array.of(dimensions, METRICS.indexOf(table.metric)),
    toAscii(keys),
    floats,
  ]);
}

export function readTable<K>(bytes: Uint8Array): Table<K> {
  const refuse = (what: string): never => {
    throw damagedBytes('VectorMap', what);
  };
  const sections = new Sections('VectorMap', VERSION, bytes);
  const [dimensions, metric] = sections.next(Uint32Array, 2);
  if (dimensions < 1 || dimensions > MOST_DIMENSIONS || metric >= METRICS.length) refuse('the settings are impossible');
  const table = new Table<K>(dimensions, METRICS[metric]);
  const stored = fromAscii(sections.next(Uint8Array));
  if (!Array.isArray(stored) || stored.length > table.limit) return refuse('the keys are no list');
  const keys = stored.map((key) => decode(key, () => refuse('a key is impossible')) as K);
  const floats = readVectors(
    'VectorMap.fromBytes',
    'the floats',
    sections.next(Float32Array, keys.length * dimensions),
    table,
  );
  table.reserve(keys.length);
  keys.forEach((key, row) => table.write(key, floats.subarray(row * dimensions, (row + 1) * dimensions)));
  return table.size === keys.length ? table : refuse('a key is repeated');
}
