// Older pages animate with timers. Those loops stop along with frames, while a single timer still fires.
import type { SceneContext } from '../../scene-half.js';

/** A timer that has this many others before it in a chain is taken for a loop. */
const LOOP_DEPTH = 3;

type Handler = string | ((...args: unknown[]) => void);

export function pauseTimerLoops({ scene, loop, turns }: SceneContext): void {
  const { setTimeout, setInterval, clearTimeout } = self;
  const held = new Map<number, () => void>();
  const isPaused = (): boolean => turns.isSetUp && !loop.isPlaying;
  let depth = 0;

  function chainedTimeout(handler: Handler, delay?: number, ...args: unknown[]): number {
    if (typeof handler !== 'function') return setTimeout(handler, delay);
    const ownDepth = depth + 1;
    const run = (): void => {
      depth = ownDepth;
      try {
        handler.apply(self, args);
      } finally {
        depth = 0;
      }
    };
    const id = setTimeout(
      () => (ownDepth > LOOP_DEPTH && isPaused() ? held.set(id, run) : run()),
      delay,
    );
    return id;
  }

  function skippingInterval(handler: Handler, delay?: number, ...args: unknown[]): number {
    if (typeof handler !== 'function') return setInterval(handler, delay);
    return setInterval(() => isPaused() || handler.apply(self, args), delay);
  }

  function clear(id: number): void {
    held.delete(id);
    clearTimeout(id);
  }

  scene.addEventListener('resume', () => {
    for (const [id, run] of held) setTimeout(() => held.delete(id) && run());
  });
  Object.assign(self, {
    setTimeout: chainedTimeout,
    setInterval: skippingInterval,
    clearTimeout: clear,
    clearInterval: clear,
  });
}
