import { setOwn, snapshot } from '../shared/clone.js';
import type { Endpoint } from '../connection/endpoint.js';
import { checkStateKeys } from '../protocol.js';
import { equal } from '../shared/equal.js';

/** The least time between batches that nothing else has hurried, in milliseconds. */
const INTERVAL = 16;

/** The scene's state, which reaches the page in batches of what has changed. */
export class SceneState {
  readonly values: Record<string, unknown> = {};

  readonly #connection: Endpoint;
  /** Copies, so that a value which is changed in place and set again counts as changed. */
  readonly #sent = new Map<string, unknown>();
  readonly #unsent = new Map<string, unknown>();
  #isDraining = false;

  constructor(connection: Endpoint) {
    this.#connection = connection;
  }

  set = (patch: object): void => {
    if (typeof patch !== 'object' || !patch)
      throw new TypeError('Give setState an object: setState({ score: 1 }).');
    // Everything is checked first, so that a bad patch changes nothing.
    const copies = Object.entries(patch).map(([key, value]) => [
      key,
      value,
      snapshot(value, `state.${key}`),
    ]);
    checkStateKeys(this.#sent.size + copies.filter(([key]) => !this.#sent.has(key)).length);
    for (const [key, value, copy] of copies) {
      setOwn(this.values, key, value);
      // A new key counts at once, and differs from any value.
      if (!this.#sent.has(key)) this.#sent.set(key, Symbol());
      this.#unsent.set(key, copy);
    }
    if (!this.#isDraining) void this.#drain();
  };

  /** Sends what is waiting, so that a message sent next arrives after it. */
  flush(): void {
    const changes = this.#unsent.size > 0 && this.#take();
    if (changes) this.#connection.post('@state', [changes]);
  }

  /** Each batch waits for the page to have taken the last, so a slow page skips values and never lags. */
  async #drain(): Promise<void> {
    this.#isDraining = true;
    await Promise.resolve();
    for (let changes; (changes = this.#take());) {
      await Promise.allSettled([
        this.#connection.call('@state', [changes]),
        new Promise((resolve) => setTimeout(resolve, INTERVAL)),
      ]);
    }
    this.#isDraining = false;
  }

  #take(): [string, unknown][] | undefined {
    const changes = [...this.#unsent].filter(([key, value]) => !equal(this.#sent.get(key), value));
    this.#unsent.clear();
    for (const [key, value] of changes) this.#sent.set(key, value);
    if (changes.length > 0) return changes;
  }
}
