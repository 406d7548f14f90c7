// An element may be moved to an iframe or a picture-in-picture window, which has its own size,
// visibility and listeners.
import { perElement } from './per-element.js';

export type OwnWindow = NonNullable<Document['defaultView']>;

const movesOf = perElement(() => new EventTarget());

/** `host` has been adopted by another document. */
export function announceMove(host: Element): void {
  movesOf(host).dispatchEvent(new Event('move'));
}

/**
 * Calls `arrive` with the window that holds `host`, now and after each move, until `signal` aborts.
 * The signal that `arrive` gets lasts for that one stay.
 */
export function inOwnWindow(
  host: Element,
  signal: AbortSignal | undefined,
  arrive: (view: OwnWindow, stay: AbortSignal) => void,
): void {
  let stay: AbortController | undefined;

  function follow(): void {
    const view = host.ownerDocument.defaultView;
    stay?.abort();
    stay = new AbortController();
    if (view && !signal?.aborted) arrive(view, stay.signal);
  }

  movesOf(host).addEventListener('move', follow, { signal });
  signal?.addEventListener('abort', follow);
  follow();
}
