import { copy, encode } from './codec.js';
import { exceeds } from './message.js';
import {
  assertPatch,
  isPrimitive,
  isSame,
  patched,
  propsDepth,
  propsTooLarge,
  superseded,
} from './props.js';
import { TOMBSTONES, type Limits, type Props, type RoomUpdate, type Versions } from './protocol.js';

const ownValue = (props: Props, key: string): unknown =>
  Object.hasOwn(props, key) ? props[key] : undefined;

/** The most bytes that JSON takes for a number or a flag, and for one character. */
const [NUMBER_SIZE, CHARACTER_SIZE] = [32, 6];

/** Most props are a few numbers and short strings, and need no encoding to show that they fit. */
function surelyFits(props: Props, limit: number): boolean {
  let size = NUMBER_SIZE;
  for (const key in props) {
    const value = props[key];
    if (typeof value === 'string') size += CHARACTER_SIZE * value.length;
    else if (typeof value !== 'number' && typeof value !== 'boolean') return false;
    size += CHARACTER_SIZE * key.length + NUMBER_SIZE;
  }
  return size <= limit;
}

/**
 * Props that I write and the server has the last word on. My writes show at once, and lie over
 * the server's version until it has dealt with them, so a late echo never undoes a newer value.
 */
export class Draft {
  /** What the user sees: a new object after each change, with copies that they may edit and set. */
  view: Props = {};
  /** What the server has said. */
  confirmed: Props = {};

  readonly #owner: string | null;
  readonly #versions = new Map<string, number>();
  /** What `view` shows, out of the user's reach. */
  #current: Props = {};
  #sent: { number: number; patch: Props }[] = [];
  #unsent?: Props;

  /** `owner` is my user id, or `null` for the shared props. */
  constructor(owner: string | null) {
    this.#owner = owner;
  }

  get versions(): Versions {
    return [...this.#versions];
  }

  /** Returns whether anything changed. Throws, changing nothing, if the server would refuse it. */
  write(patch: Props, limits: Limits): boolean {
    assertPatch(patch);
    const isFlat = Object.values(patch).every(isPrimitive);
    const changes = isFlat ? { ...patch } : copy(patch, propsDepth(limits));
    for (const key in changes) if (this.#holds(key, changes[key])) delete changes[key];
    if (Object.keys(changes).length === 0) return false;
    const current = patched(this.#current, changes);
    if (!surelyFits(current, limits.propsSize) && exceeds(encode(current), limits.propsSize))
      throw propsTooLarge(limits.propsSize);
    this.#show(current);
    this.#unsent = this.#unsent ? { ...this.#unsent, ...changes } : changes;
    return true;
  }

  /** What is new since the last time, to be sent as write `number`. */
  take(number: number): Props | undefined {
    const patch = this.#unsent;
    this.#unsent = undefined;
    if (patch) this.#sent.push({ number, patch });
    return patch;
  }

  /** Takes in my part of an update, which accounts for my writes up to `acknowledged`. */
  confirm(patch: Props | undefined, acknowledged: number, update: RoomUpdate): void {
    if (update.snapshot) {
      this.confirmed = {};
      this.#versions.clear();
    }
    if (patch) this.#noteVersions(patch, update);
    if (!patch && !this.#sent.some(({ number }) => number <= acknowledged)) return;
    if (patch) this.confirmed = superseded(this.confirmed, patch);
    this.#sent = this.#sent.filter(({ number }) => number > acknowledged);
    this.#show(this.#unconfirmed().reduce(patched, this.confirmed));
  }

  /** What went over an earlier link and is still not acknowledged is to be sent again. */
  rewind(): void {
    for (const patch of this.#unconfirmed()) this.#unsent = { ...this.#unsent, ...patch };
    this.#sent = [];
  }

  #holds(key: string, value: unknown): boolean {
    return isSame(value, ownValue(this.#current, key)) && isSame(value, ownValue(this.view, key));
  }

  #show(current: Props): void {
    const view = { ...current };
    for (const key in view) {
      const value = view[key];
      if (isPrimitive(value)) continue;
      view[key] = value === this.#current[key] ? this.view[key] : copy(value);
    }
    this.#current = current;
    this.view = view;
  }

  #noteVersions(patch: Props, { stamp = 0, versions }: RoomUpdate): void {
    let hasRemoval = false;
    for (const key in patch) {
      this.#versions.set(key, stamp);
      hasRemoval ||= patch[key] === undefined;
    }
    const listed = versions?.find(([owner]) => owner === this.#owner)?.[1] ?? [];
    for (const [key, version] of listed) this.#versions.set(key, version);
    if (!hasRemoval || this.#versions.size <= TOMBSTONES) return;
    const present = patched(this.confirmed, patch);
    const removed = this.versions.filter(([key]) => !Object.hasOwn(present, key));
    removed.sort(([, one], [, other]) => other - one);
    for (const [key] of removed.slice(TOMBSTONES)) this.#versions.delete(key);
  }

  #unconfirmed(): Props[] {
    const patches = this.#sent.map(({ patch }) => patch);
    return this.#unsent ? [...patches, this.#unsent] : patches;
  }
}
