/** Lets work through at once, or keeps it in order for as long as anything holds the gate shut. */
export class Gate {
  readonly #waiting: (() => void)[] = [];
  #holds = 0;

  get isOpen(): boolean {
    return this.#holds === 0;
  }

  get hasWaiting(): boolean {
    return this.#waiting.length > 0;
  }

  /** Shuts the gate until the returned function is called, once. */
  hold(): () => void {
    this.#holds++;
    return () => {
      this.#holds--;
      // Work that waited may shut the gate again, and then what is behind it goes on waiting.
      while (this.isOpen && this.hasWaiting) this.#waiting.shift()!();
    };
  }

  pass(work: () => void): void {
    if (this.isOpen) work();
    else this.#waiting.push(work);
  }
}
