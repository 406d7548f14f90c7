import { toCloneable } from '../shared/clone.js';
import { describe, WorkerCanvasError } from '../shared/errors.js';
import { BATCH, MAX_BATCH, RESULT, type SingleFrame } from './frames.js';
import { takeMovables, type Movable } from './transfer.js';
import type { Transport } from './transport.js';

/** How many calls and results go out singly before a burst is batched. */
const BURST = 16;

/** A long string goes alone, so that no batch outgrows a transport's limit on message size. */
const isSmallPrimitive = (value: unknown): boolean =>
  typeof value === 'string'
    ? value.length < 256
    : value == null || typeof value === 'number' || typeof value === 'boolean';

/**
 * Sends frames in order, and batches long bursts of calls and results. Only frames of primitives
 * ever wait, so a caller cannot tell: nothing in them can change, or fail to clone.
 */
export class Outbox {
  readonly #transport: Transport;
  readonly #fail: (error: unknown) => void;
  #waiting: SingleFrame[] = [];
  #burst = 0;

  /** `fail` hears of a batch that could not be sent, as no caller is there to catch it. */
  constructor(transport: Transport, fail: (error: unknown) => void) {
    this.#transport = transport;
    this.#fail = fail;
  }

  /** `payloadAt` is where the user's values start in the frame. */
  send(frame: SingleFrame, payloadAt = frame.length, transfer?: Movable[]): void {
    if (frame[0] <= RESULT && !transfer && frame.every(isSmallPrimitive)) {
      if (this.#burst >= BURST) {
        if (this.#waiting.push(frame) === MAX_BATCH) this.#flush();
        return;
      }
      this.#flush();
      this.#transport.send(frame, []);
      if (this.#burst++ === 0) void Promise.resolve().then(this.#endBurst);
      return;
    }

    this.#flush();
    const movables = takeMovables(frame, transfer);
    try {
      this.#transport.send(frame, movables);
    } catch (error) {
      // A `RangeError` is the stack running out on a value that is too deep.
      if (!['DataCloneError', 'RangeError'].includes((error as Error)?.name)) throw error;
      this.#sendUnwrapped(frame, payloadAt, movables);
    }
  }

  /** The slow path: sheds proxies and tries again, or finds the value that is at fault. */
  #sendUnwrapped(frame: SingleFrame, payloadAt: number, movables: Movable[]): void {
    const values = frame.slice(payloadAt);
    const plain =
      frame[0] === RESULT
        ? [toCloneable(values[0], 'result', movables)]
        : toCloneable(values, 'args', movables, 0);
    try {
      this.#transport.send([...frame.slice(0, payloadAt), ...plain] as SingleFrame, movables);
    } catch (error) {
      throw new WorkerCanvasError(
        'not-cloneable',
        `${describe(error)} Check what you transfer.`,
        error,
      );
    }
  }

  #endBurst = (): void => {
    this.#burst = 0;
    this.#flush();
  };

  #flush(): void {
    if (this.#waiting.length === 0) return;
    try {
      this.#transport.send([BATCH, ...this.#waiting.splice(0)], []);
    } catch (error) {
      this.#fail(error);
    }
  }
}
