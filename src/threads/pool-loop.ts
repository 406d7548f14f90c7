import type { Crew } from './crew.js';
import { startLoop, type LoopPlan, type StopLoop } from './loops.js';
import type { Thread } from './thread.js';

/** Runs a loop on each thread of a pool, present and future, until it throws on one of them. */
export function startPoolLoop(crew: Crew, plan: LoopPlan): StopLoop {
  const stops = new Map<Thread, StopLoop>();
  const unfollow = crew.follow({
    feeds: true,
    join(thread) {
      stops.set(thread, startLoop(thread, plan, fail));
      void thread.closed.then(() => stops.delete(thread));
    },
    leave: async (thread) => stops.get(thread)?.(),
  });

  async function stop(): Promise<void> {
    unfollow();
    await Promise.all([...stops.values()].map((stopOne) => stopOne()));
  }

  function fail(error: unknown): void {
    void stop();
    crew.report(error);
  }

  return stop;
}
