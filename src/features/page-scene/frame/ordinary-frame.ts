// Where no worker can serve, the page runs as it would in any frame.
import { describe, WorkerCanvasError } from '../../../shared/errors.js';
import type { FrameGlobals } from '../protocol.js';
import type { View } from './frame.js';

export class OrdinaryFrame {
  readonly loaded: Promise<unknown>;

  readonly #element: HTMLIFrameElement;
  readonly #globals: FrameGlobals;
  readonly #report: (error: unknown) => void;
  #view?: Window | null;

  /** `place` puts the frame in the document. */
  constructor(
    element: HTMLIFrameElement,
    globals: FrameGlobals,
    report: (error: unknown) => void,
    place: () => void,
  ) {
    this.#element = element;
    this.#globals = globals;
    this.#report = report;
    this.loaded = new Promise((resolve) => element.addEventListener('load', resolve));
    place();
    this.equip();
  }

  /** Absent for a page of another origin. */
  get view(): View | undefined {
    return (this.#element.contentDocument?.defaultView as View | null) ?? undefined;
  }

  /**
   * A page of the same origin takes over the window that its frame began with, and so finds these
   * globals before its first script runs. A frame that is moved begins again.
   */
  equip(): void {
    const { view } = this;
    if (!view || view === this.#view) return;
    this.#view = view;
    const { requestAnimationFrame } = this.#globals;
    const inFrameTime = (time: number): number =>
      time + performance.timeOrigin - view.performance.timeOrigin;
    Object.assign(view, this.#globals, {
      requestAnimationFrame: (callback: FrameRequestCallback) =>
        requestAnimationFrame((time) => callback(inFrameTime(time))),
    });
    view.addEventListener('error', (event) => this.#pass(event, event.error ?? event.message));
    view.addEventListener('unhandledrejection', (event) => this.#pass(event, event.reason));
  }

  #pass(event: Event, error: unknown): void {
    event.preventDefault();
    this.#report(
      new WorkerCanvasError(
        'scene-error',
        `Error in ${this.#element.src}: ${describe(error)}`,
        error,
      ),
    );
  }
}
