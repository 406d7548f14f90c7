import { CANVAS, STATUS, type CanvasStatus, type Fields } from '../record.js';
import type { SendQueue } from './send-queue.js';
import type { Surroundings } from './surroundings.js';

/** Keeps the properties of the worker's stand-ins up to date, in order with their events. */
export class Statuses {
  readonly #around: Surroundings;
  readonly #queue: SendQueue;
  readonly #lastSent = new Map<string, string>();

  constructor(around: Surroundings, queue: SendQueue) {
    this.#around = around;
    this.#queue = queue;
  }

  /** Tells the worker where the canvas is and what it holds. */
  refresh = (): void => {
    const { canvas, host, view } = this.#around;
    const { innerWidth, innerHeight, scrollX, scrollY, devicePixelRatio } = view;
    this.#sendIfChanged('window', { innerWidth, innerHeight, scrollX, scrollY, devicePixelRatio });
    if (canvas && host) this.#sendIfChanged(CANVAS, statusOf(canvas, host, view));
  };

  send(name: string, status: Fields): void {
    const time = performance.timeOrigin + performance.now();
    this.#queue.push([name, STATUS, 'Event', time, 0, { status }]);
  }

  #sendIfChanged(name: string, status: Fields): void {
    const text = JSON.stringify(status);
    if (text === this.#lastSent.get(name)) return;
    this.#lastSent.set(name, text);
    this.send(name, status);
  }
}

function statusOf(canvas: HTMLElement, host: HTMLElement, view: Window): CanvasStatus {
  const { x, y, width, height } = canvas.getBoundingClientRect();
  const { objectFit, objectPosition, paddingLeft, paddingTop } = view.getComputedStyle(canvas);
  const root = canvas.getRootNode() as Document;
  return {
    rect: [x, y, width, height],
    zoom: canvas.currentCSSZoom ?? 1,
    fit: { objectFit, objectPosition, paddingLeft, paddingTop },
    focused: host.contains(root.activeElement) || !!host.shadowRoot?.activeElement,
    locked: root.pointerLockElement === canvas,
    fullscreen: (host.getRootNode() as Document).fullscreenElement === host,
  };
}
