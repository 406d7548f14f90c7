// Properties and attributes such as `onclick`.
import { host } from '../host.js';
import { addListener, removeListener } from './listeners.js';

const words = (text: string): string[] => text.trim().split(/\s+/);

/** A page has these only on a device with a touch screen, and libraries go by that. */
export const TOUCH_TYPES = words('touchstart touchmove touchend touchcancel');

export const HANDLER_TYPES = words(`
  pointerdown pointermove pointerup pointerover pointerout pointerenter pointerleave pointercancel
  pointerrawupdate gotpointercapture lostpointercapture pointerlockchange pointerlockerror
  mousedown mousemove mouseup mouseover mouseout mouseenter mouseleave mousewheel wheel
  click auxclick dblclick contextmenu keydown keyup keypress focus blur selectstart select
  input beforeinput change submit reset invalid toggle close cancel copy cut paste
  drag dragstart dragend dragenter dragleave dragover drop
  compositionstart compositionupdate compositionend
  animationstart animationiteration animationend transitionend
  load resize scroll fullscreenchange fullscreenerror
`);

interface Handler {
  /** An attribute's text stays a string until it is first needed. */
  value: unknown;
  listener: (event: Event) => void;
}

const handlers = new WeakMap<object, Map<string, Handler>>();

function handlerOf(target: object, type: string): unknown {
  const handler = handlers.get(target)?.get(type);
  if (typeof handler?.value === 'string')
    handler.value = host.compileHandler?.(target, handler.value);
  return handler?.value ?? null;
}

/** `value` is a function, the text of an attribute, or null. */
export function setHandler(target: object, type: string, value: unknown): void {
  const byType = handlers.get(target) ?? new Map<string, Handler>();
  const listener =
    byType.get(type)?.listener ??
    ((event: Event): void => {
      const handler = handlerOf(target, type) as ((event: Event) => unknown) | null;
      if (handler?.call(target, event) === false) event.preventDefault();
    });
  handlers.set(target, byType.set(type, { value, listener }));
  if (value === null) removeListener(target, type, listener);
  else addListener(target, type, listener);
}

/** Gives `object`, which may be a prototype, a property such as `onload` for each of `types`. */
export function defineHandlers(object: object, types: string[], owner?: object): void {
  for (const type of types) {
    Object.defineProperty(object, `on${type}`, {
      configurable: true,
      enumerable: true,
      get() {
        return handlerOf(owner ?? this, type);
      },
      set(value) {
        setHandler(owner ?? this, type, typeof value === 'function' ? value : null);
      },
    });
  }
}
