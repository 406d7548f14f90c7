import { describe } from '../shared/errors.js';
import { WorkerCanvasError } from '../connection/index.js';
import type { Limits } from '../router/protocol.js';

/** `what` says what there is too much of, up to the number. */
export const overLimit = (what: string, name: keyof Limits, limits: Limits): Error =>
  new WorkerCanvasError(
    'limit',
    `${what}: ${limits[name]}. Try again later, or raise the server's limits.${name}.`,
  );

/** Runs one of the application's hooks. An empty answer or a throw becomes a `blocked` error. */
export async function consult<T>(hook: () => T, refusal: string): Promise<NonNullable<Awaited<T>>> {
  let answer;
  try {
    answer = await hook();
  } catch (error) {
    const why = error instanceof Error ? error.message : describe(error);
    throw new WorkerCanvasError('blocked', `${refusal} ${why}`);
  }
  if (!answer) throw new WorkerCanvasError('blocked', refusal);
  return answer;
}
