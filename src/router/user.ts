import { WorkerCanvasError, type CallOptions, type Movable } from '../connection/index.js';
import type { Route } from './route.js';
import type { RouteListener } from './subscriptions.js';

/** What a user needs from its pool. */
export interface Directory {
  /** The user's open connections, best first. */
  routes(user: string): Route[];
  subscribe(user: string, topic: string, listener: RouteListener): () => void;
  dismiss(user: string, reason: WorkerCanvasError): void;
}

/** A connection that can be replaced by a more direct one. */
export interface Upgradable extends Route {
  /** Resolves once that has opened or failed. Cheap to repeat. */
  upgrade?(): Promise<void> | undefined;
}

/** Sends to each of a user's tabs and devices, once each. */
export interface Everywhere {
  call(
    name: string,
    args?: readonly unknown[],
    options?: CallOptions,
  ): Promise<PromiseSettledResult<unknown>[]>;
  post(name: string, args?: readonly unknown[]): void;
  publish(topic: string, data: unknown): void;
}

/** Someone to talk to, over whichever of their connections is best at the time. */
export class User {
  readonly id: string;
  readonly #directory: Directory;

  /** @internal */
  constructor(id: string, directory: Directory) {
    this.id = id;
    this.#directory = directory;
  }

  /** The open connections, best first: by `order`, then the newest. */
  get connections(): Route[] {
    return this.#directory.routes(this.id);
  }

  get all(): Everywhere {
    const each = <T>(send: (route: Route) => T): T[] => {
      const reached = new Set<string>();
      const results: T[] = [];
      for (const route of this.#routesForSending()) {
        if (!reached.has(route.endpoint)) results.push(send(route));
        reached.add(route.endpoint);
      }
      return results;
    };
    return {
      call: (...args) => Promise.allSettled(each((route) => route.call(...args))),
      post: (...args) => void each((route) => route.post(...args)),
      publish: (...args) => void each((route) => route.publish(...args)),
    };
  }

  /** Rejects with `closed` if the user is away, or the connection drops first. It is never resent. */
  call(name: string, args?: readonly unknown[], options?: CallOptions): Promise<unknown> {
    return this.#routesForSending()[0]?.call(name, args, options) ?? Promise.reject(this.#away());
  }

  /** Does nothing if the user is away. */
  post(name: string, args?: readonly unknown[], transfer?: Movable[]): void {
    this.#routesForSending()[0]?.post(name, args, transfer);
  }

  /** Does nothing if the user is away. */
  publish(topic: string, data: unknown): void {
    this.#routesForSending()[0]?.publish(topic, data);
  }

  /** Hears what the user publishes on any connection, now or later. */
  subscribe(topic: string, listener: RouteListener): () => void {
    return this.#directory.subscribe(this.id, topic, listener);
  }

  /** Tries for a direct connection now, and resolves with the best that there then is. */
  async connect(): Promise<Route> {
    await Promise.all(this.connections.map((route: Upgradable) => route.upgrade?.()));
    const [best] = this.connections;
    if (!best) throw this.#away();
    return best;
  }

  /** Ends all of the user's connections. A server's clients hear `reason`, and do not reconnect. */
  close(reason?: string | Error): void {
    const why = reason instanceof Error ? reason.message : (reason ?? '');
    if (typeof why !== 'string') throw new TypeError('Give the reason as a string or an error.');
    const message = `The other end closed the connection. ${why}`.trim();
    this.#directory.dismiss(this.id, new WorkerCanvasError('closed', message));
  }

  /** Direct connections are made on first use, so that a large room is not a large mesh. */
  #routesForSending(): Route[] {
    const routes: Upgradable[] = this.connections;
    for (const route of routes) void route.upgrade?.();
    return routes;
  }

  #away(): Error {
    return new WorkerCanvasError(
      'closed',
      `There is no connection to user "${this.id}". Wait for their "join" event.`,
    );
  }
}
