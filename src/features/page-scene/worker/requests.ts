// What scripts ask of elements. The frame carries each out, and what can be known at once is.
import type { Element } from '../../dom/elements/element.js';
import type { ElementRequest, Holder } from '../../dom/model.js';
import { isShown } from '../../dom/tree/node.js';
import { DOCUMENT, type Id } from '../protocol.js';
import type { Mirror } from './mirror.js';

const FOCUSABLE =
  'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]';
/** The start of the names of the events that tell how a request ended. */
const OUTCOMES = { pointer: 'pointerlock', screen: 'fullscreen' };
/** Milliseconds after which a request that the browser has not answered counts as refused. */
const PATIENCE = 3000;

export class Requests {
  /** The element that each pointer's events go to, as far as scripts have asked. */
  readonly captured = new Map<unknown, object>();

  readonly #mirror: Mirror;
  #holders: Partial<Record<Holder, Element>> = {};

  constructor(mirror: Mirror) {
    this.#mirror = mirror;
  }

  holderOf(what: Holder): Element | null {
    const holder = this.#holders[what];
    return holder && isShown(holder) ? holder : null;
  }

  setHolders(ids: Record<Holder, Id | undefined>): void {
    const entries = Object.entries(ids).map(([what, id]) => [what, this.#mirror.elementOf(id)]);
    this.#holders = Object.fromEntries(entries);
  }

  async release(what: 'pointer' | 'screen'): Promise<void> {
    if (!this.holderOf(what)) return;
    this.#mirror.request(DOCUMENT, what === 'pointer' ? 'exitPointerLock' : 'exitFullscreen', []);
    await outcomeOf(what);
  }

  ask(element: Element, name: ElementRequest, args: unknown[]): unknown {
    const [pointerId] = args;
    if (name === 'hasPointerCapture') return this.captured.get(pointerId) === element;
    if (name === 'setPointerCapture') this.captured.set(pointerId, element);
    if (name === 'releasePointerCapture') this.captured.delete(pointerId);
    if (name === 'focus' && element.matches(FOCUSABLE)) this.#holders.focus = element;
    if (name === 'blur' && this.#holders.focus === element) this.#holders.focus = undefined;
    if (name === 'show' || name === 'showModal' || name === 'close')
      this.#mirror.quietly(() => element.toggleAttribute('open', name !== 'close'));

    // A method that serves as a listener is given an event, which cannot be posted.
    this.#mirror.request(
      element,
      name,
      args.filter((arg) => !(arg instanceof Event)),
    );
    if (name === 'requestPointerLock') return outcomeOf('pointer');
    return name === 'requestFullscreen' ? outcomeOf('screen') : undefined;
  }
}

function outcomeOf(what: keyof typeof OUTCOMES): Promise<void> {
  const ending = new AbortController();
  const options = { capture: true, signal: ending.signal };
  const outcome = new Promise<void>((resolve, reject) => {
    const refuse = (): void => reject(new DOMException('The browser refused.', 'NotAllowedError'));
    self.addEventListener(`${OUTCOMES[what]}change`, () => resolve(), options);
    self.addEventListener(`${OUTCOMES[what]}error`, refuse, options);
    setTimeout(refuse, PATIENCE);
  }).finally(() => ending.abort());
  // Most code ignores this promise.
  outcome.catch(() => {});
  return outcome;
}
