import { portTransport, WorkerCanvasError } from '../connection/index.js';
import type { Connection, Port, Transport } from '../connection/index.js';
import type { Candidate, OpenTransport } from './dialer.js';
import { reportTo } from './events.js';
import { Link } from './link.js';
import { Losses } from './losses.js';
import { Pool, type PoolOptions } from './pool.js';
import type { Route } from './route.js';
import { ServerConnection, type Reconnect } from './server-connection.js';
import { borrowWebRTC } from './transports/lend.js';
import type { Negotiate, WebRTCOptions } from './transports/negotiation.js';
import { transportPair } from './transports/pair.js';
import { openEventStream } from './transports/sse.js';
import { negotiator } from './transports/webrtc.js';
import { openWebSocket } from './transports/websocket.js';
import { randomId } from './random-id.js';

/** What `serve` returns, to a router in the same process. */
export interface LocalServer {
  accept(transport: Transport, options?: { transport?: string }): void;
}

/** A server's address; the addresses of several that share a Redis; or a server in this process. */
export type ServerTarget = string | URL | readonly (string | URL)[] | LocalServer;

export interface ConnectOptions {
  /** Its key in `connections`. Random by default. */
  id?: string;
  /** For the server's `authenticate`. A function is called before each attempt, and may be async. */
  token?: unknown;
  /** `false` closes the connection when its link is lost. */
  reconnect?: Reconnect | boolean;
  /** Milliseconds that each transport gets to connect. 5,000 by default. */
  timeout?: number;
}

export interface AddOptions {
  /** Its key in `connections`. Random by default. */
  id?: string;
  /** Who is at the other end. The id by default. */
  user?: string;
  /** Its name in `order`. By default `port` for a port, and otherwise `custom`. */
  transport?: string;
  /** Milliseconds between checks that the other end, a router too, is alive. None by default. */
  heartbeat?: number;
}

export type DeclaredConnection =
  | string
  | URL
  | ({ server: ServerTarget } & Omit<ConnectOptions, 'id'>)
  | ({ over: Transport | Port } & Omit<AddOptions, 'id'>);

export interface RouterOptions extends PoolOptions {
  /** Connections to open at once, by id. */
  connections?: Record<string, DeclaredConnection>;
  /** More ways to reach a server, by the names that `order` uses. */
  transports?: Record<string, OpenTransport>;
  /** Settings for peer connections or, in a worker, the port from the page's `lendWebRTC()`. */
  webrtc?: WebRTCOptions | Port;
}

/** Connections to servers, peers and threads, grouped by user. Works in a page, a worker and Node. */
export class Router extends Pool {
  /** Resolves once every declared connection is open, and rejects if one cannot be. */
  readonly ready: Promise<void>;

  readonly #order: readonly string[];
  readonly #transports: Map<string, OpenTransport>;
  readonly #negotiate?: Negotiate;
  readonly #life = new AbortController();

  constructor(options: RouterOptions = {}) {
    const { connections = {}, transports = {}, webrtc = {} } = options;
    const toServers = [...Object.keys(transports), 'websocket', 'sse'];
    const order = options.order ?? ['webrtc', ...toServers];
    if (!Array.isArray(order)) throw new TypeError(`Give order as a list: ['websocket', 'sse'].`);
    super({ ...options, order });
    // Peers meet at a server, so WebRTC alone still needs a way to reach one.
    const isWebRTCAlone = order.length === 1 && order[0] === 'webrtc';
    this.#order = [...new Set(isWebRTCAlone ? toServers : order)];
    this.#transports = new Map(
      Object.entries({ websocket: openWebSocket, sse: openEventStream, ...transports }),
    );
    if (order.includes('webrtc')) {
      this.#negotiate =
        'postMessage' in webrtc ? borrowWebRTC(webrtc, this.#life.signal) : negotiator(webrtc);
    }
    const opening = Object.entries(connections).map(([id, declared]) => {
      if (typeof declared === 'string' || declared instanceof URL) {
        return this.connect(declared, { id });
      }
      return 'over' in declared
        ? this.add(declared.over, { ...declared, id })
        : this.connect(declared.server, { ...declared, id });
    });
    this.ready = Promise.all(opening).then(() => {});
    this.ready.catch((error) => {
      if (!this.#life.signal.aborted) reportTo(this, error);
    });
  }

  /**
   * Connects to a server over the first transport in `order` that works. WebRTC is for the peers
   * that are met there. Rejects if the server refuses, or cannot be reached at all.
   */
  async connect(target: ServerTarget, options: ConnectOptions = {}): Promise<ServerConnection> {
    const { id = randomId(), token, reconnect = true, timeout = 5000 } = options;
    this.#assertFree(id);
    const server = new ServerConnection({
      id,
      token,
      timeout,
      reconnect: reconnect === true ? {} : reconnect,
      candidates: this.#candidates(target),
      negotiate: this.#negotiate,
      losses: new Losses((error) => reportTo(this, error)),
      enlist: (route) => this.enlist(route),
    });
    this.enlist(server);
    await server.ready;
    return server;
  }

  /** Adds a connection over a `MessagePort`, or over any transport that is already open. */
  add(over: Transport | Port, options: AddOptions = {}): Connection & Route {
    const isPort = 'postMessage' in over;
    const { id = randomId(), user = id, transport = isPort ? 'port' : 'custom' } = options;
    this.#assertFree(id);
    const link = new Link(isPort ? portTransport(over) : over, { id, user, transport });
    if (options.heartbeat) link.startHeartbeat(options.heartbeat);
    this.enlist(link);
    return link;
  }

  /** Closes every connection, for good. */
  close(): void {
    for (const connection of this.connections.values()) connection.close();
    this.#life.abort(new WorkerCanvasError('closed', 'This router is closed. Make a new one.'));
  }

  #assertFree(id: string): void {
    this.#life.signal.throwIfAborted();
    const other = this.connections.get(id);
    if (other && !other.reason) throw new TypeError(`A connection has the id "${id}" already.`);
  }

  #candidates(target: ServerTarget): Candidate[] {
    if (typeof target === 'object' && target && 'accept' in target) {
      const open = (): Transport => {
        const [near, far] = transportPair();
        target.accept(far, { transport: 'local' });
        return near;
      };
      return [{ transport: 'local', address: 'this process', open }];
    }
    const candidates = [target].flat().flatMap((address) => {
      const url = serverUrl(address);
      return this.#order.flatMap((transport) => {
        const open = this.#transports.get(transport);
        if (!open) return [];
        return {
          transport,
          // Without the query, which may hold a secret and would end up in error messages.
          address: url.origin + url.pathname,
          open: (signal: AbortSignal) => open(new URL(url), signal),
        };
      });
    });
    if (candidates.length > 0) return candidates;
    throw new WorkerCanvasError(
      'unsupported',
      `Nothing in order (${this.#order.join(', ')}) leads to a server. ` +
        `Give an address, and add one of: ${[...this.#transports.keys()].join(', ')}.`,
    );
  }
}

function serverUrl(address: string | URL): URL {
  try {
    if (!address) throw new TypeError('It is empty.');
    // A worker that was started from a blob has no path to resolve against.
    const url = new URL(address, globalThis.location?.href.replace(/^blob:/, ''));
    url.protocol = url.protocol.replace(/^ws/, 'http');
    url.hash = '';
    return url;
  } catch (cause) {
    throw new TypeError(`"${address}" is not a server's address. Give its whole URL.`, { cause });
  }
}
