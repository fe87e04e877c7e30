export const DATA_SOURCES =
  'Set KEYHEAP_DATA to a folder with grids/ (movingai.com/benchmarks) and roads/ (github.com/anvaka/ngraph.path.demo).';

/** A file of the public data: from disk, or in a browser from the benchmark's server. */
export async function readData(path: string): Promise<Uint8Array> {
  if ('document' in globalThis) return new Uint8Array(await (await fetch(`/data/${path}`)).arrayBuffer());
  const { readFileSync } = await import('node:fs');
  return new Uint8Array(readFileSync(`${process.env.KEYHEAP_DATA}/${path}`));
}
