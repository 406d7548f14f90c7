import {
  CANVAS,
  CANVAS_PATH,
  EXTRA,
  KIND,
  TARGET,
  type EventRecord,
  type Extra,
} from '../record.js';
import { describeEvent, describeTarget, describeTouches, describeTransfer } from './describe.js';
import type { Surroundings } from './surroundings.js';

const TOUCH_FIELDS = ['altKey', 'ctrlKey', 'metaKey', 'shiftKey', 'detail', 'which'];

function extend(record: EventRecord, extra: Extra): void {
  record[EXTRA] = { ...record[EXTRA], ...extra };
}

/** Adds to a record what the table of fields has no place for. */
export function addDetails(event: Event, record: EventRecord, around: Surroundings): void {
  const { canvas, sandboxed, find } = around;
  const name = record[TARGET];
  const isOffered = !CANVAS_PATH.includes(name);
  const transfer = ['dataTransfer', 'clipboardData'].find((field) => event[field as keyof Event]);

  if (transfer) {
    const contents = describeTransfer(event[transfer as keyof Event] as unknown as DataTransfer);
    extend(record, { transfers: { [transfer]: contents } });
  }
  if ('targetTouches' in event) {
    extend(record, {
      touches: describeTouches(event as TouchEvent, isOffered ? undefined : canvas, sandboxed),
      fields: describeEvent(event, TOUCH_FIELDS),
    });
  } else if (record[KIND] === 'Event') {
    extend(record, { fields: describeEvent(event) });
  }

  if (name === CANVAS || (sandboxed && !isOffered)) return;
  const owner = find(name)!;
  const origin = isOffered ? event.target : event.composedPath()[0];
  if (origin && origin !== owner) extend(record, { source: describeTarget(origin) });
  if (name !== 'window') extend(record, { status: describeTarget(owner) });
}
