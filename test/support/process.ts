import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

export const ROOT = join(import.meta.dirname, '../..');

export async function runNode(...args: string[]) {
  return (await promisify(execFile)(process.execPath, args, { cwd: ROOT, timeout: 110_000 })).stdout;
}

/** Runs a module, which can import the built package, in a new process. Returns the JSON that it prints. */
export async function runModule(source: string, flags: string[] = []) {
  return JSON.parse(await runNode(...flags, '--input-type=module', '--eval', source));
}

/** Source that defines `wasmBytes()`: the size of every Wasm memory that is made after it. */
export const WATCH_MEMORY = `
  const memories = [];
  WebAssembly.Instance = class extends WebAssembly.Instance {
    constructor(...args) { super(...args); memories.push(this.exports.memory); }
  };
  const wasmBytes = () => memories.reduce((sum, memory) => sum + memory.buffer.byteLength, 0);
`;
