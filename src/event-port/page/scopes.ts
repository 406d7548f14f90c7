/** Sets of listeners that end one by one, by what they are for, or all at once with `signal`. */
export class Scopes {
  readonly #signal: AbortSignal;
  readonly #open = new Map<string, AbortController>();

  constructor(signal: AbortSignal) {
    this.#signal = signal;
    signal.addEventListener('abort', () => this.#open.forEach((scope) => scope.abort()));
  }

  /** Removes the listeners that were added for `key`, and gives a signal for their successors. */
  renew(key: string): AbortSignal {
    if (this.#signal.aborted) return this.#signal;
    const scope = new AbortController();
    this.end(key);
    this.#open.set(key, scope);
    return scope.signal;
  }

  end(key: string): void {
    this.#open.get(key)?.abort();
    this.#open.delete(key);
  }
}
