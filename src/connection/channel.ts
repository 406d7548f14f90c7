import type { Endpoint } from './endpoint.js';
import type { Movable } from './transfer.js';
import type { CallOptions, Methods } from './types.js';

/** The messages that go one way, each written as the function that receives it. */
export type Messages = Record<string, (...args: never[]) => unknown>;

export type Link = Pick<Endpoint, 'call' | 'post' | 'expose'>;

/** The leading `@` keeps a channel's messages apart from the methods that a scene exposes. */
export const addressOf = (channel: string, message: string): string => `@${channel}.${message}`;

/** The name of the channel that a message on the connection belongs to, if it belongs to one. */
export const channelOf = (address: string): string | undefined =>
  address[0] === '@' && address.includes('.')
    ? address.slice(1, address.lastIndexOf('.'))
    : undefined;

/** A named and typed share of one connection, so that order holds among all who use it. */
export class Channel<Outgoing extends Messages, Incoming extends Messages> {
  readonly #link: Link;
  readonly #name: string;
  readonly #lastPosted = new Map<string, string>();

  constructor(link: Link, name: string) {
    this.#link = link;
    this.#name = name;
  }

  handle(handlers: Incoming): void {
    for (const [message, handler] of Object.entries(handlers))
      this.#link.expose({ [addressOf(this.#name, message)]: handler } as Methods);
  }

  post<Message extends keyof Outgoing & string>(
    message: Message,
    args: Parameters<Outgoing[Message]>,
    transfer?: Movable[],
  ): void {
    this.#link.post(addressOf(this.#name, message), args, transfer);
  }

  /** Posts plain data unless it is what this last posted. Returns whether it did. */
  postIfChanged<Message extends keyof Outgoing & string>(
    message: Message,
    args: Parameters<Outgoing[Message]>,
  ): boolean {
    const text = JSON.stringify(args);
    if (this.#lastPosted.get(message) === text) return false;
    this.#lastPosted.set(message, text);
    this.post(message, args);
    return true;
  }

  call<Message extends keyof Outgoing & string>(
    message: Message,
    args: Parameters<Outgoing[Message]>,
    options?: CallOptions,
  ): Promise<Awaited<ReturnType<Outgoing[Message]>>> {
    const answer = this.#link.call(addressOf(this.#name, message), args, options);
    return answer as Promise<Awaited<ReturnType<Outgoing[Message]>>>;
  }
}

/** All that the two ends of a channel say to each other. */
export interface Protocol {
  toPage: Messages;
  toScene: Messages;
}

export type PageChannel<Of extends Protocol> = Channel<Of['toScene'], Of['toPage']>;
export type SceneChannel<Of extends Protocol> = Channel<Of['toPage'], Of['toScene']>;
