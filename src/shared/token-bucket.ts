// Bound at load, since a sandboxed scene can replace whatever it can reach.
const now = performance.now.bind(performance);

/** An allowance that refills at a steady rate, up to the size of one burst. It starts full. */
export class TokenBucket {
  readonly #burst: number;
  readonly #perMillisecond: number;
  #tokens: number;
  #refilledAt = now();

  constructor({ burst, perSecond }: { burst: number; perSecond: number }) {
    this.#burst = burst;
    this.#perMillisecond = perSecond / 1000;
    this.#tokens = burst;
  }

  /** The tokens that are left. It is negative while more have been taken than there were. */
  get available(): number {
    const time = now();
    this.#tokens += (time - this.#refilledAt) * this.#perMillisecond;
    if (!(this.#tokens < this.#burst)) this.#tokens = this.#burst;
    this.#refilledAt = time;
    return this.#tokens;
  }

  /** Takes `count` tokens in any case, and returns whether there were that many. */
  take(count = 1): boolean {
    this.#tokens = this.available - count;
    return this.#tokens >= 0;
  }
}
