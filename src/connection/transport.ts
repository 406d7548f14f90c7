import { isWorker } from '../shared/scope.js';
import { AUDIT, type Frame } from './frames.js';
import type { Movable } from './transfer.js';

/** Carries frames, in order, between the two ends of a connection. */
export interface Transport {
  /** Copies or encodes the frame before it returns, and throws if it cannot. */
  send(frame: Frame, transfer: Movable[]): void;
  /** Called once. `end` tells the connection that the link is gone. */
  listen(receive: (frame: unknown) => void, end: (reason?: Error) => void): void;
  close(): void;
}

/** The part of a `MessagePort` that a connection needs, in a browser or in Node. */
export interface Port {
  postMessage(message: unknown, transfer: never[]): void;
  addEventListener(type: string, listener: (event: Event) => void): void;
  start(): void;
  close(): void;
}

type Listener = (event: Event) => void;

/** `wrap` stands around the reading of each message, and all that is done with it at once. */
export function portTransport(port: Port, wrap = (read: Listener) => read): Transport {
  return {
    // Even an empty list takes time to convert.
    send: (frame, transfer) => port.postMessage(frame, (transfer[0] && transfer) as never[]),
    listen(receive, end) {
      // For a value that is too deep to read, Chromium fires a plain `message` with no data. A page
      // has the larger stack, so there that is more likely nonsense, and is not to be reported.
      const onEmpty: Frame = [AUDIT, { found: isWorker() ? 0 : 1 }];
      port.addEventListener(
        'message',
        wrap((event) => receive((event as MessageEvent).data ?? onEmpty)),
      );
      port.addEventListener('messageerror', () => receive([AUDIT, {}]));
      port.addEventListener('close', () => end());
      port.start();
    },
    close: () => port.close(),
  };
}
