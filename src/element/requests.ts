import { WorkerCanvasError } from '../shared/errors.js';
import { keyName } from '../event-port/page/extras/key-name.js';
import type { EventSender } from '../event-port/page/sender.js';
import type { PageRequests } from '../protocol.js';
import type { Run } from './run.js';
import type { TextInput } from './text-input.js';

/** Milliseconds for which a press on a sandboxed scene lets it take the focus, pointer or screen. */
const ACTIVATION = 5000;

/** Returns a test of whether the user has just pressed on the element, and not turned away since. */
function watchPresses({ canvas, view, signal }: EventSender): () => boolean {
  const root = canvas!.getRootNode() as ShadowRoot;
  let pressedAt = -Infinity;
  const forget = (): unknown => (pressedAt = -Infinity);
  const note = (event: Event): void => {
    const isLeaving = /^(Tab|Escape)$/.test(keyName(event as KeyboardEvent));
    if (root.contains(event.target as Node) && !isLeaving) pressedAt = performance.now();
  };
  for (const type of ['pointerdown', 'keydown']) {
    view.addEventListener(type, forget, { signal, capture: true });
    root.addEventListener(type, note, { signal });
  }
  view.addEventListener('focusin', () => root.activeElement || forget(), { signal, capture: true });
  // The focus has gone to a frame, whose presses cannot be heard.
  view.addEventListener('blur', forget, { signal });
  return () => performance.now() - pressedAt < ACTIVATION;
}

/** Does for a scene what only the page can. Nothing in a request is trusted. */
export function pageRequests(
  sender: EventSender,
  load: Run['load'],
  onTouchAction: (value: string) => void,
): PageRequests {
  const { signal, options } = sender;
  const [canvas, host, { document }] = [sender.canvas!, sender.host!, sender.view];
  const mayTake = options.confined ? watchPresses(sender) : () => true;
  const requirePress = (): void => {
    if (mayTake()) return;
    throw new WorkerCanvasError(
      'blocked',
      'A sandboxed scene may ask for this only after a press on it.',
    );
  };
  // A cursor's URL would be fetched with the page's cookies.
  const safe = (style: string): string =>
    options.confined && !/^[\w -]*$/.test(style) ? '' : `${style}`;
  for (const type of ['pointerlockchange', 'fullscreenchange'])
    document.addEventListener(type, sender.refresh, { signal, capture: true });
  let text: TextInput | undefined;

  return {
    style(cursor, touchAction) {
      canvas.style.cursor = safe(cursor);
      onTouchAction(safe(touchAction));
    },
    focus(on) {
      if (!on) return (host.shadowRoot!.activeElement as HTMLElement | null)?.blur();
      if (!mayTake()) return;
      if (canvas.tabIndex < 0) canvas.tabIndex = -1;
      canvas.focus({ preventScroll: true });
    },
    capture(pointerId, on) {
      try {
        if (!on) canvas.releasePointerCapture(pointerId);
        else if (mayTake()) canvas.setPointerCapture(pointerId);
      } catch {
        // The pointer was let go while the request was on its way.
      }
    },
    async lock(on, lockOptions) {
      if (!on) return void (host.shadowRoot!.pointerLockElement && document.exitPointerLock());
      requirePress();
      await canvas.requestPointerLock(lockOptions);
      sender.refresh();
    },
    async fullscreen(on) {
      if (on) requirePress();
      // The host, so that what lies over the canvas comes along.
      await (on
        ? host.requestFullscreen()
        : host.matches(':fullscreen') && document.exitFullscreen());
      sender.refresh();
    },
    gamepads: async () => (await load(import('./gamepads.js'))).forwardGamepads(sender),
    async textInput(on) {
      const { TextInput } = await load(import('./text-input.js'));
      text ??= new TextInput(canvas, signal);
      if (on) text.start(mayTake());
      else text.stop();
    },
  };
}
