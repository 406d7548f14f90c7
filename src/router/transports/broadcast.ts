import type { Frame } from '../../connection/index.js';
import { encode } from '../codec.js';
import type { Message } from '../message.js';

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

/** As `encode`, but the frame that is being broadcast is encoded only the first time. */
export function encodeFrame(frame: Frame, depth: number): Message {
  if (!broadcasting || frame[1] !== broadcasting.name || frame[2] !== broadcasting.payload) {
    return encode(frame, depth);
  }
  broadcasting.message ??= encode(frame, depth);
  return broadcasting.message;
}
