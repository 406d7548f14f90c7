import { ageOf, nextStamp } from './clock.js';

/** For how many milliseconds after a loss members are believed. It allows for a hidden tab. */
const WINDOW = 120_000;

/** A process that had no time to hand over its last writes, and when it went. */
export type Loss = [node: string, stamp: number];

export const isRecent = (stamp = 0): boolean => ageOf(stamp) < WINDOW;

/**
 * Decides how far to believe a returning member who is not the host, about shared props and kicks.
 * Nothing is stored, so after a loss only members can say; at any other time they could only cheat.
 */
export class Recovery {
  readonly #onLoss: (node: string) => void;
  readonly #vanished = new Map<string, number>();
  /** When this process started, or last saw another go. */
  #lossAt = nextStamp();

  /** `onLoss` hears of each process whose clients are now to be believed. */
  constructor(onLoss: (node: string) => void) {
    this.#onLoss = onLoss;
  }

  /** For a process that was not there to see them. */
  get losses(): Loss[] {
    return [...this.#vanished].filter(([, stamp]) => isRecent(stamp));
  }

  noteLoss([node, stamp]: Loss): void {
    for (const [other, at] of this.#vanished) if (!isRecent(at)) this.#vanished.delete(other);
    if (stamp <= (this.#vanished.get(node) ?? 0)) return;
    // Every other process tells of the same loss, each with a stamp of its own.
    const isNews = !this.#vanished.has(node);
    this.#vanished.set(node, stamp);
    if (isNews) this.#onLoss(node);
  }

  noteDeparture(node: string, hasVanished: boolean): void {
    this.#lossAt = nextStamp();
    if (hasVanished) this.noteLoss([node, this.#lossAt]);
  }

  /** One that had vanished was only cut off, and either side may have dropped a room meanwhile. */
  noteArrival(node: string, self: string): void {
    if (!this.#vanished.has(node)) return;
    for (const side of [node, self]) this.noteLoss([side, nextStamp()]);
  }

  hasVanished(node: unknown): boolean {
    return isRecent(this.#vanished.get(node as string));
  }

  /** The latest stamp to believe from a client of `source`, in a room that opened at `born`. */
  believedUntil(born: number, source: unknown): number {
    if (this.hasVanished(source)) return nextStamp();
    return isRecent(this.#lossAt) && isRecent(born) ? born : 0;
  }
}
