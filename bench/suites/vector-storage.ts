// Measures the time to add and delete vectors, and the memory that they take. These cases are part of the suite in
// vectors.ts.

import { count, each, type Case, type Trial } from '../harness/case.js';
import { bytesPerEntry } from '../harness/memory.js';
import { checksumOf } from '../harness/neighbours.js';
import { generateVectors, sizeOf, type Dataset } from '../inputs/vectors.js';
import { vectorMapStore, type Store } from '../peers/vector-stores.js';

const DIMENSIONS = 384;
const ROWS_FOR_TIME = 5000;
const ROWS_FOR_MEMORY = 50_000;
/** A VectorMap is expected to take at most this many times the memory of its vectors as 32-bit floats. */
const MAX_MEMORY_FACTOR = 1.4;

interface Edit {
  /** Whether the store is filled with every row before the edit. Otherwise it starts empty. */
  startsFull?: boolean;
  /** Makes the edit, and returns how many vectors it added, deleted or replaced. */
  apply(store: Store, size: number): number;
}

const SET: Edit = {
  apply(store, size) {
    for (let row = 0; row < size; row++) store.set(row, row);
    return size;
  },
};

const SET_MANY: Edit = {
  apply(store, size) {
    store.setAll();
    return size;
  },
};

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

/** The figure is the time of the edit alone, per vector. The checksum comes from a search of the store afterwards. */
function editTrial(dataset: Dataset, store: Store, { startsFull, apply }: Edit): Trial {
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

function timeCase(name: string, edit: Edit): Case {
  return {
    table: `Adding and deleting vectors, ${count(ROWS_FOR_TIME)} × ${DIMENSIONS}`,
    name,
    unit: 'µs per vector',
    sharesProcesses: true,
    heavy: ['hnswlib'],
    contenders: each(STORES, async (makeStore) => {
      const dataset = generateVectors('random', ROWS_FOR_TIME, DIMENSIONS);
      return editTrial(dataset, await makeStore(dataset), edit);
    }),
    ratios: [{ ours: 'VectorMap', against: ['hnswlib'] }],
  };
}

function memoryCase(name: string, { startsFull, apply }: Edit): Case {
  return {
    table: `The memory of a VectorMap, ${count(ROWS_FOR_MEMORY)} × ${DIMENSIONS}`,
    name,
    unit: 'bytes per vector',
    coldStarts: 1,
    contenders: {
      VectorMap() {
        const store = vectorMapStore(generateVectors('random', ROWS_FOR_MEMORY, DIMENSIONS));
        return bytesPerEntry(ROWS_FOR_MEMORY, () => {
          if (startsFull) store.setAll();
          apply(store, ROWS_FOR_MEMORY);
          return store;
        });
      },
      'a Float32Array': () => bytesPerEntry(ROWS_FOR_MEMORY, () => new Float32Array(ROWS_FOR_MEMORY * DIMENSIONS)),
    },
    ratios: [{ ours: 'VectorMap', against: ['a Float32Array'], atLeast: 1 / MAX_MEMORY_FACTOR }],
  };
}

export const storageCases: Case[] = [
  timeCase('set', SET),
  timeCase('setMany', SET_MANY),
  timeCase('delete every other key', DELETE),
  timeCase('delete the oldest and set a new one', REPLACE),
  memoryCase('filled with set', SET),
];
