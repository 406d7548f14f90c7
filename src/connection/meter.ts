import { WorkerCanvasError } from '../shared/errors.js';
import { TokenBucket } from '../shared/token-bucket.js';

const BURST = 20_000;
const PER_SECOND = 5_000;
/** At this price the allowance buys a fifth of the page's time. Reading a message costs more again. */
const PER_MILLISECOND = PER_SECOND / 200;

/** Counts the messages that a worker sends unasked, so that an endless stream cannot freeze the page. */
export class Meter {
  readonly #onExcess: (error: WorkerCanvasError) => void;
  readonly #allowance = new TokenBucket({ burst: BURST, perSecond: PER_SECOND });
  /** Answers that the page's own messages have earned. They are spent first, and have no cap. */
  #earned = 0;
  #beganAt = 0;

  constructor(onExcess: (error: WorkerCanvasError) => void) {
    this.#onExcess = onExcess;
  }

  count = (): void => {
    if (this.#earned > 0) {
      this.#earned--;
    } else if (!this.#allowance.take()) {
      const message = `The scene was stopped for too many messages. Send under ${PER_SECOND} a second.`;
      this.#onExcess(new WorkerCanvasError('limit', message));
    }
  };

  /** With `endTiming`, charges for a message's time: a few large ones can do the harm of many small. */
  beginTiming = (): void => {
    this.#beganAt = performance.now();
  };

  endTiming = (): void => {
    this.#allowance.take((performance.now() - this.#beganAt) * PER_MILLISECOND);
  };

  /** Allows for what the worker may send in answer to one message from the page. */
  credit = (): void => {
    this.#earned += 2;
  };
}
