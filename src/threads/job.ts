import type { CallOptions } from '../connection/index.js';
import { Queue } from './queue.js';

/** Calls of one method that succeed or fail together: one for `call`, many for `map`. */
export interface Job extends CallOptions {
  readonly name: string;
  readonly count: number;
  /** How many of the calls have left the backlog. */
  taken: number;
  argsAt(index: number): readonly unknown[] | undefined;
  finish(index: number, result: unknown): void;
  fail(reason: unknown): void;
}

export interface Task {
  readonly job: Job;
  readonly index: number;
}

/**
 * Stopping a task may take ending its thread, so tasks go to a thread together only if whatever
 * stops one stops them all.
 */
const mayShareThread = (a: Job, b: Job): boolean =>
  a.name === b.name && a.signal === b.signal && a.timeout === undefined && b.timeout === undefined;

/** Jobs that wait for a thread. */
export class Backlog {
  readonly #jobs = new Queue<Job>();
  #tasks = 0;

  get jobs(): number {
    return this.#jobs.size;
  }

  get tasks(): number {
    return this.#tasks;
  }

  get first(): Job | undefined {
    return this.#jobs.first;
  }

  add(job: Job): void {
    job.taken = 0;
    this.#jobs.push(job);
    this.#tasks += job.count;
  }

  delete(job: Job): void {
    if (this.#jobs.delete(job)) this.#tasks -= job.count - job.taken;
  }

  /** The next task, with those behind it that can go along, up to `limit`. */
  take(limit: number): Task[] {
    const tasks: Task[] = [];
    for (let job = this.first; job && tasks.length < limit; job = this.first) {
      if (tasks[0] && !mayShareThread(tasks[0].job, job)) break;
      tasks.push({ job, index: job.taken });
      job.taken++;
      this.#tasks--;
      if (job.taken === job.count) this.delete(job);
    }
    return tasks;
  }

  failAll(reason: unknown): void {
    for (let job = this.first; job; job = this.first) {
      this.delete(job);
      job.fail(reason);
    }
  }
}
