// Hands the test what only a bundle can hold. Every app imports this beside its recipe.
import { runOnce } from 'worker-canvas-element/threads';

export const checks = {
  runOnce,
  createWorker: () => new Worker(new URL('./probe.ts', import.meta.url), { type: 'module' }),
};

Object.assign(globalThis, { checks });
