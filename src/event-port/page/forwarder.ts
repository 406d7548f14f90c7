import { hasPosition } from '../fields.js';
import {
  CANVAS,
  CLIENT_X,
  CLIENT_Y,
  KIND,
  OFFSET_X,
  OFFSET_Y,
  type EventRecord,
} from '../record.js';
import { addDetails } from './add-details.js';
import { HeldInput } from './held-input.js';
import { measureFrom } from './offset.js';
import { absorb, continues, pack } from './pack.js';
import type { SendQueue } from './send-queue.js';
import type { Statuses } from './statuses.js';
import type { Surroundings } from './surroundings.js';

const CROSSINGS = new Set(
  ['over', 'out', 'enter', 'leave'].flatMap((phase) => [`pointer${phase}`, `mouse${phase}`]),
);

const CLIPBOARD = new Set(['copy', 'cut', 'paste']);
const STROKES = new Set(['pointermove', 'pointerrawupdate', 'mousemove']);

/** Listens on the page, and turns each event into one record for the worker. */
export class Forwarder {
  readonly #around: Surroundings;
  readonly #queue: SendQueue;
  readonly #statuses: Statuses;
  readonly #held: HeldInput;
  /**
   * An event that bubbles is heard at several places, and the worker does its own bubbling, so the
   * first listener leaves its mark on the event. That takes less time than a `WeakMap`.
   */
  readonly #firstHeardBy = Symbol();
  #originX = 0;
  #originY = 0;

  constructor(around: Surroundings, queue: SendQueue, statuses: Statuses) {
    this.#around = around;
    this.#queue = queue;
    this.#statuses = statuses;
    this.#held = new HeldInput(around, this);
  }

  /** Forwards the events of `type` that happen on the canvas, or on the host itself. */
  listenOnCanvas(type: string, signal: AbortSignal): void {
    const { canvas, host, view } = this.#around;
    const onCanvas = (event: Event): void => this.forward(event, CANVAS, onCanvas);
    const onHost = (event: Event): void => {
      if (event.target === host) this.forward(event, CANVAS, onHost);
    };
    canvas?.addEventListener(type, onCanvas, { signal, passive: true });
    // A pointer that crosses the host's border would otherwise enter twice.
    if (!CROSSINGS.has(type)) host?.addEventListener(type, onHost, { signal, passive: true });
    if (!CLIPBOARD.has(type)) return;

    // Firefox sends these to wherever the selection is, even while the canvas has the focus.
    const onFocused = (event: Event): void => {
      if (canvas?.matches(':focus')) this.forward(event, CANVAS, onFocused);
    };
    view.addEventListener(type, onFocused, { signal, capture: true });
  }

  /** Forwards the events of `type` that reach the window or the document from outside the host. */
  listenOnPage(name: string, type: string, signal: AbortSignal): void {
    const { host, view, find } = this.#around;
    const onPage = (event: Event): void =>
      this.forward(event, event.target === view ? 'window' : 'document', onPage);
    // What happens to content over the canvas is claimed and dropped, but a held key must come up.
    const onContent = (event: Event): void => {
      const endsHeldKey = type === 'keyup' && this.#held.isDown(event as KeyboardEvent);
      if (!endsHeldKey) this.#claim(event, onContent);
    };
    host?.addEventListener(type, onContent, { signal, passive: true });
    find(name)!.addEventListener(type, onPage, { signal, passive: true });
  }

  /** Forwards the events of `type` from the target that is now offered as `name`, if there is one. */
  listenOnOffered(name: string, type: string, signal: AbortSignal): void {
    const onTarget = (event: Event): void => {
      const record = pack(event, name, this.#around.timeOrigin);
      addDetails(event, record, this.#around);
      this.#queue.push(record);
    };
    this.#around.find(name)?.addEventListener(type, onTarget, { signal, passive: true });
  }

  /** Ends every press whose own end can no longer be heard. */
  releaseHeld(): void {
    this.#held.releaseAll();
  }

  /** Forwards an event for one of `CANVAS_PATH`, unless another listener has heard it first. */
  forward(event: Event, name: string, listener: object): void {
    if (!this.#claim(event, listener)) return;
    const { canvas, host } = this.#around;
    const { currentTarget, type } = event;
    if (currentTarget === canvas && STROKES.has(type))
      return this.#forwardMove(event as PointerEvent);
    if (!this.#held.admit(event, name)) return;

    const record = pack(event, name, this.#around.timeOrigin);
    if (canvas && currentTarget !== canvas && currentTarget !== host && hasPosition(record[KIND]))
      measureFrom(record, canvas);
    addDetails(event, record, this.#around);
    if (!type.endsWith('move') || this.#canvasHasMoved(record)) this.#statuses.refresh();
    this.#queue.push(record);
  }

  /** Nearly all input is moves on the canvas, which have no details and end no press. */
  #forwardMove(event: PointerEvent): void {
    const { timeOrigin } = this.#around;
    const waiting = this.#queue.last;
    if (waiting && continues(waiting, event)) {
      absorb(waiting, event, timeOrigin);
      this.#queue.countEvent();
      if (this.#canvasHasMoved(waiting)) this.#statuses.refresh();
      return;
    }
    const record = pack(event, CANVAS, timeOrigin);
    if (this.#canvasHasMoved(record)) this.#statuses.refresh();
    this.#queue.push(record);
  }

  /** Whether `listener` is the one that `event` reaches first, each time that it is dispatched. */
  #claim(event: Event, listener: object): boolean {
    const marks = event as unknown as Record<symbol, object>;
    marks[this.#firstHeardBy] ??= listener;
    return marks[this.#firstHeardBy] === listener;
  }

  /** Measuring the canvas is dear, and a move's own coordinates show whether there is any need. */
  #canvasHasMoved(record: EventRecord): boolean {
    const values = record as number[];
    const x = values[CLIENT_X]! - values[OFFSET_X]!;
    const y = values[CLIENT_Y]! - values[OFFSET_Y]!;
    const isStill = Math.abs(x - this.#originX) + Math.abs(y - this.#originY) < 0.01;
    this.#originX = x;
    this.#originY = y;
    return !isStill;
  }
}
