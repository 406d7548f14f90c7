import { merge } from '../merge.js';
import {
  EXTRA,
  fingersOf,
  KEY_CODE,
  POINTER_ID,
  STATUS,
  TYPE,
  type EventRecord,
} from '../record.js';
import { MAX_QUEUED } from './send-queue.js';

const MAX_RELEASES = 256;
const RELEASES = new Set([
  'keyup',
  'mouseup',
  'pointerup',
  'pointercancel',
  'touchend',
  'touchcancel',
  'dragend',
  'compositionend',
]);

/** The last release of each key, pointer and finger. Without it, a press would stay down for good. */
function lastReleases(records: EventRecord[]): EventRecord[] {
  const last = new Map<string, EventRecord>();
  for (const record of records) {
    const type = record[TYPE];
    if (!RELEASES.has(type)) continue;
    last.set(
      `${type} ${fingersOf(record) ?? record[type === 'keyup' ? KEY_CODE : POINTER_ID]}`,
      record,
    );
  }
  // The earliest are those that end what the worker has seen begin.
  return [...last.values()].slice(0, MAX_RELEASES);
}

/**
 * Makes room in a stalled worker's queue, in place, by merging moves without their points. Returns
 * false if that was not enough, and the oldest events had to go.
 */
export function makeRoom(queued: EventRecord[]): boolean {
  const merged = merge(queued.splice(0));
  const fits = merged.length < MAX_QUEUED * 0.75;
  const lost = merged.splice(0, fits ? 0 : merged.length - MAX_QUEUED / 2);
  // A status is not sent again until it changes, so the last of each must stay.
  const statuses = merge(lost.filter((record) => record[TYPE] === STATUS));
  for (const record of [...statuses, ...lastReleases(lost), ...merged]) {
    delete record[EXTRA]?.points;
    queued.push(record);
  }
  return fits;
}
