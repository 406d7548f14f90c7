import { describe, WorkerCanvasError } from '../shared/errors.js';

/** Reports posts and publications that were never sent. Those that fail together make one error. */
export class Losses {
  readonly #report: (error: Error) => void;
  #count = 0;

  constructor(report: (error: Error) => void) {
    this.#report = report;
  }

  readonly add = (cause: unknown): void => {
    this.#count++;
    if (this.#count > 1) return;
    setTimeout(() => {
      const code = cause instanceof WorkerCanvasError ? cause.code : 'closed';
      const why = cause instanceof Error ? cause.message : describe(cause);
      const what = this.#count === 1 ? 'A message was' : `${this.#count} messages were`;
      this.#count = 0;
      this.#report(new WorkerCanvasError(code, `${what} lost. ${why}`));
    });
  };
}
