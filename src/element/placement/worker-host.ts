import { Endpoint } from '../../connection/endpoint.js';
import { Meter } from '../../connection/meter.js';
import { portTransport } from '../../connection/transport.js';
import { offerPort } from '../../event-port/handshake.js';
import { GREETING } from '../../run-protocol.js';
import { defer } from '../../shared/defer.js';
import { WorkerCanvasError } from '../../shared/errors.js';
import { watchForStranger } from '../../shared/start-worker.js';

export interface WorkerStart {
  create(): Worker;
  /** Workers of one kind can stand in for each other. One that the user builds has none. */
  kind?: string;
  /** The runtime's URL, if that holds only where a bundler has copied the file. */
  guessedUrl?: string;
}

type OnEnd = (reason: Error) => void;

/** Milliseconds that a running scene gets to hear of its teardown, and for its last request to leave. */
const GRACE = 200;
/** A worker that lacks the runtime looks just like one that is slow to arrive. */
const PATIENCE = 60_000;

/** The group of the worker that is kept ready for a lazy element. */
export const SPARE = 'spare';

const groups = new Map<string, WorkerHost>();

/** One worker and the scenes in it. It ends with the last of them. */
export class WorkerHost {
  /** The worker of the group `key`, or else the spare, or else a new one. */
  static join(key: string, start: WorkerStart, onEnd: OnEnd): WorkerHost {
    const host = groups.get(key) ?? WorkerHost.#takeSpare(start) ?? new WorkerHost(start);
    host.#key = key;
    if (key) groups.set(key, host);
    host.#members.add(onEnd);
    return host;
  }

  /** Whether a spare worker has started, and waits to be taken. */
  static get hasSpare(): boolean {
    const spare = groups.get(SPARE);
    return !!spare && spare.#starting.signal.aborted;
  }

  static #takeSpare({ kind }: WorkerStart): WorkerHost | undefined {
    const spare = groups.get(SPARE)!;
    if (!WorkerHost.hasSpare || spare.#kind !== kind) return undefined;
    spare.#dismiss(new Error('The spare worker was taken.'));
    return spare;
  }

  readonly connection: Endpoint;

  readonly #kind?: string;
  readonly #worker: Worker;
  readonly #members = new Set<OnEnd>();
  readonly #up = defer();
  /** Aborts once the worker has answered, or has ended. */
  readonly #starting = new AbortController();
  readonly #listening = new AbortController();
  #key = '';

  private constructor({ create, kind, guessedUrl }: WorkerStart) {
    const worker = create();
    const { port1, port2 } = new MessageChannel();
    const meter = new Meter((error) => this.connection.close(error));
    this.#kind = kind;
    this.#worker = worker;
    this.connection = new Endpoint(portTransport(port1), { meter: meter.count, report() {} });
    worker.onmessage = () => meter.count();
    this.#watchStart(guessedUrl);
    const { signal } = this.#listening;
    const listensAtOnce = !!kind;
    void offerPort(worker, GREETING, signal, port2, { listensAtOnce }).then(() => {
      this.#starting.abort();
      this.#up.resolve();
    });
    void this.connection.closed.then(() => this.#end(this.connection.reason!));
  }

  /** Settles once the runtime has answered, or the worker has failed to start. */
  get up(): Promise<void> {
    return this.#up.promise;
  }

  /** `mayLinger` lets the worker outlive its last scene for a moment. */
  leave(onEnd: OnEnd, mayLinger?: boolean): void {
    if (!this.#members.delete(onEnd) || this.#members.size > 0) return;
    this.#disband();
    if (mayLinger) setTimeout(() => this.connection.close(), GRACE);
    else this.connection.close();
  }

  #watchStart(guessedUrl?: string): void {
    const { signal } = this.#starting;
    const fail = (code: 'load-failed' | 'timeout', message: string): void => {
      // Once it has answered, the runtime reports errors itself.
      if (!signal.aborted) this.connection.close(new WorkerCanvasError(code, message));
    };
    this.#worker.onerror = (event) => {
      event.preventDefault();
      fail('load-failed', `The worker did not start. ${event.message ?? 'Check its URL.'}`);
    };
    const timer = setTimeout(() => fail('timeout', 'The worker did not answer.'), PATIENCE);
    signal.addEventListener('abort', () => clearTimeout(timer));
    if (guessedUrl)
      watchForStranger(guessedUrl, signal, () => fail('load-failed', 'It is not the runtime.'));
  }

  #end(reason: Error): void {
    this.#starting.abort();
    this.#listening.abort();
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#up.reject(reason);
    this.#dismiss(reason);
  }

  #dismiss(reason: Error): void {
    const members = [...this.#members];
    this.#disband();
    this.#members.clear();
    for (const onEnd of members) onEnd(reason);
  }

  #disband(): void {
    if (groups.get(this.#key) === this) groups.delete(this.#key);
  }
}
