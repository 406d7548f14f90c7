import { Channel, type PageChannel } from '../connection/channel.js';
import { Endpoint } from '../connection/endpoint.js';
import { unpackError } from '../connection/packed-error.js';
import { portTransport } from '../connection/transport.js';
import type { Host } from '../features/page-half.js';
import { RUN, type RunProtocol, type SceneSource } from '../run-protocol.js';
import { contextsMustLinger } from '../shared/contexts.js';
import { defer } from '../shared/defer.js';
import { WorkerCanvasError } from '../shared/errors.js';
import type { Violation } from '../shared/policy.js';
import { Allowance } from './allowance.js';
import { asFailure, missingChunk } from './failure.js';
import { Halves, needsLazyHalves, type Stage } from './halves.js';
import { Inbox } from './inbox.js';
import { placeScene } from './placement/place-scene.js';
import type { Description, Placement, Tenant, Thread } from './placement/placement.js';
import { WorkerHost } from './placement/worker-host.js';
import { preload } from './source.js';

/**
 * Milliseconds for which a page stays free after asking for a worker. Chromium needs a task of the
 * page's to start the thread, and the page's own work can then go on beside the worker's.
 */
const HEAD_START = 10;

export type RunStatus = 'waiting' | 'loading' | 'running' | 'failed' | 'cancelled';

export interface RunEvents {
  /** The run has loaded, or failed. */
  onSettled(error?: WorkerCanvasError): void;
  /** Tells the page of an error that does not end the run. */
  report(error: unknown): void;
}

/**
 * One load of one scene, from before it starts until it is torn down. Its connection is open from
 * the first moment, so early calls and messages wait in the port, in order.
 */
export class Run {
  readonly connection: Endpoint;
  /** Until the scene has loaded: each sends something that is waiting for it to another run. */
  resends?: ((next: Run) => void)[] = [(next) => this.#ready.resolve(next.ready)];

  readonly #host: Host;
  readonly #events: RunEvents;
  readonly #channel: PageChannel<RunProtocol>;
  readonly #halves: Halves;
  readonly #scenePort: MessagePort;
  readonly #allowance: Allowance;
  readonly #ready = defer();
  readonly #ending = new AbortController();
  #status: RunStatus = 'waiting';
  #thread?: Thread;
  #endedWell = false;

  constructor(host: Host, events: RunEvents) {
    const { port1, port2 } = new MessageChannel();
    const inbox = new Inbox();
    const allowance = new Allowance(host, (error) => this.fail(error));
    this.#allowance = allowance;
    this.#host = host;
    this.#events = events;
    this.#scenePort = port2;
    this.connection = new Endpoint(inbox.around(portTransport(port1, allowance.timed)), {
      meter: allowance.meter.count,
      schedule: (address, run) => {
        allowance.noteMessage(address);
        inbox.deliver(run, this.#halves.loadFor(address));
      },
      report(error) {
        // Only a scene that forges messages posts one that has no handler.
        if (asFailure(error).code !== 'no-such-method') events.report(error);
      },
      hideStacks: true,
    });
    this.#channel = new Channel(this.connection, RUN);
    this.#halves = new Halves({
      host,
      signal: this.#ending.signal,
      report: events.report,
      link: this.connection,
      extend: (name) => this.#channel.call('extend', [name]),
      fail: (error) => this.fail(error),
    });
    void this.connection.closed.then(() => this.fail(this.connection.reason));
  }

  get status(): RunStatus {
    return this.#status;
  }

  get ready(): Promise<void> {
    return this.#ready.promise;
  }

  /** Aborts when the run ends. */
  get signal(): AbortSignal {
    return this.#ending.signal;
  }

  /** Where the canvas has gone, once it has been handed over. */
  get thread(): Thread | undefined {
    return this.#thread;
  }

