import {
  BUTTON,
  BUTTONS,
  DELTA_MODE,
  EXTRA,
  fingersOf,
  FLAGS,
  KIND,
  MOVEMENT_X,
  MOVEMENT_Y,
  POINTER_ID,
  STATUS,
  TARGET,
  TYPE,
  type EventRecord,
} from './record.js';

/** Events that the next of their type makes stale. */
export const MERGEABLE_TYPES = new Set([
  'pointermove',
  'pointerrawupdate',
  'mousemove',
  'touchmove',
  'wheel',
  'resize',
  'scroll',
  'deviceorientation',
  STATUS,
]);

/** Only records of one stream merge: the same type, target, and pointer or fingers. */
const streamOf = (record: EventRecord): string =>
  `${record[TYPE]} ${fingersOf(record) ?? record[POINTER_ID]} ${record[TARGET]}`;

/** The press of a second button arrives as a move, and must stay in its place like any press. */
const holdSame = (one: EventRecord, other: EventRecord): boolean =>
  [FLAGS, BUTTONS, BUTTON].every((index) => one[index] === other[index]);

/**
 * Merges each run of moves, per pointer, into its last: movement and wheel deltas add up, and the
 * points are kept. Presses, releases and keys all stay, and no move passes one.
 */
export function merge(records: EventRecord[]): EventRecord[] {
  // Insertion order is the result's order, so putting a run back moves it to the end.
  const runs = new Set<EventRecord[]>();
  const open = new Map<string, EventRecord[]>();
  for (const record of records) {
    const stream = streamOf(record);
    const isMergeable = MERGEABLE_TYPES.has(record[TYPE]);
    if (!isMergeable || !holdSame(record, open.get(stream)?.[0] ?? record)) open.clear();
    const run = open.get(stream) ?? [];
    if (isMergeable) open.set(stream, run);
    run.push(record);
    runs.delete(run);
    runs.add(run);
  }
  return [...runs].map(combine);
}

function combine(run: EventRecord[]): EventRecord {
  const last = run.at(-1)!;
  if (run.length === 1 || last[KIND] === 'Event') return last;
  const isSummed = (index: number): boolean =>
    index === MOVEMENT_X || index === MOVEMENT_Y || (last[TYPE] === 'wheel' && index > DELTA_MODE);
  const merged = last.map((value, index) =>
    typeof value === 'number' && isSummed(index)
      ? run.reduce((sum, record) => sum + (record[index] as number), 0)
      : value,
  ) as EventRecord;
  merged[EXTRA] = {
    ...last[EXTRA],
    points: run.flatMap((record) => record[EXTRA]?.points ?? [record]),
  };
  return merged;
}
