import { errorFields } from '../connection/error-fields.js';
import { unpackError } from '../connection/packed-error.js';
import {
  Connection,
  WorkerCanvasError,
  type CallOptions,
  type TopicListener,
} from '../connection/index.js';
import { ADD, ERROR, SET, WATCH } from './control.js';
import { launch } from './launch.js';
import { planLoop, startLoop, type LoopOptions } from './loops.js';
import { relayOutput } from './output.js';
import { blamePolicy } from './policy.js';
import { packSource, type Packed } from './source.js';
import { onAbort } from './timing.js';
import type {
  AnyMethods,
  ArgsOf,
  CallRest,
  NameOf,
  ResultOf,
  Source,
  SourceOptions,
} from './types.js';

export interface SpawnOptions extends SourceOptions {
  /** Gives up on starting. It has no effect afterwards. */
  signal?: AbortSignal;
  /** Hears of crashes, and of errors in loops, pipes and posts. The default logs them. */
  onError?(error: unknown): void;
}

/** Keys of the members that pools and pipes use, and users do not. */
export const LOAD = Symbol();
export const REPORT = Symbol();

/** A worker, and the connection to it. Made by `spawn`. */
export class Thread<Methods = AnyMethods> extends Connection {
  /** @internal */
  readonly [REPORT]: (error: unknown) => void;
  readonly #subscribers = new Map<string, number>();
  #methods: readonly string[] = [];
  #closedByOwner = false;

  private constructor(report: (error: unknown) => void) {
    super(relayOutput(launch()), { report });
    this[REPORT] = report;
    super.subscribe(ERROR, (packed) => report(unpackError(packed, errorFields)));
  }

  /** @internal */
  static start(packed: Packed, options: SpawnOptions): Promise<Thread> {
    return blamePolicy(() => Thread.#start(packed, options));
  }

  static async #start(packed: Packed, { signal, onError }: SpawnOptions): Promise<Thread> {
    signal?.throwIfAborted();
    const thread = new Thread(onError ?? ((error) => console.error(error)));
    const forget = signal && onAbort(signal, () => thread.close());
    try {
      await thread[LOAD](packed);
      signal?.throwIfAborted();
    } catch (error) {
      thread.close();
      throw signal?.aborted ? signal.reason : error;
    } finally {
      forget?.();
    }
    void thread.closed.then(() => {
      if (!thread.#closedByOwner) thread[REPORT](thread.reason);
    });
    return thread;
  }

  /** The names of the thread's methods. */
  get methods(): readonly string[] {
    return this.#methods;
  }

  /** Runs a method, and resolves with its result. */
  override call<Name extends NameOf<Methods>>(
    name: Name,
    ...rest: CallRest<Methods, Name, CallOptions>
  ): Promise<ResultOf<Methods, Name>>;
  override call(name: string, args?: readonly unknown[], options?: CallOptions): Promise<unknown> {
    return super.call(name, args, options);
  }

  /** Short for `call('default', args)`. */
  run(...args: ArgsOf<Methods, 'default'>): Promise<ResultOf<Methods, 'default'>> {
    return super.call('default', args) as Promise<ResultOf<Methods, 'default'>>;
  }

  /** Adds methods, or replaces those of the same names. Resolves with this thread. */
  async add<Added = AnyMethods>(
    source: Source,
    options: SourceOptions = {},
  ): Promise<Thread<Methods & Added>> {
    await this[LOAD](packSource(source, options));
    return this as unknown as Thread<Methods & Added>;
  }

  /** Keeps values in the thread, where its methods find them on `this`. */
  async set(values: object): Promise<void> {
    await super.call(SET, [values]);
  }

  /**
   * Runs a method again and again, for its subscribers and pipes, until it throws or is stopped.
   * Returns a function that stops it, and resolves once the last run is over.
   */
  loop<Name extends NameOf<Methods>>(
    name: Name,
    ...[args, options]: CallRest<Methods, Name, LoopOptions>
  ): () => Promise<void> {
    requireMethod(this, name);
    return startLoop(this as Thread, planLoop(name, args, options), this[REPORT]);
  }

  /** Hears each result of the method of this name, and whatever the thread publishes under it. */
  override subscribe<Name extends NameOf<Methods>>(
    name: Name,
    listener: (result: ResultOf<Methods, Name>) => void,
  ): () => void;
  override subscribe(topic: string, listener: TopicListener): () => void;
  override subscribe(topic: string, listener: TopicListener): () => void {
    let unsubscribe: (() => void) | undefined = super.subscribe(topic, listener);
    this.#countSubscriber(topic, 1);
    return () => {
      if (unsubscribe) this.#countSubscriber(topic, -1);
      unsubscribe?.();
      unsubscribe = undefined;
    };
  }

  /** Ends the worker, whatever it is doing. Pending and later calls reject with `closed`. */
  override close(reason?: Error): void {
    this.#closedByOwner ||= !this.reason;
    super.close(reason);
  }

  /** @internal */
  async [LOAD](packed: Packed): Promise<void> {
    this.#methods = Object.freeze((await super.call(ADD, packed)) as string[]);
  }

  /** Results stay in the thread while nobody listens. */
  #countSubscriber(topic: string, change: number): void {
    const count = (this.#subscribers.get(topic) ?? 0) + change;
    if (count > 0) this.#subscribers.set(topic, count);
    else this.#subscribers.delete(topic);
    this.post(WATCH, [topic, count > 0]);
  }
}

/** Throws what a call would reject with, for work that starts now and runs later. */
export function requireMethod(
  { reason, methods }: { reason?: Error; methods: readonly string[] },
  name: string,
): void {
  if (reason) throw reason;
  if (methods.includes(name)) return;
  throw new WorkerCanvasError(
    'no-such-method',
    `The thread has no method "${String(name)}". It has: ${methods.join(', ') || 'none'}.`,
  );
}
