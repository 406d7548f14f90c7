import { copy, encode } from './codec.js';
import { exceeds } from './message.js';
import { assertPatch, isSame, patched, propsDepth, propsTooLarge } from './props.js';
import type { Limits, Props } from './protocol.js';

const isPrimitive = (value: unknown): boolean => Object(value) !== value;

/**
 * Props that I write and the server has the last word on. My writes show at once, and lie over
 * the server's version until it has dealt with them, so a late echo never undoes a newer value.
 */
export class Draft {
  /** What the user sees. A new object after each change. */
  view: Props = {};

  #confirmed: Props = {};
  #sent: { number: number; patch: Props }[] = [];
  #unsent?: Props;

  /** Returns whether anything changed. Throws, changing nothing, if the server would refuse it. */
  write(patch: Props, limits: Limits): boolean {
    assertPatch(patch);
    const isFlat = Object.values(patch).every(isPrimitive);
    const changes = isFlat ? { ...patch } : copy(patch, propsDepth(limits));
    for (const key in changes) {
      const before = Object.hasOwn(this.view, key) ? this.view[key] : undefined;
      if (isSame(changes[key], before)) delete changes[key];
    }
    if (Object.keys(changes).length === 0) return false;
    const view = patched(this.view, changes);
    if (exceeds(encode(view), limits.propsSize)) throw propsTooLarge(limits.propsSize);
    this.view = view;
    this.#unsent = { ...this.#unsent, ...changes };
    return true;
  }

  /** What is new since the last time, to be sent as write `number`. */
  take(number: number): Props | undefined {
    const patch = this.#unsent;
    this.#unsent = undefined;
    if (patch) this.#sent.push({ number, patch });
    return patch;
  }

  /** Takes in the server's changes, which account for my writes up to `acknowledged`. */
  confirm(patch: Props | undefined, acknowledged = 0, replace = false): void {
    if (!patch && !this.#sent.some(({ number }) => number <= acknowledged)) return;
    this.#confirmed = patched(replace ? {} : this.#confirmed, patch ?? {});
    this.#sent = this.#sent.filter(({ number }) => number > acknowledged);
    this.view = this.#unconfirmed().reduce(patched, this.#confirmed);
  }

  /** The link is lost, so nothing on its way will be acknowledged: it is to be sent again. */
  rewind(): void {
    for (const patch of this.#unconfirmed()) this.#unsent = { ...this.#unsent, ...patch };
    this.#sent = [];
  }

  #unconfirmed(): Props[] {
    const patches = this.#sent.map(({ patch }) => patch);
    return this.#unsent ? [...patches, this.#unsent] : patches;
  }
}
