// What a window's `navigator` has and a worker's lacks.
import type { SceneGamepad } from '../../gamepads/protocol.js';
import { host, urlOf } from '../host.js';
import { EVENT_CLASSES } from './events.js';

const GAMEPAD_SLOTS = 4;
const TOUCH_POINTS = 5;
/** Milliseconds between looks at which gamepads are connected. */
const GAMEPAD_INTERVAL = 100;

const connectedPads = (): SceneGamepad[] =>
  host.context.scene.gamepads.filter((pad) => pad.connected);

/** Libraries skip a pad whose `timestamp` has not moved on. */
const snapshot = (pad: SceneGamepad): object => ({ ...pad, timestamp: performance.now() });

function getGamepads(): (object | null)[] {
  const slots: (object | null)[] = Array(GAMEPAD_SLOTS).fill(null);
  for (const pad of connectedPads()) slots[pad.index] = snapshot(pad);
  return slots;
}

let announcing: number | undefined;

/** From now on, fires `gamepadconnected` and `gamepaddisconnected` on the window. */
export function announceGamepads(): void {
  let known: SceneGamepad[] = [];
  const fire = (type: string, pad: SceneGamepad): boolean =>
    self.dispatchEvent(new EVENT_CLASSES.GamepadEvent!(type, { gamepad: snapshot(pad) }));
  announcing ??= setInterval(() => {
    const [before, now] = [known, connectedPads()];
    known = now;
    for (const pad of before) if (!now.includes(pad)) fire('gamepaddisconnected', pad);
    for (const pad of now) if (!before.includes(pad)) fire('gamepadconnected', pad);
  }, GAMEPAD_INTERVAL);
}

function vendorOf(userAgent: string): string {
  if (userAgent.includes('Chrome/')) return 'Google Inc.';
  return userAgent.includes('AppleWebKit/') ? 'Apple Computer, Inc.' : '';
}

function sendBeacon(url: string, body?: BodyInit): boolean {
  const init = { method: 'POST', body, keepalive: true, credentials: 'include' } as const;
  // As on a page, nobody hears how it went.
  fetch(urlOf(`${url}`), init).catch(() => {});
  return true;
}

export function completeNavigator(hasTouch: boolean): void {
  const members = {
    getGamepads,
    maxTouchPoints: hasTouch ? TOUCH_POINTS : 0,
    vendor: vendorOf(navigator.userAgent),
    cookieEnabled: false,
    plugins: [],
    mimeTypes: [],
    javaEnabled: () => false,
    vibrate: () => false,
    sendBeacon,
  };
  for (const [name, value] of Object.entries(members))
    if (!(name in navigator)) Reflect.set(navigator, name, value);
}
