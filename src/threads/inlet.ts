import { Connection, portTransport, type CallContext, type Port } from '../connection/index.js';

type Consume = (name: string, value: unknown, call: CallContext) => unknown;

/**
 * The consumer's end of its pipes. A method gets one value at a time, however many producers there
 * are. The reply only tells the producer that there is room, so it carries no result.
 */
export class Inlet {
  readonly #consume: Consume;
  /** For each method, when the last value in line will have been handled. */
  readonly #lines = new Map<string, Promise<void>>();

  constructor(consume: Consume) {
    this.#consume = consume;
  }

  /** Serves the named methods on `port`. */
  connect(port: Port, names: readonly string[]): void {
    const connection = new Connection(portTransport(port));
    const enqueue = this.#enqueue.bind(this);
    for (const name of names) {
      connection.expose({
        [name](value: unknown) {
          return enqueue(name, value, this);
        },
      });
    }
  }

  #enqueue(name: string, value: unknown, call: CallContext): Promise<void> {
    const handle = async (): Promise<void> => {
      await this.#consume(name, value, call);
    };
    const handled = this.#lines.get(name)?.then(handle, handle) ?? handle();
    this.#lines.set(name, handled);
    return handled;
  }
}
