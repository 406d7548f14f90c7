import type * as Redis from 'redis';
import { describe } from '../../shared/errors.js';
import { WorkerCanvasError } from '../../connection/index.js';
import { backOff } from '../../router/timing.js';
import { importOptional } from '../../router/optional-package.js';
import type { RedisOptions } from '../settings.js';

export interface BusListener {
  /** Messages flow from now on, and none is lost until `down`. */
  up(): void;
  down(reason: Error): void;
  hear(text: string): void;
}

const MIN_DELAY = 100;
const MAX_DELAY = 2000;

/** What is used of the `redis` package's client. */
interface RedisClient {
  readonly isOpen: boolean;
  on(type: 'error', listener: (error: Error) => void): unknown;
  connect(): Promise<unknown>;
  subscribe(channels: string[], listener: (text: string) => void): Promise<void>;
  publish(channel: string, text: string): Promise<number>;
  destroy(): void;
}

/**
 * Redis's publish and subscribe, which loses messages only when a connection breaks. So that no
 * loss goes unnoticed, both connections are replaced together, here and not by the package.
 */
export class Bus {
  readonly #options: RedisOptions;
  readonly #channels: string[];
  readonly #timeout: number;
  readonly #listener: BusListener;
  #clients: RedisClient[] = [];
  #publisher?: RedisClient;
  #sent: Promise<unknown> = Promise.resolve();
  #timer?: NodeJS.Timeout;
  #closed = false;

  /** A connection that is silent for `timeout` milliseconds counts as broken. */
  constructor(options: RedisOptions, channels: string[], timeout: number, listener: BusListener) {
    this.#options = options;
    this.#channels = channels;
    this.#timeout = timeout;
    this.#listener = listener;
  }

  /** Rejects if Redis is not there now. After that, it reconnects for as long as it takes. */
  async connect(): Promise<void> {
    const { createClient } = await importOptional<typeof Redis>('redis', 'The `redis` option');
    if (this.#closed) return;
    const { url, socket } = this.#options;
    try {
      const create = (): RedisClient =>
        createClient({
          url,
          RESP: 2,
          socket: { ...socket, reconnectStrategy: false, socketTimeout: this.#timeout },
          commandOptions: { timeout: 0 },
        });
      const publisher = create();
      const subscriber = create();
      this.#clients = [publisher, subscriber];
      for (const client of this.#clients)
        client.on('error', (error) => this.#fail(publisher, error));
      await Promise.all([publisher.connect(), subscriber.connect()]);
      await subscriber.subscribe(this.#channels, (text) => {
        if (this.#publisher === publisher) this.#listener.hear(text);
      });
      if (!publisher.isOpen) throw new Error('It closed the connection.');
      this.#publisher = publisher;
    } catch (error) {
      this.#disconnect();
      throw this.#unreachable(error);
    }
    this.#listener.up();
  }

  /** Resolves with how many processes heard it, or with `undefined` if Redis did not. */
  publish(channel: string, text: string): Promise<number | void> {
    const publisher = this.#publisher;
    if (!publisher) return Promise.resolve();
    return (this.#sent = publisher
      .publish(channel, text)
      .catch((error) => this.#fail(publisher, error)));
  }

  /** Closes after what has been published. */
  async close(): Promise<void> {
    this.#closed = true;
    this.#publisher = undefined;
    clearTimeout(this.#timer);
    await this.#sent;
    this.#disconnect();
  }

  #fail(publisher: RedisClient, error: unknown): void {
    if (this.#publisher !== publisher) return;
    this.#disconnect();
    this.#listener.down(this.#unreachable(error));
    this.#retry(0);
  }

  #retry(failures: number): void {
    if (this.#closed) return;
    this.#timer = setTimeout(
      () => this.connect().catch(() => this.#retry(failures + 1)),
      backOff(failures, MIN_DELAY, MAX_DELAY),
    );
  }

  #disconnect(): void {
    this.#publisher = undefined;
    for (const client of this.#clients.splice(0)) if (client.isOpen) client.destroy();
  }

  /** Names only the host, as the URL may hold a password. */
  #unreachable(error: unknown): Error {
    return new WorkerCanvasError(
      'closed',
      `Redis at ${new URL(this.#options.url).host} is out of reach. Check that it runs, and the ` +
        `\`redis\` option. ${describe(error)}`,
    );
  }
}
