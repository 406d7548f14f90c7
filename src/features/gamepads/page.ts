import { inOwnWindow } from '../../shared/own-window.js';
import type { PageContext } from '../page-half.js';
import type { GamepadsProtocol, SceneGamepad } from './protocol.js';

function connectedPads({ navigator }: Window): Gamepad[] {
  try {
    return navigator.getGamepads().filter((pad): pad is Gamepad => !!pad?.connected);
  } catch {
    // The page's permissions policy forbids gamepads, or its origin is not secure.
    return [];
  }
}

const copy = ({ index, id, mapping, axes, buttons }: Gamepad): SceneGamepad => ({
  index,
  id,
  mapping,
  connected: true,
  axes: [...axes],
  buttons: buttons.map(({ pressed, touched = pressed, value }) => ({ pressed, touched, value })),
});

const atRest = (pad: SceneGamepad): SceneGamepad => ({
  ...pad,
  connected: false,
  axes: pad.axes.map(() => 0),
  buttons: pad.buttons.map(() => ({ pressed: false, touched: false, value: 0 })),
});

/** Sends the pads whenever they change. They fire no events, so it polls, but only while there is one. */
export default function gamepads(context: PageContext<GamepadsProtocol>): void {
  const { host, channel, trust, signal } = context;
  let view = host.ownerDocument.defaultView!;
  const seen = new Map<number, SceneGamepad>();
  let frame = 0;

  function poll(): void {
    const hasFocus = host.shadowRoot!.activeElement && view.document.hasFocus();
    const pads = !trust.sandboxed || hasFocus ? connectedPads(view) : [];
    for (const [index, pad] of seen) seen.set(index, atRest(pad));
    for (const pad of pads) seen.set(pad.index, copy(pad));
    channel.postIfChanged('update', [[...seen.values()]]);
    view.cancelAnimationFrame(frame);
    if (pads.length > 0) frame = view.requestAnimationFrame(poll);
  }

  channel.handle({ watch: poll });
  inOwnWindow(host, signal, (own, stay) => {
    view.cancelAnimationFrame(frame);
    view = own;
    view.addEventListener('gamepadconnected', poll, { signal: stay });
    view.addEventListener('gamepaddisconnected', poll, { signal: stay });
    if (seen.size > 0) poll();
  });
  host.addEventListener('focus', poll, { signal });
  signal.addEventListener('abort', () => view.cancelAnimationFrame(frame));
}
