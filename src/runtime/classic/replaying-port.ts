import { addressOf } from '../../connection/channel.js';
import { CALL, RESULT, THROW, type Frame } from '../../connection/frames.js';
import { RUN } from '../../run-protocol.js';

const isReply = ([kind]: Frame): boolean => kind === RESULT || kind === THROW;
const startsHalf = ([kind, , name]: Frame): boolean =>
  kind === CALL && name === addressOf(RUN, 'extend');

/** A port that first says again what another worker has heard on it. */
export class ReplayingPort extends EventTarget {
  readonly #port: MessagePort;
  readonly #waiting: Frame[];
  /** The id of the call whose reply the replay waits for. */
  #awaited: unknown;

  constructor(port: MessagePort, heard: Frame[]) {
    super();
    this.#port = port;
    // Those replies were to the other worker's calls.
    this.#waiting = heard.filter((frame) => !isReply(frame));
  }

  start(): void {
    for (const type of ['messageerror', 'close'])
      this.#port.addEventListener(type, () => this.dispatchEvent(new Event(type)));
    this.#port.onmessage = ({ data: frame }) => {
      if (isReply(frame)) return this.#deliver(frame);
      this.#waiting.push(frame);
      this.#replay();
    };
    queueMicrotask(() => this.#replay());
  }

  postMessage(frame: Frame, transfer: Transferable[]): void {
    this.#port.postMessage(frame, transfer);
    if (!isReply(frame) || frame[1] !== this.#awaited) return;
    this.#awaited = undefined;
    queueMicrotask(() => this.#replay());
  }

  close(): void {
    this.#port.close();
  }

  /** The page spoke to a lazy half only once that had started, so the replay waits for it too. */
  #replay(): void {
    while (this.#awaited === undefined && this.#waiting.length > 0) {
      const frame = this.#waiting.shift()!;
      if (startsHalf(frame)) this.#awaited = frame[1];
      this.#deliver(frame);
    }
  }

  #deliver(data: Frame): void {
    this.dispatchEvent(new MessageEvent('message', { data }));
  }
}
