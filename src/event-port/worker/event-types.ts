// Worker code has no DOM types, so the events that it gets are described here.

export interface ForwardedEvent extends Event {
  /** The target's `value`, for events such as `input` from a target that the page offered. */
  readonly value?: string;
}

export interface ModifiedEvent extends ForwardedEvent {
  readonly altKey: boolean;
  readonly ctrlKey: boolean;
  readonly metaKey: boolean;
  readonly shiftKey: boolean;
  getModifierState(key: string): boolean;
}

type Numbers<Name extends string> = { readonly [Key in Name]: number };

/** `offsetX` and `offsetY` are CSS pixels on the canvas; `canvasX` and `canvasY` are pixels of its buffer. */
export type Position = Numbers<`${'client' | 'screen' | 'page' | 'offset' | 'canvas'}${'X' | 'Y'}`>;

export interface SceneMouseEvent
  extends
    ModifiedEvent,
    Position,
    Numbers<'x' | 'y' | 'movementX' | 'movementY' | 'button' | 'buttons' | 'detail'> {}

export interface ScenePointerEvent
  extends
    SceneMouseEvent,
    Numbers<
      | 'pointerId'
      | 'width'
      | 'height'
      | 'pressure'
      | 'tangentialPressure'
      | 'tiltX'
      | 'tiltY'
      | 'twist'
      | 'altitudeAngle'
      | 'azimuthAngle'
    > {
  readonly pointerType: string;
  readonly isPrimary: boolean;
  /** Every point since the last move, those merged behind a busy worker included. */
  getCoalescedEvents(): ScenePointerEvent[];
}

export interface SceneWheelEvent
  extends SceneMouseEvent, Numbers<'deltaX' | 'deltaY' | 'deltaZ' | 'deltaMode'> {}

export interface SceneKeyboardEvent extends ModifiedEvent, Numbers<'keyCode' | 'location'> {
  readonly key: string;
  readonly code: string;
  readonly repeat: boolean;
  readonly isComposing: boolean;
}

export interface SceneTouch
  extends Position, Numbers<'identifier' | 'radiusX' | 'radiusY' | 'rotationAngle' | 'force'> {}

export interface SceneTouchEvent extends ModifiedEvent {
  readonly touches: readonly SceneTouch[];
  readonly targetTouches: readonly SceneTouch[];
  readonly changedTouches: readonly SceneTouch[];
}

export interface SceneTextEvent extends ForwardedEvent {
  readonly data?: string | null;
  readonly inputType?: string;
}

export interface SceneTransferItem {
  readonly kind: string;
  readonly type: string;
  getAsFile(): File | null;
  getAsString(callback: (text: string) => void): void;
}

/** A copy of what was pasted or dragged. Unlike the page's, it can still be read later. */
export interface SceneTransfer {
  readonly types: readonly string[];
  readonly items: readonly SceneTransferItem[];
  readonly files: readonly File[];
  readonly dropEffect: string;
  readonly effectAllowed: string;
  getData(format: string): string;
}

type Phase = 'down' | 'move' | 'up' | 'over' | 'out' | 'enter' | 'leave';

export type InputEventMap = Record<
  `pointer${Phase | 'cancel' | 'rawupdate'}` | `${'got' | 'lost'}pointercapture`,
  ScenePointerEvent
> &
  Record<`mouse${Phase}` | 'click' | 'auxclick' | 'dblclick' | 'contextmenu', SceneMouseEvent> &
  Record<`touch${'start' | 'move' | 'end' | 'cancel'}`, SceneTouchEvent> &
  Record<`key${'down' | 'up' | 'press'}`, SceneKeyboardEvent> &
  Record<'input' | `composition${'start' | 'update' | 'end'}`, SceneTextEvent> &
  Record<'paste', ForwardedEvent & { readonly clipboardData: SceneTransfer }> &
  Record<'drop' | 'dragover', SceneMouseEvent & { readonly dataTransfer: SceneTransfer }> &
  Record<'wheel', SceneWheelEvent>;

/** `addEventListener` and `removeEventListener`, typed by a map of events. */
export interface Listenable<Events> {
  addEventListener<Type extends keyof Events>(
    type: Type,
    listener: (event: Events[Type]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  removeEventListener<Type extends keyof Events>(
    type: Type,
    listener: (event: Events[Type]) => void,
    options?: boolean | EventListenerOptions,
  ): void;
}

type Handlers = {
  [Type in keyof InputEventMap as `on${Type}`]: ((event: InputEventMap[Type]) => void) | null;
};

/** Stands in for a target on the page. */
export type RemoteTarget = Listenable<InputEventMap> & EventTarget & Handlers;
