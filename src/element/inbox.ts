import type { Transport } from '../connection/transport.js';
import { Gate } from '../shared/gate.js';

/** Lets all that comes from a scene be held back for a while, so that nothing overtakes one message. */
export class Inbox {
  /** Messages that have been read: the one that is held, and the rest of its batch. */
  readonly #read = new Gate();
  /** Frames that have not, replies among them. */
  readonly #unread = new Gate();

  around(transport: Transport): Transport {
    return {
      ...transport,
      listen: (receive, end) =>
        transport.listen(
          (frame) => this.#unread.pass(() => receive(frame)),
          (reason) => this.#unread.pass(() => end(reason)),
        ),
    };
  }

  /** Runs a message in its turn, and not before `prerequisite` has settled. */
  deliver(run: () => void, prerequisite?: Promise<unknown>): void {
    if (prerequisite) {
      const releases = [this.#read.hold(), this.#unread.hold()];
      void prerequisite.finally(() => releases.forEach((release) => release()));
    }
    this.#read.pass(run);
  }
}
