import { CANCELS, IGNORES, LISTENS, type Interest } from '../protocol.js';
import { heardPassively } from './events.js';

interface Entry {
  callback: EventListenerOrEventListenerObject;
  capture: boolean;
  once?: boolean;
  passive?: boolean;
  /** Its stand-in on the platform's own list. */
  native: EventListener;
  removed?: boolean;
}

const PHASES = ['down', 'move', 'up', 'over', 'out', 'enter', 'leave'];

/** The events that have an `on…` property. */
const HANDLER_TYPES = [
  ...PHASES.flatMap((phase) => [`pointer${phase}`, `mouse${phase}`]),
  'pointercancel',
  'pointerrawupdate',
  'gotpointercapture',
  'lostpointercapture',
  'pointerlockchange',
  'fullscreenchange',
  'click',
  'auxclick',
  'dblclick',
  'contextmenu',
  'wheel',
  'touchstart',
  'touchmove',
  'touchend',
  'touchcancel',
  'keydown',
  'keyup',
  'keypress',
  'focus',
  'blur',
  'resize',
  'scroll',
  'input',
  'change',
  'drop',
  'dragover',
  'paste',
  'compositionstart',
  'compositionupdate',
  'compositionend',
];

/** The events for which `{ passive: false }` is how code says that it will stop scrolling. */
const scrolls = (type: string): boolean => type === 'wheel' || type.startsWith('touch');

/**
 * Takes over the listeners of one target. The platform's own list cannot be counted, and it knows
 * of no parents to bubble to. Events dispatched in the usual way still reach these listeners.
 */
export class Listeners {
  readonly #target: EventTarget;
  readonly #onChange: (type: string, interest: Interest) => void;
  readonly #report: (error: unknown) => void;
  /** The arrays are replaced, never changed, so a dispatch keeps the list that it began with. */
  readonly #entries = new Map<string, Entry[]>();

  constructor(
    target: EventTarget,
    onChange: (type: string, interest: Interest) => void,
    report: (error: unknown) => void,
    handlerTypes = HANDLER_TYPES,
  ) {
    this.#target = target;
    this.#onChange = onChange;
    this.#report = report;
    target.addEventListener = this.#add;
    target.removeEventListener = this.#remove;
    for (const type of handlerTypes) this.#defineHandler(type);
  }

  interestIn(type: string): Interest {
    const entries = this.#of(type);
    if (entries.length === 0) return IGNORES;
    return scrolls(type) && entries.some((entry) => entry.passive === false) ? CANCELS : LISTENS;
  }

  call(event: Event, capture: boolean, halted?: () => boolean): void {
    for (const entry of this.#of(event.type)) {
      if (entry.capture === capture && !halted?.()) this.#run(entry, event);
    }
  }

  #of(type: string): Entry[] {
    return this.#entries.get(type) ?? [];
  }

  #replace(type: string, entries: Entry[]): void {
    const before = this.interestIn(type);
    this.#entries.set(type, entries);
    if (this.interestIn(type) !== before) this.#onChange(type, this.interestIn(type));
  }

  #run({ callback, capture, once, passive, removed }: Entry, event: Event): void {
    if (removed) return;
    if (once) this.#remove(event.type, callback, capture);
    if (passive) heardPassively.add(event);
    try {
      if (typeof callback === 'function') callback.call(this.#target, event);
      else callback.handleEvent(event);
    } catch (error) {
      this.#report(error);
    }
    if (passive) heardPassively.delete(event);
  }

  #find(
    type: string,
    callback: unknown,
    options?: boolean | EventListenerOptions,
  ): Entry | undefined {
    const capture = isCapture(options);
    return this.#of(type).find((entry) => entry.callback === callback && entry.capture === capture);
  }

  #add: EventTarget['addEventListener'] = (type, callback, options) => {
    const { once, passive, signal } = Object(options) as AddEventListenerOptions;
    if (signal !== undefined && !(signal instanceof AbortSignal))
      throw new TypeError("A listener's signal must be an AbortSignal. Leave it out for none.");
    if (callback != null && Object(callback) !== callback)
      throw new TypeError('A listener must be a function, or an object with handleEvent().');
    if (!callback || signal?.aborted || this.#find(type, callback, options)) return;
    const native = (event: Event): void => this.#run(entry, event);
    const entry: Entry = {
      callback,
      native,
      capture: isCapture(options),
      once,
      passive,
    };
    EventTarget.prototype.addEventListener.call(this.#target, type, native, {
      capture: entry.capture,
      passive,
    });
    signal?.addEventListener('abort', () => {
      if (!entry.removed) this.#remove(type, callback, options);
    });
    this.#replace(type, [...this.#of(type), entry]);
  };

  #remove: EventTarget['removeEventListener'] = (type, callback, options) => {
    const entry = this.#find(type, callback, options);
    if (!entry) return;
    entry.removed = true;
    EventTarget.prototype.removeEventListener.call(this.#target, type, entry.native, entry.capture);
    this.#replace(
      type,
      this.#of(type).filter((other) => other !== entry),
    );
  };

  #defineHandler(type: string): void {
    let handler: ((event: Event) => unknown) | null = null;
    const listener = (event: Event): void => {
      if (handler?.call(this.#target, event) === false) event.preventDefault();
    };
    Object.defineProperty(this.#target, `on${type}`, {
      configurable: true,
      get: () => handler,
      set: (value) => {
        handler = typeof value === 'function' ? value : null;
        if (handler) this.#add(type, listener);
        else this.#remove(type, listener);
      },
    });
  }
}

const isCapture = (options?: boolean | EventListenerOptions): boolean =>
  !!(typeof options === 'object' ? options?.capture : options);
