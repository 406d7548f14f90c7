import type { Frame } from './scene-types.js';

const MAX_DELTA = 100;
/** The `delta` of a frame that is asked for while time stands still. */
const STEP = 1000 / 60;
/** Display frames jitter, and one that comes a little early must not be skipped. */
const SLACK = 2;

// Taken now, since a scene that has the worker to itself gets this loop under the global name.
const nextDisplayFrame = globalThis.requestAnimationFrame;

/** Runs frame callbacks while playing. With nothing to run it asks for no frames at all. */
export class FrameLoop {
  readonly #beforeFrame: () => void;
  readonly #input: { lag: number };
  readonly #report: (error: unknown) => void;
  readonly #callbacks = new Set<(frame: Frame) => void>();
  readonly #requests = new Map<number, FrameRequestCallback>();
  #lastRequest = 0;
  #started = false;
  #playing = false;
  #scheduled = false;
  #interval = 0;
  #dueAt = 0;
  #time = 0;
  /** How long the last frame took, less the time that has been left free since. */
  #busy = 0;
  /** When the last frame ran, unless time has stood still since. */
  #ranAt?: number;

  constructor(beforeFrame: () => void, report: (error: unknown) => void, input: { lag: number }) {
    this.#input = input;
    this.#beforeFrame = beforeFrame;
    this.#report = report;
  }

  /** Whether a frame would run any of the scene's code. */
  get hasWork(): boolean {
    return this.#callbacks.size + this.#requests.size > 0;
  }

  get isPlaying(): boolean {
    return this.#playing;
  }

  onFrame = (callback: (frame: Frame) => void): (() => void) => {
    const stop = (): void => void this.#callbacks.delete(guarded);
    const drop = (error: unknown): void => {
      if (this.#callbacks.delete(guarded)) this.#report(error);
    };
    const guarded = (frame: Frame): void => {
      try {
        (callback(frame) as Partial<Promise<unknown>> | undefined)?.catch?.(drop);
      } catch (error) {
        stop();
        this.#report(error);
      }
    };
    this.#callbacks.add(guarded);
    this.#schedule();
    return stop;
  };

  requestAnimationFrame = (callback: FrameRequestCallback): number => {
    // A set-up that awaits a frame must finish even while paused or off screen.
    if (!this.#started && this.#requests.size === 0) {
      setTimeout(() => {
        if (!this.#started) this.#runRequests(performance.now());
      }, STEP);
    }
    this.#requests.set(++this.#lastRequest, callback);
    this.#schedule();
    return this.#lastRequest;
  };

  cancelAnimationFrame = (id: number): void => void this.#requests.delete(id);

  /** Returns whether `playing` changed. */
  play(playing: boolean, maxFps = Infinity): boolean {
    const changed = playing !== this.#playing;
    if (changed) this.#ranAt = undefined;
    this.#playing = playing;
    this.#interval = 1000 / maxFps;
    this.#dueAt = Math.min(this.#dueAt, performance.now() + this.#interval);
    this.#schedule();
    return changed;
  }

  /** Draws the first frame at once, and the rest as the display asks for them. */
  start(): void {
    this.#started = true;
    this.#dueAt = performance.now() + this.#interval;
    this.redraw();
    this.#schedule();
  }

  /** Draws a frame in which no time has passed. */
  redraw(): void {
    if (this.#started) this.#run(performance.now(), 0);
  }

  step(): void {
    this.#run(performance.now(), STEP);
  }

  #schedule(): void {
    if (this.#scheduled || !this.#started || !this.#playing || !this.hasWork) return;
    this.#scheduled = true;
    nextDisplayFrame(this.#tick);
  }

  #tick = (now: number): void => {
    this.#scheduled = false;
    // Between frames that leave no gap, Firefox delivers only one message. Input that has waited
    // through a whole frame shows it, and a skipped frame lets the rest in.
    if (this.#busy > STEP && this.#input.lag > this.#busy) this.#busy -= STEP;
    else if (this.#playing && now >= this.#dueAt - SLACK) {
      const began = performance.now();
      // Counting from when it was due keeps the average right on any display, short of a backlog.
      this.#dueAt = (now - this.#dueAt < this.#interval ? this.#dueAt : now) + this.#interval;
      this.#run(now, now - (this.#ranAt ?? now - STEP));
      this.#ranAt = this.hasWork ? now : undefined;
      this.#busy = performance.now() - began;
    }
    this.#input.lag = 0;
    this.#schedule();
  };

  #run(now: number, elapsed: number): void {
    this.#beforeFrame();
    this.#time += elapsed;
    const frame = { time: this.#time, delta: Math.min(elapsed, MAX_DELTA) };
    this.#runRequests(now);
    for (const callback of [...this.#callbacks]) if (this.#callbacks.has(callback)) callback(frame);
  }

  #runRequests(now: number): void {
    for (const [id, callback] of [...this.#requests]) {
      try {
        if (this.#requests.delete(id)) callback(now);
      } catch (error) {
        this.#report(error);
      }
    }
  }
}
