// Reads the public data sets (grid maps, voxel maps and city roads), which are not part of the repository.

/** The advice that is printed when the data is missing. */
export const DATA_SOURCES =
  'Set KEYHEAP_DATA to a folder with grids/ and voxels/ (movingai.com/benchmarks) and roads/ (github.com/anvaka/ngraph.path.demo).';

/** Reads a file under `KEYHEAP_DATA`. A browser fetches it from the benchmark's server. */
export async function readData(path: string): Promise<Uint8Array> {
  if ('document' in globalThis) return new Uint8Array(await (await fetch(`/data/${path}`)).arrayBuffer());
  const { readFileSync } = await import('node:fs');
  return new Uint8Array(readFileSync(`${process.env.KEYHEAP_DATA}/${path}`));
}
