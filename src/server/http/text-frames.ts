import type { Duplex } from 'node:stream';
import type * as Ws from 'ws';
import type { Message } from '../../router/message.js';
import { PIECE_SIZE } from '../../router/transports/pieces.js';

/** `ws` exports this, and its types leave it out. */
interface Sender {
  frame(data: Buffer, options: { fin: boolean; opcode: number }): Buffer[];
}

const TEXT = { fin: true, opcode: 1 };

/**
 * Frames a text once for all the members of a room, and gives it to each in one write. Nothing is
 * compressed, so `ws` holds back nothing of its own that such a write could overtake.
 */
export function textFramer(
  ws: typeof Ws,
): (socket: Ws.WebSocket, stream: Duplex, message: Message) => void {
  const { Sender } = ws as unknown as { Sender: Sender };
  let lastText: string | undefined;
  let frame: Buffer;

  return (socket, stream, message) => {
    if (typeof message !== 'string' || message.length > PIECE_SIZE) return socket.send(message);
    if (message !== lastText) frame = Buffer.concat(Sender.frame(Buffer.from(message), TEXT));
    lastText = message;
    stream.write(frame);
  };
}
