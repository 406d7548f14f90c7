// A long message goes in pieces, so that the receiver sees it coming and no proxy finds it too
// large. Each piece starts with a mark that no whole message starts with.
import { WorkerCanvasError } from '../../shared/errors.js';
import { concat, type Message } from '../message.js';

export const PIECE_SIZE = 16 * 1024;

const MORE_TEXT = '+';
const LAST_TEXT = '=';
const MORE_BYTES = 0xff;
const LAST_BYTES = 0xfe;

export const messageTooLarge = (limit: number): Error =>
  new WorkerCanvasError(
    'limit',
    `A message is over ${limit} bytes. Send it in parts, or raise the server's limits.messageSize.`,
  );

export function* piecesOf(message: Message): Generator<Message> {
  for (let start = 0, end; start < message.length; start = end) {
    end = start + PIECE_SIZE;
    if (typeof message === 'string') {
      // Half of a surrogate pair would not survive as UTF-8.
      if (message.codePointAt(end - 1)! > 0xffff) end--;
      yield (end < message.length ? MORE_TEXT : LAST_TEXT) + message.slice(start, end);
    } else {
      const mark = end < message.length ? MORE_BYTES : LAST_BYTES;
      yield concat([Uint8Array.of(mark), message.subarray(start, end)]);
    }
  }
}

/** Puts pieces together again. */
export class Assembler {
  #texts: string[] = [];
  #bytes: Uint8Array[] = [];
  #held = 0;

  /** Returns a message once it is whole. Throws as soon as one is sure to be over `limit`. */
  add(message: Message, limit: number): Message | undefined {
    const mark = message[0];
    const isLast = mark === LAST_TEXT || mark === LAST_BYTES;
    if (!isLast && mark !== MORE_TEXT && mark !== MORE_BYTES) return message;

    // Short pieces count as full ones, so that there cannot be very many.
    this.#held += Math.max(message.length - 1, isLast ? 0 : PIECE_SIZE - 1);
    if (this.#held > limit) throw messageTooLarge(limit);
    if (typeof message === 'string') this.#texts.push(message.slice(1));
    else this.#bytes.push(message.subarray(1));
    if (!isLast) return undefined;

    const whole = mark === LAST_TEXT ? this.#texts.join('') : concat(this.#bytes);
    this.#texts = [];
    this.#bytes = [];
    this.#held = 0;
    return whole;
  }
}
