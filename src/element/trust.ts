import { isLeavingKey } from '../event-port/page/key-name.js';
import type { Host, Trust } from '../features/page-half.js';

/** Milliseconds for which a press on a sandboxed scene lets it take the focus, pointer or screen. */
const ACTIVATION = 5000;

/** Returns a test of whether the user has just pressed on the element, and not turned away since. */
function watchPresses(host: Element, signal: AbortSignal): () => boolean {
  const root = host.shadowRoot!;
  const view = host.ownerDocument.defaultView!;
  let pressedAt = -Infinity;

  function forget(): void {
    pressedAt = -Infinity;
  }
  function notePress(event: Event): void {
    if (root.contains(event.target as Node) && !isLeavingKey(event as KeyboardEvent))
      pressedAt = performance.now();
  }
  function noteFocus(): void {
    if (!root.activeElement) forget();
  }

  for (const type of ['pointerdown', 'keydown']) {
    view.addEventListener(type, forget, { signal, capture: true });
    root.addEventListener(type, notePress, { signal });
  }
  view.addEventListener('focusin', noteFocus, { signal, capture: true });
  // The window loses the focus to a frame, whose presses cannot be heard.
  view.addEventListener('blur', forget, { signal });
  return () => performance.now() - pressedAt < ACTIVATION;
}

export function trustFor(host: Host, signal: AbortSignal): Trust {
  const sandboxed = host.sandbox;
  return { sandboxed, mayTakeOver: sandboxed ? watchPresses(host, signal) : () => true };
}
