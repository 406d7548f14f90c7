import { isWorker } from '../shared/scope.js';

/** Milliseconds between the frames of an ordinary display. */
export const STEP = 1000 / 60;

interface Scheduler {
  postTask(task: () => void, options: { priority: 'background' }): Promise<void>;
}

// Taken now, since a scene that has the worker to itself gets other things under these names.
const { requestAnimationFrame, cancelAnimationFrame } = globalThis;
// Firefox has a scheduler too, but needs the gaps between frames to deliver its messages.
const idlesAfterSlowFrames = isWorker() && navigator.userAgent.includes('Chrome/');
// compat: Chromium has had it since 94.
const scheduler = idlesAfterSlowFrames
  ? (globalThis as { scheduler?: Scheduler }).scheduler
  : undefined;

/**
 * Says when to draw. After a slow frame, Chromium drops the display's signal that came meanwhile,
 * and leaves a worker idle until the next. A page starts at once, and so does this.
 */
export class Display {
  readonly #onFrame: (now: number) => void;
  #request?: number;
  #now = 0;

  constructor(onFrame: (now: number) => void) {
    this.#onFrame = onFrame;
  }

  request(): void {
    this.#request ??= requestAnimationFrame(this.#answer);
  }

  /** Answers the request early if the frame from `began` is still at work when the next is due. */
  keepUpWith(began: number): void {
    const request = this.#request;
    const check = (): void => {
      const now = performance.now();
      if (request !== this.#request || now - began < STEP) return;
      cancelAnimationFrame(request!);
      // The next signal only shows this frame. Drawing in it would paint over one that nobody saw.
      this.#request = requestAnimationFrame(() => this.#askAgain(now));
      this.#deliver(now);
    };
    // Such a task comes after the frame's pixels, after input, and after a signal that is in time.
    if (request) void scheduler?.postTask(check, { priority: 'background' });
  }

  #askAgain(began: number): void {
    this.#request = undefined;
    this.request();
    this.keepUpWith(began);
  }

  #answer = (now: number): void => {
    this.#request = undefined;
    this.#deliver(now);
  };

  /** The display's time is that of its signal, which may lie before an early frame's. */
  #deliver(now: number): void {
    this.#now = Math.max(now, this.#now);
    this.#onFrame(this.#now);
  }
}
