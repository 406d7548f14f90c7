// Fires the frame's events in the worker's document, and does what follows from them.
import {
  Control,
  HTMLInputElement,
  STATE,
  uncheckOthers,
  type HTMLFormElement,
} from '../../dom/elements/controls.js';
import type { Element } from '../../dom/elements/element.js';
import { ACTIVATE, type HTMLElement } from '../../dom/elements/html-element.js';
import { reportUnsupported } from '../../dom/host.js';
import { listOf } from '../../dom/tree/collections.js';
import { setFields } from '../../dom/tree/listeners.js';
import { EVENT_CLASSES } from '../../dom/window/events.js';
import { DOCUMENT, WINDOW, type EventData, type Id } from '../protocol.js';
import type { Mirror } from './mirror.js';

const TOUCH_LISTS = ['touches', 'targetTouches', 'changedTouches'];

function dataTransferOf({ texts, files }: NonNullable<EventData['transfer']>): object {
  const types = Object.keys(texts);
  const items = files.map((file) => ({ kind: 'file', type: file.type, getAsFile: () => file }));
  return {
    types,
    items,
    files: listOf(files),
    getData: (type: string) => texts[type.toLowerCase() === 'text' ? 'text/plain' : type] ?? '',
    setData: () => reportUnsupported('setData()', 'Keep what is dragged or copied in a variable.'),
  };
}

export class Input {
  /** The element that each pointer's events go to, as far as scripts have asked. */
  readonly #captured: Map<unknown, object>;
  readonly #mirror: Mirror;
  readonly #document: EventTarget;

  constructor(mirror: Mirror, document: EventTarget, captured: Map<unknown, object>) {
    this.#captured = captured;
    this.#mirror = mirror;
    this.#document = document;
  }

  /** Answers whether each was cancelled. As on a page, promises settle between one and the next. */
  async fireAll(events: EventData[]): Promise<boolean[]> {
    const answers = [];
    for (const data of events) answers.push(await this.#fire(data));
    return answers;
  }

  #targetOf(id: Id): EventTarget | undefined {
    if (id === WINDOW) return self;
    return id === DOCUMENT ? this.#document : this.#mirror.elementOf(id);
  }

  #fire(data: EventData): boolean {
    const { type, fields } = data;
    // The frame hears of a capture a moment after it was asked for, and may have sent moves meanwhile.
    const isCapturable = type === 'pointermove' || type === 'pointerup';
    const captor = isCapturable ? (this.#captured.get(fields.pointerId) as EventTarget) : undefined;
    const target = captor ?? this.#targetOf(data.target);
    if (!target) return false;
    this.#takeState(target, data);
    const isCancelled = !target.dispatchEvent(this.#create(data));
    if (type === 'pointerup' || type === 'pointercancel') this.#captured.delete(fields.pointerId);
    if (!isCancelled) this.#doDefault(type, target as Element);
    return isCancelled;
  }

  #create({ type, kind, fields, transfer }: EventData): Event {
    const event = new (EVENT_CLASSES[kind] ?? Event)(type, fields);
    // The classes take only the fields that they have no getter for, and `Event` takes none.
    for (const [name, value] of Object.entries(fields))
      if (!(name in event)) Reflect.set(event, name, value);
    for (const name of ['relatedTarget', 'submitter'])
      if (name in fields) Reflect.set(event, name, this.#mirror.elementOf(fields[name]) ?? null);
    for (const name of 'touches' in fields ? TOUCH_LISTS : []) {
      const touches = (fields[name] as { target: Id }[]).map((touch) => ({
        ...touch,
        target: this.#targetOf(touch.target),
      }));
      Reflect.set(event, name, listOf(touches));
    }
    if (transfer)
      setFields(event, {
        [kind === 'ClipboardEvent' ? 'clipboardData' : 'dataTransfer']: dataTransferOf(transfer),
      });
    if (kind === 'PointerEvent')
      setFields(event, { getCoalescedEvents: () => [event], getPredictedEvents: () => [] });
    return event;
  }

  #takeState(target: EventTarget, { state, isOpen }: EventData): void {
    if (state && target instanceof Control) target[STATE] = { ...target[STATE], ...state };
    if (state?.checked && target instanceof HTMLInputElement) uncheckOthers(target);
    if (isOpen !== undefined)
      this.#mirror.quietly(() => (target as Element).toggleAttribute('open', isOpen));
  }

  /** What the frame held back, or did without the worker. */
  #doDefault(type: string, target: Element): void {
    if (type === 'click') (target.closest?.('a, area') as HTMLElement | null)?.[ACTIVATE]?.();
    if (type === 'submit' && target.getAttribute('method') !== 'dialog')
      Object.getPrototypeOf(target).submit.call(target);
    if (type === 'reset')
      for (const control of (target as HTMLFormElement).elements) (control as Control)[STATE] = {};
    if (type === 'input' && !(target instanceof Control))
      reportUnsupported('Reading what was typed in a contenteditable element', 'Use a textarea.');
  }
}
