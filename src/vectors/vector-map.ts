// Defines VectorMap, the public class of keyheap/vectors. It validates every argument, and leaves storage to table.ts
// and searching to search.ts.

import { checkCount, checkFunction, wrongNumber, wrongType } from '../support/checks.js';
import { DISPOSE } from '../support/dispose.js';
import { ConcurrentModificationError } from '../support/errors.js';
import { INSPECT } from '../support/inspect.js';
import { checkArrayLike, type NumberArray } from '../support/numbers.js';
import { readChoice, readOptions, readThreshold } from '../support/options.js';
import { checkKeys, rowsAmong, rowsPassingFilter, sortedRows } from './allowed-rows.js';
import { METRICS, METRIC_NAMES, MAX_DIMENSIONS, readFlat, readVectors } from './checks.js';
import { NO_ROW } from './row-keys.js';
import { search } from './search.js';
import { Table } from './table.js';
import { readTable, writeTable } from './vector-bytes.js';

/**
 * How a {@link VectorMap} scores a vector against a query.
 *
 * | Metric | Score | Best |
 * |---|---|---|
 * | `'cosine'` | The cosine of the angle between them, from -1 to 1 | Highest |
 * | `'dot'` | Their dot product | Highest |
 * | `'euclidean'` | The distance between them | Lowest |
 */
export type VectorMetric = 'cosine' | 'dot' | 'euclidean';

/** The options of the {@link VectorMap} constructor. */
export type VectorMapOptions = {
  /** How vectors are scored against a query. The default is `'cosine'`. */
  metric?: VectorMetric;
};

/**
 * The options of {@link VectorMap.nearest} and {@link VectorMap.nearestMany}, which limit the vectors that a search may
 * return. A vector must satisfy all the options that are given.
 */
export type NearestOptions<K> = {
  /**
   * Allows only the keys for which this function returns true. It is called once for each key, or for each present key
   * of `among`, before any vector is scored. It may read the map, but must not change it or return a promise.
   */
  filter?: (key: K) => boolean;
  /**
   * Allows only scores that are at least this good: no lower than it or, under `'euclidean'`, no higher. Pass Infinity
   * as `k` to get all such vectors.
   */
  threshold?: number;
  /**
   * Allows only these keys. Absent and repeated keys are ignored. The time of the search then depends on the number of
   * these keys, rather than on the size of the map. It is one list for all the queries of a call.
   */
  among?: Iterable<K>;
};

const SEARCH_OPTIONS = ['filter', 'threshold', 'among', 'exclude'] as const;

/**
 * A map from keys to vectors that finds the exact `k` nearest neighbours of a query. Vectors are stored as 32-bit
 * floats, and keys are compared as in a `Map`. There is no index to train, and no memory to free.
 *
 * | Call | Cost, for n vectors of d dimensions |
 * |---|---|
 * | `has` | O(1) |
 * | `get`, `set`, `delete` | O(d), amortized |
 * | `nearest` | O(nd + k log k), mostly spent on an 8-bit copy of the vectors |
 *
 * A map holds up to 16 million vectors or 3.5 GiB. A call with bad input throws before it changes anything: a
 * `TypeError` for a wrong type, and a `RangeError` for a vector of the wrong length, a number that is not finite as a
 * 32-bit float, a vector of all zeros under `'cosine'`, or a map that would pass its limit. Changing the map from the
 * `filter`, `among` or `exclude` of one of its own searches throws a `ConcurrentModificationError`.
 *
 * @example
 * ```ts
 * import { VectorMap } from 'keyheap/vectors';
 *
 * const places = new VectorMap<string>(2, { metric: 'euclidean' }).set('home', [0, 0]).set('shop', [3, 4]);
 * places.nearest([3, 3], 1); // => [['shop', 1]]
 * ```
 */
export class VectorMap<K> {
  #table: Table<K>;
  /** How many searches are under way. Their options may run the user's code, which must not change the map. */
  #activeSearches = 0;

