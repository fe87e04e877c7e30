/** A key as a Map stores it: -0 becomes 0. */
export function canonicalKey<K>(key: K): K {
  return key === 0 ? (0 as K) : key;
}
