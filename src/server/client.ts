import { WorkerCanvasError } from '../connection/index.js';
import { encode } from '../router/codec.js';
import type { Errand } from '../router/forwarded.js';
import { Link } from '../router/link.js';
import { Poller } from '../router/poller.js';
import { DELIVER } from '../router/protocol.js';
import type { MeasuredTransport } from '../router/transports/channel.js';
import type { Reachable } from './endpoints.js';
import { Intake } from './intake.js';
import { withoutPrivateCauses } from './private-errors.js';
import { peerAway } from './refusals.js';
import type { Occupant } from './rooms/occupant.js';
import type { Settings } from './settings.js';

export interface ClientListener {
  report(error: unknown): void;
  /** What the endpoint `from` posted could not be passed on to `client`. */
  undelivered(client: Client, from: string, error: Error): void;
}

/** Reports what a client's posts throw, but its own mistakes only once: they must not fill the log. */
function reporter(listener: ClientListener): (error: unknown) => void {
  let mistakes = 0;
  return (error) => {
    const code = error instanceof WorkerCanvasError ? error.code : undefined;
    const isMistake = code === 'no-such-method' || code === 'unsupported';
    if (isMistake) mistakes++;
    if (!isMistake || mistakes === 1) listener.report(error);
  };
}

function concealer(listener: ClientListener): (error: unknown) => unknown {
  return (error) => {
    const shown = withoutPrivateCauses(error);
    if (shown !== error) listener.report(error);
    return shown;
  };
}

let lastAlias = 0;

/** The server's end of one link. Until it has been let in, all that it can do is say hello. */
export class Client extends Link implements Reachable, Occupant {
  readonly alias = ++lastAlias;
  attempt = 0;
  /** The stamp of its endpoint's first greeting. */
  visit = 0;
  greetedAt = 0;
  readonly rooms = new Set<string>();
  readonly topics = new Set<string>();

  readonly #settings: Pick<Settings, 'limits' | 'heartbeat'>;
  readonly #listener: ClientListener;
  readonly #intake: Intake;
  /** Peers who have been told that their posts are being lost. */
  #warned?: Set<string>;

  constructor(
    transport: MeasuredTransport,
    name: string,
    settings: Pick<Settings, 'limits' | 'heartbeat'>,
    listener: ClientListener,
  ) {
    const { limits } = settings;
    super(transport, {
      transport: name,
      limits,
      report: reporter(listener),
      conceal: concealer(listener),
      listensLater: true,
    });
    this.#settings = settings;
    this.#listener = listener;
    const isBusy = (): boolean => !this.reason && this.buffered > limits.sendBuffer / 2;
    this.#intake = new Intake(isBusy, limits.sendBuffer);
  }

  deliver(from: string, errand: Errand, signal: AbortSignal): unknown {
    // Routers pace themselves far below this. It keeps any other from having this client cut off.
    if (this.buffered > 2 * this.#settings.limits.sendBuffer) return this.#decline(from, errand);
    this.#warned?.delete(from);
    if (errand[0] !== 'call') return this.post(DELIVER, [from, ...errand]);
    // An answer may be on its way when the caller gives up, and that is not this client's fault.
    signal.addEventListener('abort', () => this.allowOneMore());
    return this.call(DELIVER, [from, ...errand], { signal });
  }

  catchUp(signal: AbortSignal): Promise<void> {
    const { limits, heartbeat } = this.#settings;
    const hasCaughtUp = (): boolean => this.buffered <= limits.sendBuffer / 4;
    if (hasCaughtUp()) return Promise.resolve();
    return new Promise((resolve, reject) => {
      let signs = this.signsOfReading;
      let readAt = performance.now();
      new Poller(() => {
        if (this.signsOfReading > signs) readAt = performance.now();
        signs = this.signsOfReading;
        if (this.reason || signal.aborted) reject(peerAway());
        else if (hasCaughtUp()) resolve();
        else if (performance.now() - readAt > heartbeat) reject(this.#fallingBehind());
        else return 'stuck';
        return 'done';
      }).start();
    });
  }

  retire(): void {
    this.drop('A newer link has replaced it.');
  }

  protected override take(frame: unknown[], missing?: Error): void {
    if (this.#intake.isFree) super.take(frame, missing);
    else this.#intake.hold(() => super.take(frame, missing), encode(frame).length);
  }

  protected override lose(reason?: Error): void {
    // What has arrived still counts, and a goodbye may be among it.
    this.#intake.flush();
    super.lose(reason);
  }

  #decline(from: string, [verb]: Errand): void {
    if (verb === 'call') throw this.#fallingBehind();
    this.#warned ??= new Set();
    if (this.#warned.has(from)) return;
    this.#warned.add(from);
    this.#listener.undelivered(this, from, this.#fallingBehind());
  }

  #fallingBehind(): Error {
    const message = `"${this.user}" is falling behind, and misses what is sent to them. Send less.`;
    return new WorkerCanvasError('limit', message);
  }
}
