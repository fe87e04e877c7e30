// Reading the user's files, and finding those that belong together.

import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { decodeText } from '../../workloads/text.js';

/** How the multi-agent benchmarks name the scenario files of NAME.map: NAME-random-1.scen, NAME-even-25.scen. */
const NUMBERED = /-(random|even)-\d+\.scen$/i;
/** How far into a graph's file to look for an arc. */
const HEAD_BYTES = 2 ** 20;

export function readBytes(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw new Error(`There is no file ${file}.`, { cause: error });
    if (code === 'EISDIR') throw new Error(`${file} is a folder. Pass a file.`, { cause: error });
    throw error;
  }
}

/** The name of the map that a scenario file is called after, without its extension. */
function stemOf(scenarioFile: string): string {
  return basename(scenarioFile).replace(NUMBERED.test(scenarioFile) ? NUMBERED : /(\.map)?\.scen$/i, '');
}

export function scenarioFilesOf(mapFile: string): string[] {
  const stem = basename(mapFile).replace(/\.map$/i, '');
  return readdirSync(dirname(mapFile))
    .filter((name) => /\.scen$/i.test(name) && (stemOf(name) === stem || name.slice(0, -'.scen'.length) === stem))
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .map((name) => join(dirname(mapFile), name));
}

/** The map that a scenario file is called after or, failing that, the one that its queries name. */
export function mapFileOf(scenarioFile: string, named: string): string {
  const names = [`${stemOf(scenarioFile)}.map`, named, named.replace(/.*[/\\]/, '')];
  const found = names.map((name) => join(dirname(scenarioFile), name)).find(existsSync);
  if (!found) throw new Error(`${scenarioFile} holds queries for the map ${named}. Put that beside it.`);
  return found;
}

/** The file beside a voxel map or its scenarios that has the other ending. Their names may differ in case. */
export function voxelPartnerOf(file: string): string | undefined {
  const stemOfVoxels = (name: string): string => name.toLowerCase().replace(/(\.3dmap)?(\.3dscen)?$/, '');
  const ending = /\.3dmap$/i.test(file) ? /\.3dscen$/i : /\.3dmap$/i;
  const stem = stemOfVoxels(basename(file));
  const found = readdirSync(dirname(file)).find((name) => ending.test(name) && stemOfVoxels(name) === stem);
  return found && join(dirname(file), found);
}

/** A node of a DIMACS file that leads somewhere: where its first arc starts, loops aside. */
export function firstTailOf(dimacs: Uint8Array): number {
  const arc = /^[ \t]*a[ \t]+(\d+)[ \t]+(?!\1\b)\d/im.exec(decodeText(dimacs.subarray(0, HEAD_BYTES)));
  return Number(arc?.[1] ?? 1);
}
