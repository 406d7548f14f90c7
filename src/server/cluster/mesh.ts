import { isRevised, PROTOCOL_VERSION, REVISION } from '../../router/protocol.js';
import { defer } from '../../shared/defer.js';
import type { RedisOptions, Settings } from '../settings.js';
import { Bus } from './bus.js';
import { Wire } from './wire.js';

/**
 * A line on the bus is a kind, the sender, the number of a wire and perhaps some text.
 * - `hello`: I have just connected, so any wire that you had with me is gone.
 * - `here`: I exist.
 * - `open`, `data`, `end`: the life of a wire. Of two processes, the lower id opens it.
 * - `poke`: nothing, but Redis answers whether anybody heard it.
 *
 * `hello`, `here` and `open` name the sender's revision. The second adds:
 * - `got`: I have read this much more.
 * - `doubt`: this process has gone quiet, so check on it.
 * - `ask`: poke me.
 */
type Kind = 'hello' | 'here' | 'open' | 'data' | 'end' | 'poke' | 'got' | 'doubt' | 'ask';

const LINE = /^(\w+) (\w+) (\d+) /;
const EVERYONE = 'all';
const MAX_BEAT = 1000;
/** For how many beats a lost process is called. One that comes back later calls for itself. */
const SEARCH_BEATS = 60;

export interface MeshListener {
  connect(wire: Wire): void;
  report(error: Error): void;
}

/**
 * Finds the other processes, and keeps a wire to each that either loses nothing or ends. They form
 * a ring in which each pokes the next, so watching for life costs each the same however many run.
 */
export class Mesh {
  readonly #node: string;
  readonly #prefix: string;
  readonly #bus: Bus;
  readonly #beat: number;
  /** How many silent beats make a doubt, and how many more make a loss. */
  readonly #patience: number;
  readonly #listener: MeshListener;
  readonly #wires = new Map<string, Wire>();
  /** Wires that have ended, with the beats for which their processes will still be called. */
  readonly #missing = new Map<string, { beats: number; wasHeard: boolean }>();
  readonly #company = defer<number>();
  #opened = 0;
  #timer?: NodeJS.Timeout;
  #closed = false;

  constructor(node: string, settings: Settings & { redis: RedisOptions }, listener: MeshListener) {
    const { redis, path, heartbeat } = settings;
    // Redis shares its channels among databases, but those who choose one expect to be apart.
    const database = Number(new URL(redis.url).pathname.slice(1));
    this.#prefix = `${redis.prefix ?? 'worker-canvas'}:v${PROTOCOL_VERSION}:${database}:${path}:`;
    this.#node = node;
    this.#beat = Math.min(heartbeat / 2, MAX_BEAT);
    this.#patience = Math.ceil(heartbeat / this.#beat);
    this.#listener = listener;
    this.#bus = new Bus(redis, [this.#prefix + EVERYONE, this.#prefix + node], 3 * heartbeat, {
      up: () => {
        void this.#introduce(EVERYONE, 'hello').then((heard) =>
          this.#company.resolve((heard ?? 1) - 1),
        );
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
    this.#timer = setInterval(() => this.#onBeat(), this.#beat);
    return this.#company.promise;
  }

