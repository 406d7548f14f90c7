import type { Connection } from '../connection/index.js';
import { broadcast } from '../router/transports/broadcast.js';

/** Which of this process's clients subscribe to each topic. */
export class Topics {
  readonly #subscribers = new Map<string, Set<Connection>>();

  add(topic: string, client: Connection): void {
    this.#subscribers.set(topic, (this.#subscribers.get(topic) ?? new Set()).add(client));
  }

  remove(topic: string, client: Connection): void {
    const subscribers = this.#subscribers.get(topic);
    if (subscribers?.delete(client) && subscribers.size === 0) this.#subscribers.delete(topic);
  }

  publish(topic: string, data: unknown): void {
    broadcast(topic, data, () =>
      this.#subscribers.get(topic)?.forEach((client) => client.publish(topic, data)),
    );
  }
}
