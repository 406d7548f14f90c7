import { packError } from '../../connection/packed-error.js';
import { BATCH, CLOSE } from '../../connection/frames.js';
import { WorkerCanvasError, type Frame, type Transport } from '../../connection/index.js';
import { decode, encode, exceeds, MAX_DEPTH, type Message } from '../codec.js';
import type { Limits } from '../protocol.js';
import { ignore } from '../ignore.js';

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

/** How many milliseconds a closing channel gets for its last messages. */
export const GOODBYE_TIMEOUT = 1000;

type MessageLimits = Pick<Limits, 'messageSize' | 'depth' | 'sendBuffer'>;

/** A transport that encodes its frames, and so can measure them. */
export interface MeasuredTransport extends Transport {
  /** Sets what this end puts up with. The other is cut off, with the reason, if it goes beyond. */
  enforce?(limits: MessageLimits): void;
  /** Sets what the other end puts up with. A message beyond it throws here, and the link lives. */
  obey?(limits: MessageLimits): void;
  buffered?(): number;
}

const UNLIMITED: MessageLimits = { messageSize: Infinity, depth: MAX_DEPTH, sendBuffer: Infinity };

let broadcasting: { name: string; payload: unknown; message?: Message } | undefined;

/** Runs `send`, which gives many links the same name and payload, and encodes those only once. */
export function broadcast(name: string, payload: unknown, send: () => void): void {
  broadcasting = { name, payload };
  try {
    send();
  } finally {
    broadcasting = undefined;
  }
}

function encodeFrame(frame: Frame, depth: number): Message {
  return broadcasting && frame[1] === broadcasting.name && frame[2] === broadcasting.payload
    ? (broadcasting.message ??= encode(frame, depth))
    : encode(frame, depth);
}

export const messageTooLarge = (limit: number): Error =>
  new WorkerCanvasError(
    'limit',
    `A message is over ${limit} bytes. Send it in parts, or raise the server's limits.messageSize.`,
  );

const backedUp = (limit: number): Error =>
  new WorkerCanvasError(
    'limit',
    `Over ${limit} bytes wait to be sent. Send less, or raise the server's limits.sendBuffer.`,
  );

/** Makes a transport of a channel, by encoding frames. */
export function channelTransport(channel: Channel): Transport {
  let incoming = { ...UNLIMITED, depth: Infinity };
  let outgoing = UNLIMITED;
  let end: (reason?: Error) => void = ignore;
  let open = true;
  const buffered = (): number => channel.buffered?.() ?? 0;

  function cutOff(reason: Error): void {
    channel.send(encode([CLOSE, packError(reason, false)]));
    end(reason);
  }

  function send(frame: Frame): void {
    if (!open) return;
    const message = encodeFrame(frame, outgoing.depth);
    if (exceeds(message, outgoing.messageSize)) {
      if (frame[0] !== BATCH) throw messageTooLarge(outgoing.messageSize);
      return (frame.slice(1) as Frame[]).forEach(send);
    }
    const limit = Math.min(incoming.sendBuffer, outgoing.sendBuffer);
    if (buffered() > limit) cutOff(backedUp(limit));
    else channel.send(message);
  }

  const transport: MeasuredTransport = {
    send,
    buffered,
    enforce: (limits) => void (incoming = limits),
    obey: (limits) => void (outgoing = limits),
    listen(receive, onEnd) {
      end = onEnd;
      channel.listen((message) => {
        if (!open) return;
        let frame;
        try {
          if (exceeds(message, incoming.messageSize)) throw messageTooLarge(incoming.messageSize);
          frame = decode(message, incoming.depth);
        } catch (error) {
          return cutOff(error as Error);
        }
        receive(frame);
      }, onEnd);
    },
    close() {
      open = false;
      channel.close();
    },
  };
  return transport;
}
