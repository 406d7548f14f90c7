import { snapshot } from '../shared/clone.js';
import { defer } from '../shared/defer.js';
import { WorkerCanvasError } from '../connection/index.js';
import { CLOSE_OUTLET, SET, type Code } from './control.js';
import { Backlog } from './job.js';
import { Slot, type SlotOwner } from './slot.js';
import type { Packed } from './source.js';
import { LOAD, Thread, type SpawnOptions } from './thread.js';
import { onAbort } from './timing.js';
import { checkValues, shown } from './values.js';

/** Follows the threads of a pool as they come and go. */
export interface Follower<Member = Thread> {
  /** Set when it sends work to the threads, which must wait until their results can go out. */
  feeds?: boolean;
  join(member: Member): void;
  /** The pool is shrinking. The member is kept until this resolves. */
  leave?(member: Member): Promise<unknown>;
  /** No more will join. */
  close?(): void;
}

/** The threads of a pool. It keeps them as many as asked, alike, and supplied with work. */
export class Crew implements SlotOwner {
  /** Work for whichever thread is free first. */
  readonly backlog = new Backlog();
  readonly slots: Slot[] = [];
  readonly report: (error: unknown) => void;
  reason?: Error;
  methods: readonly string[] = [];

  readonly #source: Packed;
  readonly #additions = new Set<Code>();
  #values = {};
  readonly #followers = new Set<Follower>();
  /** Slots that are on their way out, each with what to call once it has no more work. */
  readonly #retiring = new Map<Slot, () => void>();
  readonly #closed = defer();

  constructor([code, values]: Packed, { onError }: SpawnOptions) {
    this.#source = [code, snapshot(values, 'values')];
    this.report = onError ?? ((error) => console.error(error));
  }

  get closed(): Promise<void> {
    return this.#closed.promise;
  }

  async resize(size: number): Promise<void> {
    if (this.reason) throw this.reason;
    if (!Number.isInteger(size) || size < 1) {
      throw new RangeError(`A pool's size must be a whole number from 1 up, not ${shown(size)}.`);
    }
    const changes = this.slots.splice(size).map((slot) => this.#retire(slot));
    while (this.slots.length < size) {
      const slot = new Slot(this);
      this.slots.push(slot);
      changes.push(
        slot.started.catch((error) => {
          // A later resize may have taken the slot away in the meantime.
          const wasWanted = this.#remove(slot, error);
          if (wasWanted || this.reason) throw error;
        }),
      );
    }
    await Promise.all(changes);
  }

  async add([code, values]: Packed): Promise<void> {
    const copy = snapshot(values, 'values');
    // One thread tries it first, so that code that does not load never keeps a new one from starting.
    const first = await this.#anyThread();
    await first[LOAD]([code, copy]);
    this.#additions.add(code);
    this.#values = { ...this.#values, ...copy };
    await this.#onEach(async (thread) => {
      if (thread !== first) await thread[LOAD]([code, copy]);
    });
    this.methods = first.methods;
  }

  async set(values: object): Promise<void> {
    checkValues(values);
    const copy = snapshot(values, 'values');
    this.#values = { ...this.#values, ...copy };
    await this.#onEach((thread) => thread.set(copy));
  }

  /** Tells `follower` of each thread, now and later, until the returned function is called. */
  follow(follower: Follower): () => void {
    this.#followers.add(follower);
    for (const { thread } of this.slots) if (thread) follower.join(thread);
    return () => this.#followers.delete(follower);
  }

  close(reason: Error = new WorkerCanvasError('closed', 'The pool is closed.')): void {
    if (this.reason) return;
    this.reason = reason;
    for (const slot of [...this.slots.splice(0), ...this.#retiring.keys()]) slot.close(reason);
    for (const done of this.#retiring.values()) done();
    this.backlog.failAll(reason);
    for (const follower of this.#followers) follower.close?.();
    this.#closed.resolve();
  }

  async start(signal: AbortSignal, adopt: (thread: Thread) => void): Promise<void> {
    const thread = await Thread.start(this.#source, { signal, onError: this.report });
    const forget = onAbort(signal, () => thread.close(signal.reason));
    try {
      signal.throwIfAborted();
      for (const code of this.#additions) await thread[LOAD]([code]);
      signal.throwIfAborted();
    } catch (error) {
      thread.close();
      throw error;
    } finally {
      forget();
    }
    thread.post(SET, [this.#values]);
    this.methods = thread.methods;
    adopt(thread);
    const followers = [...this.#followers].sort((a, b) => Number(!!a.feeds) - Number(!!b.feeds));
    for (const follower of followers) follower.join(thread);
  }

  wake(): void {
    for (const slot of this.slots) slot.pull(this.backlog, this.slots.length);
    for (const [slot, done] of this.#retiring) {
      slot.pull();
      if (!slot.busy && !slot.backlog.first) done();
    }
  }

  lose(slot: Slot, reason: unknown): void {
    this.report(reason);
    this.#remove(slot, reason);
  }

  /** Gives up on a slot whose thread would not start. Tells whether it was still wanted. */
  #remove(slot: Slot, cause: unknown): boolean {
    const reason = new WorkerCanvasError('closed', 'The pool could not start a thread.', cause);
    const index = this.slots.indexOf(slot);
    slot.close(reason);
    if (index >= 0) this.slots.splice(index, 1);
    if (this.slots.length === 0) this.close(reason);
    this.wake();
    return index >= 0;
  }

  /** Ends a slot once its calls are done, and the values in its pipes have been handled. */
  async #retire(slot: Slot): Promise<void> {
    await new Promise<void>((done) => {
      this.#retiring.set(slot, done);
      if (!slot.busy && !slot.backlog.first) done();
    });
    const { thread } = slot;
    if (thread) {
      await Promise.allSettled([...this.#followers].map((follower) => follower.leave?.(thread)));
      await thread.call(CLOSE_OUTLET).catch(() => {});
    }
    slot.close(new WorkerCanvasError('closed', 'The pool has shrunk.'));
    this.#retiring.delete(slot);
  }

  async #anyThread(): Promise<Thread> {
    for (;;) {
      if (this.reason) throw this.reason;
      const thread = this.slots.find((slot) => slot.thread)?.thread;
      if (thread) return thread;
      await Promise.allSettled(this.slots.map(({ started }) => started));
    }
  }

  /** Applies a change to the running threads. Those that start later get it as they do. */
  async #onEach(change: (thread: Thread) => Promise<unknown>): Promise<void> {
    const changes = [...this.slots, ...this.#retiring.keys()].map(async ({ thread }) => {
      if (!thread) return;
      try {
        await change(thread);
      } catch (error) {
        if (!thread.reason) throw error;
      }
    });
    await Promise.all(changes);
    if (this.reason) throw this.reason;
  }
}
