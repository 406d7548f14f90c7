import { AUDIT, BATCH, CALL, MAX_BATCH, POST, RESULT, THROW } from '../connection/frames.js';
import { Connection, WorkerCanvasError, type Transport } from '../connection/index.js';
import { packError } from '../connection/packed-error.js';
import { TokenBucket } from '../shared/token-bucket.js';
import { Heartbeat } from './heartbeat.js';
import { ignore } from './ignore.js';
import { PING, UPDATE, WRITE, type Limits } from './protocol.js';
import { randomId } from './random-id.js';
import type { Route } from './route.js';
import { fellBehind, type MeasuredTransport } from './transports/channel.js';

export interface LinkOptions {
  id?: string;
  user?: string;
  endpoint?: string;
  /** The transport's name. */
  transport: string;
  /** What the other end is held to. Without them it is trusted. */
  limits?: Limits;
  /** `this.connection` in methods, when the link works for something that outlives it. */
  owner?: Route;
  report?(error: unknown): void;
  /** Returns what the other end may see of an error. */
  conceal?(error: unknown): unknown;
  /** Leaves the call of `listen` to the link's maker, as a transport may speak at once. */
  listensLater?: boolean;
}

/** How many seconds of its rate a connection may save up and spend at once. */
const BURST_SECONDS = 10;
/** Where the patch is in a `WRITE` frame. */
const PATCH_AT = 4;

/** The transport that a link's connection sees, so that the link can screen what comes in. */
class Inlet implements Transport {
  readonly send: Transport['send'];
  receive: (frame: unknown) => void = ignore;
  end: (reason?: Error) => void = ignore;
  close = ignore;

  constructor(transport: Transport) {
    this.send = (frame, transfer) => transport.send(frame, transfer);
  }

  listen(receive: Inlet['receive'], end: Inlet['end']): void {
    this.receive = receive;
    this.end = end;
  }
}

/** A connection over one transport, to an end that is not trusted and may vanish without a word. */
export class Link extends Connection implements Route {
  readonly id: string;
  readonly transport: string;
  user: string | undefined;
  endpoint: string;
  /** Whether the other end speaks today's revision of the protocol. */
  isRevised = false;

  readonly #carrier: MeasuredTransport;
  readonly #inlet: Inlet;
  readonly #limits?: Limits;
  readonly #allowance?: TokenBucket;
  #heartbeat?: Heartbeat;
  #receipts = 0;
  #lost = false;

  constructor(transport: MeasuredTransport, options: LinkOptions) {
    const { limits, report, conceal } = options;
    const inlet = new Inlet(transport);
    const context = {};
    const meter = limits && ((): void => this.#meter());
    super(inlet, { context, hideStacks: true, meter, report, conceal });
    Object.defineProperties(context, {
      user: { get: () => this.user },
      connection: { value: options.owner ?? this },
    });
    this.id = options.id ?? randomId();
    this.user = options.user;
    this.endpoint = options.endpoint ?? this.id;
    this.transport = options.transport;
    this.#carrier = transport;
    this.#inlet = inlet;
    this.#limits = limits;
    this.expose({ [PING]: ignore });
    if (limits) {
      const { rate } = limits;
      this.#allowance = new TokenBucket({ burst: rate * BURST_SECONDS, perSecond: rate });
      transport.enforce?.(limits);
    }
    inlet.close = () => {
      this.#heartbeat?.stop();
      transport.close();
    };
    if (!options.listensLater) this.listen();
  }

  listen(): void {
    this.#carrier.listen(
      (frame, missing) => this.#hear(frame, missing),
      (reason) => this.lose(reason),
      (count) => this.#heartbeat?.hear(count),
    );
  }

  /** The other end has named today's revision of the protocol. */
  revise(): void {
    this.isRevised = true;
    this.#carrier.usePieces?.();
  }

