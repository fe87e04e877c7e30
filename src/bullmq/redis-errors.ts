// Tells transient Redis errors, which are worth a retry, from those that the user has to fix.

import { CLUSTER_REMEDY } from './checks.js';

/**
 * Matches the refusals of a server that has become a replica, or that has no replica yet. An older Redis puts other
 * words before the code if it comes from a script.
 */
const FAILOVER = /(^|\s-)(READONLY|MASTERDOWN|NOREPLICAS) /;

/** The Redis clients give these errors no common class or code, so they are recognized by their messages. */
const TRANSIENT_MESSAGES = [
  FAILOVER,
  // Redis is starting, or a cluster is changing.
  /^(LOADING|CLUSTERDOWN|TRYAGAIN) /,
  // The socket has broken.
  /ECONNRESET|ECONNREFUSED|EPIPE/,
  // ioredis is between connections.
  /enableOfflineQueue|max retries per request|aborted due to connection close/,
  // node-redis is between connections.
  /Socket closed unexpectedly|The client is offline/,
];

/** Returns why Redis refused a request. For a transaction that it has discarded, ioredis keeps that apart. */
function messageOf(error: Error & { previousErrors?: Error[] }): string {
  return (error.previousErrors?.[0] ?? error).message;
}

export function isTransient(error: Error): boolean {
  return TRANSIENT_MESSAGES.some((pattern) => pattern.test(messageOf(error)));
}

export function isFailover(error: Error): boolean {
  return FAILOVER.test(messageOf(error));
}

/** Returns advice to append to an error message, with a leading space, or an empty string if there is none. */
function remedyFor(message: string): string {
  if (/CROSSSLOT|^MOVED /.test(message)) return ` ${CLUSTER_REMEDY}`;
  if (!/NOPERM.*\bkeys?\b|can't access at least one of the keys/.test(message)) return '';
  return ' For a user who is limited to keys such as app:*, pass prefix: "app" to topKAcross and serveShards.';
}

export function requestFailed(cause: Error): Error {
  const remedy = remedyFor(cause.message);
  return new Error(`topKAcross: a request to Redis failed: ${cause.message}${remedy && '.'}${remedy}`, { cause });
}
