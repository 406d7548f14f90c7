import type * as Ws from 'ws';
import type { Limits } from '../../router/protocol.js';
import { Inbox } from '../../router/transports/inbox.js';
import { socketTransport } from '../../router/transports/socket.js';
import { ignore } from '../../router/ignore.js';
import { importOptional } from '../../router/optional-package.js';
import type { Accept } from './accept.js';
import type { Handlers } from './mount.js';
import { textFramer } from './text-frames.js';

/** The code with which a browser closes the sockets of a page that is being left. */
const GOING_AWAY = 1001;

export interface WebSockets extends Pick<Handlers, 'upgrade'> {
  /** Resolves once the last socket has closed. */
  close(): Promise<void>;
}

export async function acceptWebSockets(limits: Limits, accept: Accept): Promise<WebSockets> {
  const ws = await importOptional<typeof Ws>('ws', 'The "websocket" transport');
  const server = new ws.WebSocketServer({ noServer: true, maxPayload: limits.messageSize });
  const send = textFramer(ws);
  return {
    upgrade: (request, stream, head) =>
      server.handleUpgrade(request, stream, head, (socket) => {
        const inbox = new Inbox();
        const transport = socketTransport(socket, inbox, (message) =>
          send(socket, stream, message),
        );
        const client = accept(transport, { transport: 'websocket', request });
        // The replies to all that came in one read leave in one write: system calls cost the most.
        stream.prependListener('data', () => stream.cork());
        stream.on('data', (chunk: Buffer) => {
          inbox.noteBytes(chunk.length);
          stream.uncork();
        });
        // `ws` has closed the socket, with a code that tells the client what it did wrong.
        socket.on('error', ignore);
        socket.prependListener('close', (code) => {
          if (code === GOING_AWAY) client.close();
        });
      }),
    close: () => new Promise((resolve) => server.close(() => resolve())),
  };
}
