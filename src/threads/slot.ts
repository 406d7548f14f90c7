import { WorkerCanvasError } from '../connection/index.js';
import { takeMovables } from '../connection/transfer.js';
import { SETTLE, UNFINISHED } from './control.js';
import { Backlog, type Job, type Task } from './job.js';
import type { Thread } from './thread.js';
import { MAX_DELAY, onAbort, sleep } from './timing.js';

/** How long an aborted method has to end by itself, before its thread is replaced. */
const ABORT_GRACE = 200;
/** Quick tasks go to a thread in batches that should take about this many milliseconds. */
const BATCH_TIME = 4;
const MAX_BATCH = 256;
const MAX_RESTART_DELAY = 5000;

/** What a slot needs from its pool. */
export interface SlotOwner {
  /** Starts a thread, and hands it to `adopt` at the moment that it is up to date. */
  start(signal: AbortSignal, adopt: (thread: Thread) => void): Promise<void>;
  /** The slot may be able to take work. */
  wake(): void;
  /** The slot's thread ended, and no other would start. */
  lose(slot: Slot, reason: unknown): void;
}

/** One place in a pool. It runs tasks on a thread, and replaces that thread when it ends. */
export class Slot {
  /** Work for this slot alone. */
  readonly backlog = new Backlog();
  /** Settles when the latest thread has started, or failed to. */
  started: Promise<void>;

  readonly #owner: SlotOwner;
  readonly #closing = new AbortController();
  #thread?: Thread;
  #busy = false;
  #batch = { name: '', size: 1 };
  #startsWithoutWork = 0;
  /** How many more of the calls that ended with the thread it had begun. All, unless it said. */
  #unfinished = Infinity;

  constructor(owner: SlotOwner) {
    this.#owner = owner;
    this.started = this.#start();
  }

  /** Absent while one is starting. */
  get thread(): Thread | undefined {
    return this.#thread?.reason ? undefined : this.#thread;
  }

  get busy(): boolean {
    return this.#busy;
  }

  get idle(): boolean {
    return !this.#busy && !!this.thread;
  }

  /** Takes the next tasks, if it can: its own, or else from a backlog that `peers` slots share. */
  pull(shared?: Backlog, peers = 1): void {
    if (!this.idle) return;
    const backlog = this.backlog.first ? this.backlog : shared;
    const name = backlog?.first?.name;
    // What was quick says nothing about another method, or about the next burst of work.
    if (name !== this.#batch.name) this.#batch = { name: name ?? '', size: 1 };
    if (!backlog?.first) return;
    // Half a fair share at most, so that the threads finish together.
    const share = Math.ceil(backlog.tasks / (2 * peers));
    this.#run(this.thread!, backlog.take(Math.min(this.#batch.size, share)), backlog);
  }

  close(reason: Error): void {
    this.#closing.abort(reason);
    this.#thread?.close(reason);
    this.backlog.failAll(reason);
  }

  async #start(): Promise<void> {
    const { signal } = this.#closing;
    // A module that crashes unprompted must not keep a core busy with restarts.
    const failures = this.#startsWithoutWork;
    this.#startsWithoutWork++;
    if (failures > 0) await sleep(Math.min(25 * 2 ** failures, MAX_RESTART_DELAY), signal);
    await this.#owner.start(signal, (thread) => {
      this.#thread = thread;
      this.#unfinished = Infinity;
      thread.subscribe(UNFINISHED, (count) => {
        this.#unfinished = count;
      });
      void thread.closed.then(() => {
        if (signal.aborted) return;
        this.started = this.#start();
        this.started.catch((error) => {
          if (!signal.aborted) this.#owner.lose(this, error);
        });
      });
    });
    this.#owner.wake();
  }

  #run(thread: Thread, tasks: Task[], from: Backlog): void {
    const first = tasks[0]!.job;
    const { signal, timeout = Infinity } = first;
    const startedAt = performance.now();
    const timer = timeout <= MAX_DELAY ? setTimeout(expire, timeout, thread, first) : undefined;
    const aborts = signal && tasks.map(() => new AbortController());
    const forget =
      signal && onAbort(signal, () => aborts?.forEach((each) => each.abort(signal.reason)));
    let left = tasks.length;
    this.#busy = true;
    this.#startsWithoutWork = 0;

    const countDown = (): void => {
      left--;
      if (left > 0) return;
      clearTimeout(timer);
      forget?.();
      const fitting = Math.floor((tasks.length * BATCH_TIME) / (performance.now() - startedAt));
      this.#batch.size = Math.max(1, Math.min(fitting, 2 * tasks.length, MAX_BATCH));
      if (signal?.aborted) void settle(thread).then(this.#release);
      else this.#release();
    };
    tasks.forEach(({ job, index }, at) => {
      const args = job.argsAt(index);
      const movables = takeMovables(Array.isArray(args) ? args : [], job.transfer);
      const transfer = movables.length > 0 ? movables : undefined;
      // The first of a batch never goes again, so that a thread which always crashes ends the work.
      const mayGoAgain = at > 0 && job.count === 1 && !transfer;
      thread.call(job.name, args, { transfer, signal: aborts?.[at]?.signal }).then(
        (result) => {
          job.finish(index, result);
          countDown();
        },
        (error) => {
          // Calls begin in order and are rejected in order, so those that never began come last.
          const endedWithThread = error === thread.reason;
          const neverBegan = endedWithThread && this.#unfinished <= 0;
          if (endedWithThread) this.#unfinished--;
          const isWanted = !signal?.aborted && !this.#closing.signal.aborted;
          if (neverBegan && mayGoAgain && isWanted) from.add(job);
          else job.fail(error);
          countDown();
        },
      );
    });
  }

  #release = (): void => {
    this.#busy = false;
    this.#owner.wake();
  };
}

function expire(thread: Thread, { name, timeout }: Job): void {
  const message = `"${name}" ran for over ${timeout} ms, so its thread was replaced. Allow it longer.`;
  thread.close(new WorkerCanvasError('timeout', message));
}

/** Waits for aborted methods to end, and ends their thread if they do not. */
const settle = (thread: Thread): Promise<unknown> =>
  thread.call(SETTLE, [], { timeout: ABORT_GRACE }).catch(() => thread.close());
