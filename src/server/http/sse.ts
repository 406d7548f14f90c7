// The server's side of `router/transports/sse.ts`, which describes the exchange.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type * as BetterSse from 'better-sse';
import { fromLine, toLine } from '../../router/lines.js';
import { POST_SIZE, type Limits } from '../../router/protocol.js';
import { ChannelTransport } from '../../router/transports/channel.js';
import { Inbox } from '../../router/transports/inbox.js';
import { SendQueue } from '../../router/transports/send-queue.js';
import { importOptional } from '../../router/optional-package.js';
import { randomId } from '../../router/random-id.js';
import type { Accept } from './accept.js';

/** Carries POSTs between processes, since one may reach any of them. */
export interface Uploads {
  /** This process's id. */
  readonly node: string;
  onUpload?: (body: string) => number;
  upload(node: string, body: string): Promise<number | undefined>;
}

/** A stream's key starts with its process, so that any other can pass a POST on to it. */
const FIRST_LINE = /^((\w+)\.\w+) (\d+)\n/;

const TAKEN = 204;
const NO_STREAM = 404;
const OUT_OF_ORDER = 409;
const TOO_LARGE = 413;

const EXPLANATIONS: Record<number, string> = {
  [NO_STREAM]: 'No open event stream has this key.',
  [OUT_OF_ORDER]: 'An earlier POST is missing.',
  [TOO_LARGE]: 'This POST is over the limit on message size.',
};

export function reply(response: ServerResponse, status: number, text = ''): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(text);
}

/** Resolves with `undefined` as soon as the body is over `limit` bytes, and discards the rest. */
function readBody(request: IncomingMessage, limit: number): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request
      .on('data', (chunk: Buffer) => {
        size += chunk.length;
        if (size <= limit) chunks.push(chunk);
        else resolve(undefined);
      })
      .on('end', () => resolve(Buffer.concat(chunks).toString()))
      .on('error', reject);
  });
}

/** This process's open event streams, by their secret keys. */
export class EventStreams {
  readonly #library: typeof BetterSse;
  readonly #limits: Limits;
  readonly #uploads: Uploads;
  readonly #accept: Accept;
  readonly #streams = new Map<string, { inbox: Inbox; posts: number }>();

  private constructor(library: typeof BetterSse, limits: Limits, uploads: Uploads, accept: Accept) {
    this.#library = library;
    this.#limits = limits;
    this.#uploads = uploads;
    this.#accept = accept;
    uploads.onUpload = (body) => this.#take(body);
  }

  static async create(limits: Limits, uploads: Uploads, accept: Accept): Promise<EventStreams> {
    return new EventStreams(
      await importOptional('better-sse', 'The "sse" transport'),
      limits,
      uploads,
      accept,
    );
  }

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method, headers } = request;
    if (method === 'GET' && headers.accept?.includes('text/event-stream')) {
      return this.#open(request, response);
    }
    if (method === 'POST') {
      const status = await this.#upload(request);
      return reply(response, status, EXPLANATIONS[status]);
    }
    if (method !== 'OPTIONS') return reply(response, 400, 'Connect to this path with a Router.');
    response.setHeader('access-control-allow-headers', 'cache-control, pragma');
    reply(response, 204);
  }

  async #open(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const key = `${this.#uploads.node}.${randomId()}`;
    const inbox = new Inbox();
    this.#streams.set(key, { inbox, posts: 0 });
    response.once('close', () => {
      this.#streams.delete(key);
      inbox.end();
    });
    const session = await this.#library.createSession(request, response, {
      serializer: String,
      // The router has its own heartbeat, and its own way of reconnecting.
      keepAlive: null,
      retry: null,
      // HTTP/1.1 has no need of it, and with HTTP/2 Node warns of it.
      headers: { connection: undefined },
    });
    const push = (line: string): void => {
      if (session.isConnected) session.push(line, 'message', '');
    };

    push(key);
    const queue = new SendQueue({
      send: (message) => push(toLine(message)),
      buffered: () => response.writableLength,
    });
    response.once('close', () => queue.stop());
    const { send, buffered, discard } = queue;
    const close = (): void => {
      if (!this.#streams.has(key)) return;
      queue.close(
        () => response.end(),
        () => response.destroy(),
      );
    };
    const transport = new ChannelTransport({
      send,
      buffered,
      discard,
      close,
      listen: inbox.listen,
    });
    this.#accept(transport, { transport: 'sse', request });
  }

  async #upload(request: IncomingMessage): Promise<number> {
    // Nearly a full POST of three-byte characters, and then the largest message, in base64.
    const body = await readBody(request, 4 * POST_SIZE + (4 / 3) * this.#limits.messageSize);
    if (body === undefined) return TOO_LARGE;
    const node = FIRST_LINE.exec(body)?.[2] ?? this.#uploads.node;
    if (node === this.#uploads.node) return this.#take(body);
    return (await this.#uploads.upload(node, body)) ?? NO_STREAM;
  }

  #take(body: string): number {
    const [head = '', key = '', , digits] = FIRST_LINE.exec(body) ?? [];
    const stream = this.#streams.get(key);
    if (!stream) return NO_STREAM;
    // A browser or a proxy may repeat a POST whose reply was lost. Its calls must not run again.
    if (Number(digits) <= stream.posts) return TAKEN;
    if (Number(digits) > stream.posts + 1) return OUT_OF_ORDER;
    stream.posts++;
    for (const line of body.slice(head.length).split('\n')) stream.inbox.push(fromLine(line));
    return TAKEN;
  }
}
