import { CANVAS } from '../record.js';
import { Drag } from './drag.js';
import type { Surroundings } from './surroundings.js';

/** How held input sends what ends it. */
interface Forwarding {
  forward(event: Event, name: string, listener: object): void;
  listenOnCanvas(type: string, signal: AbortSignal): void;
}

/** macOS sends no `keyup` for a key that is let go while Command is down. */
const hidesKeyups = (view: Window): boolean => view.navigator.platform.startsWith('Mac');

/**
 * Sees that what goes down comes up exactly once. A scene's reaction to a press, such as capturing
 * the pointer or listening for the release, may reach the page too late, so the page follows each
 * drag to its end by itself.
 */
export class HeldInput {
  readonly #around: Surroundings;
  readonly #forwarding: Forwarding;
  /** The `keydown` of each key that the worker takes to be down, and the name of its target. */
  readonly #keys = new Map<string, [KeyboardEvent, string]>();
  readonly #releasedEarly = new Set<string>();
  /** By `pointerId`, which the mouse events of a drag lack. */
  readonly #drags = new Map<number | undefined, Drag>();

  constructor(around: Surroundings, forwarding: Forwarding) {
    this.#around = around;
    this.#forwarding = forwarding;
  }

  isDown({ code }: KeyboardEvent): boolean {
    return this.#keys.has(code);
  }

  /** Notes an event that is about to be forwarded. False if the worker has already had its like. */
  admit(event: Event, name: string): boolean {
    const onCanvas = name === CANVAS;
    const { type, code } = event as KeyboardEvent;
    const { host, view, signal, scopes } = this.#around;
    if (type === 'keyup') {
      this.#keys.delete(code);
      if (code?.startsWith('Meta') && hidesKeyups(view))
        this.#releaseKeys((press) => press.metaKey);
      return !this.#releasedEarly.delete(code);
    }
    if (type === 'keydown') {
      this.#releasedEarly.delete(code);
      this.#keys.set(code, [event as KeyboardEvent, name]);
      if (onCanvas) this.#forwarding.listenOnCanvas('keyup', scopes.renew('keys'));
      (onCanvas ? host! : view).addEventListener('blur', this.#onBlur, { signal });
    } else if (onCanvas && (type === 'pointerdown' || type === 'mousedown')) {
      this.#followDrag(event as PointerEvent);
    }
    return true;
  }

  /** Sends the end of all that is down. */
  releaseAll(): void {
    this.#releaseKeys();
    for (const drag of this.#drags.values()) drag.abandon();
  }

  #followDrag(press: PointerEvent): void {
    const id = press.type === 'mousedown' ? undefined : press.pointerId;
    this.#drags.get(id)?.stop();
    const forward = (event: Event, name: string, listener: object): void =>
      this.#forwarding.forward(event, name, listener);
    this.#drags.set(id, new Drag(press, this.#around, forward, () => this.#drags.delete(id)));
  }

  #onBlur = (): void => this.#releaseKeys();

  #releaseKeys(isLost: (press: KeyboardEvent) => boolean = () => true): void {
    for (const [code, [press, name]] of this.#keys) {
      if (!isLost(press)) continue;
      const { key, keyCode, which, location } = press;
      const init = {
        key,
        code,
        keyCode,
        which,
        location,
        bubbles: true,
        cancelable: true,
        composed: true,
      };
      this.#forwarding.forward(new this.#around.view.KeyboardEvent('keyup', init), name, this);
      this.#releasedEarly.add(code);
    }
  }
}
