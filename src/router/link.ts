import { Connection, WorkerCanvasError, type Transport } from '../connection/index.js';
import { TokenBucket } from '../shared/token-bucket.js';
import { PING } from './protocol.js';
import type { Route } from './route.js';
import { ignore } from './ignore.js';
import { randomId } from './random-id.js';

export interface LinkOptions {
  id?: string;
  user?: string;
  endpoint?: string;
  /** The transport's name. */
  transport: string;
  /** Messages a second that the other end may send. */
  rate?: number;
  /** `this.connection` in methods, when the link works for something that outlives it. */
  owner?: Route;
  report?(error: unknown): void;
}

/** How many seconds of its rate a connection may save up and spend at once. */
const BURST_SECONDS = 10;

/** What a link learns by standing between its connection and its transport. */
interface Vitals {
  silentBeats: number;
  lost: boolean;
  lose(reason?: Error): void;
  timer?: ReturnType<typeof setInterval>;
}

function watched(transport: Transport, vitals: Vitals): Transport {
  let open = true;
  return {
    send: (frame, transfer) => transport.send(frame, transfer),
    listen(receive, end) {
      vitals.lose = (reason) => {
        vitals.lost ||= open;
        end(reason);
      };
      transport.listen((frame) => {
        vitals.silentBeats = 0;
        receive(frame);
      }, vitals.lose);
    },
    close() {
      open = false;
      clearInterval(vitals.timer);
      transport.close();
    },
  };
}

/** A connection over one transport, to an end that is not trusted and may vanish without a word. */
export class Link extends Connection implements Route {
  readonly id: string;
  readonly transport: string;
  user: string | undefined;
  endpoint: string;

  readonly #vitals: Vitals;
  readonly #allowance: TokenBucket;

  constructor(transport: Transport, options: LinkOptions) {
    const { rate = Infinity, report } = options;
    const vitals: Vitals = { silentBeats: 0, lost: false, lose: ignore };
    const context = {};
    const allowance = new TokenBucket({ burst: rate * BURST_SECONDS, perSecond: rate });
    const meter = (): void => {
      if (allowance.take()) return;
      this.close(new WorkerCanvasError('limit', `Over ${rate} messages a second. Send fewer.`));
    };
    super(watched(transport, vitals), {
      context,
      hideStacks: true,
      meter: rate < Infinity ? meter : undefined,
      report,
    });
    Object.defineProperties(context, {
      user: { get: () => this.user },
      connection: { value: options.owner ?? this },
    });
    this.#vitals = vitals;
    this.#allowance = allowance;
    this.id = options.id ?? randomId();
    this.user = options.user;
    this.endpoint = options.endpoint ?? this.id;
    this.transport = options.transport;
    this.expose({ [PING]: ignore });
  }

  /** Whether the link broke, as opposed to either end choosing to close it. */
  get lost(): boolean {
    return this.#vitals.lost;
  }

  /** Ends the link without a goodbye, so that the other end takes it as lost and may come back. */
  drop(why: string): void {
    this.#vitals.lose(new WorkerCanvasError('closed', `The connection is lost. ${why}`));
  }

  /** Lets one more message in, free of the rate limit. */
  protected allowOneMore(): void {
    this.#allowance.take(-1);
  }

  /**
   * Pings a silent link and drops a dead one. It counts beats, not time, and the answer needs no
   * timer, so a throttled or suspended tab is not mistaken for a dead one.
   */
  startHeartbeat(interval: number): void {
    if (this.reason) return;
    const vitals = this.#vitals;
    vitals.timer = setInterval(() => {
      const silentIntervals = vitals.silentBeats++;
      if (silentIntervals === 1) this.call(PING).catch(ignore);
      if (silentIntervals === 2) this.drop('The other end stopped answering.');
    }, interval);
  }
}
