import { WorkerCanvasError } from '../shared/errors.js';
import type { CallOptions } from './types.js';

export interface PendingCall {
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

const MAX_TIMEOUT = 2 ** 31 - 1;

/** Ties a call to its signal and timeout, either of which makes it `giveUp`. */
export function watched(
  call: PendingCall,
  name: string,
  { signal, timeout = Infinity }: CallOptions,
  giveUp: (reason: unknown) => void,
): PendingCall {
  const abort = (): void => giveUp(signal?.reason);
  const expire = (): void =>
    giveUp(
      new WorkerCanvasError(
        'timeout',
        `"${name}" did not answer in ${timeout} ms. Allow it longer.`,
      ),
    );
  const timer = timeout <= MAX_TIMEOUT ? setTimeout(expire, timeout) : undefined;
  signal?.addEventListener('abort', abort);
  const settling = (settle: (outcome: unknown) => void) => (outcome: unknown) => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
    settle(outcome);
  };
  return { resolve: settling(call.resolve), reject: settling(call.reject) };
}
