import { Channel, type SceneChannel } from '../../connection/channel.js';
import type { Endpoint } from '../../connection/endpoint.js';
import { merge } from '../merge.js';
import { ACK_EVERY, EVENTS, type EventPortProtocol, type PreventRule } from '../protocol.js';
import {
  BUTTONS,
  CANVAS,
  CANVAS_PATH,
  EXTRA,
  KIND,
  POINTER_ID,
  STATUS,
  TARGET,
  TIME,
  TYPE,
  type CanvasStatus,
  type EventRecord,
} from '../record.js';
import type { RemoteTarget, SceneKeyboardEvent } from './event-types.js';
import { ForwardedEvent } from './events.js';
import { Listeners } from './listeners.js';
import { mappingFor, type Sizes } from './mapping.js';

export interface ReceiverOptions {
  /** The object that stands for the canvas. A plain target by default. */
  canvas?: EventTarget;
  /** The sizes of the canvas's box and of its buffer. Without them, the two count as equal. */
  measure?(): Sizes;
  /** Runs once `canvasStatus` has changed. */
  onStatus?(): void;
  onTargetAdded(name: string): void;
  report(error: unknown): void;
}

/** When an event is this many milliseconds old, more are likely to be waiting behind it. */
const BEHIND = 24;
/** After listeners have taken this many milliseconds, the same is likely. */
const SLOW = 8;
/** A stream of input that never pauses must still be dispatched. */
const MAX_WAITS = 3;
/** Milliseconds for the next message to surface, since a timer that is due at once may overtake it. */
const DRAINING = 2;
/** No message takes this many milliseconds on its way to an idle worker. */
const CLOCKS_DIFFER = 1000;

/** Events that the canvas fires by itself, so the page need not listen. */
const CANVAS_OWN_TYPES = new Set([
  'resize',
  'contextlost',
  'contextrestored',
  'webglcontextlost',
  'webglcontextrestored',
  'webglcontextcreationerror',
]);

/** The worker's side of the event port: asks for what is listened for, and dispatches it. */
export class EventReceiver {
  /** Pointers whose moves go to the canvas, even before the page has captured them. */
  readonly captured = new Set<unknown>();
  /** The page's latest news of the canvas. */
  readonly canvasStatus: CanvasStatus = {};

  /** How many milliseconds old the latest events were when they arrived. */
  lag = 0;
  /** When, by the page's clock, an event's `timeStamp` is 0. */
  timeOrigin = performance.timeOrigin;
  /** Each event's `view`. `dom-shim` puts its window in place. */
  view: EventTarget;

  readonly #connection: Endpoint;
  readonly #channel: SceneChannel<EventPortProtocol>;
  readonly #options: ReceiverOptions;
  readonly #targets = new Map<string, EventTarget>();
  readonly #listeners = new Map<EventTarget, Listeners>();
  readonly #canvasPath: EventTarget[];
  readonly #preventedLate = new Set<string>();
  readonly #backlog: EventRecord[] = [];
  #leastDelay = Infinity;
  #messages = 0;
  #wasSlow = false;
  #lastRule = 0;

