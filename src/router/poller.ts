const SHORTEST_WAIT = 1;
const LONGEST_WAIT = 64;

/** What one look found: nothing left to do, some work done, or no change. */
export type Progress = 'done' | 'moved' | 'stuck';

/** Looks again and again at what has no event, such as a socket's buffer. It slows while stuck. */
export class Poller {
  readonly #look: () => Progress;
  #isWaiting = false;

  constructor(look: () => Progress) {
    this.#look = look;
  }

  start(wait = SHORTEST_WAIT): void {
    if (this.#isWaiting) return;
    this.#isWaiting = true;
    setTimeout(() => {
      this.#isWaiting = false;
      const progress = this.#look();
      if (progress === 'moved') this.start();
      if (progress === 'stuck') this.start(Math.min(2 * wait, LONGEST_WAIT));
    }, wait);
  }
}
