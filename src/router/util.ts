import { WorkerCanvasError } from '../shared/errors.js';

export const ignore = (): void => {};

/** 128 random bits. `crypto.randomUUID` is missing from pages that are served over plain HTTP. */
export const randomId = (): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) =>
    byte.toString(16).padStart(2, '0'),
  ).join('');

export interface Deferred<T> {
  promise: Promise<T>;
  resolve(value: T): void;
  reject(reason: unknown): void;
}

/** `Promise.withResolvers`, which Node 20 lacks. Its rejection never counts as unhandled. */
export function defer<T = void>(): Deferred<T> {
  const deferred = {} as Deferred<T>;
  deferred.promise = new Promise<T>((resolve, reject) =>
    Object.assign(deferred, { resolve, reject }),
  );
  deferred.promise.catch(ignore);
  return deferred;
}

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

/** Imports an optional peer dependency. The name is a variable so that bundlers leave it alone. */
export async function importPeer<Module>(name: string, purpose: string): Promise<Module> {
  try {
    return await import(/* @vite-ignore */ /* webpackIgnore: true */ name);
  } catch (error) {
    throw new WorkerCanvasError(
      'unsupported',
      `${purpose} needs the "${name}" package. Run: npm install ${name}`,
      error,
    );
  }
}
