/** How many of the referents are still alive after a collection. */
export async function survivors(references: WeakRef<object>[]) {
  // A WeakRef holds its target until the current job ends.
  await new Promise((resolve) => setTimeout(resolve));
  globalThis.gc();
  return references.filter((reference) => reference.deref() !== undefined).length;
}
