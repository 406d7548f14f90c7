import { BATCH, MAX_BATCH } from '../../connection/frames.js';

/** How many frames of a burst go out singly, so that the other end can start on them. */
const SINGLES = 2;

/** Joins a burst of frames, each JSON text already, into batches: a message costs more than a frame. */
export class Batcher {
  readonly #send: (text: string) => void;
  #waiting: string[] = [];
  #length = 0;
  #burst = 0;

  constructor(send: (text: string) => void) {
    this.#send = send;
  }

  /** No batch gets longer than `maxLength`, and none waits beyond this turn of the event loop. */
  add(text: string, maxLength: number): void {
    if (this.#burst === 0) void Promise.resolve().then(() => this.#endBurst());
    this.#burst++;
    if (this.#burst <= SINGLES) return this.#send(text);
    const length = text.length + 1;
    if (this.#length + length > maxLength || this.#waiting.length === MAX_BATCH) this.flush();
    this.#waiting.push(text);
    this.#length += length;
  }

  flush(): void {
    const texts = this.#waiting;
    if (texts.length === 0) return;
    this.#waiting = [];
    this.#length = 0;
    this.#send(texts.length === 1 ? texts[0]! : `[${BATCH},${texts.join(',')}]`);
  }

  #endBurst(): void {
    this.#burst = 0;
    this.flush();
  }
}
