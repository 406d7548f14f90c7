import { setOwn } from '../../shared/clone.js';
import { copy, encode } from '../../router/codec.js';
import {
  assertPatch,
  fingerprint,
  isPrimitive,
  isSame,
  propsDepth,
  propsTooLarge,
} from '../../router/props.js';
import { TOMBSTONES, type Limits, type Props, type Versions } from '../../router/protocol.js';
import { nextStamp, observeStamp } from './clock.js';

/** One key as processes exchange it. An `undefined` value says that it was removed. */
export type Entry = [key: string, stamp: number, value: unknown, version?: number];

interface Register {
  key: string;
  /** When a process took it in. Processes of the first revision go by this alone. */
  stamp: number;
  /** When it was written, which is earlier if a member brought it back after a loss. */
  version: number;
  value: unknown;
  size: number;
  /** The application's copy of an object, which it may edit and write again. */
  shown?: unknown;
}

/** The version of a value whose age is unknown. It fills a gap, and replaces nothing. */
const OLDEST = 1;

const toEntry = ({ key, stamp, value, version }: Register): Entry =>
  version === stamp ? [key, stamp, value] : [key, stamp, value, version];

const heldValue = ({ value }: Register): unknown => value;

function shownValue(register: Register): unknown {
  if (isPrimitive(register.value)) return register.value;
  register.shown ??= copy(register.value);
  return register.shown;
}

function toProps(registers: Iterable<Register>, valueOf = heldValue): Props {
  const props: Props = {};
  for (const register of registers) {
    if (register.key === '__proto__') setOwn(props, register.key, valueOf(register));
    else props[register.key] = valueOf(register);
  }
  return props;
}

function sizeOf(key: string, value: unknown, depth?: number): number {
  if (value === undefined) return 0;
  if (typeof value === 'number') return key.length + String(value).length;
  return key.length + Buffer.byteLength(encode(value, depth));
}

function beats(one: Register, other: Register): boolean {
  const lead = one.version - other.version || one.stamp - other.stamp;
  // Any rule settles a tie, as long as every process has the same one.
  return lead === 0 ? fingerprint(one.value) > fingerprint(other.value) : lead > 0;
}

/**
 * Props of which several processes have a copy. For each key the latest write wins, so copies agree
 * once they have seen the same writes, in whatever order.
 */
export class Registers {
  readonly #registers = new Map<string, Register>();
  #tombstones?: Map<string, Register>;
  /** The newest version among the tombstones that have been dropped. */
  #forgotten = 0;
  #size = 0;
  #view?: Props;
  /** Changes that clients have yet to be told of, oldest first. */
  #changed: Register[] = [];
  /** The versions of those among them that were first written somewhere else. */
  #imported?: Map<string, number>;
  /** Writes made here, which other processes have yet to be told of. */
  #written: Register[] = [];

  /** For the application. A new object after each change. */
  get view(): Props {
    this.#view ??= toProps(this.#registers.values(), shownValue);
    return this.#view;
  }

