import { Gate } from '../../shared/gate.js';
import type { Message } from '../message.js';

/** The receiving half of a channel or a transport. It keeps what arrives before anyone listens. */
export class Inbox<Item = Message> {
  readonly #gate = new Gate();
  readonly #open = this.#gate.hold();
  #receive!: (item: Item) => void;
  #end!: (reason?: Error) => void;
  #onBytes?: (count: number) => void;

  readonly listen = (
    receive: (item: Item) => void,
    end: (reason?: Error) => void,
    onBytes?: (count: number) => void,
  ): void => {
    this.#onBytes = onBytes;
    this.#receive = receive;
    this.#end = end;
    // The listener is still being constructed, and has no methods until a moment from now.
    queueMicrotask(this.#open);
  };

  push(item: Item): void {
    this.#gate.pass(() => this.#receive(item));
  }

  /** Some of an item has arrived. */
  noteBytes(count: number): void {
    this.#onBytes?.(count);
  }

  end(reason?: Error): void {
    this.#gate.pass(() => this.#end(reason));
  }
}
