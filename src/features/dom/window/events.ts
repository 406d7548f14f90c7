type EventClass = new (type: string, init?: EventInit & Record<string, unknown>) => Event;

const MODIFIER_FIELDS = { Alt: 'altKey', Control: 'ctrlKey', Meta: 'metaKey', Shift: 'shiftKey' };

const all = (names: string, value: unknown): object =>
  Object.fromEntries(names.split(' ').map((name) => [name, value]));

const MODIFIERS = all('altKey ctrlKey metaKey shiftKey', false);

const MOUSE = {
  ...MODIFIERS,
  ...all('button buttons detail clientX clientY screenX screenY movementX movementY', 0),
  relatedTarget: null,
};

/** A class that makes events with these fields. Any event that has the `mark` counts as one of them. */
function eventClass(name: string, mark: string, defaults: object): EventClass {
  class Type extends Event {
    static override [Symbol.hasInstance](value: unknown): boolean {
      if (this !== Type)
        return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
      return value instanceof Event && mark in value;
    }

    constructor(type: string, init: EventInit = {}) {
      super(type, init);
      for (const [field, value] of Object.entries({ ...defaults, ...init }))
        if (!(field in this)) Reflect.set(this, field, value ?? Reflect.get(defaults, field));
    }

    getModifierState(key: keyof typeof MODIFIER_FIELDS): boolean {
      return Boolean(Reflect.get(this, MODIFIER_FIELDS[key]));
    }
  }
  Object.defineProperty(Type.prototype, Symbol.toStringTag, { value: name });
  return Object.defineProperty(Type, 'name', { value: name });
}

export const MouseEvent = eventClass('MouseEvent', 'clientX', MOUSE);

export const EVENT_CLASSES: Record<string, EventClass> = {
  MouseEvent,
  UIEvent: eventClass('UIEvent', 'detail', { detail: 0 }),
  PointerEvent: eventClass('PointerEvent', 'pointerId', {
    ...MOUSE,
    ...all('pointerId pressure tiltX tiltY twist', 0),
    ...all('width height', 1),
    pointerType: '',
    isPrimary: false,
  }),
  WheelEvent: Object.assign(
    eventClass('WheelEvent', 'deltaY', { ...MOUSE, ...all('deltaX deltaY deltaZ deltaMode', 0) }),
    { DOM_DELTA_PIXEL: 0, DOM_DELTA_LINE: 1, DOM_DELTA_PAGE: 2 },
  ),
  DragEvent: eventClass('DragEvent', 'dataTransfer', { ...MOUSE, dataTransfer: null }),
  KeyboardEvent: eventClass('KeyboardEvent', 'code', {
    ...MODIFIERS,
    ...all('key code', ''),
    keyCode: 0,
    repeat: false,
  }),
  TouchEvent: eventClass('TouchEvent', 'touches', {
    ...MODIFIERS,
    ...all('touches targetTouches changedTouches', []),
  }),
  FocusEvent: eventClass('FocusEvent', 'relatedTarget', { relatedTarget: null }),
  InputEvent: eventClass('InputEvent', 'inputType', { inputType: '', data: null }),
  CompositionEvent: eventClass('CompositionEvent', 'data', { data: '' }),
  ClipboardEvent: eventClass('ClipboardEvent', 'clipboardData', { clipboardData: null }),
  SubmitEvent: eventClass('SubmitEvent', 'submitter', { submitter: null }),
  AnimationEvent: eventClass('AnimationEvent', 'animationName', { animationName: '' }),
  TransitionEvent: eventClass('TransitionEvent', 'propertyName', { propertyName: '' }),
  GamepadEvent: eventClass('GamepadEvent', 'gamepad', { gamepad: null }),
  HashChangeEvent: eventClass('HashChangeEvent', 'newURL', all('oldURL newURL', '')),
  PopStateEvent: eventClass('PopStateEvent', 'state', { state: null }),
};

const MOUSE_ARGUMENTS =
  'view detail screenX screenY clientX clientY ctrlKey altKey shiftKey metaKey button relatedTarget';

/** What `document.createEvent()` gives: an event that takes its type and fields afterwards. */
export function createBlankEvent(kind: string): Event {
  if (kind === 'CustomEvent') return new CustomEvent('');
  // Old code tells a touch screen by whether this throws.
  if (kind === 'TouchEvent' && !('ontouchstart' in self))
    throw new DOMException('There is no touch screen.', 'NotSupportedError');
  const event = new (EVENT_CLASSES[kind.replace(/s$/, '')] ?? Event)('');
  function initMouseEvent(type: string, bubbles: boolean, cancelable: boolean, ...rest: []): void {
    event.initEvent(type, bubbles, cancelable);
    MOUSE_ARGUMENTS.split(' ').forEach((name, index) => Reflect.set(event, name, rest.at(index)));
  }
  return Object.assign(event, { initMouseEvent, initUIEvent: initMouseEvent });
}
