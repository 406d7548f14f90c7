import { WorkerCanvasError } from '../shared/errors.js';

/** Settles as `work` does, or rejects with `timeout`, saying that `what` took too long. */
export function within<T>(milliseconds: number, what: string, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new WorkerCanvasError('timeout', `${what} took over ${milliseconds} ms.`)),
      milliseconds,
    );
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** The wait before a retry. It doubles, and is spread so that clients do not return as a herd. */
export const backOff = (failures: number, minDelay: number, maxDelay: number): number =>
  (Math.min(maxDelay, minDelay * 2 ** failures) * (1 + Math.random())) / 2;
