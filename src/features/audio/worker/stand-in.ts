// What the stand-ins for the page's objects have in common.
import type { Reference } from '../protocol.js';
import type { Remote } from './remote.js';

/** Names the method that gives the page's name for a stand-in, once the page is up to date with it. */
export const REFER = Symbol('refer');
/** Names a context's `Remote`. */
export const REMOTE = Symbol('remote');

export interface StandIn {
  [REFER](remote: Remote): Reference;
}

/** As much of a context as its nodes know. */
export interface Owner extends StandIn {
  readonly [REMOTE]: Remote;
  readonly currentTime: number;
}

export const isStandIn = (value: unknown): value is StandIn => REFER in Object(value);

/** A value as it can be sent. A list is copied, since it must not change before it goes. */
export function encode(value: unknown, remote: Remote): unknown {
  if (isStandIn(value)) return value[REFER](remote);
  if (Array.isArray(value) || ArrayBuffer.isView(value))
    return Float32Array.from(value as number[]);
  return typeof value === 'object' || typeof value === 'function' ? null : value;
}

export function finite(value: unknown, name: string): number {
  if (Number.isFinite(Number(value))) return Number(value);
  throw new TypeError(`${name} takes a finite number, and was given ${value}.`);
}

export function seconds(value: unknown, name: string): number {
  if (finite(value, name) >= 0) return Number(value);
  throw new RangeError(`${name} takes no negative time, and was given ${value}.`);
}

/** Gives a class a property such as `onended`. */
export function defineHandler({ prototype }: { prototype: EventTarget }, type: string): void {
  const handlers = new WeakMap<EventTarget, EventListener | null>();
  function callHandler(this: EventTarget, event: Event): void {
    handlers.get(this)?.call(this, event);
  }
  Object.defineProperty(prototype, `on${type}`, {
    configurable: true,
    get(this: EventTarget) {
      return handlers.get(this) ?? null;
    },
    set(this: EventTarget, handler) {
      handlers.set(this, typeof handler === 'function' ? handler : null);
      if (handler) this.addEventListener(type, callHandler);
    },
  });
}