  /**
   * Creates an empty map for vectors of `dimensions` numbers each. The default metric is `'cosine'`.
   * @throws RangeError if `dimensions` is not a whole number from 1 to 65,536, or if the metric is unknown.
   */
  constructor(dimensions: number, options?: VectorMapOptions) {
    const method = 'VectorMap';
    if (!Number.isInteger(dimensions) || dimensions < 1 || dimensions > MAX_DIMENSIONS) {
      throw wrongNumber(method, 'dimensions', dimensions, `a whole number from 1 to ${MAX_DIMENSIONS}`);
    }
    const metric = readChoice(method, 'metric', readOptions(method, options, ['metric']).metric, METRIC_NAMES);
    this.#table = new Table(dimensions, METRICS[METRIC_NAMES.indexOf(metric)]);
  }

  /**
   * Creates a map from the output of {@link VectorMap.toBytes}. It keeps no reference to `bytes`. O(nd).
   * @throws TypeError if the bytes are not those of a VectorMap.
   * @throws RangeError if the bytes are truncated, damaged or from a newer version of the format.
   */
  static fromBytes<K = unknown>(bytes: Uint8Array): VectorMap<K> {
    const map = new VectorMap<K>(1);
    map.#table = readTable(bytes);
    return map;
  }

  /** The number of elements in each vector. */
  get dimensions(): number {
    return this.#table.dimensions;
  }