  /** For clients. */
  get values(): Props {
    return toProps(this.#registers.values());
  }

  get versions(): Versions {
    return this.#all().map(({ key, version }) => [key, version]);
  }

  /** In bytes, roughly. */
  get size(): number {
    return this.#size;
  }

  get(key: string): unknown {
    return this.#registers.get(key)?.value;
  }

  /** Throws, changing nothing, if the patch is not one or the result would be beyond a limit. */
  write(patch: unknown, limits: Limits): void {
    assertPatch(patch);
    const stamp = nextStamp();
    const changes: Register[] = [];
    for (const key of Object.keys(patch)) {
      const value = patch[key];
      const size = sizeOf(key, value, propsDepth(limits) - 1);
      const before = this.#registers.get(key);
      if (isSame(value, before?.value) && isSame(value, before?.shown ?? value)) continue;
      changes.push({ key, stamp, version: stamp, value, size });
    }
    this.#commit(changes, limits);
  }

  /** As `write`, for what a member held. Only a newer version counts, and none is after `latest`. */
  restore(values: unknown, versions: Map<string, number>, latest: number, limits: Limits): void {
    assertPatch(values);
    const stamp = nextStamp();
    const removed = [...versions.keys()].filter((key) => !Object.hasOwn(values, key));
    const changes: Register[] = [];
    for (const key of [...Object.keys(values), ...removed.slice(0, TOMBSTONES)]) {
      const value = Object.hasOwn(values, key) ? values[key] : undefined;
      const size = sizeOf(key, value, propsDepth(limits) - 1);
      const version = Math.min(versions.get(key) ?? OLDEST, latest);
      if (version > (this.#find(key)?.version ?? this.#forgotten)) {
        changes.push({ key, stamp, version, value, size });
      }
    }
    this.#commit(changes, limits);
    for (const register of changes) this.#noteImport(register);
  }

  /** Takes in another process's entries, leaving out those from before `since`. */
  merge(entries: Entry[], since = 0): void {
    for (const [key, stamp, value, version = stamp] of entries) {
      observeStamp(stamp);
      const mine = this.#find(key);
      if (stamp < since || (stamp === mine?.stamp && isSame(value, mine.value))) continue;
      const theirs = { key, stamp, version, value, size: sizeOf(key, value) };
      if (!mine || mine.stamp < since || beats(theirs, mine)) {
        this.#set(theirs);
        this.#noteImport(theirs);
        if (!isSame(value, mine?.value)) this.#changed.push(theirs);
      } else if (stamp > mine.stamp) {
        // A new stamp makes the newer version win where only stamps are compared.
        mine.stamp = nextStamp();
        this.#written.push(mine);
      }
    }
  }

  removeBefore(since: number): void {
    for (const register of this.#all().filter(({ stamp }) => stamp < since)) {
      this.#remove(register.key);
      if (register.value === undefined) continue;
      this.#changed.push({ ...register, value: undefined });
      this.#noteImport({ ...register, version: 0 });
    }
  }

  /** The changes since the last time, for clients. */
  takePatch(): Props | undefined {
    return this.#changed.length > 0 ? toProps(this.#changed.splice(0)) : undefined;
  }

  /** The versions of those changes that were not written here just now. */
  takeVersions(): Versions | undefined {
    const imported = this.#imported;
    this.#imported = undefined;
    return imported && [...imported];
  }

  /** The writes made here since the last time, for other processes. */
  takeEntries(): Entry[] {
    const isCurrent = (register: Register): boolean =>
      register.value === undefined || this.#registers.get(register.key) === register;
    return this.#written.splice(0).filter(isCurrent).map(toEntry);
  }

  allEntries(): Entry[] {
    return this.#all().map(toEntry);
  }

  #all(): Register[] {
    return [...this.#registers.values(), ...(this.#tombstones?.values() ?? [])];
  }

  #find(key: string): Register | undefined {
    return this.#registers.get(key) ?? this.#tombstones?.get(key);
  }

  #noteImport({ key, version }: Register): void {
    this.#imported ??= new Map();
    this.#imported.set(key, version);
  }

  #commit(changes: Register[], { propsSize }: Limits): void {
    let total = this.#size;
    for (const { key, size } of changes) total += size - (this.#registers.get(key)?.size ?? 0);
    // Merged writes can add up to more than the limit, and shrinking them must stay possible.
    if (total > Math.max(propsSize, this.#size)) throw propsTooLarge(propsSize);
    for (const register of changes) {
      this.#set(register);
      this.#imported?.delete(register.key);
      this.#changed.push(register);
      this.#written.push(register);
    }
  }

  #remove(key: string): void {
    this.#size -= this.#registers.get(key)?.size ?? 0;
    this.#view = undefined;
    this.#registers.delete(key);
    this.#tombstones?.delete(key);
  }

  #set(register: Register): void {
    const { key, value, size } = register;
    if (value === undefined) return this.#bury(register);
    this.#size += size - (this.#registers.get(key)?.size ?? 0);
    this.#view = undefined;
    this.#tombstones?.delete(key);
    this.#registers.set(key, register);
  }

  #bury(tombstone: Register): void {
    this.#remove(tombstone.key);
    this.#tombstones ??= new Map();
    this.#tombstones.set(tombstone.key, tombstone);
    if (this.#tombstones.size <= TOMBSTONES) return;
    const [oldest] = this.#tombstones.values();
    this.#tombstones.delete(oldest!.key);
    this.#forgotten = Math.max(this.#forgotten, oldest!.version);
  }
}
