import { ageOf, nextStamp } from './clock.js';

/** For how many milliseconds after a loss members are believed. It allows for a hidden tab. */
const WINDOW = 120_000;

/**
 * Decides how far to believe a returning member who is not the host, about shared props and kicks.
 * Nothing is stored, so after a loss only members can say; at any other time they could only cheat.
 */
export class Recovery {
  /** When this process started, or last saw another go. */
  #lossAt = nextStamp();
  /** When each process went that had no time to hand over its last writes. */
  readonly #vanished = new Map<unknown, number>();

  noteDeparture(node: string, hasVanished: boolean): void {
    this.#lossAt = nextStamp();
    for (const [other, at] of this.#vanished) if (ageOf(at) > WINDOW) this.#vanished.delete(other);
    if (hasVanished) this.#vanished.set(node, this.#lossAt);
  }

  /** One that had vanished was only cut off, and either side may have dropped a room meanwhile. */
  noteArrival(node: string, self: string): void {
    if (!this.#vanished.has(node)) return;
    for (const side of [node, self]) this.#vanished.set(side, nextStamp());
  }

  /** The latest stamp to believe from a client of `source`, in a room that opened at `born`. */
  believedUntil(born: number, source: unknown): number {
    if (ageOf(this.#vanished.get(source) ?? 0) < WINDOW) return nextStamp();
    return ageOf(this.#lossAt) < WINDOW && ageOf(born) < WINDOW ? born : 0;
  }
}
