import { Endpoint } from '../connection/endpoint.js';
import { WorkerCanvasError } from '../shared/errors.js';
import { Meter } from '../connection/meter.js';
import { portTransport } from '../connection/transport.js';
import { offerPort } from '../event-port/handshake.js';
import { GREETING } from '../protocol.js';

/** Milliseconds that a running scene gets to hear of its teardown, and for its last request to leave. */
const GRACE = 200;
/** A worker that lacks the runtime looks just like one that is slow to arrive. */
const PATIENCE = 60_000;

const groups = new Map<string, WorkerHost>();

/** One worker and the scenes in it. It ends with the last of them. */
export class WorkerHost {
  /** The worker of the group `key`, or a new one. */
  static join(key: string, create: () => Worker, onFailure: (reason: Error) => void): WorkerHost {
    const host = groups.get(key) ?? new WorkerHost(key, create());
    if (key) groups.set(key, host);
    host.#members.add(onFailure);
    return host;
  }

  declare readonly connection: Endpoint;
  /** Settles once the runtime has answered, or the worker has failed to start. */
  declare readonly up: Promise<void>;

  readonly #key: string;
  readonly #members = new Set<(reason: Error) => void>();

  private constructor(key: string, worker: Worker) {
    const { port1, port2 } = new MessageChannel();
    const listening = new AbortController();
    const fail = (reason: Error): void => this.connection.close(reason);
    const meter = new Meter(fail);
    this.#key = key;
    this.connection = new Endpoint(portTransport(port1), { meter: meter.count, report() {} });

    worker.onmessage = meter.count;
    worker.onerror = (event) => {
      event.preventDefault();
      fail(
        new WorkerCanvasError(
          'load-failed',
          `The worker did not start. ${event.message ?? 'Check its URL.'}`,
        ),
      );
    };
    const timer = setTimeout(
      () => fail(new WorkerCanvasError('timeout', 'The worker did not answer.')),
      PATIENCE,
    );
    this.up = new Promise((resolve, reject) => {
      void offerPort(worker, GREETING, listening.signal, port2).then(() => {
        clearTimeout(timer);
        // From here on the runtime reports errors itself.
        worker.onerror = (event) => event.preventDefault();
        resolve();
      });
      void this.connection.closed.then(() => {
        clearTimeout(timer);
        listening.abort();
        worker.onmessage = null;
        worker.terminate();
        this.#disband();
        reject(this.connection.reason);
        for (const tell of this.#members) tell(this.connection.reason!);
      });
    });
  }

  /** `mayCleanUp` lets the worker outlive its last scene for a moment. */
  leave(onFailure: (reason: Error) => void, mayCleanUp?: boolean): void {
    if (!this.#members.delete(onFailure) || this.#members.size > 0) return;
    this.#disband();
    if (mayCleanUp) setTimeout(() => this.connection.close(), GRACE);
    else this.connection.close();
  }

  #disband(): void {
    if (groups.get(this.#key) === this) groups.delete(this.#key);
  }
}
