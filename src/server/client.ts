import { WorkerCanvasError } from '../connection/index.js';
import type { Errand } from '../router/forwarded.js';
import { Link } from '../router/link.js';
import { DELIVER, type Limits } from '../router/protocol.js';
import type { MeasuredTransport } from '../router/transports/channel.js';
import type { Reachable } from './endpoints.js';
import type { Occupant } from './rooms/occupant.js';

type Report = (error: unknown) => void;

/** Reports what a client's posts throw, but a wrong name only once: it must not fill the log. */
function reporter(report: Report): Report {
  let misnamed = 0;
  return (error) => {
    const isMisnamed = error instanceof WorkerCanvasError && error.code === 'no-such-method';
    if (!isMisnamed || misnamed++ === 0) report(error);
  };
}

/** The server's end of one link. Until it has been let in, all that it can do is say hello. */
export class Client extends Link implements Reachable, Occupant {
  attempt = 0;
  readonly rooms = new Set<string>();
  readonly topics = new Set<string>();

  readonly #transport: MeasuredTransport;
  readonly #limits: Limits;

  constructor(transport: MeasuredTransport, name: string, limits: Limits, report: Report) {
    transport.enforce?.(limits);
    super(transport, { transport: name, rate: limits.rate, report: reporter(report) });
    this.#transport = transport;
    this.#limits = limits;
  }

  deliver(from: string, errand: Errand, signal: AbortSignal): unknown {
    // Peers get half of the buffer, so that none of them can have this client cut off.
    const isBusy = (this.#transport.buffered?.() ?? 0) > this.#limits.sendBuffer / 2;
    if (errand[0] !== 'call') return isBusy ? undefined : this.post(DELIVER, [from, ...errand]);
    if (isBusy)
      throw new WorkerCanvasError('limit', `"${this.user}" is falling behind. Send less.`);
    // An answer may be on its way when the caller gives up, and that is not this client's fault.
    signal.addEventListener('abort', () => this.allowOneMore());
    return this.call(DELIVER, [from, ...errand], { signal });
  }

  retire(): void {
    this.drop('A newer link has replaced it.');
  }
}
