import { CONNECT } from '../connection/connect.js';
import { defer } from '../shared/defer.js';
import { CLOSE_LANE, CLOSE_OUTLET, OPEN_LANE, OPEN_OUTLET, type Route } from './control.js';
import { sourceEnd, targetEnd } from './pipe-ends.js';
import type { Consumer, SceneHost, SourceEnd, TargetEnd } from './pipe-ends.js';
import type { Pool } from './pool.js';
import type { Thread } from './thread.js';
import type { NameOf, ResultOf } from './types.js';

export interface PipeOptions {
  /** With a slow consumer, `'all'` (the default) holds the producer back. `'latest'` skips values. */
  keep?: 'all' | 'latest';
}

export interface Pipe {
  /** Takes no more values, and resolves once those on their way have been handled. */
  close(): Promise<void>;
  /** Resolves once the pipe, or either of its ends, has closed. Never rejects. */
  readonly closed: Promise<void>;
}

type MethodIn<Methods, Name> = readonly [owner: Thread<Methods> | Pool<Methods>, method: Name];

/**
 * Sends each result of one method straight to another, in a thread, a pool or a scene, or to a
 * function here. While the pipe is open, calls of the first method resolve with `undefined`.
 */
export function pipe<From, Name extends NameOf<From>, To>(
  source: MethodIn<From, Name>,
  target:
    | MethodIn<To, NoInfer<NameOf<To>>>
    | readonly [element: SceneHost, method: string]
    | ((value: ResultOf<From, Name>) => unknown),
  options?: PipeOptions,
): Promise<Pipe>;
export async function pipe(
  source: unknown,
  target: unknown,
  { keep = 'all' }: PipeOptions = {},
): Promise<Pipe> {
  if (keep !== 'all' && keep !== 'latest') {
    throw new RangeError(`\`keep\` must be 'all' or 'latest', not ${String(keep)}.`);
  }
  const plumbing = new Plumbing(sourceEnd(source), targetEnd(target), keep);
  await plumbing.open();
  return { close: () => plumbing.close(), closed: plumbing.closed };
}

let lastId = 0;

function nextId(): number {
  lastId++;
  return lastId;
}

/** Keeps a channel between each producer and each consumer, as those come and go. */
class Plumbing {
  readonly #id = nextId();
  readonly #source: SourceEnd;
  readonly #target: TargetEnd;
  readonly #route: Route;
  readonly #producers = new Set<Thread>();
  /** Each consumer, with the id of the lanes that lead to it. */
  readonly #consumers = new Map<Consumer, number>();
  #unfollow: (() => void)[] = [];
  /** Collects the first connections, for `open` to wait on. */
  #opening?: Promise<unknown>[] = [];
  #isClosing = false;
  readonly #closed = defer();

  constructor(source: SourceEnd, target: TargetEnd, keep: Route['keep']) {
    this.#source = source;
    this.#target = target;
    this.#route = { from: source.method, to: target.method, keep };
  }

  get closed(): Promise<void> {
    return this.#closed.promise;
  }

  async open(): Promise<void> {
    const close = (): void => void this.close();
    this.#unfollow = [
      this.#source.follow({ join: (thread) => this.#addProducer(thread), close }),
      this.#target.follow({
        feeds: true,
        join: (consumer) => this.#addConsumer(consumer),
        leave: (consumer) => this.#dropConsumer(consumer, true),
        close,
      }),
    ];
    const opening = this.#opening!;
    this.#opening = undefined;
    try {
      await Promise.all(opening);
    } catch (error) {
      this.#abandon();
      throw error;
    }
  }

  close(): Promise<void> {
    if (!this.#isClosing) {
      this.#isClosing = true;
      for (const consumer of this.#consumers.keys()) consumer.probe?.();
      // The ends are followed to the last, since a consumer that dies must not be waited for.
      void this.#tellProducers(CLOSE_OUTLET).then(() => {
        for (const unfollow of this.#unfollow) unfollow();
        this.#producers.clear();
        this.#consumers.clear();
        this.#closed.resolve();
      });
    }
    return this.closed;
  }

  #abandon(): void {
    for (const consumer of this.#consumers.keys()) void this.#dropConsumer(consumer, false);
    void this.close();
  }

  #addProducer(producer: Thread): void {
    if (this.#isClosing) return;
    producer.post(OPEN_OUTLET, [this.#id, this.#route]);
    this.#producers.add(producer);
    void producer.closed.then(() => this.#producers.delete(producer));
    for (const [consumer, lane] of this.#consumers) this.#connect(producer, consumer, lane);
  }

  #addConsumer(consumer: Consumer): void {
    if (this.#isClosing) return;
    const lane = nextId();
    this.#consumers.set(consumer, lane);
    // A browser does not tell a port that the worker at its other end has gone.
    void consumer.closed.then(() => this.#dropConsumer(consumer, false, lane));
    for (const producer of this.#producers) this.#connect(producer, consumer, lane);
  }

  #dropConsumer(
    consumer: Consumer,
    drain: boolean,
    lane = this.#consumers.get(consumer),
  ): Promise<unknown> {
    this.#consumers.delete(consumer);
    return this.#tellProducers(CLOSE_LANE, lane, drain);
  }

  #connect(producer: Thread, consumer: Consumer, lane: number): void {
    const { port1, port2 } = new MessageChannel();
    producer.call(OPEN_LANE, [this.#id, lane, port1], { transfer: [port1] }).catch((error) => {
      if (error === producer.reason || this.#isClosing) return;
      this.#source.report(error);
      this.#abandon();
    });
    const connected = consumer.call(CONNECT, [port2], { transfer: [port2] });
    connected.catch(() => this.#dropConsumer(consumer, false));
    this.#opening?.push(connected);
  }

  /** A producer that has ended has nothing left to do, so its failure counts as done. */
  #tellProducers(name: string, ...args: unknown[]): Promise<unknown> {
    return Promise.allSettled(
      [...this.#producers].map((producer) => producer.call(name, [this.#id, ...args])),
    );
  }
}
