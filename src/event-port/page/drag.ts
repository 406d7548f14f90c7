import { CANVAS } from '../record.js';
import type { Surroundings } from './surroundings.js';

type Forward = (event: Event, name: string, listener: object) => void;

/** What keeps a release from the page: another document, or a control that takes no events. */
const SWALLOWERS = 'iframe, embed, object, :disabled';

/** Follows one press on the canvas until it ends, in either pointer events or mouse events. */
export class Drag {
  readonly #around: Surroundings;
  readonly #forward: Forward;
  readonly #following: AbortSignal;
  readonly #key: string;
  readonly #isMouse: boolean;
  readonly #button: number;
  #last: PointerEvent;

  constructor(press: PointerEvent, around: Surroundings, forward: Forward, onEnd: () => void) {
    this.#around = around;
    this.#forward = forward;
    this.#last = press;
    this.#isMouse = press.type === 'mousedown';
    this.#button = press.button;
    this.#key = `drag ${press.pointerId}`;
    this.#following = around.scopes.renew(this.#key);
    this.#following.addEventListener('abort', onEnd);

    const { view } = around;
    const listening = { signal: this.#following, capture: true };
    for (const phase of ['move', 'up', 'cancel']) this.#follow(phase);
    view.addEventListener('pointerover', (event) => this.#pass(event.composedPath()[0]), listening);
    view.addEventListener('pointerout', (event) => this.#pass(event.relatedTarget), listening);
    // The browser's own drag and drop cancels the pointer, but tells mouse listeners nothing.
    if (this.#isMouse) view.addEventListener('dragend', () => this.abandon(), listening);
  }

  stop(): void {
    this.#around.scopes.end(this.#key);
  }

  /** Ends a press whose release was never heard, at the last place where it was seen. */
  abandon(): void {
    const { view } = this.#around;
    const { clientX, clientY, screenX, screenY, pointerId, pointerType, isPrimary } = this.#last;
    const init = { clientX, clientY, screenX, screenY, view, bubbles: true, composed: true };
    const ending = this.#isMouse
      ? new view.MouseEvent('mouseup', { ...init, button: this.#button })
      : new view.PointerEvent('pointercancel', { ...init, pointerId, pointerType, isPrimary });
    this.stop();
    this.#forward(ending, CANVAS, this);
  }

  #follow(phase: string): void {
    const { canvas, view, sandboxed } = this.#around;
    const type = (this.#isMouse ? 'mouse' : 'pointer') + phase;
    const isRelease = phase !== 'move';
    const listener = (event: Event): void => {
      const { pointerId, buttons, isTrusted } = event as PointerEvent;
      const onCanvas = event.composedPath()[0] === canvas;
      if (pointerId !== this.#last.pointerId || (onCanvas && event.currentTarget === view)) return;
      // A real move with no button down follows a release that a native menu swallowed.
      if (!buttons && !isRelease && isTrusted) return this.abandon();
      if (!buttons && isRelease) this.stop();
      if (onCanvas || isRelease) this.#forward(event, CANVAS, listener);
      else if (!sandboxed) this.#forward(event, 'document', listener);
      if (onCanvas || !sandboxed) this.#last = event as PointerEvent;
    };
    canvas!.addEventListener(type, listener, { signal: this.#following });
    // A release is captured, so that no listener on the page can hide it.
    view.addEventListener(type, listener, { capture: isRelease, signal: this.#following });
  }

  /** Lets the drag pass over `target`. An animation does that without touching the page's markup. */
  #pass(target?: EventTarget | null): void {
    const element = target as Partial<Element> | null;
    if (!element?.closest?.(SWALLOWERS)) return;
    const keyframes = { pointerEvents: ['none', 'none'] };
    const passing = element.closest(SWALLOWERS)!.animate(keyframes, { fill: 'both' });
    this.#following.addEventListener('abort', () => passing.cancel());
  }
}
