// What it costs to add, delete and hold vectors. These cases are part of the suite in vectors.ts.

import { count, each, type Case, type Trial } from '../harness/case.js';
import { bytesPerEntry } from '../harness/memory.js';
import { checksumOf } from '../harness/neighbours.js';
import { generate, sizeOf, type Dataset } from '../inputs/vectors.js';
import { vectorMapStore, type Store } from '../peers/vector-stores.js';

const DIMENSIONS = 384;
const EDITED = 5000;
const HELD = 50_000;
/** Memory is to be at most this many times the floats. */
const MOST_OVERHEAD = 1.4;

interface Edit {
  /** Whether it starts from a store that has every row. */
  startsFull?: boolean;
  /** Returns how many vectors it dealt with. */
  apply(store: Store, size: number): number;
}

const SET: Edit = {
  apply(store, size) {
    for (let row = 0; row < size; row++) store.set(row, row);
    return size;
  },
};

const SET_MANY: Edit = { apply: (store, size) => (store.setAll(), size) };

const DELETE: Edit = {
  startsFull: true,
  apply(store, size) {
    for (let key = 0; key < size; key += 2) store.delete(key);
    return size / 2;
  },
};

const REPLACE: Edit = {
  startsFull: true,
  apply(store, size) {
    for (let row = 0; row < size; row++) {
      store.delete(row);
      store.set(size + row, row);
    }
    return size;
  },
};

const STORES: Record<string, (dataset: Dataset) => Store | Promise<Store>> = {
  VectorMap: vectorMapStore,
  hnswlib: async (dataset) => (await import('../peers/hnswlib.js')).hnswlibStore(dataset),
};

/** Its checksum is a search of what the edit leaves, which is not timed. */
function editing(dataset: Dataset, store: Store, { startsFull, apply }: Edit): Trial {
  const queries = dataset.queries(4);
  let microseconds = 0;
  return {
    units: 1,
    reset() {
      store.clear();
      if (startsFull) store.setAll();
    },
    run() {
      const start = performance.now();
      const edits = apply(store, sizeOf(dataset));
      microseconds = (1000 * (performance.now() - start)) / edits;
      return checksumOf(store.search(queries, 10));
    },
    figure: () => microseconds,
  };
}

function timeOf(name: string, edit: Edit): Case {
  return {
    table: `Adding and deleting, ${count(EDITED)} × ${DIMENSIONS}`,
    name,
    unit: 'µs per vector',
    sharesProcesses: true,
    heavy: ['hnswlib'],
    contenders: each(STORES, async (makeStore) => {
      const dataset = generate('random', EDITED, DIMENSIONS);
      return editing(dataset, await makeStore(dataset), edit);
    }),
    ratios: [{ ours: 'VectorMap', against: ['hnswlib'] }],
  };
}

function memoryOf(name: string, { startsFull, apply }: Edit): Case {
  return {
    table: `Memory, ${count(HELD)} × ${DIMENSIONS}`,
    name,
    unit: 'bytes per vector',
    coldStarts: 1,
    contenders: {
      VectorMap() {
        const store = vectorMapStore(generate('random', HELD, DIMENSIONS));
        return bytesPerEntry(HELD, () => {
          if (startsFull) store.setAll();
          apply(store, HELD);
          return store;
        });
      },
      'the floats': () => bytesPerEntry(HELD, () => new Float32Array(HELD * DIMENSIONS)),
    },
    ratios: [{ ours: 'VectorMap', against: ['the floats'], atLeast: 1 / MOST_OVERHEAD }],
  };
}

export const storageCases: Case[] = [
  timeOf('set', SET),
  timeOf('setMany', SET_MANY),
  timeOf('delete every other', DELETE),
  timeOf('delete the oldest and set a new one', REPLACE),
  memoryOf('by set', SET),
  memoryOf('after replacing every key', REPLACE),
];
