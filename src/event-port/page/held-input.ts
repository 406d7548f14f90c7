import { CANVAS } from '../record.js';
import type { Surroundings } from './surroundings.js';

/** How held input sends what ends it. */
interface Forwarding {
  forward(event: Event, name: string, listener: object): void;
  listenOnCanvas(type: string, signal: AbortSignal): void;
}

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
      return !this.#releasedEarly.delete(code);
    }
    if (type === 'keydown') {
      this.#releasedEarly.delete(code);
      this.#keys.set(code, [event as KeyboardEvent, name]);
      if (onCanvas) this.#forwarding.listenOnCanvas('keyup', scopes.renew('keys'));
      (onCanvas ? host! : view).addEventListener('blur', this.#releaseKeys, { signal });
    } else if (onCanvas && type === 'pointerdown') {
      this.#followDrag('pointer', (event as PointerEvent).pointerId);
    } else if (onCanvas && type === 'mousedown') {
      this.#followDrag('mouse');
    }
    return true;
  }

  #followDrag(family: 'pointer' | 'mouse', pointerId?: number): void {
    const { canvas, view, sandboxed, scopes } = this.#around;
    const key = `drag ${pointerId}`;
    const signal = scopes.renew(key);

    for (const phase of ['move', 'up', 'cancel']) {
      const isRelease = phase !== 'move';
      const listener = (event: Event & Partial<PointerEvent>): void => {
        const onCanvas = event.composedPath()[0] === canvas;
        if (event.pointerId !== pointerId || (onCanvas && event.currentTarget === view)) return;
        // A real move with no button down follows a release that a native menu swallowed.
        if (!event.buttons && (isRelease || event.isTrusted)) scopes.end(key);
        if (onCanvas || isRelease) this.#forwarding.forward(event, CANVAS, listener);
        else if (!sandboxed) this.#forwarding.forward(event, 'document', listener);
      };
      canvas!.addEventListener(family + phase, listener, { signal });
      // A release is captured, so that no listener on the page can hide it.
      view.addEventListener(family + phase, listener, { capture: isRelease, signal });
    }
  }

  #releaseKeys = (): void => {
    for (const [code, [{ key, keyCode, which, location }, name]] of this.#keys) {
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
      this.#forwarding.forward(new KeyboardEvent('keyup', init), name, this);
      this.#releasedEarly.add(code);
    }
  };
}
