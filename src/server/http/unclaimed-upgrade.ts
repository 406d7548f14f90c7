import type { EventEmitter } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';

/** The request's first lines as they came. Node reads their bytes as Latin-1. */
function headOf({ method, url, httpVersion, rawHeaders }: IncomingMessage): Buffer {
  const lines = [`${method} ${url} HTTP/${httpVersion}`];
  for (let at = 0; at < rawHeaders.length; at += 2) {
    lines.push(`${rawHeaders[at]}: ${rawHeaders[at + 1]}`);
  }
  return Buffer.from(`${lines.join('\r\n')}\r\n\r\n`, 'latin1');
}

/**
 * Gives an offer to upgrade, such as that of `curl --http2`, to the server's request handlers, as
 * Node does when nothing listens for upgrades. Node has let go of the socket by now, so a server
 * that does not listen for them reads the request again.
 */
export function serveAsRequest(
  server: EventEmitter,
  offer: IncomingMessage,
  socket: Duplex,
  rest: Buffer,
): void {
  const head = headOf(offer);
  const reader = createServer({ maxHeaderSize: 2 * head.length }, (request, response) => {
    // The next request on this socket could be an upgrade that somebody wants.
    response.shouldKeepAlive = false;
    server.emit('request', request, response);
  });
  // The reader never listens, so it does not time out a body that never comes.
  const { requestTimeout } = server as { requestTimeout?: number };
  reader.on('request', (request: IncomingMessage) => {
    if (!requestTimeout) return;
    const timer = setTimeout(() => {
      if (!request.complete) socket.destroy();
    }, requestTimeout);
    socket.once('close', () => clearTimeout(timer));
  });
  socket.unshift(Buffer.concat([head, rest]));
  reader.emit('connection', socket);
}
