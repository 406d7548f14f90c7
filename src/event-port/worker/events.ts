import { defineGetters } from '../../shared/getters.js';
import { fieldNames, hasPosition, type Kind } from '../fields.js';
import { pointsOf } from '../points.js';
import {
  BUBBLES,
  CANCELABLE,
  COMPOSED,
  EXTRA,
  FIRST_MODIFIER,
  FLAGS,
  MODIFIERS,
  PREVENTED,
  TIME,
  TYPE,
  VALUES,
  type EventRecord,
  type PackedTouch,
} from '../record.js';
import type { Mapping } from './mapping.js';
import { unpackTransfer, withItem } from './transfer.js';

/** What an event needs to know of the place where it arrives. */
export interface Arrival {
  target: EventTarget;
  /** The targets that it passes, innermost first. */
  path: EventTarget[];
  view: EventTarget;
  toBuffer: Mapping;
  /** The record's time at which this thread's clock began. */
  timeOrigin: number;
  onLatePrevent(): void;
}

/** The events that a passive listener is hearing, which it cannot cancel. */
export const heardPassively = new Set<Event>();

const MOVES = new Set(['pointermove', 'pointerrawupdate', 'mousemove', 'touchmove']);

function unpackTouches(packed: PackedTouch[], { target, toBuffer }: Arrival): object {
  const touches = packed.map(({ isOnTarget, ...touch }) => ({
    ...touch,
    canvasX: toBuffer.x(touch.offsetX),
    canvasY: toBuffer.y(touch.offsetY),
    target: isOnTarget ? target : null,
  }));
  return withItem(touches);
}

type Mouse = ForwardedEvent & Record<`${'client' | 'offset'}${'X' | 'Y'}`, number>;

/** As on the page, fields are getters, so an event costs little more than the fields that are read. */
export class ForwardedEvent extends Event {
  static {
    defineGetters<ForwardedEvent>(this.prototype, {
      timeStamp: (event) => event.#record[TIME] - event.#arrival.timeOrigin,
      target: (event) => event.#arrival.target,
      srcElement: (event) => event.target,
      view: (event) => event.#arrival.view,
      currentTarget: (event) => event.#currentTarget,
      eventPhase: (event) => event.#phase,
    });
  }

  static readonly #classes: Partial<Record<Kind, typeof ForwardedEvent>> = {};

  /** The class for one row of the table of fields. It is made at first use, to spare start-up. */
  static classFor(kind: Kind): typeof ForwardedEvent {
    return (ForwardedEvent.#classes[kind] ??= ForwardedEvent.#makeClass(kind));
  }

  static #makeClass(kind: Kind): typeof ForwardedEvent {
    const names = fieldNames(kind);
    const Subclass = class extends ForwardedEvent {};
    const { prototype } = Subclass;
    names.forEach((name, index) =>
      defineGetters<ForwardedEvent>(prototype, {
        [name]: (event) => event.#record[VALUES + index],
      }),
    );
    if (kind !== 'Event') {
      defineGetters<ForwardedEvent>(prototype, {
        altKey: (event) => event.getModifierState('Alt'),
        ctrlKey: (event) => event.getModifierState('Control'),
        metaKey: (event) => event.getModifierState('Meta'),
        shiftKey: (event) => event.getModifierState('Shift'),
      });
    }
    if (hasPosition(kind)) {
      defineGetters<Mouse>(prototype, {
        x: (event) => event.clientX,
        y: (event) => event.clientY,
        canvasX: (event) => event.#arrival.toBuffer.x(event.offsetX),
        canvasY: (event) => event.#arrival.toBuffer.y(event.offsetY),
        relatedTarget: () => null,
      });
    }
    return Object.defineProperty(Subclass, 'name', { value: kind });
  }

  /** Takes `event` down its path and up again, calling `visit` at each stop with a test for going on. */
  static propagate(
    event: ForwardedEvent,
    visit: (target: EventTarget, capture: boolean, halted: () => boolean) => void,
  ): void {
    const { path, target } = event.#arrival;
    const halted = (): boolean => event.#halted;
    const travel = (stops: EventTarget[], phase: number): void => {
      for (const stop of stops) {
        if (event.cancelBubble) return;
        event.#currentTarget = stop;
        event.#phase = stop === target ? Event.AT_TARGET : phase;
        visit(stop, phase === Event.CAPTURING_PHASE, halted);
      }
    };
    travel([...path].reverse(), Event.CAPTURING_PHASE);
    travel(event.bubbles ? path : path.slice(0, 1), Event.BUBBLING_PHASE);
    event.#currentTarget = null;
    event.#phase = Event.NONE;
  }

  readonly #record: EventRecord;
  readonly #arrival: Arrival;
  #currentTarget: EventTarget | null = null;
  #phase: number = Event.NONE;
  #halted = false;

  constructor(record: EventRecord, arrival: Arrival) {
    const flags = record[FLAGS];
    super(record[TYPE], {
      bubbles: !!(flags & BUBBLES),
      cancelable: !!(flags & CANCELABLE),
      composed: !!(flags & COMPOSED),
    });
    this.#record = record;
    this.#arrival = arrival;
    if (flags & PREVENTED) super.preventDefault();

    if (!record[EXTRA]) return;
    const { source, status, touches, transfers, fields } = record[EXTRA];
    const own = { value: (source ?? status)?.value, ...fields } as Record<string, unknown>;
    for (const name in touches) own[name] = unpackTouches(touches[name]!, arrival);
    for (const name in transfers) own[name] = unpackTransfer(transfers[name]!);
    for (const name in own)
      if (own[name] !== undefined) defineGetters(this, { [name]: () => own[name] });
  }

  override composedPath(): EventTarget[] {
    return [...this.#arrival.path];
  }

  override stopImmediatePropagation(): void {
    this.#halted = true;
    this.stopPropagation();
  }

  override preventDefault(): void {
    if (heardPassively.has(this)) return;
    if (this.cancelable && !this.defaultPrevented) this.#arrival.onLatePrevent();
    super.preventDefault();
  }

  getModifierState(key: string): boolean {
    return MODIFIERS.some(
      (name, index) => name === key && this.#record[FLAGS] & (FIRST_MODIFIER << index),
    );
  }

  getCoalescedEvents(): ForwardedEvent[] {
    const Subclass = this.constructor as typeof ForwardedEvent;
    if (!MOVES.has(this.type) && !this.#record[EXTRA]?.points) return [];
    return pointsOf(this.#record).map((point) => new Subclass(point, this.#arrival));
  }
}
