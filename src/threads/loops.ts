// The owner's half of a loop. The thread's half is in worker/loop.ts.
import type { Connection } from '../connection/index.js';
import { snapshot } from '../shared/clone.js';
import { LOOP, SETTLE, type Interval } from './control.js';
import { MAX_DELAY } from './timing.js';
import { shown } from './values.js';

export interface LoopOptions {
  /** Milliseconds from one start to the next, `0` for no pause, or `'frame'` (the default). */
  every?: Interval;
}

export type LoopPlan = [name: string, args: readonly unknown[], every: Interval];

/** Stops a loop, and resolves once its last run is over. */
export type StopLoop = () => Promise<void>;

/** Checks a loop's settings, and copies its arguments. */
export function planLoop(
  name: string,
  args: readonly unknown[] = [],
  { every = 'frame' }: LoopOptions = {},
): LoopPlan {
  if (!Array.isArray(args)) {
    throw new TypeError(`Give the arguments in an array: loop('${name}', [], { every: 100 }).`);
  }
  if (every !== 'frame' && !(typeof every === 'number' && every >= 0 && every <= MAX_DELAY)) {
    throw new RangeError(`\`every\` must be milliseconds or 'frame', not ${shown(every)}.`);
  }
  return [name, snapshot(args, 'args', 0), every];
}

/** `onThrow` hears what the method throws, which ends the loop. */
export function startLoop(
  thread: Connection,
  plan: LoopPlan,
  onThrow: (error: unknown) => void,
): StopLoop {
  const stopping = new AbortController();
  const { signal } = stopping;
  thread.call(LOOP, plan, { signal }).catch((error) => {
    if (error !== signal.reason && error !== thread.reason) onThrow(error);
  });
  return async () => {
    stopping.abort();
    // A closed thread has stopped too.
    await thread.call(SETTLE).catch(() => {});
  };
}
