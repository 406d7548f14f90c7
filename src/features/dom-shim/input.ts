// Carries the page's events to listeners on the shim's window, document and elements.
import type { SceneMouseEvent, SceneTouchEvent } from '../../event-port/worker/event-types.js';
import { callListeners, listenersOf, setFields } from '../dom/tree/listeners.js';
import { DOCUMENT, lineOf, type Node } from '../dom/tree/node.js';
import { Copies } from './copies.js';
import { stages, type Stage } from './stage.js';

/** The scene's target that serves a listener. That of the canvas serves every element. */
type Level = 'window' | 'document' | 'canvas';

/** What an element can hear from the page. */
const INPUT =
  /^(pointer|mouse|touch|key|wheel|contextmenu|focus|blur|drag|drop|composition)|(click|capture)$/;
/** What the DOM fires by itself. */
const LOCAL_TYPES = new Set([
  ...['resize', 'load', 'error', 'DOMContentLoaded', 'readystatechange', 'storage'],
  ...['gamepadconnected', 'gamepaddisconnected'],
]);

/** The elements that have listened for input. */
const attentive = new WeakSet<object>();
const relays = new Map<string, Relay>();

/** Makes an event on the scene's canvas one on the element that the pointer is over. */
function retarget(event: Event, stage: Stage): void {
  if (event.target !== stage.canvas || Object.hasOwn(event, 'target')) return;
  const { touches, changedTouches } = event as Partial<SceneTouchEvent>;
  const { offsetX, offsetY } = (changedTouches?.[0] ?? event) as SceneMouseEvent;
  const target = stage.targetAt(offsetX, offsetY, (element) => attentive.has(element));
  const { x, y } = stage.boxOf(target);
  stage.noteScale();
  setFields(event, { target, composedPath: () => [...lineOf(target), self] });
  if (x || y) setFields(event, { offsetX: offsetX - x, offsetY: offsetY - y });
  for (const touch of [...(touches ?? []), ...(changedTouches ?? [])]) setFields(touch, { target });
}

/** One type of event at one level, for as long as anyone listens for it there. */
class Relay {
  readonly audience = new Set<object>();

  readonly #level: Level;
  readonly #type: string;
  readonly #copies = new Copies();
  #state = '';
  #listening?: AbortController;

  constructor(level: Level, type: string) {
    this.#level = level;
    this.#type = type;
  }

  sync(force = false): void {
    const passive = [...this.audience].every((target) =>
      listenersOf(target, this.#type).every((listener) => listener.passive !== false),
    );
    const state = this.audience.size > 0 ? `${passive}` : '';
    if (state === this.#state && !force) return;
    const previous = this.#listening;
    const { signal } = (this.#listening = new AbortController());
    this.#state = state;
    for (const stage of state ? stages : []) {
      const target = stage.runtime.events.target(this.#level);
      for (const capture of [true, false]) {
        const listener = (event: Event): void => this.#pass(event, stage, capture);
        target.addEventListener(this.#type, listener, { capture, passive, signal });
      }
    }
    // Only now, so that the page does not stop listening in between.
    previous?.abort();
  }

  #pass(event: Event, stage: Stage, capture: boolean): void {
    if (this.#level !== 'canvas' && !this.#copies.admits(event, stage)) return;
    retarget(event, stage);
    const document = stage.canvas.ownerDocument!;
    let stops: object[] = [this.#level === 'window' ? self : document];
    if (this.#level === 'canvas') {
      stops = event.composedPath().filter((stop) => stop !== self && stop !== document);
      // Entering and leaving do not bubble, but every element is entered along with the canvas.
      if (capture) stops.reverse();
      else if (!event.bubbles && !/enter|leave/.test(event.type)) stops.length = 1;
    }
    for (const stop of stops) if (!event.cancelBubble) callListeners(stop, event, capture);
  }
}

function levelOf(target: object): Level {
  if (target === self) return 'window';
  return (target as Node).nodeType === DOCUMENT ? 'document' : 'canvas';
}

/** Asks the page for just what the listeners of `target` now want. */
export function followListeners(target: object, type: string): void {
  const level = levelOf(target);
  if (level === 'canvas' ? !INPUT.test(type) : LOCAL_TYPES.has(type)) return;
  attentive.add(target);
  const key = `${level} ${type}`;
  const relay = relays.get(key) ?? new Relay(level, type);
  relays.set(key, relay);
  relay.audience[listenersOf(target, type).length > 0 ? 'add' : 'delete'](target);
  relay.sync();
}

/** Follows a scene's coming or going. */
export const resyncInput = (): void => relays.forEach((relay) => relay.sync(true));
