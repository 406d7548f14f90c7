// A plain socket, not `partysocket`: reconnecting has to happen above the transports, where it can
// fall from one to the next. That library retries only its own socket, and without jitter.
import type { Transport } from '../../connection/index.js';
import { importOptional } from '../optional-package.js';
import { socketTransport } from './socket.js';

export async function openWebSocket(url: URL, signal: AbortSignal): Promise<Transport> {
  const { WebSocket: SocketClass } =
    typeof WebSocket === 'function'
      ? globalThis
      : await importOptional<typeof globalThis>('ws', 'A WebSocket in this version of Node');
  signal.throwIfAborted();
  url.protocol = url.protocol.replace('http', 'ws');
  const socket = new SocketClass(url);
  const transport = socketTransport(socket);
  signal.addEventListener('abort', () => transport.close());
  await new Promise((resolve, reject) => {
    socket.onopen = resolve;
    // A browser does not say why.
    socket.onerror = (event) =>
      reject(new Error((event as ErrorEvent).message || 'It did not open.'));
  });
  return transport;
}
