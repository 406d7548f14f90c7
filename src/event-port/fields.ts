// The one table of fields. Each row is a function because named reads are the fastest way to
// take values from an event. Names and positions are derived from it.

/* eslint-disable @typescript-eslint/no-explicit-any -- some of the fields are not standard */
type Reader = (event: any) => unknown[];
/* eslint-enable @typescript-eslint/no-explicit-any */

const mouse: Reader = (event) => [
  event.offsetX,
  event.offsetY,
  event.clientX,
  event.clientY,
  event.movementX,
  event.movementY,
  event.buttons,
  event.button,
  event.screenX,
  event.screenY,
  event.pageX,
  event.pageY,
  event.layerX,
  event.layerY,
  event.detail,
  event.which,
];

export const READERS = {
  Event: () => [],
  KeyboardEvent: (event) => [
    event.key,
    event.code,
    event.keyCode,
    event.charCode,
    event.location,
    event.repeat,
    event.isComposing,
    event.detail,
    event.which,
  ],
  MouseEvent: mouse,
  PointerEvent: (event) =>
    mouse(event).concat([
      event.pointerId,
      event.pointerType,
      event.isPrimary,
      event.width,
      event.height,
      event.pressure,
      event.tangentialPressure,
      event.tiltX,
      event.tiltY,
      event.twist,
      event.altitudeAngle,
      event.azimuthAngle,
      event.persistentDeviceId,
    ]),
  WheelEvent: (event) =>
    mouse(event).concat([
      event.deltaMode,
      event.deltaX,
      event.deltaY,
      event.deltaZ,
      event.wheelDelta,
      event.wheelDeltaX,
      event.wheelDeltaY,
      event.momentum,
    ]),
} satisfies Record<string, Reader>;

/** Where a point of a stroke is. It shares all but this, its time and `readPen` with its event. */
export const readPlace: Reader = (event) => [
  event.offsetX,
  event.offsetY,
  event.clientX,
  event.clientY,
  event.movementX,
  event.movementY,
  event.screenX,
  event.screenY,
  event.pageX,
  event.pageY,
  event.layerX,
  event.layerY,
  event.pressure,
];

/** What changes along the stroke of a pen or a finger, and never along a mouse's. */
export const readPen: Reader = (event) => [
  event.width,
  event.height,
  event.tangentialPressure,
  event.tiltX,
  event.tiltY,
  event.twist,
  event.altitudeAngle,
  event.azimuthAngle,
];

/** A row of the table. The fields of a plain `Event` travel by name. */
export type Kind = keyof typeof READERS;

export const hasPosition = (kind: Kind): boolean => kind !== 'Event' && kind !== 'KeyboardEvent';

/** Goes by the event's fields, since `instanceof` fails for another frame's events. */
export function kindOf(event: Event): Kind {
  if ('pointerId' in event) return 'PointerEvent';
  // Firefox gives pixels, as most code expects, only if a delta is read before `deltaMode` is.
  if ((event as { deltaY?: number }).deltaY !== undefined) return 'WheelEvent';
  if ('offsetX' in event) return 'MouseEvent';
  return 'code' in event && 'key' in event ? 'KeyboardEvent' : 'Event';
}

/** The names that a reader reads, which it gives for an event whose every field is its own name. */
export const namesOf = (read: Reader): string[] =>
  read(new Proxy({}, { get: (_, name) => name })) as string[];

export const fieldNames = (kind: Kind): string[] => namesOf(READERS[kind]);
