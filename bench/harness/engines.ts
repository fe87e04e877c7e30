// Starts and stops contenders' processes on each JavaScript engine: Node, Deno and Chromium.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { launchChromium } from '../../scripts/support/browser.js';
import { serve } from '../../scripts/support/serve.js';
import type { Command } from './contender.js';
import { pin } from './cores.js';
import { ROOT } from './paths.js';

/** How long a process may take to exit before it is killed. */
const EXIT_MS = 10_000;

/** A runner is a process, or a browser page, that runs contender.ts. */
export interface Runner {
  ask(command: Command): Promise<unknown>;
  stop(): Promise<void>;
}

export interface Engine {
  version: string;
  /** How long a process that has been set up may still be busy in the background. */
  settleMs: number;
  start(bundle: string): Promise<Runner>;
  /** Confines all of its running processes to these cores. */
  pin(cores: number[]): Promise<void>;
  close(): Promise<void>;
}

/** An engine whose runners are child processes, which exchange lines of JSON with this one. */
function commandEngine(version: string, program: string, flags: string[]): Engine {
  // Loading extra certificates can double the time that Node takes to start, and no contender uses the network.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const pids = new Set<number>();
  return {
    version,
    settleMs: 150,
    async start(bundle) {
      const child = spawn(program, [...flags, join(bundle, 'process.js')], { env, stdio: ['pipe', 'pipe', 'inherit'] });
      pids.add(child.pid!);
      const exited = once(child, 'exit');
      const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
      return {
        async ask(command) {
          child.stdin.write(`${JSON.stringify(command)}\n`);
          const answer = await answers.next();
          if (answer.done) throw new Error(`A contender failed at ${JSON.stringify(command)}.`);
          return JSON.parse(answer.value) as unknown;
        },
        async stop() {
          pids.delete(child.pid!);
          child.stdin.end();
          // Node 24 can deadlock while it exits. By now the process has given all its answers.
          const timer = setTimeout(() => child.kill('SIGKILL'), EXIT_MS);
          await exited;
          clearTimeout(timer);
        },
      };
    },
    async pin(cores) {
      for (const pid of pids) pin(pid, cores);
    },
    async close() {},
  };
}

function node(command: string): Engine {
  const version = execFileSync(command, ['--print', 'process.versions.node'], { encoding: 'utf8' }).trim();
  return commandEngine(`Node ${version}`, command, ['--expose-gc', '--max-old-space-size=8192']);
}

function deno(): Engine {
  // The package's launcher script would start Deno as a child, out of reach of `pin`.
  const command = join(ROOT, 'bench/node_modules/deno/deno');
  const version = execFileSync(command, ['--version'], { encoding: 'utf8' }).split(' ')[1];
  return commandEngine(`Deno ${version}`, command, ['run', '--allow-read', '--allow-env']);
}

async function chromium(): Promise<Engine> {
  const imports = {
    keyheap: '/build/index.js',
    'keyheap/path': '/build/path/index.js',
    'keyheap/shared': '/build/shared/index.js',
    'keyheap/tiles': '/build/tiles/index.js',
    'keyheap/vectors': '/build/vectors/index.js',
  };
  const server = await serve({
    folders: { '/data/': process.env.KEYHEAP_DATA ?? ROOT, '/': ROOT },
    pages: { '/': `<!doctype html><script type="importmap">${JSON.stringify({ imports })}</script>` },
    isIsolated: true,
  });
  const browser = await launchChromium();
  const session = await browser.target().createCDPSession();
  return {
    version: `Chromium ${/\d+/.exec(await browser.version())![0]}`,
    settleMs: 1500,
    async start() {
      // Each browser context gets a renderer process of its own.
      const context = await browser.createBrowserContext();
      const page = await context.newPage();
      await page.goto(server.url);
      return {
        ask: (command) =>
          page.evaluate(
            `import('/build/bench/contender.js').then(({ handleCommand }) => handleCommand(${JSON.stringify(command)}))`,
          ),
        stop: () => context.close(),
      };
    },
    async pin(cores) {
      const { processInfo } = await session.send('SystemInfo.getProcessInfo');
      for (const { type, id } of processInfo) if (type === 'renderer') pin(id, cores);
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

/** The values of `--engine`. The engine `node` is whichever Node runs the benchmark. */
export const ENGINES: Record<string, () => Engine | Promise<Engine>> = {
  node: () => node(process.execPath),
  // The script .ci/install-nodes installs this binary.
  node24: () => node(join(ROOT, '.nodes/24/bin/node')),
  deno,
  chromium,
};