  /** Whether the link broke, as opposed to either end choosing to close it. */
  get lost(): boolean {
    return this.#lost;
  }

  /** Bytes that wait to be sent. */
  get buffered(): number {
    return this.#carrier.buffered?.() ?? 0;
  }

  /** The length of all that has been sent, or waits to be. */
  get sent(): number {
    return this.#carrier.sent?.() ?? 0;
  }

  /** Ends the link without a goodbye, so that the other end takes it as lost and may come back. */
  drop(why: string): void {
    this.lose(new WorkerCanvasError('closed', `The connection is lost. ${why}`));
  }

  startHeartbeat(interval: number): void {
    if (this.reason) return;
    const sendBuffer = this.#limits?.sendBuffer ?? Infinity;
    const isBehind = (): boolean => this.buffered > sendBuffer;
    this.#heartbeat = new Heartbeat(interval, {
      ping: () => void this.call(PING).catch(ignore),
      sendReceipt: () => this.post(PING),
      isBehind,
      signsOfReading: () => this.signsOfReading,
      giveUp: () => {
        if (isBehind()) this.lose(fellBehind(sendBuffer));
        else this.drop('The other end stopped answering.');
      },
    });
  }

  /** A count that grows while the other end reads. */
  protected get signsOfReading(): number {
    return this.sent - this.buffered + this.#receipts;
  }

  protected lose(reason?: Error): void {
    if (this.reason) return;
    this.#lost = true;
    this.#inlet.end(reason);
  }

  /** Lets one more message in, free of the rate limit. */
  protected allowOneMore(): void {
    this.#allowance?.take(-1);
  }

  /** Acts on one frame. `missing` names a value in it that this engine could not read. */
  protected take(frame: unknown[], missing?: Error): void {
    const calls = this.#limits?.calls ?? Infinity;
    if (missing) {
      this.#takeDamaged(frame, missing);
    } else if (frame[0] === AUDIT && this.#limits) {
      // Audits are for ports, and no part of the network protocol.
      this.#meter();
    } else if (frame[0] === CALL && this.unanswered >= calls) {
      const message = `${calls} calls wait for their answers. Await some, or raise the server's limits.calls.`;
      this.#refuse(frame[1], new WorkerCanvasError('limit', message));
    } else {
      this.#inlet.receive(frame);
    }
  }

  #hear(frame: unknown, missing?: Error): void {
    this.#heartbeat?.hear();
    if (!Array.isArray(frame)) return this.#meter();
    if (frame[0] === POST && frame[1] === PING) this.#receipts++;
    if (frame[0] !== BATCH) return this.take(frame, missing);
    this.#meter();
    for (const part of frame.slice(1, MAX_BATCH + 1)) {
      if (Array.isArray(part) && part[0] !== BATCH) this.take(part, missing);
      else this.#meter();
    }
  }

  /** Only what the frame was for fails, and the link goes on. */
  #takeDamaged(frame: unknown[], missing: Error): void {
    const [kind, subject] = frame;
    if (kind === CALL) return this.#refuse(subject, missing);
    if (kind === RESULT || kind === THROW) {
      return this.#inlet.receive([THROW, subject, packError(missing, false)]);
    }
    // A write has to be acknowledged, so the error stands in for its patch.
    if (subject === WRITE) return this.#inlet.receive([...frame.slice(0, PATCH_AT), missing]);
    // The rest of a room's update is still needed.
    if (subject === UPDATE) this.#inlet.receive(frame);
    else this.#meter();
    this.reportError(missing);
  }

  #refuse(id: unknown, error: Error): void {
    this.#meter();
    if (typeof id === 'number') this.sendFrame([THROW, id, packError(error, false)]);
  }

  #meter(): void {
    if (!this.#allowance || this.#allowance.take()) return;
    const message = `Over ${this.#limits!.rate} messages a second. Send fewer.`;
    this.close(new WorkerCanvasError('limit', message));
  }
}
