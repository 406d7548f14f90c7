import type { Endpoint } from '../../connection/endpoint.js';
import type { WorkerCanvasError } from '../../shared/errors.js';
import { LISTENS, type Interest, type ToSender } from '../messages.js';
import {
  CANVAS,
  CLIENT_X,
  CLIENT_Y,
  OFFSET_X,
  OFFSET_Y,
  STATUS,
  type EventRecord,
  type Fields,
} from '../record.js';
import type { Extras } from './extras/extras.js';
import { fieldNames } from './fields.js';
import { pack } from './pack.js';
import { MAX_QUEUED, SendQueue } from './send-queue.js';

export interface SenderOptions {
  canvas?: HTMLElement;
  /** The element around the canvas. Events on its children are none of the worker's business. */
  host?: HTMLElement;
  /** Keeps input from outside the element away from a worker that is not trusted. */
  confined?: boolean;
  /** The targets that the page offers, by name. */
  targets: Map<string, EventTarget>;
  /** Runs `use` at once if the extras are loaded, or else before the worker's next message is read. */
  withExtras(use: (extras: Extras) => unknown): Promise<unknown>;
  report(error: WorkerCanvasError): void;
}

/** What the canvas can be heard for without the extras. */
const BASIC = /^((pointer|mouse)(move|up|over|out|enter|leave)|(dbl)?click|wheel)$/;

/** The page's side of the event port: listens for what the worker asks for, and forwards it. */
export class EventSender {
  declare readonly options: SenderOptions;
  declare readonly canvas?: HTMLElement;
  declare readonly host?: HTMLElement;
  declare readonly view: Window;
  /** Aborts when the connection closes. */
  declare readonly signal: AbortSignal;
  declare readonly queue: SendQueue;
  /** Completes a record, or returns false to drop it. The extras set it. */
  declare amend?: (event: Event, record: EventRecord) => boolean;

  readonly #connection: Endpoint;
  /** Each set of listeners, by what it is for. */
  readonly #listening = new Map<string, AbortController>();
  /**
   * An event that bubbles is heard at several places, and the worker does its own bubbling, so the
   * first listener leaves its mark on the event. That takes less time than a `WeakMap`.
   */
  readonly #firstHeardBy = Symbol();
  readonly #statuses = new Map<string, string>();
  #originX = 0;
  #originY = 0;

  constructor(connection: Endpoint, options: SenderOptions) {
    const { canvas, host = canvas, withExtras } = (this.options = options);
    this.#connection = connection;
    this.canvas = canvas;
    this.host = host;
    this.view = canvas?.ownerDocument.defaultView ?? window;
    this.signal = this.renew('');
    this.queue = new SendQueue(
      (records) => connection.post('@events', [records]),
      (queued) =>
        withExtras((extras) => extras.shorten(queued)).catch(() => queued.splice(0, MAX_QUEUED)),
    );
    connection.expose({
      '@listen': (name, type, interest) => this.#subscribe(`${name}`, `${type}`, interest),
      '@ack': () => this.queue.acknowledge(),
      '@ask': (...request) => withExtras((extras) => extras.answer(...request)),
    } satisfies ToSender);
    connection.post('@fields', [fieldNames(), { ...WheelEvent, ...KeyboardEvent }]);
    for (const type of ['focus', 'blur'])
      host?.addEventListener(type, this.refresh, { signal: this.signal });
    void connection.closed.then(() => this.#listening.forEach((listening) => listening.abort()));
    this.refresh();
  }

  /** Tells the worker that a name in `targets` was added, changed or removed. */
  announce(name: string): Promise<unknown> {
    const target = this.options.targets.get(name) as HTMLInputElement | undefined;
    const linked = this.options.withExtras((extras) => extras.relink(name));
    this.queue.flush();
    if (target)
      this.#connection.post('@target', [
        name,
        typeof target.value === 'string' ? target.value : undefined,
      ]);
    return linked;
  }

  /** Tells the worker where the canvas is and what it holds. */
  refresh = (): void => {
    const { canvas, host } = this;
    const { innerWidth, innerHeight, scrollX, scrollY, devicePixelRatio } = this.view;
    this.sendStatus('window', { innerWidth, innerHeight, scrollX, scrollY, devicePixelRatio });
    if (!canvas) return;
    const { x, y, width, height } = canvas.getBoundingClientRect();
    const root = canvas.getRootNode() as Document;
    this.sendStatus(CANVAS, {
      rect: [x, y, width, height],
      zoom: canvas.currentCSSZoom,
      focused: host!.contains(root.activeElement) || !!host!.shadowRoot?.activeElement,
      locked: root.pointerLockElement === canvas,
      fullscreen: (host!.getRootNode() as Document).fullscreenElement === host,
    });
  };

  /** Sends properties for a target's stand-in, unless they are the ones that were last sent. */
  sendStatus(name: string, status: Fields): void {
    const text = JSON.stringify(status);
    if (text === this.#statuses.get(name)) return;
    this.#statuses.set(name, text);
    this.pushStatus(name, status);
  }

  pushStatus(name: string, status: Fields): void {
    this.queue.push([name, STATUS, 0, performance.timeOrigin + performance.now(), 0, { status }]);
  }

  /** Removes the listeners that were added for `key`, and gives a signal for their successors. */
  renew(key: string): AbortSignal {
    const listening = new AbortController();
    this.end(key);
    this.#listening.set(key, listening);
    return listening.signal;
  }

  end(key: string): void {
    this.#listening.get(key)?.abort();
    this.#listening.delete(key);
  }

  /** Forwards the events of `type` that happen on the canvas, or on the host itself. */
  listenOnCanvas(type: string, signal: AbortSignal): void {
    const { canvas, host } = this;
    const onCanvas = (event: Event): void => this.forward(event, CANVAS, onCanvas);
    const onHost = (event: Event): unknown =>
      event.target === host && this.forward(event, CANVAS, onHost);
    canvas?.addEventListener(type, onCanvas, { signal, passive: true });
    // A pointer that crosses the host's border would otherwise enter twice.
    if (!/^(pointer|mouse)(over|out|enter|leave)/.test(type))
      host?.addEventListener(type, onHost, { signal, passive: true });
  }

  /** Whether `listener` is the one that `event` reaches first, each time that it is dispatched. */
  claim(event: Event, listener: object): boolean {
    return (
      ((event as unknown as Record<symbol, object>)[this.#firstHeardBy] ??= listener) === listener
    );
  }

  /** Forwards an event for one of `CANVAS_PATH`. */
  forward(event: Event, name: string, listener: object): void {
    if (!this.claim(event, listener)) return;
    const record = pack(event, name);
    if (this.amend?.(event, record) === false) return;
    if (!event.type.endsWith('move') || this.#hasMoved(record as number[])) this.refresh();
    this.queue.push(record);
  }

  #subscribe(name: string, type: string, interest: Interest): unknown {
    const key = `${name} ${type}`;
    if (!interest) return this.end(key);
    const signal = this.renew(key);
    return name === CANVAS && interest === LISTENS && BASIC.test(type)
      ? this.listenOnCanvas(type, signal)
      : this.options.withExtras((extras) => extras.listen({ name, type, interest, signal }));
  }

  /** Measuring the canvas is dear, and a move's own coordinates show whether there is any need. */
  #hasMoved(record: number[]): boolean {
    const x = record[CLIENT_X]! - record[OFFSET_X]!;
    const y = record[CLIENT_Y]! - record[OFFSET_Y]!;
    const still = Math.abs(x - this.#originX) + Math.abs(y - this.#originY) < 0.01;
    this.#originX = x;
    this.#originY = y;
    return !still;
  }
}
