import {
  WorkerCanvasError,
  type CallOptions,
  type Connection,
  type TopicListener,
} from '../connection/index.js';
import type { Route } from './route.js';
import { defer } from '../shared/defer.js';

/** A call, post or publication that is passed on by a go-between. */
export type Errand =
  | [verb: 'call' | 'post', name: string, args: readonly unknown[]]
  | [verb: 'publish', topic: string, data: unknown];

/** The connection to the go-between. */
export type Carrier = Pick<Connection, 'call' | 'post' | 'reason'>;

export type RouteInfo = Pick<Route, 'id' | 'user' | 'transport' | 'endpoint'>;

/** Throws unless `errand` is one, since it may come from anybody. */
export function assertErrand(errand: readonly unknown[]): asserts errand is Errand {
  const [verb, name, args] = errand;
  const takesArguments = (verb === 'call' || verb === 'post') && Array.isArray(args);
  if (typeof name === 'string' && (verb === 'publish' || takesArguments)) return;
  throw new TypeError(`Give a name, and a method's arguments in an array: call('add', [1, 2]).`);
}

/**
 * A connection that is reached through another. Each call is a call on the carrier, so a link
 * that is lost anywhere along the way rejects it.
 */
export abstract class Forwarded implements Route {
  readonly id: string;
  readonly user: string | undefined;
  readonly transport: string | undefined;
  readonly endpoint: string;

  readonly #carrier: Carrier;
  readonly #method: string;
  readonly #address: string;
  readonly #closed = defer();
  #reason?: Error;

  /** Errands go to the carrier's `method`, after `address`. */
  constructor(info: RouteInfo, carrier: Carrier, method: string, address: string) {
    this.id = info.id;
    this.user = info.user;
    this.transport = info.transport;
    this.endpoint = info.endpoint;
    this.#carrier = carrier;
    this.#method = method;
    this.#address = address;
  }

  get closed(): Promise<void> {
    return this.#closed.promise;
  }

  get reason(): Error | undefined {
    return this.#reason ?? this.#carrier.reason;
  }

  async call(name: string, args: readonly unknown[] = [], options?: CallOptions): Promise<unknown> {
    if (this.reason) throw this.reason;
    try {
      return await this.#carrier.call(this.#method, this.#addressed('call', name, args), options);
    } catch (error) {
      // A timeout should name the caller's method, not the one that carried it.
      if (error instanceof WorkerCanvasError && error.code === 'timeout') {
        error.message = error.message.replace(this.#method, () => name);
      }
      throw error;
    }
  }

  post(name: string, args: readonly unknown[] = []): void {
    if (!this.reason) this.#carrier.post(this.#method, this.#addressed('post', name, args));
  }

  publish(topic: string, data: unknown): void {
    if (!this.reason) this.#carrier.post(this.#method, this.#addressed('publish', topic, data));
  }

  abstract subscribe(topic: string, listener: TopicListener): () => void;

  close(): void {
    this.#reason ??= new WorkerCanvasError('closed', `The connection to "${this.user}" is closed.`);
    this.#closed.resolve();
  }

  #addressed(...errand: Errand): unknown[] {
    assertErrand(errand);
    return [this.#address, ...errand];
  }
}
