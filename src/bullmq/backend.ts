// Hides the differences between BullMQ 5 and 6 behind the `Backend` interface. Version 6 has one object with all the
// requests that keyheap makes. For version 5, this file builds such an object.

import { Queue, type RedisQueueBackend, type Worker } from 'bullmq';
import manifest from 'bullmq/package.json' with { type: 'json' };
import { MISSING, type Backend } from './jobs.js';

const [MAJOR_VERSION, MINOR_VERSION] = manifest.version.split('.').map(Number);
/**
 * Earlier releases of 5 ignore `{ url }` and use the default address, and cannot be closed while Redis does not answer.
 */
const MIN_MINOR_OF_5 = 16;

/** What a queue or a worker of BullMQ 5 has in place of a backend. */
interface Version5 {
  client: Promise<{ hgetall(key: string): Promise<Record<string, string>> }>;
  connection: { close(force: boolean): Promise<void>; on(event: 'error', listener: () => void): void };
  scripts: Pick<RedisQueueBackend, 'getCounts' | 'isFinished' | 'moveToDelayed' | 'remove' | 'updateProgress'>;
  toKey(id: string): string;
}

/**
 * Throws if the installed BullMQ is not supported. The peer dependency allows any version, so that keyheap installs for
 * users who do not need this entry point. That is why the version is checked at run time.
 */
export function checkVersion(method: string): void {
  if (MAJOR_VERSION === 6 || (MAJOR_VERSION === 5 && MINOR_VERSION >= MIN_MINOR_OF_5)) return;
  throw new Error(
    `${method}: keyheap cannot use BullMQ ${manifest.version}. Install BullMQ 6, or 5 from 5.${MIN_MINOR_OF_5} on.`,
  );
}

/** Deletes an undefined prefix from these options, since BullMQ 5 would take it in place of its default. */
export function withoutUnsetPrefix<Options extends { prefix?: string }>(options: Options): Options {
  if (options.prefix === undefined) delete options.prefix;
  return options;
}

export function backendOf(owner: Queue<unknown> | Worker): Backend {
  if (MAJOR_VERSION === 6) return owner.getBackend();
  const old = owner as unknown as Version5;
  return {
    waitUntilReady: async () => void (await old.client),
    async close(force = false) {
      await old.connection.close(force);
      // Closing removes every listener. Without one, a connection attempt that fails just afterwards would end the
      // process.
      old.connection.on('error', () => {});
    },
    getCounts: (states) => old.scripts.getCounts(states),
    isFinished: (id, withResult) => old.scripts.isFinished(id, withResult),
    moveToDelayed: (...args) => old.scripts.moveToDelayed(...args),
    remove: (id, withChildren) => old.scripts.remove(id, withChildren),
    updateProgress: (id, progress) =>
      old.scripts.updateProgress(id, progress).catch((error: Error) => {
        // Early releases of 5 give their errors no code.
        throw error.message.startsWith('Missing key') ? Object.assign(error, { code: MISSING }) : error;
      }),
    // A worker has no `trimEvents`, but it has every member that the queue's method uses.
    trimEvents: (length) => Queue.prototype.trimEvents.call(owner, length),
    async getJobData(id) {
      const { data } = await (await old.client).hgetall(old.toKey(id));
      return data === undefined ? undefined : { data };
    },
  };
}
