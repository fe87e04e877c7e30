// Compiles the binaries for one asconfig.json target. For src/ to import, it embeds each in a module, and writes
// its boundary.
// Usage: node --import tsx scripts/build-wasm.ts release|debug [--names]
// --names keeps function names in a release build, for a profiler.
// The tsx command would open a socket in TMPDIR. As root, pnpm builds with a TMPDIR whose path is too long for one.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { names: { type: 'boolean' } } });
const [chosenTarget = 'release'] = positionals;

/** The pages of the decoder's memory, which holds the text of one binary. Assertions and names make that far longer. */
const TEXT_PAGES = chosenTarget === 'release' && !values.names ? 4 : 16;

/** Each binary's own compiler flags. assembly/features.ts explains the `--use` ones. */
const BINARIES: Record<string, string[]> = {
  decoder: ['--initialMemory', `${TEXT_PAGES}`],
  queues: ['--use', 'WITH_INDEX=1'],
  scoring: [],
  path: [],
  tiles: [],
  vectors: [],
  'vectors-relaxed': ['--enable', 'relaxed-simd'],
  shared: [
    ...['--use', 'WITH_INDEX=1', '--enable', 'threads'],
    ...['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '32768'],
  ],
};

/** A name with a dash is another build of the sources that its first word names. */
function folderOf(name: string): string {
  return name.split('-')[0];
}

/** The inverse of `decode` in assembly/decoder. */
function encode(bytes: Uint8Array): string {
  const [zero, base] = [40, 86];
  const prefixOf = (byte: number): string => (byte < base ? '' : String.fromCharCode(zero - Math.floor(byte / base)));
  const text = Array.from(bytes, (byte) => prefixOf(byte) + String.fromCharCode(zero + (byte % base))).join('');
  if (text.length > TEXT_PAGES * 0x10000) throw new Error('A binary has outgrown the decoder. Raise TEXT_PAGES.');
  return text;
}

/** Changes with anything that goes into a binary: the shared sources, its own, its flags and the tools. */
function fingerprint(name: string, flags: string[]): string {
  const others = Object.keys(BINARIES).filter((other) => other !== folderOf(name));
  const sources = readdirSync('assembly', { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts') && !others.includes(file.split(/[\\/]/)[0]))
    .map((file) => `assembly/${file}`);
  const hash = createHash('sha256').update(flags.join(' '));
  for (const file of [
    ...sources.sort(),
    'asconfig.json',
    'package.json',
    'node_modules/assemblyscript/package.json',
    'scripts/boundary.ts',
    import.meta.filename,
  ]) {
    hash.update(readFileSync(file));
  }
  return hash.digest('hex');
}

async function build(name: string, flags: string[], target: string): Promise<void> {
  const debugEntry = `assembly/${folderOf(name)}/debug.ts`;
  const entry = target === 'debug' && existsSync(debugEntry) ? debugEntry : `assembly/${folderOf(name)}/index.ts`;
  const output = `build/${target}/${name}`;
  const inputs = fingerprint(name, flags);
  if (existsSync(`${output}.sha256`) && readFileSync(`${output}.sha256`, 'utf8') === inputs) return;

  const { main } = await import('assemblyscript/asc');
  // Otherwise the optimizer keeps every load whose result is unused, such as those of a dropped assertion.
  (await import('assemblyscript/binaryen')).default.setTrapsNeverHappen(target === 'release');
  const outputs = ['--outFile', `${output}.wasm`, '--textFile', `${output}.wat`];
  const { error } = await main([entry, '--target', target, ...outputs, ...flags], { stderr: process.stderr });
  if (error) throw error;

  const bytes = readFileSync(`${output}.wasm`);
  const [embedded, type] = name === 'decoder' ? [[...bytes], 'number[]'] : [encode(bytes), 'string'];
  writeFileSync(`${output}.js`, `export default ${JSON.stringify(embedded)};\n`);
  writeFileSync(`${output}.d.ts`, `declare const binary: ${type};\nexport default binary;\n`);
  const { boundaryOf } = await import('./boundary.js');
  mkdirSync('build/boundary', { recursive: true });
  writeFileSync(`build/boundary/${name}.ts`, boundaryOf(`assembly/${folderOf(name)}/index.ts`));
  writeFileSync(`${output}.sha256`, inputs);
  console.error(`${output}.wasm: ${bytes.length} bytes`);
}

for (const [name, flags] of Object.entries(BINARIES)) {
  await build(name, values.names ? [...flags, '--debug'] : flags, chosenTarget);
}
