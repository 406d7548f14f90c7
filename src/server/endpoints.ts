import type { Errand } from '../router/forwarded.js';
import type { Route } from '../router/route.js';

/** A client that has been let in, by this process or by another. */
export interface Reachable extends Route {
  readonly attempt: number;
  /** Passes on what a peer sent. */
  deliver(from: string, errand: Errand, signal: AbortSignal): unknown;
  /** Resolves once little waits to be sent to it, and rejects if it stops reading. */
  catchUp(signal: AbortSignal): Promise<void>;
  /** Gives way to a newer link from the same endpoint. */
  retire(): void;
}

/** The newest link of each endpoint, on any process. */
export class Endpoints {
  readonly #routes = new Map<string, Reachable>();
  readonly #enlist: (route: Route) => void;

  constructor(enlist: (route: Route) => void) {
    this.#enlist = enlist;
  }

  get(endpoint: string): Reachable | undefined {
    return this.#routes.get(endpoint);
  }

  /** Makes `route` the way to its endpoint, unless there is a newer one. `onChosen` runs first. */
  register(route: Reachable, onChosen?: () => void): void {
    const { endpoint } = route;
    const previous = this.#routes.get(endpoint);
    if (previous && !previous.reason && previous.attempt >= route.attempt) return route.retire();
    this.#routes.set(endpoint, route);
    void route.closed.then(() => {
      if (this.#routes.get(endpoint) === route) this.#routes.delete(endpoint);
    });
    onChosen?.();
    previous?.retire();
    this.#enlist(route);
  }
}