  /** A scene that ran to its end gets time to clean up. One that floods the page never does. */
  get #mayLinger(): boolean {
    const mayHaveDrawn = !!this.#thread && this.signal.reason.code !== 'limit';
    return this.#endedWell || (mayHaveDrawn && contextsMustLinger());
  }

  /** `describe` reads the element's attributes, and may throw. */
  async start(stage: Stage, describe: () => Description | Promise<Description>): Promise<void> {
    this.#status = 'loading';
    try {
      const description = describe();
      await this.#load(
        stage,
        ...(description instanceof Promise ? await description : description),
      );
      this.#ending.signal.throwIfAborted();
    } catch (error) {
      // The error waits a moment, so that listeners which are added along with the tag hear of it.
      return queueMicrotask(() => this.fail(error));
    }
    this.#status = 'running';
    this.resends = undefined;
    this.#ready.resolve();
    this.#events.onSettled();
  }

  /** The element has changed. */
  update(): void {
    this.#halves.update();
  }

  /** Sends what is waiting, so that a call or a message that is sent next arrives after it. */
  flush(): void {
    this.#halves.flush();
    this.#allowance.allowAnswer();
  }

  fail(reason: unknown): void {
    if (this.#ending.signal.aborted) return;
    const error = asFailure(reason);
    this.#status = 'failed';
    this.#end(error);
    this.#events.onSettled(error);
  }

  /** Ends the run because the page is done with it. */
  cancel(why: string): void {
    this.#endedWell = this.#status === 'running';
    this.#status = 'cancelled';
    this.#end(new WorkerCanvasError('closed', why));
    this.#halves.discard();
  }

  async #load(stage: Stage, source: SceneSource, placement: Placement): Promise<void> {
    const { signal } = this.#ending;
    signal.throwIfAborted();
    const loading = new AbortController();
    const tenant: Tenant = {
      source,
      signal,
      loaded: loading.signal,
      explain: this.#explainer(source, placement, loading.signal),
      fail: (reason) => this.fail(reason),
      mayLinger: () => this.#mayLinger,
    };

    try {
      const handedOver = this.#handOver(stage.canvas, placement, tenant);
      await Promise.race([handedOver, new Promise((resolve) => setTimeout(resolve, HEAD_START))]);
      signal.throwIfAborted();
      const prepared = this.#halves.start(stage, source);
      await Promise.all([handedOver, prepared.then(() => this.#channel.call('load', []))]);
    } catch (error) {
      throw signal.aborted ? error : await tenant.explain(asFailure(error));
    } finally {
      loading.abort();
    }
  }

  /** Finds the scene a thread, and gives that the canvas and the connection. */
  async #handOver(canvas: HTMLCanvasElement, placement: Placement, tenant: Tenant): Promise<void> {
    const { source } = tenant;
    const { files } = placement;
    const importsAtOnce = (): boolean => !source.isGrouped && !needsLazyHalves(this.#host, source);
    // A spare worker asks for the scene as soon as the page could, and two requests take longer.
    const gainsByPreload = !(WorkerHost.hasSpare && importsAtOnce());
    const placed = placeScene(placement, tenant);
    if (gainsByPreload) preload(source, placement, this.#host.ownerDocument);
    this.#channel.handle({
      error: (error) => this.#events.report(unpackError(error)),
      warn: (text) => console.warn('<worker-canvas>', text),
      readFile: (name) => files.textOf(name),
      moveToClassic: (parcel) =>
        import('./placement/move-to-classic.js')
          .then((module) => module.default(parcel, placed, placement, tenant), missingChunk)
          .catch(tenant.fail),
    });

    const { thread, adopt } = await placed;
    this.signal.throwIfAborted();
    this.#thread = thread;
    // Only the runtime's start has shown whether the files' URLs serve.
    adopt(this.#scenePort, canvas, { source, files: files.urls, importsAtOnce: importsAtOnce() });
  }

  /** Gathers what may explain a failure to start, until `loaded` aborts. */
  #explainer(source: SceneSource, placement: Placement, loaded: AbortSignal): Tenant['explain'] {
    const violations: Violation[] = [];
    const note = (event: Violation): number => violations.push(event);
    this.#host.ownerDocument.addEventListener('securitypolicyviolation', note, { signal: loaded });
    return (error) => {
      const scene = this.#thread && this.#channel;
      return import('./placement/explain.js')
        .then((module) => module.explain(error, { source, placement, violations, scene }))
        .catch(() => error);
    };
  }

  #end(reason: WorkerCanvasError): void {
    this.resends = undefined;
    this.connection.close(reason);
    this.#ready.reject(reason);
    this.#ending.abort(reason);
  }
}
