import { fromLine, toLine } from '../../router/lines.js';
import type { Message } from '../../router/message.js';
import type { Channel } from '../../router/transports/channel.js';
import { Inbox } from '../../router/transports/inbox.js';
import { SendQueue } from '../../router/transports/send-queue.js';
import { defer } from '../../shared/defer.js';

/** A quarter of what a send queue lets out, so that a reader who keeps up is never waited for. */
const RECEIPT_AFTER = 128 * 1024;

export interface WireInfo {
  /** The process at the other end. */
  node: string;
  /** Tells this wire from earlier ones between the same two. */
  number: number;
  isRevised: boolean;
}

/**
 * A channel to another process, over Redis. Redis cuts off a subscriber for whom too much waits, so
 * only a little goes out ahead of the other end's receipts.
 */
export class Wire implements Channel, WireInfo {
  readonly node: string;
  readonly number: number;
  readonly isRevised: boolean;
  /** Behind some proxies Redis counts no listeners at all, and then zero means nothing. */
  wasHeard = false;
  /** Whether some process has missed it, and it has not spoken since. */
  isDoubted = false;
  silentBeats = 0;

  readonly #inbox = new Inbox();
  readonly #queue: SendQueue;
  readonly #ended = defer();
  readonly #say: (kind: 'data' | 'got', line: string) => void;
  #unread = 0;
  #unreceipted = 0;

  constructor(
    { node, number, isRevised }: WireInfo,
    say: (kind: 'data' | 'got', line: string) => void,
  ) {
    this.node = node;
    this.number = number;
    this.isRevised = isRevised;
    this.#say = say;
    this.#queue = new SendQueue({
      send: (line) => {
        if (isRevised) this.#unread += line.length;
        say('data', line as string);
      },
      buffered: () => this.#unread,
    });
  }

  /** Resolves once it has been cut, or has been closed and has sent its last message. */
  get ended(): Promise<void> {
    return this.#ended.promise;
  }

  readonly listen = this.#inbox.listen;

  send(message: Message): void {
    this.#queue.send(toLine(message));
  }

  close(): void {
    const cut = (): void => this.cut();
    this.#queue.close(cut, cut);
  }

  cut(): void {
    this.#queue.stop();
    this.#ended.resolve();
    this.#inbox.end(new Error('Another server process went out of reach.'));
  }

  hearData(line: string): void {
    this.#unreceipted += line.length;
    if (this.isRevised && this.#unreceipted >= RECEIPT_AFTER) {
      this.#say('got', String(this.#unreceipted));
      this.#unreceipted = 0;
    }
    this.#inbox.push(fromLine(line));
  }

  hearReceipt(length: number): void {
    this.#unread -= length;
    this.#queue.pump();
  }
}
