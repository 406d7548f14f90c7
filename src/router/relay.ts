import { WorkerCanvasError, type Methods, type TopicListener } from '../connection/index.js';
import { Forwarded, type Errand } from './forwarded.js';
import type { Losses } from './losses.js';
import { RELAY } from './protocol.js';
import { RelayWindow } from './relay-window.js';
import type { RouteContext } from './route.js';
import type { Session } from './session.js';
import type { Upgradable } from './user.js';

/** A connection to someone in one of my rooms, by way of the server. */
export class Relay extends Forwarded implements Upgradable {
  readonly upgrade: () => Promise<void> | undefined;
  readonly #methods = new Map<string, Methods[string]>();
  readonly #listeners = new Set<{ topic: string; listener: TopicListener }>();
  readonly #window: RelayWindow;

  constructor(
    session: Session,
    { user, endpoint }: { user: string; endpoint: string },
    losses: Losses,
    upgrade: Relay['upgrade'],
  ) {
    const { id, transport } = session.link;
    const window = new RelayWindow(session, user, endpoint, losses);
    super({ id: `${id}/${endpoint}`, user, endpoint, transport }, window, RELAY, endpoint);
    this.upgrade = upgrade;
    this.#window = window;
  }

  /** Sends what waits for the peer to catch up. */
  flush(): void {
    this.#window.flush();
  }

  override close(): void {
    this.#window.close();
    super.close();
  }

  expose(methods: Methods): void {
    for (const [name, method] of Object.entries(methods)) this.#methods.set(name, method);
  }

  subscribe(topic: string, listener: TopicListener): () => void {
    const subscription = { topic, listener };
    this.#listeners.add(subscription);
    return () => void this.#listeners.delete(subscription);
  }

  /** Carries out what the peer sent. */
  receive([verb, name, payload]: Errand, signal: AbortSignal): unknown {
    if (verb === 'publish') return this.#notify(name, payload);
    const method = this.#methods.get(name);
    if (typeof method !== 'function') {
      throw new WorkerCanvasError(
        'no-such-method',
        `No method "${name}" is exposed to peers. Check its name, or expose it on the router.`,
      );
    }
    const context: RouteContext = { user: this.user, connection: this, signal };
    return method.apply(context, payload as unknown[]);
  }

  #notify(published: string, data: unknown): void {
    for (const { topic, listener } of [...this.#listeners]) {
      try {
        if (topic === published) listener(data);
      } catch (error) {
        console.error(error);
      }
    }
  }
}
