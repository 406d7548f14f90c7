import type { Protocol } from '../../../connection/channel.js';
import type { PageContext } from '../../page-half.js';

/** Which of these lets a page make sound depends on the device and the browser. */
const PRESSES = ['pointerdown', 'pointerup', 'touchend', 'click', 'keydown'];

/** Says whether a scene may be heard. Fires `change` whenever it is worth trying again. */
export class Permission extends EventTarget {
  /** A sandboxed scene is locked until the user presses on it. A press elsewhere does not count. */
  isLocked: boolean;
  isPaused: boolean;

  constructor({ host, trust, signal }: Pick<PageContext<Protocol>, 'host' | 'trust' | 'signal'>) {
    super();
    const root = host.shadowRoot!;
    this.isLocked = !trust.mayTakeOver();
    this.isPaused = host.paused;

    const notePress = ({ isTrusted }: Event): void => {
      if (!isTrusted) return;
      if (trust.mayTakeOver()) this.isLocked = false;
      this.dispatchEvent(new Event('change'));
    };
    const listen = (target: EventTarget | null, capture: boolean): void => {
      for (const type of PRESSES)
        target?.addEventListener(type, notePress, { capture, passive: true, signal });
    };
    // A page scene's presses land in its frame, which gets a new window when the element is moved.
    const listenInFrames = (): void => {
      for (const frame of root.querySelectorAll('iframe'))
        if (frame.contentDocument) listen(frame.contentWindow, true);
    };
    listen(trust.sandboxed ? root : host.ownerDocument.defaultView, !trust.sandboxed);
    listenInFrames();
    root.addEventListener('load', () => setTimeout(listenInFrames), { capture: true, signal });
  }

  setPaused(isPaused: boolean): void {
    if (isPaused === this.isPaused) return;
    this.isPaused = isPaused;
    this.dispatchEvent(new Event('change'));
  }
}
