// A worker's `EventTarget` knows of no parents, and cannot say who listens, so the DOM keeps its own lists.
import { host } from '../host.js';

interface Entry {
  callback: EventListenerOrEventListenerObject;
  capture: boolean;
  once?: boolean;
  passive?: boolean;
  removed?: boolean;
}

type Options = boolean | AddEventListenerOptions | null | undefined;

/** The arrays are replaced, never changed, so a dispatch keeps the list that it began with. */
const lists = new WeakMap<object, Map<string, Entry[]>>();
const halted = new WeakSet<Event>();

/** What `window.event` gives. */
export let currentEvent: Event | undefined;

export const listenersOf = (target: object, type: string): readonly Entry[] =>
  lists.get(target)?.get(type) ?? [];

export const typesHeardBy = (target: object): string[] => [...(lists.get(target)?.keys() ?? [])];

const isCapture = (options: Options): boolean =>
  Boolean(typeof options === 'object' ? options?.capture : options);

const find = (
  target: object,
  type: string,
  callback: unknown,
  capture: boolean,
): Entry | undefined =>
  listenersOf(target, type).find(
    (entry) => entry.callback === callback && entry.capture === capture,
  );

function replace(target: object, type: string, entries: Entry[]): void {
  const byType = lists.get(target) ?? new Map();
  lists.set(target, byType.set(type, entries));
  host.listenersChanged(target, type);
}

export function addListener(
  target: object,
  type: string,
  callback: EventListenerOrEventListenerObject | null,
  options?: Options,
): void {
  const { once, passive, signal } = Object(options) as AddEventListenerOptions;
  const capture = isCapture(options);
  if (!callback || signal?.aborted || find(target, type, callback, capture)) return;
  const entry: Entry = { callback, capture, once, passive };
  signal?.addEventListener('abort', () => drop(target, type, entry));
  replace(target, type, [...listenersOf(target, type), entry]);
}

export function removeListener(
  target: object,
  type: string,
  callback: unknown,
  options?: Options,
): void {
  const entry = find(target, type, callback, isCapture(options));
  if (entry) drop(target, type, entry);
}

function drop(target: object, type: string, entry: Entry): void {
  entry.removed = true;
  const others = listenersOf(target, type).filter((other) => other !== entry);
  replace(target, type, others);
}

/** Gives an event fields, in place of any that its class has. */
export function setFields(event: object, fields: object): void {
  for (const [name, value] of Object.entries(fields))
    Object.defineProperty(event, name, { value, configurable: true, writable: true });
}

function halt(this: Event): void {
  halted.add(this);
  Object.getPrototypeOf(this).stopImmediatePropagation.call(this);
}

/** Calls the listeners that `target` has for one phase of `event`. */
export function callListeners(target: object, event: Event, capture: boolean): void {
  const entries = listenersOf(target, event.type);
  if (entries.length === 0) return;
  const passing = capture ? Event.CAPTURING_PHASE : Event.BUBBLING_PHASE;
  setFields(event, {
    currentTarget: target,
    eventPhase: target === event.target ? Event.AT_TARGET : passing,
    stopImmediatePropagation: halt,
  });
  const outer = currentEvent;
  currentEvent = event;
  for (const entry of entries) {
    if (entry.capture !== capture || entry.removed || halted.has(event)) continue;
    if (entry.once) drop(target, event.type, entry);
    try {
      if (typeof entry.callback === 'function') entry.callback.call(target, event);
      else entry.callback.handleEvent(event);
    } catch (error) {
      host.report(error);
    }
  }
  currentEvent = outer;
  // The event may go on to listeners that are not the DOM's.
  for (const name of ['currentTarget', 'eventPhase']) Reflect.deleteProperty(event, name);
}

/** Takes `event` down `path`, which begins with its target, and up again. */
export function dispatch(event: Event, path: object[]): boolean {
  if (!(event instanceof Event)) throw new TypeError('Only an Event can be dispatched.');
  const [target] = path;
  setFields(event, { target, srcElement: target, composedPath: () => [...path] });
  for (const stop of [...path].reverse()) if (!event.cancelBubble) callListeners(stop, event, true);
  for (const stop of event.bubbles ? path : [target!])
    if (!event.cancelBubble) callListeners(stop, event, false);
  return !event.defaultPrevented;
}