  /** The metric by which vectors are scored against a query. */
  get metric(): VectorMetric {
    return METRIC_NAMES[METRICS.indexOf(this.#table.metric)];
  }

  /** The number of vectors in the map. */
  get size(): number {
    return this.#table.size;
  }

  /** The string `'VectorMap'`, which `Object.prototype.toString` shows. */
  get [Symbol.toStringTag](): string {
    return 'VectorMap';
  }

  /** Returns whether the map has a vector for `key`. O(1). */
  has(key: K): boolean {
    return this.#table.keys.rowOf(key) !== NO_ROW;
  }

  /** Returns a copy of the vector of `key`, or `undefined` if the key is absent. O(d). */
  get(key: K): Float32Array | undefined {
    const row = this.#table.keys.rowOf(key);
    return row === NO_ROW ? undefined : this.#table.floatsOf(row).slice();
  }

  /** Returns an iterator over a snapshot of the keys, in the order in which they were added. O(n). */
  keys(): IterableIterator<K> {
    const { keys } = this.#table;
    return Array.from(keys.rowsInOrder(), (row) => keys.byRow[row]).values();
  }

  /**
   * Returns an iterator over `[key, vector]` pairs, in the order in which the keys were added. The keys are a snapshot
   * from the time of the call. Each vector is copied when the iterator reaches it, and a key that is absent by then is
   * skipped.
   */
  entries(): IterableIterator<[key: K, vector: Float32Array]> {
    return this.#entriesOf(this.keys());
  }

  /** Iterates over `[key, vector]` pairs, as {@link VectorMap.entries} does. */
  [Symbol.iterator](): IterableIterator<[key: K, vector: Float32Array]> {
    return this.entries();
  }

  /**
   * Stores a copy of `vector` under `key`, and returns the map. If the key is present, its vector is replaced, and it
   * keeps its place in the order of the keys, which decides between equal scores. O(d), amortized.
   * @throws TypeError if `vector` is not an array of numbers.
   * @throws RangeError if `vector` has the wrong length, has a number that is not finite as a 32-bit float, or is all
   * zeros under `'cosine'`, or if the map is full.
   *
   * @example
   * ```ts
   * import { VectorMap } from 'keyheap/vectors';
   *
   * const map = new VectorMap<string>(2).set('a', [1, 0]).set('a', [3, 4]);
   * map.get('a'); // => Float32Array.of(3, 4)
   * ```
   */
  set(key: K, vector: ArrayLike<number>): this {
    const method = 'VectorMap.set';
    const numbers = readFlat(method, 'vector', vector, this.#table, 1);
    this.#reserve(method, this.has(key) ? 0 : 1).write(key, numbers);
    return this;
  }

  /**
   * Stores a vector for each of `keys`, as {@link VectorMap.set} would in turn, and returns the map. `vectors` is
   * either an array of vectors, or one flat array in which they lie end to end. If the call throws, nothing is stored.
   * @throws TypeError or RangeError for a vector that `set` would refuse.
   * @throws RangeError if there is not exactly one vector for each key, or if the map would pass its limit.
   *
   * @example
   * ```ts
   * import { VectorMap } from 'keyheap/vectors';
   *
   * const map = new VectorMap<string>(2).setMany(['a', 'b'], Float32Array.of(1, 0, 3, 4));
   * map.get('b'); // => Float32Array.of(3, 4)
   * ```
   */
  setMany(keys: ArrayLike<K>, vectors: ArrayLike<number> | readonly ArrayLike<number>[]): this {
    const method = 'VectorMap.setMany';
    checkArrayLike(method, 'keys', keys, this.#table.limit);
    const listed = Array.from({ length: keys.length }, (_, index) => keys[index]);
    const checked = readVectors(method, 'vectors', vectors, this.#table, listed.length);
    const table = this.#reserve(method, new Set(listed.filter((key) => !this.has(key))).size);
    listed.forEach((key, index) => table.write(key, checked.at(index)));
    return this;
  }

  /** Removes `key` and its vector, and returns whether the key was present. The memory is reused. O(d), amortized. */
  delete(key: K): boolean {
    return this.#writableTable('VectorMap.delete').delete(key);
  }

  /**
   * Returns the `k` vectors that score best against `query`, as `[key, score]` pairs with the best first: the highest
   * score or, under `'euclidean'`, the least distance. There are fewer pairs if fewer vectors qualify, and `k` may be
   * Infinity.
   *
   * The result is exact. The query is rounded to 32-bit floats, and scores are computed in 64 bits. Of equal scores,
   * the key that was added first comes first. O(nd + k log k).
   * @throws TypeError or RangeError for a query that {@link VectorMap.set} would refuse as a vector, for a `k` that is
   * neither a whole number from 0 up nor Infinity, or for an invalid option.
   *
   * @example
   * ```ts
   * import { VectorMap } from 'keyheap/vectors';
   *
   * const docs = new VectorMap<string>(2).set('cats', [4, 3]).set('dogs', [3, 4]).set('tax', [0, 1]);
   * docs.nearest([1, 0], 2); // => [['cats', 0.8], ['dogs', 0.6]]
   * docs.nearest([1, 0], 1, { filter: (key) => key !== 'cats' }); // => [['dogs', 0.6]]
   * docs.nearest([1, 0], Infinity, { threshold: 0.7 }); // => [['cats', 0.8]]
   * docs.nearest([1, 0], 1, { exclude: ['cats'] }); // => [['dogs', 0.6]]
   * ```
   */
  nearest(
    query: ArrayLike<number>,
    k: number,
    options?: NearestOptions<K> & {
      /** Leaves these keys out, at little cost. Absent and repeated keys are ignored. */
      exclude?: Iterable<K>;
    },
  ): [key: K, score: number][] {
    const method = 'VectorMap.nearest';
    const given = readOptions(method, options, SEARCH_OPTIONS);
    const { exclude } = given;
    if (exclude !== undefined) checkKeys(method, 'exclude', exclude);
    const readQueries = (): NumberArray[] => [readFlat(method, 'query', query, this.#table, 1)];
    return this.#search(method, k, given, exclude && (() => exclude), readQueries)[0];
  }

  /**
   * Returns what {@link VectorMap.nearest} would for each query, and throws as it does. `queries` is either an array of
   * vectors, or one flat array in which they lie end to end. The queries share each pass over memory, so four or more
   * at once are faster than separate calls. A `filter` is called once for each key, however many queries there are.
   *
   * @example
   * ```ts
   * import { VectorMap } from 'keyheap/vectors';
   *
   * const places = new VectorMap<string>(2, { metric: 'euclidean' }).set('home', [0, 0]).set('shop', [3, 4]);
   * places.nearestMany([[0, 1], [3, 2]], 1); // => [[['home', 1]], [['shop', 2]]]
   * ```
   */
  nearestMany(
    queries: ArrayLike<number> | readonly ArrayLike<number>[],
    k: number,
    options?: NearestOptions<K> & {
      /**
       * Gives the keys to leave out for the query at an index, at little cost. Absent and repeated keys are ignored. It
       * is called once for each query, before any vector is scored. It may read the map, but must not change it.
       */
      exclude?: (query: number) => Iterable<K>;
    },
  ): [key: K, score: number][][] {
    const method = 'VectorMap.nearestMany';
    const given = readOptions(method, options, SEARCH_OPTIONS);
    const { exclude } = given;
    if (exclude !== undefined && typeof exclude !== 'function') {
      throw wrongType(method, 'exclude', exclude, 'a function that gives the keys for the query at an index');
    }
    return this.#search(method, k, given, exclude, () => {
      const { count, at } = readVectors(method, 'queries', queries, this.#table);
      return Array.from({ length: count }, (_, index) => at(index));
    });
  }

  /** Removes every vector, and releases their memory for reuse. */
  clear(): void {
    this.#writableTable('VectorMap.clear').clear();
  }

  /**
   * Returns the map in a versioned binary format, for storage or for transfer to a worker. {@link VectorMap.fromBytes}
   * restores it, with its metric and the order of its keys. O(nd).
   * @throws TypeError if a key is a symbol, a function, or an object other than a Date.
   * @throws RangeError if the result would be larger than 4 GiB.
   *
   * @example
   * ```ts
   * import { VectorMap } from 'keyheap/vectors';
   *
   * const bytes = new VectorMap<string>(2).set('a', [3, 4]).toBytes();
   * VectorMap.fromBytes<string>(bytes).get('a'); // => Float32Array.of(3, 4)
   * ```
   */
  toBytes(): Uint8Array {
    return writeTable(this.#table);
  }

  /** Removes every vector and releases their memory, as `clear` does. It is optional, and the map stays usable. */
  dispose(): void {
    this.clear();
  }

  /** Does the same as `dispose`, at the end of the scope of a `using` declaration. */
  [DISPOSE](): void {
    this.clear();
  }

  /** @internal */
  [INSPECT](): string {
    return `VectorMap(${this.size}) { dimensions: ${this.dimensions}, metric: '${this.metric}' }`;
  }

  *#entriesOf(keys: Iterable<K>): IterableIterator<[K, Float32Array]> {
    for (const key of keys) {
      const vector = this.get(key);
      if (vector) yield [key, vector];
    }
  }

  /** Returns the table for a change, or throws if the call comes from the user's code within a search. */
  #writableTable(method: string): Table<K> {
    if (this.#activeSearches === 0) return this.#table;
    throw new ConcurrentModificationError(
      `${method}: not allowed in this map's own filter, or while it reads among or exclude. Do it before or after the call.`,
    );
  }

  /** Returns the table for a change, with room for `count` new keys. Throws if that would pass its limit. */
  #reserve(method: string, count: number): Table<K> {
    const table = this.#writableTable(method);
    if (table.size + count > table.limit) {
      throw new RangeError(
        `${method}: ${table.size + count} vectors are past the limit of ${table.limit} at ${table.dimensions} dimensions. Spread them over several processes.`,
      );
    }
    table.reserve(count);
    return table;
  }

  /**
   * Validates the options and runs a search. `readQueries` validates the queries. It is called after the options are
   * read, so that a getter among the options cannot change a query that has been validated.
   */
  #search(
    method: string,
    k: number,
    options: NearestOptions<K>,
    exclude: ((query: number) => Iterable<K>) | undefined,
    readQueries: () => NumberArray[],
  ): [K, number][][] {
    const { filter, among } = options;
    checkCount(method, 'k', k);
    if (filter !== undefined) checkFunction(method, 'filter', filter);
    const threshold = readThreshold(method, options.threshold);
    if (among !== undefined) checkKeys(method, 'among', among);
    const table = this.#table;
    // Where the user's code will run, the queries are copied, since it could write to the caller's arrays.
    const vectors = readQueries().map((vector) => (filter || among || exclude ? new Float32Array(vector) : vector));
    this.#activeSearches++;
    try {
      const allowed = among
        ? rowsAmong(method, table.keys, among, filter)
        : filter
          ? rowsPassingFilter(method, table.keys, filter)
          : { count: table.size };
      const queries = vectors.map((vector, index) => {
        if (!exclude) return { vector };
        const keys = exclude(index);
        checkKeys(method, `exclude(${index})`, keys);
        return { vector, excluded: sortedRows(table.keys, keys) };
      });
      return search(table, queries, { k, threshold, allowed });
    } finally {
      this.#activeSearches--;
    }
  }
}
