import { WorkerCanvasError } from '../../shared/errors.js';

/** The element's own events, and native ones that have no `on…` handler to be found by. */
const RESERVED = new Set([
  'statechange',
  'contextlost',
  'contextrestored',
  'focusin',
  'focusout',
  'compositionstart',
  'compositionupdate',
  'compositionend',
  'touchstart',
  'touchmove',
  'touchend',
  'touchcancel',
  'textinput',
]);
const RESERVED_PREFIXES = [
  'domcontent',
  'domfocus',
  'domactivate',
  'domnode',
  'domsubtree',
  'dommouse',
];

const isReserved = (name: string): boolean =>
  RESERVED.has(name) ||
  name.endsWith('-change') ||
  RESERVED_PREFIXES.some((prefix) => name.startsWith(prefix)) ||
  [HTMLElement.prototype, document, window].some((owner) => `on${name}` in owner);

/** Fires a scene's own event. A scene must not be able to pass for the user, or for the browser. */
export function emit(target: Element, type: string, detail: unknown): void {
  if (typeof type !== 'string' || !type || isReserved(type.toLowerCase())) {
    throw new WorkerCanvasError(
      'scene-error',
      `A scene may not emit "${type}", which is reserved. Use another name.`,
    );
  }
  target.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
}
