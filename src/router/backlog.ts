import { WorkerCanvasError, type CallOptions } from '../connection/index.js';

interface Job<Context> {
  run(context: Context): void;
  fail(reason: unknown): void;
}

export interface BacklogSettings {
  /** Who the messages wait for, as errors name them. */
  recipient: string;
  capacity: number;
  /** Milliseconds after which a message gives up. */
  patience: number;
}

/** Messages that cannot go yet. None has been sent, so sending it later cannot run it twice. */
export class Backlog<Context> {
  readonly #settings: BacklogSettings;
  readonly #jobs = new Set<Job<Context>>();

  constructor(settings: BacklogSettings) {
    this.#settings = settings;
  }

  get isEmpty(): boolean {
    return this.#jobs.size === 0;
  }

  /** Runs `send` at a later `flush`, passing it what is left of `timeout`. */
  add<T>(
    send: (context: Context, timeout?: number) => T | Promise<T>,
    { signal, timeout }: CallOptions = {},
  ): Promise<T> {
    const { recipient, capacity, patience } = this.#settings;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.#jobs.size >= capacity) {
        const message = `${capacity} messages already wait for ${recipient}. Send more once they have gone.`;
        throw new WorkerCanvasError('limit', message);
      }
      const start = performance.now();
      const wait = Math.min(timeout ?? Infinity, patience);
      const finish = (): void => {
        this.#jobs.delete(job);
        clearTimeout(timer);
        signal?.removeEventListener('abort', abort);
      };
      const job: Job<Context> = {
        run(context) {
          finish();
          const left = timeout && Math.max(0, Math.round(start + timeout - performance.now()));
          resolve((async () => send(context, left))());
        },
        fail(reason) {
          finish();
          reject(reason);
        },
      };
      const abort = (): void => job.fail(signal?.reason);
      const expire = (): void => {
        const message = `This waited ${wait} ms for ${recipient}, and was not sent.`;
        job.fail(new WorkerCanvasError(wait === timeout ? 'timeout' : 'closed', message));
      };
      const timer = wait < Infinity ? setTimeout(expire, wait) : undefined;
      signal?.addEventListener('abort', abort);
      this.#jobs.add(job);
    });
  }

  /** Sends in order, for as long as there is room. */
  flush(context: Context, hasRoom = (): boolean => true): void {
    for (const job of this.#jobs) {
      if (!hasRoom()) return;
      job.run(context);
    }
  }

  fail(reason: Error): void {
    for (const job of this.#jobs) job.fail(reason);
  }
}
