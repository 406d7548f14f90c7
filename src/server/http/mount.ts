import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { serveAsRequest } from './unclaimed-upgrade.js';

export interface Handlers {
  request(request: IncomingMessage, response: ServerResponse): void;
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
}

const mounts = new WeakMap<EventEmitter, Map<string, Handlers>>();

const pathOf = (url = ''): string => url.split('?', 1)[0]!.replace(/\/$/, '');

export function refuseUpgrade(socket: Duplex, status: string): void {
  socket.on('error', () => socket.destroy());
  socket.end(`HTTP/1.1 ${status}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
}

/** While anything listens for upgrades, Node offers it all of them, even those of other paths. */
function passOnUnclaimed(
  this: EventEmitter,
  request: IncomingMessage,
  socket: Duplex,
  head: Buffer,
): void {
  if (this.listenerCount('upgrade') === 1) serveAsRequest(this, request, socket, head);
}

/**
 * Listeners cannot hide an event from each other, and a framework answers every request that it
 * sees. Standing in front of `emit` works whether its listeners came before or come later.
 */
function intercept(server: EventEmitter): Map<string, Handlers> {
  const paths = new Map<string, Handlers>();
  const emit = server.emit.bind(server);
  server.emit = (type: string | symbol, ...args: unknown[]): boolean => {
    if (type !== 'request' && type !== 'upgrade') return emit(type, ...args);
    const handlers = paths.get(pathOf((args[0] as IncomingMessage).url));
    if (!handlers) return emit(type, ...args);
    Reflect.apply(handlers[type], handlers, args);
    return true;
  };
  mounts.set(server, paths);
  return paths;
}

/** Gives one path of a server to `handlers`, until the returned function is called. */
export function mount(server: EventEmitter, path: string, handlers: Handlers): () => void {
  const paths = mounts.get(server) ?? intercept(server);
  const key = pathOf(new URL(path, 'http://host').pathname);
  if (paths.has(key)) throw new TypeError(`${path} is served already. Close that, or use another.`);
  if (paths.size === 0) server.on('upgrade', passOnUnclaimed);
  paths.set(key, handlers);
  return () => {
    paths.delete(key);
    if (paths.size === 0) server.off('upgrade', passOnUnclaimed);
  };
}
