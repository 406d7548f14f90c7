import { WorkerCanvasError } from '../../../shared/errors.js';

/** What one scene may hold on the page at once. */
const LIMITS = {
  'audio contexts': { trusted: 64, sandboxed: 4 },
  'audio nodes and buffers': { trusted: 500_000, sandboxed: 100_000 },
  'samples of sound': { trusted: 2 ** 29, sandboxed: 2 ** 26 },
  'bytes of sound to decode': { trusted: 2 ** 30, sandboxed: 2 ** 25 },
  'audio and video elements': { trusted: 1000, sandboxed: 200 },
};

/** A command has named something that the page does not have, most likely because it was refused. */
export class Missing extends TypeError {}

/** Throws if the scene may not have that many. */
export type CheckLimit = (what: keyof typeof LIMITS, count: number) => void;

export const limitsFor =
  (isSandboxed: boolean): CheckLimit =>
  (what, count) => {
    const limit = LIMITS[what][isSandboxed ? 'sandboxed' : 'trusted'];
    if (count >= 0 && count <= limit) return;
    throw new WorkerCanvasError('limit', `A scene may have ${limit} ${what} at once. Reuse them.`);
  };
