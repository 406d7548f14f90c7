import { WorkerCanvasError, type CallOptions, type TopicListener } from '../connection/index.js';
import { takeMovables } from '../connection/transfer.js';
import { Crew } from './crew.js';
import type { Job } from './job.js';
import { planLoop, type LoopOptions } from './loops.js';
import { node } from './node.js';
import { startPoolLoop } from './pool-loop.js';
import type { Slot } from './slot.js';
import { packSource } from './source.js';
import { requireMethod, type SpawnOptions, type Thread } from './thread.js';
import { onAbort } from './timing.js';
import type {
  AnyMethods,
  ArgsOf,
  CallRest,
  MethodsOf,
  NameOf,
  ResultOf,
  Source,
  SourceOptions,
  ThreadContext,
  ThreadFunction,
} from './types.js';
import { shown } from './values.js';

export interface PoolOptions extends SpawnOptions {
  /** How many threads. By default, one for each core but one. */
  size?: number;
  /** How many calls may wait for a thread before more reject with `limit`. A `map` counts as one. */
  maxQueue?: number;
  /** The `timeout` of calls that give none. */
  timeout?: number;
}

export interface TaskOptions {
  /** Drops waiting work and stops running work, by replacing its thread if need be. */
  signal?: AbortSignal;
  /** Milliseconds that a call may run, not counting its wait, before its thread is replaced. */
  timeout?: number;
}

export interface PoolCallOptions extends TaskOptions, Pick<CallOptions, 'transfer'> {
  /** The index of the thread to run on. By default, the first that is free. */
  thread?: number;
}

export interface MapOptions extends TaskOptions {
  onProgress?(done: number, total: number): void;
}

/** The key of the member that pipes use, and users do not. */
export const CREW = Symbol();

/** Threads with the same methods, behind one queue. Made by `pool`. */
export class Pool<Methods = AnyMethods> {
  /** @internal */
  readonly [CREW]: Crew;
  readonly #maxQueue: number;
  readonly #timeout?: number;

  /** @internal */
  constructor(crew: Crew, { maxQueue = Infinity, timeout }: PoolOptions) {
    this[CREW] = crew;
    this.#maxQueue = checkAmount('maxQueue', maxQueue);
    this.#timeout = checkAmount('timeout', timeout);
  }

  get size(): number {
    return this[CREW].slots.length;
  }

  /** The names of the threads' methods. */
  get methods(): readonly string[] {
    return this[CREW].methods;
  }

  /** Resolves once the pool has closed. Never rejects. */
  get closed(): Promise<void> {
    return this[CREW].closed;
  }

  /** Runs a method on one thread. The arguments are read when the call leaves the queue. */
  call<Name extends NameOf<Methods>>(
    name: Name,
    ...[args, options = {}]: CallRest<Methods, Name, PoolCallOptions>
  ): Promise<ResultOf<Methods, Name>> {
    return new Promise((resolve, reject) => {
      const slot = options.thread === undefined ? undefined : this.#slotAt(options.thread);
      this.#checkRoom(slot);
      this.#submit(name, [args], options, (results) => resolve(results[0]!), reject, slot);
    });
  }

  /** Short for `call('default', args)`. */
  run(...args: ArgsOf<Methods, 'default'>): Promise<ResultOf<Methods, 'default'>> {
    return (this as Pool).call('default', args);
  }

  /** Runs a method once on every thread, and resolves with the results in the threads' order. */
  async callAll<Name extends NameOf<Methods>>(
    name: Name,
    ...[args, { signal, timeout } = {}]: CallRest<Methods, Name, TaskOptions>
  ): Promise<ResultOf<Methods, Name>[]> {
    const { slots, reason } = this[CREW];
    if (reason) throw reason;
    for (const slot of slots) this.#checkRoom(slot);
    // What moved to the first thread would be missing for the others, so each gets a copy.
    if (Array.isArray(args)) takeMovables(args);
    const runOn = (slot: Slot): Promise<never[]> =>
      new Promise((resolve, reject) =>
        this.#submit(name, [args], { signal, timeout }, resolve, reject, slot),
      );
    return (await Promise.all(slots.map(runOn))).map(([result]) => result!);
  }

  /** Runs a method for each item, and resolves with the results in order. One failure ends it. */
  map<Name extends NameOf<Methods>>(
    name: Name,
    items: Iterable<ArgsOf<Methods, Name>[0]>,
    { signal, timeout, onProgress }: MapOptions = {},
  ): Promise<ResultOf<Methods, Name>[]> {
    return new Promise((resolve, reject) => {
      if (typeof name !== 'string' || !(Symbol.iterator in Object(items))) {
        throw new TypeError(`Give a method's name, then the items: map('square', [1, 2, 3]).`);
      }
      this.#checkRoom();
      const calls = Array.from(items, (item) => [item]);
      this.#submit(name, calls, { signal, timeout, onProgress }, resolve, reject);
    });
  }

  /** Adds methods to every thread, present and future. Resolves with this pool. */
  async add<Added = AnyMethods>(
    source: Source,
    options: SourceOptions = {},
  ): Promise<Pool<Methods & Added>> {
    await this[CREW].add(packSource(source, options));
    return this as unknown as Pool<Methods & Added>;
  }

