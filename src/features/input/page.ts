import { OfferedTargets } from '../../event-port/page/offered-targets.js';
import { EventSender } from '../../event-port/page/sender.js';
import { inOwnWindow } from '../../shared/own-window.js';
import { perElement } from '../../shared/per-element.js';
import type { PageContext, PageHalf } from '../page-half.js';
import type { InputProtocol } from './protocol.js';
import { pageRequests } from './requests.js';

/** The targets that an element offers to each of its scenes. */
export const targetsOf = perElement(() => new OfferedTargets());

/** The event that each word of the `prevent` attribute cancels. A cancelled `touchstart` would cost clicks. */
const PREVENTED = new Map([
  ['wheel', 'wheel'],
  ['touch', 'touchmove'],
  ['contextmenu', 'contextmenu'],
  ['keys', 'keydown'],
]);

/** A tab stop that does nothing with keys is only in a keyboard user's way. */
function tabIndexFor(canvas: HTMLElement, typesHeard: string[]): string | null {
  const hears = (...prefixes: string[]): boolean =>
    typesHeard.some((type) => prefixes.some((prefix) => type.startsWith(prefix)));
  if (hears('key', 'input', 'composition', 'paste')) return '0';
  return hears('focus', 'blur') || canvas.matches(':focus') ? '-1' : null;
}

/** Joins the event port to the element: its targets, its `prevent` attribute and its focus. */
export default function input(context: PageContext<InputProtocol>): PageHalf {
  const { host, canvas, channel, link, trust, signal, report } = context;
  let sceneTouchAction = '';
  let prevent = '';

  const sender = new EventSender(link, {
    canvas,
    host,
    sandboxed: trust.sandboxed,
    targets: targetsOf(host),
    signal,
    report,
    onListen() {
      const tabIndex = tabIndexFor(canvas, sender.typesHeard);
      if (tabIndex === canvas.getAttribute('tabindex')) return;
      if (tabIndex) canvas.setAttribute('tabindex', tabIndex);
      else canvas.removeAttribute('tabindex');
      // The canvas's role depends on it.
      host.requestUpdate();
    },
  });

  /** The attribute, when present, overrides the scene's rules and its `touchAction`. */
  function applyPrevent(): void {
    const words = prevent.match(/\S+/g);
    const forced = words?.includes('touch') ? 'none' : '';
    canvas.style.touchAction = words ? forced : sceneTouchAction;
    sender.overrideRules(
      words?.filter((word) => PREVENTED.has(word)).map((word) => ({ type: PREVENTED.get(word)! })),
    );
  }

  function setTouchAction(value: string): void {
    sceneTouchAction = value;
    applyPrevent();
  }

  inOwnWindow(host, signal, () => sender.followCanvas());
  channel.handle(pageRequests(context, { refresh: sender.refresh, setTouchAction }));

  return {
    update() {
      if (prevent === host.prevent) return;
      prevent = host.prevent;
      applyPrevent();
    },
    flush: sender.flush,
    resized: sender.refresh,
  };
}
