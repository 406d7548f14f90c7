import type { Methods, WorkerCanvasError } from '../connection/index.js';
import { Emitter, UserEvent, type FailureEvent, type UserEvents } from './events.js';
import type { Route, RouteContext } from './route.js';
import { Subscriptions } from './subscriptions.js';
import { User, type Directory } from './user.js';

export interface PoolOptions {
  /** Transport names, best first. Connections over any other come after these. */
  order?: readonly string[];
  /** What every connection may call. */
  methods?: Methods<RouteContext>;
  /** Methods in namespaces: `{ math: { add } }` is called as `math.add`. */
  services?: Record<string, Methods<RouteContext>>;
}

export interface PoolEvents extends UserEvents {
  error: FailureEvent;
}

/** Connections by id and by user, and the methods they may call: the base of router and server. */
export class Pool<Events = PoolEvents> extends Emitter<Events> {
  readonly #order: readonly string[];
  readonly #connections = new Map<string, Route>();
  readonly #users = new Map<string, User>();
  /** Each present user's connections, best first. */
  readonly #routes = new Map<string, Route[]>();
  readonly #subscriptions = new Map<string, Subscriptions>();
  readonly #methods: Methods = Object.create(null);

  readonly #directory: Directory = {
    routes: (user) => this.#routes.get(user)?.filter((route) => !route.reason) ?? [],
    dismiss: (user, reason) => this.dismiss(user, reason),
    subscribe: (user, topic, listener) => {
      const subscriptions = this.#subscriptions.get(user) ?? this.#watch(user);
      const stop = subscriptions.add(topic, listener);
      return () => {
        stop();
        if (this.#subscriptions.get(user)?.topics.size === 0) this.#subscriptions.delete(user);
      };
    },
  };

  /** @internal */
  constructor({ order = [], methods = {}, services = {} }: PoolOptions) {
    super();
    this.#order = order;
    this.expose(methods);
    for (const [namespace, service] of Object.entries(services)) this.expose(service, namespace);
  }

  get connections(): ReadonlyMap<string, Route> {
    return this.#connections;
  }

  /** Everyone with a connection. */
  get users(): ReadonlyMap<string, User> {
    return this.#users;
  }

  /** The user with this id, who need not be present yet. */
  user(id: string): User {
    return this.#users.get(id) ?? new User(id, this.#directory);
  }

  /** Lets every connection, now or later, call the object's own functions. */
  expose(methods: Methods<RouteContext>, namespace?: string): void {
    const named = Object.fromEntries(
      Object.entries(methods as Methods).map(([name, method]) => [
        namespace ? `${namespace}.${name}` : name,
        method,
      ]),
    );
    Object.assign(this.#methods, named);
    for (const route of this.#connections.values()) route.expose?.(named);
  }

  /** Keeps `route` in the pool until it closes. */
  protected enlist(route: Route): void {
    const { id, user } = route;
    this.#connections.set(id, route);
    route.expose?.(this.#methods);
    void route.closed.then(() => this.#remove(route));
    if (user === undefined) return;

    const routes = [route, ...(this.#routes.get(user) ?? [])];
    this.#routes.set(
      user,
      routes.sort((a, b) => this.#rank(a) - this.#rank(b)),
    );
    this.#subscriptions.get(user)?.attach(route);
    if (routes.length > 1) return;
    this.#users.set(user, this.user(user));
    this.dispatchEvent(new UserEvent('join', user));
  }

  /** Ends all of a user's connections. @internal */
  protected dismiss(user: string, reason: WorkerCanvasError): void {
    for (const route of this.#directory.routes(user)) route.close(reason);
  }

  #remove(route: Route): void {
    const { id, user } = route;
    if (this.#connections.get(id) === route) this.#connections.delete(id);
    if (user === undefined) return;
    const others = this.#routes.get(user)?.filter((other) => other !== route) ?? [];
    if (others.length > 0) {
      this.#routes.set(user, others);
      return;
    }
    this.#routes.delete(user);
    this.#users.delete(user);
    this.dispatchEvent(new UserEvent('leave', user));
  }

  #rank({ transport = '' }: Route): number {
    const rank = this.#order.indexOf(transport);
    return rank < 0 ? this.#order.length : rank;
  }

  #watch(user: string): Subscriptions {
    const subscriptions = new Subscriptions();
    this.#subscriptions.set(user, subscriptions);
    for (const route of this.#directory.routes(user)) subscriptions.attach(route);
    return subscriptions;
  }
}
