// Defines a data set of vectors, and generates such sets with several distributions.

export interface Dataset {
  dimensions: number;
  /** All the vectors, one after another. Each is called a row, and its index is its key in a search. */
  vectors: Float32Array;
  /** Returns `count` query vectors, one after another, in a new buffer. */
  queries(count: number): Float32Array;
}

/** Returns the number of rows. */
export function sizeOf({ dimensions, vectors }: Dataset): number {
  return vectors.length / dimensions;
}

/** Returns a view of each row. Nothing is copied. */
export function rowsOf(vectors: Float32Array, dimensions: number): Float32Array[] {
  return Array.from({ length: vectors.length / dimensions }, (_, row) =>
    vectors.subarray(row * dimensions, (row + 1) * dimensions),
  );
}

/**
 * Returns numbers that are roughly normal around 0, as the components of an embedding are, with a standard deviation
 * near 1. Each is the sum of the four bytes of a hash (MurmurHash3's finalizer), centred and scaled.
 */
function randomFloats(length: number, seed: number): Float32Array {
  const floats = new Float32Array(length);
  for (let index = 0, state = Math.imul(seed, 0x2545f491); index < length; index++) {
    let bits = (state = (state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    // The last term adds a fraction. Whole sums would be evenly spaced, and 8-bit quantization could store such values
    // with no error, which would favour VectorMap.
    const sum = (bits & 255) + ((bits >>> 8) & 255) + ((bits >>> 16) & 255) + (bits >>> 24) + (state >>> 8) * 2 ** -24;
    floats[index] = (sum - 510.5) * 2 ** -7;
  }
  return floats;
}

const CLUSTERS = 200;

/**
 * Each function turns independent random rows into its distribution, in place. The keys appear in the names of cases.
 */
const DISTRIBUTIONS = {
  random() {},
  /** This imitates sentence embeddings: any two rows have a cosine near 0.9, and two of one cluster a higher one. */
  'a common mean and clusters'(floats: Float32Array, dimensions: number) {
    const [mean, clusters] = [randomFloats(dimensions, 3), randomFloats(CLUSTERS * dimensions, 4)];
    for (let start = 0, row = 0; start < floats.length; start += dimensions, row++) {
      const cluster = ((Math.imul(row + 1, 0x9e3779b9) >>> 0) % CLUSTERS) * dimensions;
      for (let index = 0; index < dimensions; index++) {
        floats[start + index] += 4 * mean[index] + clusters[cluster + index];
      }
    }
  },
  /** All rows are one vector plus a little noise, so their scores are nearly equal. */
  'nearly identical'(floats: Float32Array, dimensions: number) {
    const centre = randomFloats(dimensions, 3);
    for (let start = 0; start < floats.length; start += dimensions) {
      for (let index = 0; index < dimensions; index++) {
        floats[start + index] = centre[index] + 0.001 * floats[start + index];
      }
    }
  },
  /** The first component dwarfs the others, which leaves 8-bit quantization little precision for them. */
  'one huge component'(floats: Float32Array, dimensions: number) {
    for (let start = 0; start < floats.length; start += dimensions) floats[start] = 1000;
  },
};

export type Distribution = keyof typeof DISTRIBUTIONS;

/** Generates `size` rows. The queries have the same distribution as the rows, but are not among them. */
export function generateVectors(distribution: Distribution, size: number, dimensions: number): Dataset {
  function rows(count: number, seed: number): Float32Array {
    const floats = randomFloats(count * dimensions, seed);
    DISTRIBUTIONS[distribution](floats, dimensions);
    return floats;
  }
  return { dimensions, vectors: rows(size, 1), queries: (count) => rows(count, 2) };
}