  /** Closes after the last messages of the wires, which must have been closed. */
  async close(): Promise<void> {
    this.#closed = true;
    clearInterval(this.#timer);
    await Promise.all(Array.from(this.#wires.values(), ({ ended }) => ended));
    await this.#bus.close();
  }

  #say(to: string, kind: Kind, number = 0, line = ''): Promise<number | void> {
    return this.#bus.publish(this.#prefix + to, `${kind} ${this.#node} ${number} ${line}`);
  }

  #introduce(to: string, kind: 'hello' | 'here'): Promise<number | void> {
    return this.#say(to, kind, 0, String(REVISION));
  }

  /** A process that has died is found out here, long before its silence would tell. */
  #send(wire: Wire, kind: Kind, line?: string): void {
    void this.#say(wire.node, kind, wire.number, line).then((heard) => {
      if (heard) wire.wasHeard = true;
      if (heard || !wire.wasHeard || this.#wires.get(wire.node) !== wire) return;
      if (!wire.isDoubted) void this.#say(EVERYONE, 'doubt', 0, wire.node);
      this.#cut(wire.node);
    });
  }

  #onBeat(): void {
    const wires = [...this.#wires.values()];
    const ring = [
      this.#node,
      ...wires.filter((wire) => wire.isRevised).map(({ node }) => node),
    ].sort();
    const place = ring.indexOf(this.#node);
    const next = ring[(place + 1) % ring.length];
    const previous = ring.at(place - 1);
    // Even alone, a process has to hear something to know that Redis is there.
    if (next === this.#node) void this.#say(next, 'poke');
    for (const wire of wires) {
      if (wire.node === next || !wire.isRevised) this.#send(wire, 'poke');
      if (wire.node === previous || wire.isDoubted) this.#expectLife(wire);
    }
    this.#callMissing();
  }

  #expectLife(wire: Wire): void {
    wire.silentBeats++;
    if (wire.silentBeats <= this.#patience) return;
    if (wire.isDoubted) return this.#cut(wire.node);
    void this.#say(EVERYONE, 'doubt', 0, wire.node);
    this.#doubt(wire);
  }

  #doubt(wire: Wire | undefined): void {
    if (!wire?.isRevised || wire.isDoubted) return;
    wire.isDoubted = true;
    wire.silentBeats = 0;
    this.#send(wire, 'ask');
  }

  #callMissing(): void {
    for (const [node, search] of this.#missing) {
      search.beats--;
      if (search.beats === 0) this.#missing.delete(node);
      void this.#introduce(node, 'here').then((heard) => {
        if (heard === 0 && search.wasHeard) this.#missing.delete(node);
      });
    }
  }

  #hear(text: string): void {
    const [head, kind, node, digits] = LINE.exec(text) ?? [];
    if (!head || !node || node === this.#node) return;
    const number = Number(digits);
    const line = text.slice(head.length);
    if (kind === 'doubt') return this.#doubt(this.#wires.get(line));
    if (kind === 'hello' || kind === 'open') this.#cut(node);
    if (kind === 'open') return this.#connect(node, number, line);

    const wire = this.#wires.get(node);
    if (kind === 'hello' || kind === 'here') {
      if (wire) return;
      if (this.#node > node) return void this.#introduce(node, 'here');
      this.#opened++;
      this.#connect(node, this.#opened, line);
    } else if (wire?.number === number) {
      this.#hearOnWire(wire, kind, line);
    } else if (kind !== 'end') {
      void this.#say(node, 'end', number);
    }
  }

  #hearOnWire(wire: Wire, kind: string | undefined, line: string): void {
    wire.silentBeats = 0;
    wire.isDoubted = false;
    if (kind === 'data') wire.hearData(line);
    if (kind === 'got') wire.hearReceipt(Number(line));
    if (kind === 'ask') this.#send(wire, 'poke');
    if (kind === 'end') this.#cut(wire.node);
  }

  #connect(node: string, number: number, revision: string): void {
    if (this.#closed) return;
    const info = { node, number, isRevised: isRevised({ revision: Number(revision) }) };
    const wire: Wire = new Wire(info, (kind, line) => this.#send(wire, kind, line));
    this.#wires.set(node, wire);
    this.#missing.delete(node);
    if (this.#node < node) this.#send(wire, 'open', String(REVISION));
    else this.#send(wire, 'poke');
    void wire.ended.then(() => {
      if (this.#wires.get(node) === wire) this.#cut(node);
    });
    this.#listener.connect(wire);
  }

  #cut(node: string): void {
    const wire = this.#wires.get(node);
    if (!wire) return;
    this.#wires.delete(node);
    this.#missing.set(node, { beats: SEARCH_BEATS, wasHeard: wire.wasHeard });
    wire.cut();
    void this.#say(node, 'end', wire.number);
  }
}
