// Finds connection options that seem to name a server, but with which BullMQ would silently use its default address.

import * as bullmq from 'bullmq';

/** The members from which BullMQ reads an address. */
const ADDRESS_MEMBERS = ['url', 'host', 'port', 'path'];
/** Matches a URL such as `redis://` or `redis://:PASSWORD@:6379`, which a template gives when its host is empty. */
const URL_WITHOUT_HOST = /^(rediss?:)?\/\/([^/]*@)?(:\d*)?(\/\d*)?(\?(?!.*\b(host|port|path)=).*)?$/i;
/** Matches the ends of the names under which other libraries take an address. It matches no option of ioredis. */
const ADDRESS_NAME = /(host(name)?|ur[il]|href|dsn|addr(ess)?|server|endpoint|nodes|redis|connection(_?string)?)$/i;

/** Matches a host or a URL that names this machine. */
const LOCAL = /^(rediss?:\/\/([^/]*@)?)?(localhost|127\.0\.0\.1)(?![\w.-])/i;

/** Returns whether `value` has the methods of a Redis client of any library. */
function resemblesClient(value: object): boolean {
  return ['connect', 'sendCommand'].some((name) => typeof Reflect.get(value, name) === 'function');
}

/** Returns whether `value` is a Redis URL, a client, or options that name a server. */
function isAddress(value: unknown): boolean {
  if (typeof value === 'string') return /^rediss?:\/\//i.test(value);
  if (typeof value !== 'object' || value === null) return false;
  return resemblesClient(value) || ADDRESS_MEMBERS.some((name) => name in value);
}

/** Returns whether a member of the options holds an address that BullMQ does not look for. */
function isStray([name, value]: [string, unknown]): boolean {
  // An address in `tls` is used, and a password may look like anything.
  if ([...ADDRESS_MEMBERS, 'tls', 'password'].includes(name)) return false;
  if (typeof value === 'number' || typeof value === 'boolean') return false;
  return ADDRESS_NAME.test(name) || [value].flat().some(isAddress);
}

/** Returns whether a host, a URL or some options name this machine. */
function isLocal(value: unknown): boolean {
  const host = (value as { host?: unknown } | null | undefined)?.host ?? value;
  return typeof host === 'string' && LOCAL.test(host);
}

/** Returns whether the user has told BullMQ to pass the options to a function of their own, which may read any name. */
function hasOwnFactory(): boolean {
  if ('RedisConnection' in bullmq && bullmq.RedisConnection.clientFactory) return true;
  return (
    'getDefaultBackendFactory' in bullmq && !Object.is(bullmq.getDefaultBackendFactory(), bullmq.createRedisBackend)
  );
}

/**
 * Describes why these options do not give the address that they seem to, or returns `undefined` if they are fine.
 * Options that do not mention an address, such as `{}`, ask for the default one. The text never quotes a value, since
 * that may hold a password.
 */
export function findAddressFault(given: object): string | undefined {
  // BullMQ spreads the options in the same way, so it does not see inherited ones.
  const options: Record<string, unknown> = { ...given };
  const { url, host, port, path, sentinels, Connector } = options;
  if (url) {
    if (typeof url !== 'string') return 'connection.url is not a string';
    return URL_WITHOUT_HOST.test(url) && !host && !path ? 'connection.url has no host' : undefined;
  }
  if (host || path || sentinels || Connector) return undefined;
  if (!port && 'socket' in options) return 'connection.socket is an option of node-redis, which BullMQ does not read';
  if (!hasOwnFactory()) {
    if (resemblesClient(given)) return 'connection is a kind of client that BullMQ does not know';
    // Beside a port, it does no harm that BullMQ overlooks the name of this machine.
    const stray = Object.entries(options).find((member) => isStray(member) && !(port && isLocal(member[1])));
    if (stray) return `connection.${stray[0]} is not an option of BullMQ`;
  }
  // A port alone means this machine. A member that is present but empty usually comes from an unset variable.
  const needed = port ? ['host'] : ADDRESS_MEMBERS;
  const unset = needed.find((name) => name in options);
  if (unset) return `connection.${unset} is not set`;
  // The address is inherited, or the connection is a promise that was not awaited.
  return [...needed, 'then'].some((name) => name in given) ? 'connection names no server' : undefined;
}
