import { BATCH, CALL, CLOSE, RESULT } from '../../connection/frames.js';
import { WorkerCanvasError, type Frame, type Transport } from '../../connection/index.js';
import { packError } from '../../connection/packed-error.js';
import { decode, encode, MAX_DEPTH } from '../codec.js';
import { ignore } from '../ignore.js';
import { exceeds, type Message } from '../message.js';
import { isPlainJson } from '../plain-json.js';
import type { Limits } from '../protocol.js';
import { Batcher } from './batcher.js';
import { encodeFrame } from './broadcast.js';
import { Assembler, messageTooLarge, PIECE_SIZE, piecesOf } from './pieces.js';

/** Carries whole messages, text or bytes, reliably and in order. */
export interface Channel {
  send(message: Message): void;
  /** Called once. `end` says that the channel is gone. */
  listen(receive: (message: Message) => void, end: (reason?: Error) => void): void;
  /** Closes after what has been sent. */
  close(): void;
  /** Bytes that wait to be sent. */
  buffered?(): number;
}

/** What the library's own channels can do besides. */
export interface PacedChannel extends Channel {
  /** `onBytes` hears of a message's bytes while it is still on its way. */
  listen(
    receive: (message: Message) => void,
    end: (reason?: Error) => void,
    onBytes?: (count: number) => void,
  ): void;
  /** Forgets the messages that wait, so that a goodbye need not. */
  discard?(): void;
}

type MessageLimits = Pick<Limits, 'messageSize' | 'depth' | 'sendBuffer'>;

const UNLIMITED: MessageLimits = { messageSize: Infinity, depth: MAX_DEPTH, sendBuffer: Infinity };

/** The most that may wait for a connection during a burst, however well it keeps up. */
export const burstLimit = (sendBuffer: number): number =>
  Math.max(32 * sendBuffer, 64 * 1024 * 1024);

export const fellBehind = (limit: number): Error =>
  new WorkerCanvasError(
    'limit',
    `Over ${limit} bytes wait to be sent. Send less, or raise the server's limits.sendBuffer.`,
  );

/** Makes a transport of a channel, by encoding frames. */
export function channelTransport(channel: Channel): Transport {
  return new ChannelTransport(channel);
}

/** A transport that encodes its frames, and so can measure them, or any other. */
export type MeasuredTransport = Pick<ChannelTransport, keyof Transport> & Partial<ChannelTransport>;

/** Its members are its own properties, so that users can spread it into a transport of theirs. */
export class ChannelTransport implements Transport {
  readonly #channel: PacedChannel;
  readonly #batcher = new Batcher((text) => this.#transmit(text));
  readonly #assembler = new Assembler();
  #incoming = { ...UNLIMITED, depth: Infinity };
  #outgoing = UNLIMITED;
  #usesPieces = false;
  #isOpen = true;
  #sent = 0;
  #end: (reason?: Error) => void = ignore;

  constructor(channel: PacedChannel) {
    this.#channel = channel;
  }

  /** Sets what this end puts up with. The other is cut off, with the reason, if it goes beyond. */
  readonly enforce = (limits: MessageLimits): void => {
    this.#incoming = limits;
  };

  /** Sets what the other end puts up with. A message beyond it throws here, and the link lives. */
  readonly obey = (limits: MessageLimits): void => {
    this.#outgoing = limits;
  };

  /** Sends long messages in pieces from now on, as the other end has said that it takes them. */
  readonly usePieces = (): void => {
    this.#usesPieces = true;
  };

  readonly buffered = (): number => this.#channel.buffered?.() ?? 0;

  /** The length of all messages so far, including those that wait. */
  readonly sent = (): number => this.#sent;

  readonly send: Transport['send'] = (frame) => {
    if (!this.#isOpen) return;
    const { depth, messageSize } = this.#outgoing;
    // A batch adds a level, and holds only text.
    const mayWait = (frame[0] === CALL || frame[0] === RESULT) && isPlainJson(frame, depth - 1);
    const message = mayWait ? JSON.stringify(frame) : encodeFrame(frame, depth);
    if (exceeds(message, messageSize)) {
      if (frame[0] !== BATCH) throw messageTooLarge(messageSize);
      for (const part of frame.slice(1)) this.send(part as Frame, []);
      return;
    }
    this.#sent += message.length;
    if (mayWait) {
      // A character may take three bytes, and the batch's own few need room too.
      this.#batcher.add(message as string, Math.min(PIECE_SIZE, messageSize) / 4);
    } else {
      this.#batcher.flush();
      this.#transmit(message);
    }
  };

  /** `receive` is also told what this engine could not read in a frame, if anything. */
  readonly listen = (
    receive: (frame: unknown, missing?: Error) => void,
    end: (reason?: Error) => void,
    onBytes: (count: number) => void = ignore,
  ): void => {
    this.#end = end;
    let missing: Error | undefined;
    const onMissing = (error: Error): void => {
      missing = error;
    };
    const take = (piece: Message): void => {
      if (!this.#isOpen) return;
      onBytes(piece.length);
      const { messageSize, depth } = this.#incoming;
      let frame;
      try {
        const message = this.#assembler.add(piece, messageSize);
        if (message === undefined) return;
        if (exceeds(message, messageSize)) throw messageTooLarge(messageSize);
        missing = undefined;
        frame = decode(message, depth, onMissing);
      } catch (error) {
        return this.#cutOff(error as Error);
      }
      receive(frame, missing);
    };
    this.#channel.listen(take, end, onBytes);
  };

  readonly close = (): void => {
    this.#batcher.flush();
    this.#isOpen = false;
    this.#channel.close();
  };

  #transmit(message: Message): void {
    if (!this.#isOpen) return;
    const limit = burstLimit(Math.min(this.#incoming.sendBuffer, this.#outgoing.sendBuffer));
    if (this.buffered() > limit) {
      this.#channel.discard?.();
      this.#cutOff(fellBehind(limit));
    } else if (this.#usesPieces && message.length > PIECE_SIZE) {
      for (const piece of piecesOf(message)) this.#channel.send(piece);
    } else {
      this.#channel.send(message);
    }
  }

  #cutOff(reason: Error): void {
    this.#isOpen = false;
    this.#channel.send(encode([CLOSE, packError(reason, false)]));
    this.#end(reason);
  }
}
