import { DOCUMENT, WINDOW, type EventData, type Id } from '../protocol.js';
import { forgetValues, readState } from './controls.js';
import type { Copy } from './copy.js';

/** Fields that the worker's own event has, or that would be wrong there. */
const SKIPPED = new Set(
  'type isTrusted eventPhase cancelBubble defaultPrevented returnValue timeStamp'.split(' '),
);
const TOUCH_LISTS = ['touches', 'targetTouches', 'changedTouches'] as const;

const isPlain = (value: unknown): boolean =>
  value === null || (typeof value !== 'object' && typeof value !== 'function');

/** Every field that is plain data, bar constants such as `DOM_KEY_LOCATION_LEFT`. */
function plainFields(source: object): Record<string, unknown> {
  const fields: Record<string, unknown> = {};
  for (const name in source) {
    if (SKIPPED.has(name) || name === name.toUpperCase() || name.startsWith('moz')) continue;
    const value = Reflect.get(source, name);
    if (isPlain(value)) fields[name] = value;
  }
  return fields;
}

/** An element that the worker does not know, such as one made by editing, stands for its parent. */
function targetId(target: EventTarget | null, copy: Copy): Id {
  for (let node = target as Node | null; node; node = node.parentNode) {
    const id = node.nodeType === node.DOCUMENT_NODE ? DOCUMENT : copy.idOf(node);
    if (id !== undefined) return id;
  }
  return WINDOW;
}

function transferOf(event: Event): EventData['transfer'] {
  const data = (event as DragEvent).dataTransfer ?? (event as ClipboardEvent).clipboardData;
  if (!data) return undefined;
  const texts = Object.fromEntries(data.types.map((type) => [type, data.getData(type)]));
  return { texts, files: [...data.files] };
}

export function describeEvent(event: Event, copy: Copy): EventData {
  const target = event.target as HTMLDetailsElement;
  const fields = plainFields(event);
  for (const name of ['relatedTarget', 'submitter'])
    if (name in event) fields[name] = copy.idOf(Reflect.get(event, name));
  for (const name of 'touches' in event ? TOUCH_LISTS : []) {
    fields[name] = [...(event as TouchEvent)[name]].map((touch) => ({
      ...plainFields(touch),
      target: targetId(touch.target, copy),
    }));
  }
  if (event.type === 'reset') forgetValues(target);
  // A move over a field says nothing new of it, and could undo what a script has just set.
  const mayChange = ['input', 'change', 'click', 'select'].includes(event.type);
  return {
    type: event.type,
    target: 'window' in target ? WINDOW : targetId(target, copy),
    kind: event.constructor.name,
    fields,
    state: mayChange ? readState(target) : undefined,
    isOpen: ['toggle', 'close'].includes(event.type) ? target.open : undefined,
    transfer: transferOf(event),
  };
}
