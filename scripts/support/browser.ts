import { existsSync } from 'node:fs';
import { userInfo } from 'node:os';
import { delimiter, join } from 'node:path';
import { launch, type Browser } from 'puppeteer-core';

const IS_ROOT = process.getuid?.() === 0;

/** The program that an environment variable names, or else the first of `names` on the PATH. */
function findProgram(variable: string, names: string[]): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found =
    process.env[variable] ?? names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found) throw new Error(`Found no ${names[0]}. Install it, or set ${variable} to its path.`);
  return found;
}

export function launchChromium(): Promise<Browser> {
  return launch({
    executablePath: findProgram('CHROMIUM', ['chromium', 'chromium-browser', 'google-chrome']),
    // Chromium refuses to run its sandbox as root.
    args: ['--disable-quic', '--disable-component-update', ...(IS_ROOT ? ['--no-sandbox'] : [])],
    protocolTimeout: 600_000,
  });
}

export function launchFirefox(): Promise<Browser> {
  return launch({
    browser: 'firefox',
    executablePath: findProgram('FIREFOX', ['firefox', 'firefox-esr']),
    // Firefox refuses to run as root with a HOME that another user owns, as in a container of GitHub Actions.
    env: IS_ROOT ? { ...process.env, HOME: userInfo().homedir } : process.env,
  });
}
