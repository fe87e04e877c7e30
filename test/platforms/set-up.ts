// Packs keyheap, and installs it beside a copy of app/ outside the checkout.

import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../support/process.js';
import { run } from './support.js';

export default async function setUp({ provide }) {
  const app = mkdtempSync(join(tmpdir(), 'keyheap-'));
  cpSync(join(import.meta.dirname, 'app'), app, { recursive: true });
  writeFileSync(join(app, 'package.json'), '{ "private": true, "type": "module" }');
  const tarball = join(app, (await run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', app)).split('\n').at(-1));
  await run(app, 'npm', 'install', '--prefer-offline', '--no-audit', tarball);
  provide('app', app);
  provide('tarball', tarball);
  return () => rmSync(app, { recursive: true });
}