  /** Keeps a copy of the values in every thread, present and future. */
  set(values: object): Promise<void> {
    return this[CREW].set(values);
  }

  /**
   * Runs a method again and again on every thread, present and future, until it throws on one or is
   * stopped. Returns a function that stops it, and resolves once the last runs are over.
   */
  loop<Name extends NameOf<Methods>>(
    name: Name,
    ...[args, options]: CallRest<Methods, Name, LoopOptions>
  ): () => Promise<void> {
    requireMethod(this[CREW], name);
    return startPoolLoop(this[CREW], planLoop(name, args, options));
  }

  /** Hears a method's results, or a topic, from every thread. */
  subscribe(topic: string, listener: TopicListener): () => void {
    const subscriptions = new Map<Thread, () => void>();
    const unfollow = this[CREW].follow({
      join(thread) {
        subscriptions.set(thread, thread.subscribe(topic, listener));
        void thread.closed.then(() => subscriptions.delete(thread));
      },
    });
    return () => {
      unfollow();
      subscriptions.forEach((unsubscribe) => unsubscribe());
    };
  }

  /** Starts or ends threads. One that is to end finishes its work first. */
  resize(size: number): Promise<void> {
    return this[CREW].resize(size);
  }

  /** Ends every thread. Waiting, running and later calls reject with `closed`. */
  close(): void {
    this[CREW].close();
  }

  #slotAt(index: number): Slot {
    const { slots, reason } = this[CREW];
    const slot = Number.isInteger(index) && slots[index];
    if (slot) return slot;
    throw (
      reason ?? new RangeError(`There is no thread ${shown(index)}. Use 0 to ${slots.length - 1}.`)
    );
  }

  #checkRoom(slot?: Slot): void {
    const { slots, backlog, reason } = this[CREW];
    if (reason) throw reason;
    const waiting = slots.reduce((sum, each) => sum + each.backlog.jobs, backlog.jobs);
    if (waiting < this.#maxQueue || (slot ? [slot] : slots).some(({ idle }) => idle)) return;
    throw new WorkerCanvasError(
      'limit',
      `The pool's queue is full (maxQueue is ${this.#maxQueue}). Wait for a call to end, or use map().`,
    );
  }

  #submit(
    name: string,
    calls: (readonly unknown[] | undefined)[],
    { signal, timeout = this.#timeout, transfer, onProgress }: PoolCallOptions & MapOptions,
    resolve: (results: never[]) => void,
    reject: (reason: unknown) => void,
    slot?: Slot,
  ): void {
    signal?.throwIfAborted();
    const { backlog } = slot ?? this[CREW];
    const results = new Array<never>(calls.length);
    if (calls.length === 0) return resolve(results);
    let done = 0;
    let failed = false;

    const job: Job = {
      name,
      signal,
      transfer,
      timeout: checkAmount('timeout', timeout),
      count: calls.length,
      taken: 0,
      argsAt: (index) => calls[index],
      finish(index, result) {
        if (failed) return;
        results[index] = result as never;
        done++;
        try {
          onProgress?.(done, calls.length);
        } catch (error) {
          return job.fail(error);
        }
        if (done < calls.length) return;
        forget?.();
        resolve(results);
      },
      fail(reason) {
        failed = true;
        backlog.delete(job);
        forget?.();
        reject(reason);
      },
    };
    const forget = signal && onAbort(signal, () => job.fail(signal.reason));
    backlog.add(job);
    this[CREW].wake();
  }
}

function checkAmount<Amount extends number | undefined>(name: string, amount: Amount): Amount {
  if (amount === undefined || (typeof amount === 'number' && amount >= 0)) return amount;
  throw new RangeError(`\`${name}\` must be a number from 0 up, not ${shown(amount)}.`);
}

function defaultSize(): number {
  const cores = node?.getBuiltinModule('node:os').availableParallelism();
  return Math.max(1, (cores ?? globalThis.navigator?.hardwareConcurrency ?? 2) - 1);
}

/** Starts several threads from one source, which is anything that `spawn` takes. */
export function pool<Module = AnyMethods>(
  module: string | URL | Blob,
  options?: PoolOptions,
): Promise<Pool<MethodsOf<Module>>>;
export function pool<Method extends ThreadFunction>(
  method: Method,
  options?: PoolOptions,
): Promise<Pool<{ default: Method }>>;
export function pool<Members extends object>(
  members: Members & ThisType<Members & ThreadContext>,
  options?: PoolOptions,
): Promise<Pool<MethodsOf<Members>>>;
export async function pool(source: Source, options: PoolOptions = {}): Promise<unknown> {
  const { signal, size = defaultSize() } = options;
  signal?.throwIfAborted();
  const crew = new Crew(packSource(source, options), options);
  const workers = new Pool(crew, options);
  const forget = signal && onAbort(signal, () => crew.close());
  try {
    await crew.resize(size);
    return workers;
  } catch (error) {
    crew.close();
    throw signal?.aborted ? signal.reason : error;
  } finally {
    forget?.();
  }
}
