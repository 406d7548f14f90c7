import { WorkerCanvasError } from '../shared/errors.js';
import { TokenBucket } from '../shared/token-bucket.js';

const BURST = 20_000;
const PER_SECOND = 5_000;

/** Counts the messages that a worker sends unasked, so that an endless stream cannot freeze the page. */
export class Meter {
  readonly #onExcess: (error: WorkerCanvasError) => void;
  readonly #allowance: TokenBucket;
  /** Messages that are allowed besides. They are spent first, and have no cap. */
  #earned = 0;

  /** What goes unused is saved, on top of the burst, for up to `savedSeconds`. */
  constructor(onExcess: (error: WorkerCanvasError) => void, savedSeconds = 0) {
    const savings = savedSeconds * PER_SECOND;
    this.#onExcess = onExcess;
    this.#allowance = new TokenBucket({ burst: BURST + savings, perSecond: PER_SECOND });
    this.#allowance.take(savings);
  }

  count = (cost = 1): void => {
    if (this.#earned >= cost) {
      this.#earned -= cost;
    } else if (!this.#allowance.take(cost)) {
      const message = `The scene was stopped for too many messages. Send under ${PER_SECOND} a second.`;
      this.#onExcess(new WorkerCanvasError('limit', message));
    }
  };

  /** Allows more messages: by default, what the worker may send in answer to one from the page. */
  credit = (messages = 2): void => {
    this.#earned += messages;
  };
}
