import { WorkerCanvasError } from '../../shared/errors.js';
import type { PageContext } from '../page-half.js';
import type { InputProtocol } from './protocol.js';

interface Effects {
  /** Tells the scene what the canvas now holds. */
  refresh(): void;
  setTouchAction(value: string): void;
}

/** Runs `change` on a pointer that may have been let go while the request was on its way. */
function unlessReleased(change: () => void): void {
  try {
    change();
  } catch {
    // There is nothing left to capture or release.
  }
}

/** Does for a scene what only the page can. */
export function pageRequests(
  { host, canvas, trust }: PageContext<InputProtocol>,
  { refresh, setTouchAction }: Effects,
): InputProtocol['toPage'] {
  function requirePress(): void {
    if (trust.mayTakeOver()) return;
    throw new WorkerCanvasError(
      'blocked',
      'A sandboxed scene may ask for this only after a press on it.',
    );
  }
  // A cursor's URL would be fetched with the page's cookies.
  const safe = (style: string): string =>
    trust.sandboxed && !/^[\w -]*$/.test(style) ? '' : `${style}`;

  return {
    style(cursor, touchAction) {
      canvas.style.cursor = safe(cursor);
      setTouchAction(safe(touchAction));
    },
    focus() {
      if (!trust.mayTakeOver()) return;
      if (canvas.tabIndex < 0) canvas.tabIndex = -1;
      canvas.focus({ preventScroll: true });
    },
    blur: () => (host.shadowRoot!.activeElement as HTMLElement | null)?.blur(),
    capturePointer(pointerId) {
      if (trust.mayTakeOver()) unlessReleased(() => canvas.setPointerCapture(pointerId));
    },
    releasePointer: (pointerId) => unlessReleased(() => canvas.releasePointerCapture(pointerId)),
    async lockPointer(options) {
      requirePress();
      await canvas.requestPointerLock(options);
      refresh();
    },
    unlockPointer() {
      if (host.shadowRoot!.pointerLockElement) host.ownerDocument.exitPointerLock();
    },
    async enterFullscreen() {
      requirePress();
      // The host goes, so that what lies over the canvas comes along.
      await host.requestFullscreen();
      refresh();
    },
    async exitFullscreen() {
      if (host.matches(':fullscreen')) await host.ownerDocument.exitFullscreen();
      refresh();
    },
  };
}
