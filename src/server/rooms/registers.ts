import { setOwn } from '../../shared/clone.js';
import { encode } from '../../router/codec.js';
import { assertPatch, fingerprint, isSame, propsDepth, propsTooLarge } from '../../router/props.js';
import type { Limits, Props } from '../../router/protocol.js';
import { nextStamp, observeStamp } from './clock.js';

/** One key as processes exchange it. An `undefined` value says that it was removed. */
export type Entry = [key: string, stamp: number, value: unknown];

interface Register {
  key: string;
  stamp: number;
  value: unknown;
  size: number;
}

const toEntry = ({ key, stamp, value }: Register): Entry => [key, stamp, value];

function toProps(registers: Iterable<Register>): Props {
  const props: Props = {};
  for (const { key, value } of registers) {
    if (key === '__proto__') setOwn(props, key, value);
    else props[key] = value;
  }
  return props;
}

/** How many removed keys are remembered, so that an older write cannot bring one back. */
const TOMBSTONES = 256;

function sizeOf(key: string, value: unknown, depth?: number): number {
  if (value === undefined) return 0;
  if (typeof value === 'number') return key.length + String(value).length;
  return key.length + Buffer.byteLength(encode(value, depth));
}

/**
 * Props of which every process has a copy. For each key the latest write wins, so copies agree
 * once they have seen the same writes, in whatever order.
 */
export class Registers {
  readonly #registers = new Map<string, Register>();
  #tombstones?: Map<string, Register>;
  #size = 0;
  #view?: Props;
  /** Changes that clients have yet to be told of, oldest first. */
  #changed: Register[] = [];
  /** Writes made here, which other processes have yet to be told of. */
  #written: Register[] = [];

  /** A new object after each change. */
  get view(): Props {
    return (this.#view ??= toProps(this.#registers.values()));
  }

  /** Throws, changing nothing, if the patch is not one or the result would be beyond a limit. */
  write(patch: unknown, limits: Limits): void {
    assertPatch(patch);
    const stamp = nextStamp();
    const changes: Register[] = [];
    let total = this.#size;
    for (const key of Object.keys(patch)) {
      const value = patch[key];
      const size = sizeOf(key, value, propsDepth(limits) - 1);
      const before = this.#registers.get(key);
      if (isSame(value, before?.value)) continue;
      changes.push({ key, stamp, value, size });
      total += size - (before?.size ?? 0);
    }
    // Merged writes can add up to more than the limit, and shrinking them must stay possible.
    if (total > Math.max(limits.propsSize, this.#size)) throw propsTooLarge(limits.propsSize);
    for (const register of changes) {
      this.#set(register);
      this.#changed.push(register);
      this.#written.push(register);
    }
  }

  /** Takes in another process's entries, leaving out those from before `since`. */
  merge(entries: Entry[], since = 0): void {
    for (const [key, stamp, value] of entries) {
      observeStamp(stamp);
      const mine = this.#registers.get(key) ?? this.#tombstones?.get(key);
      // Any rule settles a tie, as long as every process has the same one.
      const wins =
        stamp === mine?.stamp
          ? fingerprint(value) > fingerprint(mine.value)
          : stamp > (mine?.stamp ?? 0);
      if (!wins || stamp < since) continue;
      const register = { key, stamp, value, size: sizeOf(key, value) };
      this.#set(register);
      if (!isSame(value, mine?.value)) this.#changed.push(register);
    }
  }

  removeBefore(since: number): void {
    const stale = [...this.#registers.values()].filter(({ stamp }) => stamp < since);
    this.merge(stale.map(({ key, stamp }) => [key, stamp + 1, undefined]));
  }

  /** The changes since the last time, for clients. */
  takePatch(): Props | undefined {
    return this.#changed.length > 0 ? toProps(this.#changed.splice(0)) : undefined;
  }

  /** The writes made here since the last time, for other processes. */
  takeEntries(): Entry[] {
    const isCurrent = (register: Register): boolean =>
      register.value === undefined || this.#registers.get(register.key) === register;
    return this.#written.splice(0).filter(isCurrent).map(toEntry);
  }

  allEntries(): Entry[] {
    return [...this.#registers.values(), ...(this.#tombstones?.values() ?? [])].map(toEntry);
  }

  #set(register: Register): void {
    const { key, value, size } = register;
    this.#size += size - (this.#registers.get(key)?.size ?? 0);
    this.#view = undefined;
    this.#tombstones?.delete(key);
    if (value !== undefined) return void this.#registers.set(key, register);
    this.#registers.delete(key);
    const tombstones = (this.#tombstones ??= new Map()).set(key, register);
    if (tombstones.size > TOMBSTONES) tombstones.delete(tombstones.keys().next().value);
  }
}
