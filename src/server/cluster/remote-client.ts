import type { Connection, TopicListener } from '../../connection/index.js';
import { Forwarded, type Errand } from '../../router/forwarded.js';
import { ignore } from '../../router/ignore.js';
import type { Reachable } from '../endpoints.js';
import { CATCH_UP, DELIVER, DISCONNECT, FORWARD, LISTEN, type ClientInfo } from './protocol.js';

let lastTap = 0;

/** A client of another process. */
export class RemoteClient extends Forwarded implements Reachable {
  readonly attempt: number;
  readonly #process: Connection;

  constructor(info: ClientInfo, process: Connection) {
    super(info, process, FORWARD, info.id);
    this.attempt = info.attempt;
    this.#process = process;
  }

  deliver(from: string, errand: Errand, signal: AbortSignal): unknown {
    const args = [this.id, from, ...errand];
    return errand[0] === 'call'
      ? this.#process.call(DELIVER, args, { signal })
      : this.#process.post(DELIVER, args);
  }

  async catchUp(signal: AbortSignal): Promise<void> {
    await this.#process.call(CATCH_UP, [this.id], { signal }).catch((error) => {
      // A process of the first revision cannot say, but its answer has paced the sender a little.
      if (error.code !== 'no-such-method') throw error;
    });
  }

  /** The other process republishes the topic under a private name for as long as a call lasts. */
  subscribe(topic: string, listener: TopicListener): () => void {
    const tap = String(++lastTap);
    const controller = new AbortController();
    const stop = this.#process.subscribe(tap, listener);
    this.#process
      .call(LISTEN, [this.id, topic, tap], { signal: controller.signal })
      .catch(ignore)
      .finally(stop);
    return () => {
      stop();
      controller.abort();
    };
  }

  override close(reason?: Error): void {
    this.#process.post(DISCONNECT, [this.id, reason instanceof Error ? reason : undefined]);
    super.close();
  }

  /** Forgets it here. Its own process has ended the link, or is about to. */
  retire(): void {
    super.close();
  }
}
