import { WorkerCanvasError } from '../../shared/errors.js';

export type Changes = [key: string, value: unknown][];

export type StateProtocol = {
  toPage: { merge(changes: Changes): void };
  toScene: Record<never, never>;
};

const MAX_KEYS = 10_000;

/** The scene checks so that `setState` can throw, and the page because it trusts no scene. */
export function checkKeyCount(count: number): void {
  if (count <= MAX_KEYS) return;
  throw new WorkerCanvasError(
    'limit',
    `State has at most ${MAX_KEYS} keys. Nest the values under one.`,
  );
}
