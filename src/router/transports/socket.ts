import type { Transport } from '../../connection/index.js';
import type { Message } from '../message.js';
import { ChannelTransport } from './channel.js';
import { Inbox } from './inbox.js';
import { SendQueue } from './send-queue.js';

/** What a browser's `WebSocket` and one from `ws` have in common. */
export interface Socket {
  binaryType: string;
  readonly readyState: number;
  readonly bufferedAmount: number;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'close', listener: (event: { reason: string }) => void): void;
  send(message: Message): void;
  /** `ws` can be given text as bytes. */
  send(text: Uint8Array<ArrayBuffer>, options: { binary: false }): void;
  close(): void;
  /** `ws` can also abandon a socket whose other end will never answer a goodbye. */
  terminate?(): void;
}

const OPEN = 1;
/** A hidden tab's timers are too slow to feed a socket, so a browser's is given much at once. */
const BROWSER_HIGH_WATER = 32 * 1024 * 1024;

const { Buffer } = globalThis as { Buffer?: { from(text: string): Uint8Array<ArrayBuffer> } };

/** `ws` masks bytes into one buffer with their header, where text takes it a slower write of two. */
function writeTo(socket: Socket, message: Message): void {
  if (typeof message === 'string' && socket.terminate && Buffer)
    socket.send(Buffer.from(message), { binary: false });
  else socket.send(message);
}

/** Either end of a WebSocket. */
export function socketTransport(
  socket: Socket,
  inbox = new Inbox(),
  write = (message: Message): void => writeTo(socket, message),
): Transport {
  const queue = new SendQueue({
    send(message) {
      if (socket.readyState === OPEN) write(message);
    },
    buffered: () => socket.bufferedAmount,
    highWater: socket.terminate ? undefined : BROWSER_HIGH_WATER,
  });

  socket.binaryType = 'arraybuffer';
  socket.addEventListener('message', ({ data }) =>
    inbox.push(typeof data === 'string' ? data : new Uint8Array(data as ArrayBuffer)),
  );
  socket.addEventListener('close', ({ reason }) => {
    queue.stop();
    inbox.end(reason ? new Error(reason) : undefined);
  });
  const { send, buffered, discard } = queue;
  const close = (): void =>
    queue.close(
      () => socket.close(),
      () => socket.terminate?.(),
    );
  return new ChannelTransport({ send, buffered, discard, close, listen: inbox.listen });
}
