import { WorkerCanvasError, type CallOptions } from '../connection/index.js';
import type { Session } from './session.js';

const CAPACITY = 1000;

interface Job {
  run(session: Session): void;
  fail(reason: unknown): void;
}

/** What waits for a link. None of it has been sent, so sending it later cannot run it twice. */
export class Backlog {
  readonly #patience: number;
  readonly #jobs = new Set<Job>();

  /** A job gives up after `patience` milliseconds. */
  constructor(patience: number) {
    this.#patience = patience;
  }

  /** Runs `send` at the next `flush`, passing it what is left of `timeout`. */
  add<T>(
    send: (session: Session, timeout?: number) => T | Promise<T>,
    { signal, timeout }: CallOptions = {},
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.#jobs.size >= CAPACITY) {
        throw new WorkerCanvasError(
          'limit',
          `${CAPACITY} messages already wait for the server. Send more after the "reconnect" event.`,
        );
      }
      const start = performance.now();
      const wait = Math.min(timeout ?? Infinity, this.#patience);
      const finish = (): void => {
        this.#jobs.delete(job);
        clearTimeout(timer);
        signal?.removeEventListener('abort', abort);
      };
      const job: Job = {
        run(session) {
          finish();
          const left = timeout && Math.max(0, Math.round(start + timeout - performance.now()));
          resolve((async () => send(session, left))());
        },
        fail(reason) {
          finish();
          reject(reason);
        },
      };
      const abort = (): void => job.fail(signal?.reason);
      const timer = setTimeout(() => {
        const message = `The server was out of reach for ${wait} ms, so this was not sent.`;
        job.fail(new WorkerCanvasError(wait === timeout ? 'timeout' : 'closed', message));
      }, wait);
      signal?.addEventListener('abort', abort);
      this.#jobs.add(job);
    });
  }

  flush(session: Session): void {
    for (const job of this.#jobs) job.run(session);
  }

  fail(reason: Error): void {
    for (const job of this.#jobs) job.fail(reason);
  }
}
