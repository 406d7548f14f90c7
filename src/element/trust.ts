import { isLeavingKey } from '../event-port/page/key-name.js';
import type { Host, Trust } from '../features/page-half.js';
import { inOwnWindow } from '../shared/own-window.js';

/** Milliseconds for which a press on a sandboxed scene lets it take the focus, pointer or screen. */
const ACTIVATION = 5000;
const PRESSES = ['pointerdown', 'keydown'];

/** Returns a test of whether the user has just pressed on the element, and not turned away since. */
function watchPresses(host: Element, signal: AbortSignal): () => boolean {
  const root = host.shadowRoot!;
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

  for (const type of PRESSES) root.addEventListener(type, notePress, { signal });
  inOwnWindow(host, signal, (view, stay) => {
    forget();
    for (const type of PRESSES)
      view.addEventListener(type, forget, { signal: stay, capture: true });
    view.addEventListener('focusin', noteFocus, { signal: stay, capture: true });
    // The window loses the focus to a frame, whose presses cannot be heard.
    view.addEventListener('blur', forget, { signal: stay });
  });
  return () => performance.now() - pressedAt < ACTIVATION;
}

export function trustFor(host: Host, signal: AbortSignal): Trust {
  const sandboxed = host.sandbox;
  return { sandboxed, mayTakeOver: sandboxed ? watchPresses(host, signal) : () => true };
}
