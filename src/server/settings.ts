import type { IncomingMessage, Server as HttpServer } from 'node:http';
import type { Http2SecureServer } from 'node:http2';
import type { PoolOptions } from '../router/pool.js';
import { MAX_MESSAGE_SIZE, type Limits } from '../router/protocol.js';

type Awaitable<T> = T | Promise<T>;

export interface RedisOptions {
  url: string;
  /** Keeps apart applications that share a Redis database and a `path`. */
  prefix?: string;
  /** Passed to the `redis` package, for TLS certificates and the like. */
  socket?: object;
  /**
   * Which rooms this process holds: `'all'`, the default, or with `'local'` only those that it has
   * members in or has opened.
   */
  rooms?: 'all' | 'local';
}

export interface ServeOptions extends PoolOptions {
  /** The server to attach to. Without one, clients come only through `accept`. */
  server?: HttpServer | Http2SecureServer;
  /** `/live` by default. Every other path is left to the server's own handlers. */
  path?: string;
  /** Both by default. Each needs its package: `ws` and `better-sse`. */
  transports?: readonly ('websocket' | 'sse')[];
  /** Origins whose pages may connect, besides the server's own. `'*'` allows all. */
  origins?: string | readonly string[] | ((origin: string) => boolean);
  /**
   * Returns the id of the user who is connecting. Returning nothing, or throwing, refuses them.
   * Without it, everyone gets a random id.
   */
  authenticate?(
    request: IncomingMessage,
    token: unknown,
  ): Awaitable<string | false | null | undefined>;
  /** Returns whether a user may join a room. It is asked again after each reconnection. */
  admit?(user: string, room: string, data: unknown): Awaitable<boolean>;
  /** Joins this process to all others that use the same Redis and `path`. */
  redis?: string | RedisOptions;
  /** Batches of room changes a second. 20 by default. */
  tickRate?: number;
  /** Milliseconds between checks on a link. Two silent ones in a row end it. 5,000 by default. */
  heartbeat?: number;
  /** Milliseconds for which a member whose link is lost stays in its rooms. 2,000 by default. */
  grace?: number;
  limits?: Partial<Limits>;
}

export interface Settings extends ServeOptions {
  redis?: RedisOptions;
  path: string;
  transports: readonly ('websocket' | 'sse')[];
  tickRate: number;
  heartbeat: number;
  grace: number;
  limits: Limits;
}

const TRANSPORTS = ['websocket', 'sse'] as const;
const KIB = 1024;
const MAX_DELAY = 2 ** 29;

const LIMITS: Record<keyof Limits, [byDefault: number, least: number, most?: number]> = {
  messageSize: [1024 * KIB, KIB, MAX_MESSAGE_SIZE],
  depth: [32, 4, 100],
  rate: [1000, 1],
  sendBuffer: [8192 * KIB, KIB],
  propsSize: [64 * KIB, 16],
  members: [100, 1],
  roomsPerConnection: [32, 0],
  topics: [256, 0],
  calls: [4096, 1],
  relayedCalls: [1024, 0],
  rooms: [10_000, 0],
  connections: [10_000, 1],
};

function inRange(name: string, value: unknown, least: number, most = Infinity): number {
  if (typeof value === 'number' && value >= least && value <= most) return value;
  throw new RangeError(`${name} is ${String(value)}. Give a number from ${least} to ${most}.`);
}

function checkedLimits(given: Partial<Limits> = {}): Limits {
  const names = Object.keys(LIMITS) as (keyof Limits)[];
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(LIMITS, name));
  if (unknown) throw new TypeError(`There is no limit "${unknown}". Use: ${names.join(', ')}.`);
  const limits = {} as Limits;
  for (const name of names) {
    const [byDefault, least, most] = LIMITS[name];
    limits[name] = inRange(`limits.${name}`, given[name] ?? byDefault, least, most);
  }
  // A member's props and the shared ones must fit in one message, with which it rejoins.
  limits.propsSize = Math.min(limits.propsSize, Math.floor(limits.messageSize / 4));
  return limits;
}

function checkedRedis(given: ServeOptions['redis']): RedisOptions | undefined {
  if (!given) return undefined;
  const redis = typeof given === 'string' ? { url: given } : given;
  if (!URL.canParse(redis.url)) {
    throw new TypeError('Give `redis` as a URL, such as "redis://127.0.0.1:6379".');
  }
  const { rooms = 'all' } = redis;
  if (rooms === 'all' || rooms === 'local') return redis;
  throw new TypeError(`redis.rooms is ${String(rooms)}. Give "all" or "local".`);
}

/** Fills in the defaults, and throws for what cannot work. */
export function toSettings(options: ServeOptions): Settings {
  const { server, path = '/live', transports = TRANSPORTS } = options;
  if ('server' in options && typeof server?.address !== 'function') {
    throw new TypeError(
      '`server` must be a Node HTTP server. With Express, pass what app.listen() returns.',
    );
  }
  if (typeof path !== 'string' || !/^\/[^?#]*$/.test(path)) {
    throw new TypeError(`path is "${path}". Give one that starts with a slash, such as "/live".`);
  }
  if (!Array.isArray(transports) || transports.some((name) => !TRANSPORTS.includes(name))) {
    throw new TypeError(`Give transports as a list of "websocket" and "sse".`);
  }
  for (const hook of ['authenticate', 'admit'] as const) {
    if (options[hook] !== undefined && typeof options[hook] !== 'function') {
      throw new TypeError(`${hook} must be a function.`);
    }
  }
  return {
    ...options,
    path,
    transports,
    redis: checkedRedis(options.redis),
    order: options.order ?? transports,
    tickRate: inRange('tickRate', options.tickRate ?? 20, 0.1, 1000),
    heartbeat: inRange('heartbeat', options.heartbeat ?? 5000, 10, MAX_DELAY),
    grace: inRange('grace', options.grace ?? 2000, 0, MAX_DELAY),
    limits: checkedLimits(options.limits),
  };
}
