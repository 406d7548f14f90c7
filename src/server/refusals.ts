import { WorkerCanvasError } from '../connection/index.js';
import type { Limits } from '../router/protocol.js';
import { isWorded } from './private-errors.js';

/** `what` says what there is too much of, up to the number. */
export const overLimit = (what: string, name: keyof Limits, limits: Limits): Error =>
  new WorkerCanvasError(
    'limit',
    `${what}: ${limits[name]}. Try again later, or raise the server's limits.${name}.`,
  );

export const peerAway = (): Error =>
  new WorkerCanvasError('closed', 'The peer is away, or in none of your rooms.');

/** The codes, ours and Node's, of a hook that could not reach what it needed in order to decide. */
const OUTAGE_CODES = new Set<unknown>([
  'timeout',
  'ECONNREFUSED',
  'ECONNRESET',
  'ETIMEDOUT',
  'EPIPE',
  'EHOSTUNREACH',
  'ENETUNREACH',
  'ENOTFOUND',
  'EAI_AGAIN',
]);

/** `fetch` and many drivers put the system's error in `cause`. */
const isOutage = (error: unknown): boolean =>
  [error, (error as Error | undefined)?.cause].some(
    (one) =>
      one instanceof Error &&
      (one.name === 'TimeoutError' || OUTAGE_CODES.has(Reflect.get(one, 'code'))),
  );

function wordsFor(error: unknown): string {
  if (typeof error === 'string') return error;
  return isWorded(error) ? error.message : '';
}

/**
 * Runs one of the application's hooks. An empty answer or a throw becomes a `blocked` error, and an
 * outage a `timeout`, after which a client tries again. What the client is not told is reported.
 */
export async function consult<T>(
  hook: () => T,
  refusal: string,
  report: (error: unknown) => void,
): Promise<NonNullable<Awaited<T>>> {
  let answer;
  try {
    answer = await hook();
  } catch (error) {
    const words = wordsFor(error);
    if (!words || (error as Error).cause !== undefined) report(error);
    throw isOutage(error)
      ? new WorkerCanvasError('timeout', `The server cannot decide yet. Try again. ${words}`.trim())
      : new WorkerCanvasError('blocked', `${refusal} ${words}`.trim());
  }
  if (!answer) throw new WorkerCanvasError('blocked', refusal);
  return answer;
}
