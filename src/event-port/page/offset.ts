import { pointsOf } from '../points.js';
import { CLIENT_X, CLIENT_Y, EXTRA, OFFSET_X, OFFSET_Y, type EventRecord } from '../record.js';

/**
 * Where a point lies on the element, through any transform. Only mouse events are told that, so
 * this sends the element one that nothing else listens for.
 */
export function offsetOn(element: Element, clientX: number, clientY: number): [number, number] {
  const view = element.ownerDocument.defaultView;
  const probe = new PointerEvent('offset-probe', { clientX, clientY, view });
  let offset: [number, number] = [NaN, NaN];
  element.addEventListener(probe.type, () => (offset = [probe.offsetX, probe.offsetY]), {
    once: true,
  });
  element.dispatchEvent(probe);
  return offset;
}

/** Measures the offsets of a mouse event that happened elsewhere, and of its points, from `origin`. */
export function measureFrom(record: EventRecord, origin: Element): void {
  const extra = record[EXTRA];
  if (extra?.points) extra.points = pointsOf(record);
  for (const point of [record, ...(extra?.points ?? [])] as number[][]) {
    const [x, y] = offsetOn(origin, point[CLIENT_X]!, point[CLIENT_Y]!);
    point[OFFSET_X] = x;
    point[OFFSET_Y] = y;
  }
}
