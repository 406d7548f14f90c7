const MODIFIERS = { altKey: false, ctrlKey: false, metaKey: false, shiftKey: false };

const zeros = (names: string): object =>
  Object.fromEntries(names.split(' ').map((name) => [name, 0]));

const MOUSE = {
  ...MODIFIERS,
  ...zeros('button buttons detail clientX clientY screenX screenY movementX movementY'),
  relatedTarget: null,
};

/** A class that makes events with these fields. Any event that has the `mark` counts as one of them. */
function eventClass(mark: string, defaults: object): unknown {
  return class Type extends Event {
    static override [Symbol.hasInstance](value: unknown): boolean {
      if (this !== Type)
        return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
      return value instanceof Event && mark in value;
    }

    constructor(type: string, init: EventInit = {}) {
      super(type, init);
      for (const [name, value] of Object.entries({ ...defaults, ...init }))
        if (!(name in this)) Reflect.set(this, name, value ?? Reflect.get(defaults, name));
    }
  };
}

export const eventClasses = (): Record<string, unknown> => ({
  UIEvent: eventClass('detail', { detail: 0 }),
  MouseEvent: eventClass('clientX', MOUSE),
  PointerEvent: eventClass('pointerId', {
    ...MOUSE,
    ...zeros('pointerId pressure tiltX tiltY twist'),
    width: 1,
    height: 1,
    pointerType: '',
    isPrimary: false,
  }),
  WheelEvent: eventClass('deltaY', { ...MOUSE, ...zeros('deltaX deltaY deltaZ deltaMode') }),
  KeyboardEvent: eventClass('code', { ...MODIFIERS, key: '', code: '', keyCode: 0, repeat: false }),
  TouchEvent: eventClass('touches', {
    ...MODIFIERS,
    touches: [],
    targetTouches: [],
    changedTouches: [],
  }),
});
