// Stamps order writes between processes. They follow the wall clock, but never fall behind a stamp
// that has been seen, so a write always beats those before it however wrong a machine's time is.
const PER_MILLISECOND = 1000;

let latest = 0;

export function nextStamp(): number {
  latest = Math.max(latest + 1, Date.now() * PER_MILLISECOND);
  return latest;
}

export function observeStamp(stamp: number): void {
  latest = Math.max(latest, stamp);
}

/** Milliseconds since `stamp`. */
export const ageOf = (stamp: number): number => Date.now() - stamp / PER_MILLISECOND;

export const isStamp = (value: unknown): value is number =>
  Number.isSafeInteger(value) && (value as number) > 0;
