import { Endpoint } from '../connection/endpoint.js';
import { describe, WorkerCanvasError } from '../shared/errors.js';
import { Meter } from '../connection/meter.js';
import type { Movable } from '../connection/transfer.js';
import { portTransport } from '../connection/transport.js';
import type { SceneSource, ToScene } from '../protocol.js';
import { Inbox } from './inbox.js';
import { placeScene, type Placement } from './place-scene.js';

/** Goes by name, as errors also come from other copies of the library, and by code, as scenes can forge them. */
export function asFailure(error: unknown): WorkerCanvasError {
  const { name, code } = Object(error) as WorkerCanvasError;
  return name === 'WorkerCanvasError' && typeof code === 'string' && error instanceof Error
    ? (error as WorkerCanvasError)
    : new WorkerCanvasError('scene-error', describe(error), error);
}

export function missingChunk(error: unknown): never {
  throw new WorkerCanvasError('load-failed', `Part of the library did not load. ${error}`, error);
}

export interface RunEvents {
  /** The run has loaded, or failed. */
  onSettled(error?: WorkerCanvasError): void;
  report(error: unknown): void;
}

/**
 * One load of one scene, from before it starts until it is torn down. Its connection is open from
 * the first moment, so early calls and messages wait in the port, in order.
 */
export class Run {
  declare readonly connection: Endpoint;
  declare readonly ready: Promise<void>;
  readonly meter = new Meter((error) => this.close(error));
  /** Aborts when the run ends, for whatever reason. */
  declare readonly signal: AbortSignal;
  /** Tells the page of an error that does not end the run. */
  declare readonly report: (error: unknown) => void;
  started = false;
  loaded = false;
  failed = false;
  declare thread?: 'worker' | 'main';
  /** Adds the cause and the fix to a failure to start. */
  declare explain: (error: WorkerCanvasError) => Promise<WorkerCanvasError>;

  readonly #onSettled: RunEvents['onSettled'];
  readonly #inbox = new Inbox();
  readonly #scenePort: MessagePort;
  readonly #ending = new AbortController();
  /** Aborts for a scene that is trusted, whose messages need no timing. */
  readonly #timing = new AbortController();
  readonly #sent = new Map<string, string>();
  #resolve!: () => void;

  constructor({ onSettled, report }: RunEvents) {
    const { port1, port2 } = new MessageChannel();
    this.#onSettled = onSettled;
    this.report = report;
    this.#scenePort = port2;
    // Around the connection's own listener, so that these time it.
    port1.addEventListener('message', this.meter.beginTiming, { signal: this.#timing.signal });
    this.signal = this.#ending.signal;
    this.connection = new Endpoint(this.#inbox.around(portTransport(port1)), {
      meter: this.meter.count,
      report,
      hideStacks: true,
    });
    port1.addEventListener('message', this.meter.endTiming, { signal: this.#timing.signal });
    this.ready = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.signal.onabort = () => reject(this.signal.reason);
    });
    this.ready.catch(() => {});
    void this.connection.closed.then(() => this.close(this.connection.reason));
  }

  post<Name extends keyof ToScene>(
    name: Name,
    args: Parameters<ToScene[Name]>,
    transfer?: Movable[],
  ): void {
    this.connection.post(name, args, transfer);
  }

  /** Posts primitives, unless they are the ones that were last posted. */
  update<Name extends keyof ToScene>(name: Name, ...args: Parameters<ToScene[Name]>): boolean {
    const text = `${args}`;
    if (this.#sent.get(name) === text) return false;
    this.#sent.set(name, text);
    this.post(name, args);
    return true;
  }

  /** Waits for a lazy chunk. So do the scene's messages, so that none overtakes one that needs it. */
  load = <Chunk>(chunk: Promise<Chunk>): Promise<Chunk> => {
    this.#inbox.holdFor(chunk);
    return chunk.catch(missingChunk);
  };

  /** `prepare` sends what the scene must find in place when its set-up runs. */
  async start(
    canvas: HTMLCanvasElement,
    placement: Placement,
    source: Omit<SceneSource, 'alone'>,
    prepare: () => Promise<unknown>,
  ): Promise<void> {
    if (!placement.sandbox) this.#timing.abort();
    const violations: SecurityPolicyViolationEvent[] = [];
    const note = (event: SecurityPolicyViolationEvent): unknown => violations.push(event);
    document.addEventListener('securitypolicyviolation', note);
    this.explain = (error) =>
      import('./explain.js')
        .then(({ explain }) => explain(error, this, placement, source, violations))
        .catch(() => error);

    try {
      // The page's own work is done while the worker starts.
      const placed = placeScene(this, placement);
      const prepared = prepare();
      const [thread, adopt] = await placed;
      this.signal.throwIfAborted();
      this.thread = thread;
      adopt(this.#scenePort, canvas);
      await prepared;
      await this.connection.call('@load', [
        { ...source, alone: thread === 'worker' && !placement.group },
      ]);
      this.signal.throwIfAborted();
      this.loaded = true;
      this.#resolve();
      this.#onSettled();
    } catch (error) {
      if (!this.signal.aborted) this.close(await this.explain(asFailure(error)));
    } finally {
      document.removeEventListener('securitypolicyviolation', note);
    }
  }

  /** Ends the run as a failure. */
  close(reason: unknown): void {
    if (this.signal.aborted) return;
    const error = asFailure(reason);
    this.failed = true;
    this.#end(error);
    this.#onSettled(error);
  }

  /** Ends the run because the page is done with it. */
  cancel(why: string): void {
    this.failed = false;
    this.#end(new WorkerCanvasError('closed', why));
  }

  #end(reason: WorkerCanvasError): void {
    this.connection.close(reason);
    this.#ending.abort(reason);
  }
}
