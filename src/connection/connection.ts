import { Endpoint } from './endpoint.js';
import { errorFields } from './error-fields.js';
import { PUBLISH } from './frames.js';
import type { FieldCodec } from './packed-error.js';
import type { TopicListener } from './types.js';

/** One end of a conversation: calls, posts and topics over any transport. Every call settles. */
export class Connection extends Endpoint {
  readonly #topics = new Map<string, Set<TopicListener>>();

  /** Gives `data` to the other end's subscribers. Does nothing once closed. */
  publish(topic: string, data: unknown): void {
    this.sendFrame([PUBLISH, topic, data], 2);
  }

  /** Hears what the other end publishes, until the returned function is called. */
  subscribe(topic: string, listener: TopicListener): () => void {
    const listeners = this.#topics.get(topic) ?? new Set();
    const subscription: TopicListener = (data) => listener(data);
    this.#topics.set(topic, listeners.add(subscription));
    return () => {
      if (listeners.delete(subscription) && listeners.size === 0) this.#topics.delete(topic);
    };
  }

  /** @internal */
  protected override onPublish(topic: string, data: unknown): void {
    for (const listener of [...(this.#topics.get(topic) ?? [])]) {
      try {
        listener(data);
      } catch (error) {
        this.reportError(error);
      }
    }
  }

  /** @internal */
  protected override fieldCodec(): FieldCodec {
    return errorFields;
  }
}
