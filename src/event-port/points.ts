// The points of a stroke. Reading every field of each would be most of what input costs the page.
import { namesOf, readPen, readPlace } from './fields.js';
import { EXTRA, FLAGS, KIND, positionOf, TIME, type EventRecord, type Point } from './record.js';

const positionsOf = (names: string[]): number[] =>
  names.map((name) => positionOf('PointerEvent', name));

/** Where in a record each of a point's values belongs. A mouse's points end before those of a pen. */
const POSITIONS = [
  ...positionsOf(namesOf(readPlace)),
  TIME,
  FLAGS,
  ...positionsOf(namesOf(readPen)),
];

export function readPoint(event: Event, time: number, flags: number, isPen: boolean): Point {
  const point = readPlace(event);
  point.push(time, flags);
  if (isPen) point.push(...readPen(event));
  return point as Point;
}

/** Gives `record` the values of `point`. */
export function moveTo(record: EventRecord, point: Point): EventRecord {
  for (let index = 0; index < point.length; index++) record[POSITIONS[index]!] = point[index];
  return record;
}

const isPoint = (move: Point | EventRecord): move is Point => typeof move[KIND] === 'number';

/** A whole record for each of the moves that `record` stands for. */
export function pointsOf(record: EventRecord): EventRecord[] {
  const shared = record.with(EXTRA, undefined) as EventRecord;
  const moves = record[EXTRA]?.points ?? [record];
  return moves.map((move) => (isPoint(move) ? moveTo([...shared], move) : move));
}
