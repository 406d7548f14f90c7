// What a database, a package or the system throws may name hosts, queries and passwords. Clients
// are shown only what the application worded itself.
import { WorkerCanvasError } from '../connection/index.js';

/** Also ends a chain of causes that loops. */
const MAX_CAUSES = 8;

/** Errors that came from a client, which hold nothing of the server's. */
const passedOn = new WeakSet<Error>();

/** Whether this is the library's error, or the application's `new Error(text)` and no more. */
export function isWorded(error: unknown): error is Error {
  if (error instanceof WorkerCanvasError) return true;
  if (!(error instanceof Error) || error.constructor !== Error) return false;
  const thrownAt = /^ +at .*/m.exec(error.stack ?? '')?.[0] ?? '';
  return Object.keys(error).length === 0 && !/node_modules|node:/.test(thrownAt);
}

/** Throws a peer's error on to its caller, whole. */
export function passOn(error: unknown): never {
  if (error instanceof Error) passedOn.add(error);
  throw error;
}

/** The error itself if all of its causes are worded, and otherwise a copy without the others. */
export function withoutPrivateCauses(error: unknown, depth = 0): unknown {
  if (!(error instanceof Error) || error.cause === undefined || passedOn.has(error)) return error;
  const isShown = depth < MAX_CAUSES && isWorded(error.cause);
  const cause = isShown ? withoutPrivateCauses(error.cause, depth + 1) : undefined;
  if (cause === error.cause) return error;
  const { name, message, code } = error as Error & { code?: unknown };
  return Object.assign(new Error(message, { cause }), { name, code });
}
