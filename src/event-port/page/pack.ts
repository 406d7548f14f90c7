import { kindOf, READERS } from '../fields.js';
import { moveTo, readPoint } from '../points.js';
import {
  BUBBLES,
  BUTTON,
  BUTTONS,
  CANCELABLE,
  CANVAS,
  COMPOSED,
  EXTRA,
  FIRST_MODIFIER,
  FLAGS,
  MODIFIERS,
  MOVEMENT_X,
  MOVEMENT_Y,
  POINTER_ID,
  POINTER_TYPE,
  PREVENTED,
  TARGET,
  TYPE,
  type EventRecord,
  type Point,
} from '../record.js';

function packFlags(event: Event & Partial<MouseEvent>): number {
  let flags =
    (event.bubbles ? BUBBLES : 0) |
    (event.cancelable ? CANCELABLE : 0) |
    (event.composed ? COMPOSED : 0) |
    (event.defaultPrevented ? PREVENTED : 0);
  if (!event.getModifierState) return flags;
  for (let index = 0; index < MODIFIERS.length; index++)
    if (event.getModifierState(MODIFIERS[index]!)) flags |= FIRST_MODIFIER << index;
  return flags;
}

const hasPenValues = (record: EventRecord): boolean =>
  (record[POINTER_TYPE] ?? 'mouse') !== 'mouse';

/** The points that the browser has coalesced into `event`, if there are several. */
function coalescedIn(event: PointerEvent, isPen: boolean, timeOrigin: number): Point[] | undefined {
  const moves = event.getCoalescedEvents?.();
  if (!moves || moves.length < 2) return undefined;
  const flags = packFlags(moves[0]!);
  return moves.map((move) => readPoint(move, timeOrigin + move.timeStamp, flags, isPen));
}

/** Packs an event for the target called `name`. `timeOrigin` is that of the event's window. */
export function pack(event: Event, name: string, timeOrigin = performance.timeOrigin): EventRecord {
  const kind = kindOf(event);
  const time = timeOrigin + event.timeStamp;
  const head: unknown[] = [name, event.type, kind, time, packFlags(event), undefined];
  const record = head.concat(READERS[kind](event)) as EventRecord;
  const points = coalescedIn(event as PointerEvent, hasPenValues(record), timeOrigin);
  if (points) record[EXTRA] = { points };
  return record;
}

/** Whether a move on the canvas differs from `record` only as one point of a stroke does from another. */
export const continues = (record: EventRecord, event: PointerEvent): boolean =>
  record[TYPE] === event.type &&
  record[TARGET] === CANVAS &&
  record[POINTER_ID] === event.pointerId &&
  record[POINTER_TYPE] === event.pointerType &&
  record[BUTTONS] === event.buttons &&
  record[BUTTON] === event.button &&
  record[FLAGS] === packFlags(event);

/** Merges a move into the one that it `continues`, reading only what the two do not share. */
export function absorb(record: EventRecord, event: PointerEvent, timeOrigin: number): void {
  const isPen = hasPenValues(record);
  const point = readPoint(event, timeOrigin + event.timeStamp, record[FLAGS], isPen);
  const points = record[EXTRA]?.points ?? [[...record] as EventRecord];
  const values = record as number[];
  const movementX = values[MOVEMENT_X]!;
  const movementY = values[MOVEMENT_Y]!;

  points.push(...(coalescedIn(event, isPen, timeOrigin) ?? [point]));
  moveTo(record, point);
  values[MOVEMENT_X]! += movementX;
  values[MOVEMENT_Y]! += movementY;
  if (!record[EXTRA]?.points) record[EXTRA] = { points };
}
