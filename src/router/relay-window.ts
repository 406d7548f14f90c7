import { WorkerCanvasError, type CallOptions } from '../connection/index.js';
import { Backlog } from './backlog.js';
import { decode, encode } from './codec.js';
import type { Carrier } from './forwarded.js';
import type { Link } from './link.js';
import type { Losses } from './losses.js';
import { exceeds } from './message.js';
import { CATCH_UP, type Limits } from './protocol.js';
import type { Session } from './session.js';
import { messageTooLarge } from './transports/pieces.js';

const CAPACITY = 10_000;

/**
 * Sends to a peer through the server no faster than the peer reads. The rest waits here, so it
 * neither fills the server nor holds up what this router sends to others.
 */
export class RelayWindow implements Carrier {
  readonly #link: Link;
  readonly #limits: Limits;
  readonly #endpoint: string;
  readonly #losses: Losses;
  readonly #backlog: Backlog<void>;
  /** How many bytes may be on their way. */
  readonly #size: number;
  #unread = 0;
  #isAsking = false;

  constructor({ link, welcome }: Session, user: string, endpoint: string, losses: Losses) {
    this.#link = link;
    this.#limits = welcome.limits;
    this.#endpoint = endpoint;
    this.#losses = losses;
    this.#backlog = new Backlog({ recipient: `"${user}"`, capacity: CAPACITY, patience: Infinity });
    this.#size = link.isRevised ? welcome.limits.sendBuffer / 4 : Infinity;
  }

  get reason(): Error | undefined {
    return this.#link.reason;
  }

  call(name: string, args: readonly unknown[] = [], options?: CallOptions): Promise<unknown> {
    if (this.#isFree) return this.#count(() => this.#link.call(name, args, options));
    const kept = this.#keep(args);
    return this.#backlog.add(
      (_, timeout) => this.#count(() => this.#link.call(name, kept, { ...options, timeout })),
      options,
    );
  }

  post(name: string, args: readonly unknown[] = []): void {
    if (this.#isFree) return this.#count(() => this.#link.post(name, args));
    const kept = this.#keep(args);
    this.#backlog.add(() => this.#count(() => this.#link.post(name, kept))).catch(this.#losses.add);
  }

  /** Sends all that waits, since there will be no later chance. */
  flush(): void {
    this.#backlog.flush();
  }

  close(): void {
    if (this.#backlog.isEmpty) return;
    this.#backlog.fail(new WorkerCanvasError('closed', 'The peer went out of reach first.'));
  }

  get #isFree(): boolean {
    return this.#backlog.isEmpty && this.#unread < this.#size;
  }

  /** Copies the arguments, and throws now for what could not be sent later. */
  #keep(args: readonly unknown[]): unknown[] {
    const { depth, messageSize } = this.#limits;
    const message = encode(args, depth);
    if (exceeds(message, messageSize)) throw messageTooLarge(messageSize);
    return decode(message) as unknown[];
  }

  #count<T>(send: () => T): T {
    const before = this.#link.sent;
    const result = send();
    this.#unread += this.#link.sent - before;
    this.#askIfDue();
    return result;
  }

  /** Asks at half the window, so that a peer who keeps up never has to be waited for. */
  #askIfDue(): void {
    if (this.#isAsking || this.#unread < this.#size / 2) return;
    this.#isAsking = true;
    const covered = this.#unread;
    void this.#link
      .call(CATCH_UP, [this.#endpoint])
      .catch((error) => this.#backlog.fail(error))
      .then(() => {
        this.#isAsking = false;
        this.#unread -= covered;
        this.#askIfDue();
        this.#backlog.flush(undefined, () => this.#unread < this.#size);
      });
  }
}
