import { Poller, type Progress } from '../router/poller.js';

/** Beyond this many frames the oldest runs anyway, so that holding them is no way to fill memory. */
const MOST_HELD = 1024;

/**
 * Back-pressure on a client's requests. They wait, in order, while the answers to earlier ones are
 * still unread, so a burst of calls is answered at the pace of the client's link.
 */
export class Intake {
  readonly #isBusy: () => boolean;
  readonly #capacity: number;
  readonly #held: { run(): void; size: number }[] = [];
  readonly #poller = new Poller(() => this.#release());
  #heldSize = 0;

  /** Frames wait while `isBusy`, up to `capacity` bytes of them. */
  constructor(isBusy: () => boolean, capacity: number) {
    this.#isBusy = isBusy;
    this.#capacity = capacity;
  }

  get isFree(): boolean {
    return this.#held.length === 0 && !this.#isBusy();
  }

  hold(run: () => void, size: number): void {
    this.#held.push({ run, size });
    this.#heldSize += size;
    while (this.#held.length > MOST_HELD || this.#heldSize > this.#capacity) this.#runNext();
    this.#poller.start();
  }

  /** Runs all that is held. */
  flush(): void {
    while (this.#held.length > 0) this.#runNext();
  }

  #release(): Progress {
    const before = this.#held.length;
    while (this.#held.length > 0 && !this.#isBusy()) this.#runNext();
    if (this.#held.length === 0) return 'done';
    return this.#held.length < before ? 'moved' : 'stuck';
  }

  #runNext(): void {
    const { run, size } = this.#held.shift()!;
    this.#heldSize -= size;
    run();
  }
}
