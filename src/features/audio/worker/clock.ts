import type { ContextStatus } from '../protocol.js';

/** A context's time, carried forward from the page's last reading. */
export class Clock {
  #status?: ContextStatus;
  /** How far this thread's `performance.now()` is ahead of the page's. The quickest message tells best. */
  #skew = Infinity;
  #latest = 0;

  /** In seconds. It never goes back. */
  get time(): number {
    if (!this.#status) return 0;
    const { state, currentTime, readAt } = this.#status;
    const passed = state === 'running' ? performance.now() - this.#skew - readAt : 0;
    return (this.#latest = Math.max(this.#latest, currentTime + passed / 1000));
  }

  set(status: ContextStatus): void {
    this.#status = status;
    this.#skew = Math.min(this.#skew, performance.now() - status.readAt);
  }
}
