import { fromLine, toLine } from '../../router/lines.js';
import { PROTOCOL_VERSION } from '../../router/protocol.js';
import type { Channel } from '../../router/transports/channel.js';
import { Inbox } from '../../router/transports/inbox.js';
import { defer } from '../../shared/defer.js';
import type { RedisOptions, Settings } from '../settings.js';
import { Bus } from './bus.js';

/**
 * A line on the bus is a kind, the sender, the number of a channel and perhaps a message.
 * - `hello`: I have just connected, so any channel that you had with me is gone.
 * - `here`: I exist.
 * - `open`, `data`, `end`: the life of a channel. Of two processes, the lower id opens it.
 * - `poke`: nothing, but Redis answers whether anybody heard it.
 */
type Kind = 'hello' | 'here' | 'open' | 'data' | 'end' | 'poke';

const LINE = /^(\w+) (\w+) (\d+) /;
const EVERYONE = 'all';
const MAX_BEAT = 1000;

interface Wire {
  number: number;
  inbox: Inbox;
  /** Behind some proxies Redis counts no listeners at all, and then zero means nothing. */
  wasHeard?: boolean;
}

export interface MeshListener {
  connect(node: string, channel: Channel): void;
  report(error: Error): void;
}

/** Finds the other processes, and keeps a channel to each that either loses nothing or ends. */
export class Mesh {
  readonly #node: string;
  readonly #prefix: string;
  readonly #bus: Bus;
  readonly #beat: number;
  readonly #listener: MeshListener;
  readonly #wires = new Map<string, Wire>();
  readonly #company = defer<number>();
  #opened = 0;
  #timer?: NodeJS.Timeout;

  constructor(node: string, settings: Settings, listener: MeshListener) {
    const { redis, path, heartbeat } = settings;
    const options = (typeof redis === 'string' ? { url: redis } : redis) as RedisOptions;
    if (!URL.canParse(options.url)) {
      throw new TypeError('Give `redis` as a URL, such as "redis://127.0.0.1:6379".');
    }
    // Redis shares its channels among databases, but those who choose one expect to be apart.
    const database = Number(new URL(options.url).pathname.slice(1));
    this.#prefix = `${options.prefix ?? 'worker-canvas'}:v${PROTOCOL_VERSION}:${database}:${path}:`;
    this.#node = node;
    this.#beat = Math.min(heartbeat, MAX_BEAT);
    this.#listener = listener;
    this.#bus = new Bus(options, [this.#prefix + EVERYONE, this.#prefix + node], 3 * heartbeat, {
      up: () => {
        void this.#say(EVERYONE, 'hello').then((heard) => this.#company.resolve((heard ?? 1) - 1));
      },
      down: (reason) => {
        for (const other of this.#wires.keys()) this.#cut(other);
        listener.report(reason);
      },
      hear: (text) => this.#hear(text),
    });
  }

  /** Resolves with the number of other processes. */
  async start(): Promise<number> {
    await this.#bus.connect();
    this.#timer = setInterval(() => {
      void this.#say(EVERYONE, 'here');
      for (const [node, wire] of this.#wires) this.#send(node, wire, 'poke');
    }, this.#beat);
    return this.#company.promise;
  }

  close(): Promise<void> {
    clearInterval(this.#timer);
    return this.#bus.close();
  }

  #say(to: string, kind: Kind, number = 0, line = ''): Promise<number | void> {
    return this.#bus.publish(this.#prefix + to, `${kind} ${this.#node} ${number} ${line}`);
  }

  /** A process that has died is found out here, long before a heartbeat would. */
  #send(node: string, wire: Wire, kind: Kind, line?: string): void {
    void this.#say(node, kind, wire.number, line).then((heard) => {
      if (heard) wire.wasHeard = true;
      else if (wire.wasHeard && this.#wires.get(node) === wire) this.#cut(node);
    });
  }

  #hear(text: string): void {
    const [head, kind, node, digits] = LINE.exec(text) ?? [];
    if (!head || !node || node === this.#node) return;
    const number = Number(digits);
    if (kind === 'hello' || kind === 'open') this.#cut(node);
    if (kind === 'open') return this.#connect(node, number);

    const wire = this.#wires.get(node);
    if (kind === 'hello' || kind === 'here') {
      if (!wire && this.#node < node) this.#connect(node, ++this.#opened);
      else if (kind === 'hello') void this.#say(node, 'here');
    } else if (wire?.number !== number) {
      if (kind !== 'end') void this.#say(node, 'end', number);
    } else if (kind === 'data') wire.inbox.push(fromLine(text.slice(head.length)));
    else if (kind === 'end') this.#cut(node);
  }

  #connect(node: string, number: number): void {
    const wire: Wire = { number, inbox: new Inbox() };
    this.#wires.set(node, wire);
    this.#send(node, wire, this.#node < node ? 'open' : 'poke');
    this.#listener.connect(node, {
      send: (message) => this.#send(node, wire, 'data', toLine(message)),
      listen: wire.inbox.listen,
      close: () => {
        if (this.#wires.get(node) === wire) this.#wires.delete(node);
        void this.#say(node, 'end', number);
      },
    });
  }

  #cut(node: string): void {
    const wire = this.#wires.get(node);
    this.#wires.delete(node);
    wire?.inbox.end(new Error('Another server process went out of reach.'));
  }
}
