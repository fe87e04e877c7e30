import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';

export interface Site {
  /** Folders by the path under which they appear, most specific first. */
  folders: Record<string, string>;
  /** HTML by path. */
  pages?: Record<string, string>;
  /** Sends the COOP and COEP headers that shared memory and precise clocks need. */
  isIsolated?: boolean;
  headers?: Record<string, string>;
}

const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

/** Serves a site on a free port of the loopback address. */
export async function serve({
  folders,
  pages = {},
  isIsolated,
  headers,
}: Site): Promise<{ url: string; close: () => void }> {
  const mounts = Object.entries(folders).map(([prefix, folder]) => ({ prefix, handle: sirv(folder, { dev: true }) }));
  const server = createServer((request, response) => {
    const url = request.url!;
    for (const [name, value] of Object.entries({ ...(isIsolated ? ISOLATION : {}), ...headers })) {
      response.setHeader(name, value);
    }
    if (url in pages) return void response.setHeader('Content-Type', 'text/html; charset=utf-8').end(pages[url]);
    const mount = mounts.find(({ prefix }) => url.startsWith(prefix));
    if (!mount) return void response.writeHead(404).end();
    request.url = url.slice(mount.prefix.length - 1);
    mount.handle(request, response);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
