import { setOwn } from '../../shared/clone.js';
import type { Fields, PackedTouch, PackedTransfer } from '../record.js';
import { offsetOn } from './offset.js';

const MAX_DEPTH = 32;

const TARGET_FIELDS = [
  'id',
  'name',
  'type',
  'tagName',
  'value',
  'valueAsNumber',
  'checked',
  'files',
  'dataset',
  'isContentEditable',
  'hidden',
  'visibilityState',
];

/**
 * Copies what can cross to a worker and leaves out what cannot: nodes, windows, functions, and
 * whatever throws when touched, as another origin's objects do. Cycles are kept.
 */
function salvage(value: unknown, copies: Map<unknown, unknown>, depth: number): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') return;
  if (typeof value !== 'object' || !value) return value;
  if (copies.has(value)) return copies.get(value);
  const visit = (item: unknown): unknown => salvage(item, copies, depth + 1);
  try {
    // Not `instanceof`, which fails for another frame's nodes.
    if (depth > MAX_DEPTH || 'addEventListener' in value) return;
    const kind = Object.prototype.toString.call(value).slice(8, -1);
    if (kind === 'Array' || kind === 'FileList') {
      const array: unknown[] = [];
      copies.set(value, array);
      for (const item of Array.from(value as unknown[])) array.push(visit(item));
      return array;
    }
    if (kind !== 'Object') return structuredClone(value);
  } catch {
    // Not cloneable as it is, like a `DeviceMotionEventAcceleration`, so take its fields one by one.
  }
  return copyFields(value, undefined, copies, depth);
}

function copyFields(source: object, keys?: string[], copies = new Map(), depth = 0): Fields {
  const copy = {};
  copies.set(source, copy);
  try {
    if (!keys) {
      keys = [];
      for (const name in source) if (depth || !(name in Event.prototype)) keys.push(name);
    }
  } catch {
    return copy;
  }
  for (const name of keys) {
    try {
      const value = salvage(source[name as keyof object], copies, depth + 1);
      if (value !== undefined && name !== 'isTrusted') setOwn(copy, name, value);
    } catch {
      // A getter threw.
    }
  }
  return copy;
}

/** The fields that an event has beyond those of every `Event`, or only those in `keys`. */
export const describeEvent = (event: Event, keys?: string[]): Fields => copyFields(event, keys);

/** What listeners usually read from `event.target`. */
export const describeTarget = (target: EventTarget): Fields => copyFields(target, TARGET_FIELDS);

export function describeTransfer(transfer: DataTransfer): PackedTransfer {
  const { types, dropEffect, effectAllowed } = transfer;
  const items = Array.from(transfer.items, (item) => ({
    kind: item.kind,
    type: item.type,
    content: item.kind === 'file' ? item.getAsFile() : transfer.getData(item.type),
  }));
  return { types: [...types], items, dropEffect, effectAllowed };
}

/** The lists of a touch event. With `sandboxed`, fingers on other elements are left out. */
export function describeTouches(
  event: TouchEvent,
  canvas?: Element,
  sandboxed?: boolean,
): Record<string, PackedTouch[]> {
  const describeList = (list: TouchList): PackedTouch[] =>
    Array.from(list, (touch) => {
      const [offsetX, offsetY] = canvas ? offsetOn(canvas, touch.clientX, touch.clientY) : [];
      const isOnTarget = touch.target === event.target;
      return { ...copyFields(touch), offsetX, offsetY, isOnTarget } as PackedTouch;
    }).filter((touch) => touch.isOnTarget || !sandboxed);
  return {
    touches: describeList(event.touches),
    targetTouches: describeList(event.targetTouches),
    changedTouches: describeList(event.changedTouches),
  };
}