  constructor(connection: Endpoint, options: ReceiverOptions) {
    this.#connection = connection;
    this.#channel = new Channel(connection, EVENTS);
    this.#options = options;
    this.#canvasPath = CANVAS_PATH.map((name) => this.target(name));
    this.view = this.target('window');
    this.#channel.handle({
      constants: (constants) => Object.assign(ForwardedEvent.prototype, constants),
      dispatch: (records) => this.#receive(records),
      targetAdded: (name, value) => {
        this.flush();
        if (value !== undefined) Object.assign(this.target(name), { value });
        options.onTargetAdded(name);
      },
    });
  }

  /** The stand-in for a target on the page. It may be listened to before the page has offered it. */
  target(name: string): RemoteTarget {
    if (!this.#targets.has(name)) {
      const { canvas, report } = this.#options;
      const isCanvas = name === CANVAS;
      const target = (isCanvas && canvas) || new EventTarget();
      const listeners = new Listeners(
        target,
        (type, interest) => {
          if (!isCanvas || !CANVAS_OWN_TYPES.has(type))
            this.#channel.post('listen', [name, type, interest]);
        },
        report,
      );
      this.#targets.set(name, target);
      this.#listeners.set(target, listeners);
    }
    return this.#targets.get(name) as RemoteTarget;
  }

  hasListener(name: string, type: string): boolean {
    return !!this.#listeners.get(this.target(name))!.interestIn(type);
  }

  prevent(rule: PreventRule): () => void {
    if (typeof rule?.type !== 'string')
      throw new TypeError(`A rule needs a type: prevent({ type: 'wheel' }).`);
    const id = ++this.#lastRule;
    this.#channel.post('prevent', [id, rule]);
    return () => this.#channel.post('prevent', [id]);
  }

  /** Dispatches the events that are being held to merge, so that what comes next sees them. */
  flush = (): void => {
    if (this.#backlog.length === 0) return;
    this.#dispatchAll(merge(this.#backlog.splice(0)));
  };

  #receive(records: EventRecord[]): void {
    if (++this.#messages % ACK_EVERY === 0) this.#channel.post('acknowledge', []);
    this.lag = this.#ageOf(records[0]!);
    if (this.#backlog.length === 0) {
      const isAlone = records.length === 1 && this.lag < BEHIND && !this.#wasSlow;
      if (isAlone) return this.#dispatchAll(records);
      this.#flushOnceDrained(MAX_WAITS);
    }
    for (const record of records) this.#backlog.push(record);
  }

  /** The port's queue cannot be seen into, but it is empty once a new task has found nothing more. */
  #flushOnceDrained(waits: number): void {
    const seen = this.#messages;
    const check = (): void => {
      if (this.#messages === seen || waits === 0) this.flush();
      else this.#flushOnceDrained(waits - 1);
    };
    setTimeout(check, this.#wasSlow ? DRAINING : 0);
  }

  #dispatchAll(records: EventRecord[]): void {
    const began = performance.now();
    for (const record of records) this.#dispatch(record);
    this.#wasSlow = performance.now() - began > SLOW;
  }

  /** A page's clock stands still while the computer sleeps, so a later worker's is ahead of it. */
  #ageOf(record: EventRecord): number {
    const now = performance.now();
    const delay = performance.timeOrigin + now - record[TIME];
    if (delay < this.#leastDelay) {
      this.#leastDelay = delay;
      this.timeOrigin = performance.timeOrigin - (Math.abs(delay) > CLOCKS_DIFFER ? delay : 0);
    }
    return this.timeOrigin + now - record[TIME];
  }

  #dispatch(record: EventRecord): void {
    if (this.#connection.reason) return;
    const type = record[TYPE];
    const pointerId = record[POINTER_ID];
    let name = record[TARGET];
    const { source, status } = record[EXTRA] ?? {};

    if (status && name === CANVAS) {
      Object.assign(this.canvasStatus, status);
      this.#options.onStatus?.();
    } else {
      // Unlike assignment, this leaves alone what a scene or a shim has made read-only.
      for (const key in status) Reflect.set(this.target(name), key, status[key]);
    }
    if (type === STATUS) return;

    if (
      name === 'document' &&
      type === 'pointermove' &&
      record[BUTTONS] &&
      this.captured.has(pointerId)
    )
      name = CANVAS;
    const depth = CANVAS_PATH.indexOf(name);
    const path = depth < 0 ? [this.target(name)] : this.#canvasPath.slice(depth);
    const EventClass = ForwardedEvent.classFor(record[KIND]);
    const event: ForwardedEvent = new EventClass(record, {
      target: ((name !== CANVAS && source) || path[0]) as EventTarget,
      path,
      view: this.view,
      toBuffer: mappingFor(this.#options.measure?.(), this.canvasStatus),
      timeOrigin: this.timeOrigin,
      // The page knows whether it mattered.
      onLatePrevent: () =>
        this.#reportLate(name, type, (event as Event as SceneKeyboardEvent).code),
    });
    ForwardedEvent.propagate(event, (target, capture, halted) =>
      this.#listeners.get(target)!.call(event, capture, halted),
    );
    if (type === 'pointerup' || type === 'pointercancel') this.captured.delete(pointerId);
  }

  #reportLate(...kind: [target: string, type: string, code?: string]): void {
    if (!this.#preventedLate.has(`${kind}`)) this.#channel.post('preventedLate', kind);
    this.#preventedLate.add(`${kind}`);
  }
}
