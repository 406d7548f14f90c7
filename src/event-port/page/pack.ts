import {
  BUBBLES,
  CANCELABLE,
  COMPOSED,
  EXTRA,
  FIRST_MODIFIER,
  MODIFIERS,
  PREVENTED,
  type EventRecord,
} from '../record.js';
import { kindOf, READERS } from '../fields.js';

const { timeOrigin } = globalThis.performance;

function packFlags(event: Event & Partial<MouseEvent>): number {
  let flags =
    (event.bubbles ? BUBBLES : 0) |
    (event.cancelable ? CANCELABLE : 0) |
    (event.composed ? COMPOSED : 0) |
    (event.defaultPrevented ? PREVENTED : 0);
  MODIFIERS.forEach((name, index) => {
    if (event.getModifierState?.(name)) flags |= FIRST_MODIFIER << index;
  });
  return flags;
}

/** Packs an event for the target called `name`. */
export function pack(event: Event, name: string): EventRecord {
  const kind = kindOf(event);
  const head: unknown[] = [
    name,
    event.type,
    kind,
    timeOrigin + event.timeStamp,
    packFlags(event),
    undefined,
  ];
  const record = head.concat(READERS[kind](event)) as EventRecord;
  const points = (event as Partial<PointerEvent>).getCoalescedEvents?.();
  if (points && points.length > 1)
    record[EXTRA] = { points: points.map((point) => pack(point, name)) };
  return record;
}
