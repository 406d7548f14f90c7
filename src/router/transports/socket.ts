import type { Transport } from '../../connection/index.js';
import type { Message } from '../codec.js';
import { channelTransport, GOODBYE_TIMEOUT } from './channel.js';
import { Inbox } from './inbox.js';

/** What a browser's `WebSocket` and one from `ws` have in common. */
export interface Socket {
  binaryType: string;
  readonly readyState: number;
  readonly bufferedAmount: number;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'close', listener: (event: { reason: string }) => void): void;
  send(message: Message): void;
  close(): void;
  /** `ws` can also abandon a socket whose other end will never answer a goodbye. */
  terminate?(): void;
}

const OPEN = 1;
const CLOSED = 3;

/** Either end of a WebSocket. */
export function socketTransport(socket: Socket): Transport {
  const inbox = new Inbox();
  let timer: ReturnType<typeof setTimeout> | undefined;

  socket.binaryType = 'arraybuffer';
  socket.addEventListener('message', ({ data }) =>
    inbox.push(typeof data === 'string' ? data : new Uint8Array(data as ArrayBuffer)),
  );
  socket.addEventListener('close', ({ reason }) => {
    clearTimeout(timer);
    inbox.end(reason ? new Error(reason) : undefined);
  });
  return channelTransport({
    send(message) {
      if (socket.readyState === OPEN) socket.send(message);
    },
    listen: inbox.listen,
    close() {
      if (socket.readyState === CLOSED) return;
      timer ??= setTimeout(() => socket.terminate?.(), GOODBYE_TIMEOUT);
      socket.close();
    },
    buffered: () => socket.bufferedAmount,
  });
}
