import { Display, STEP } from './display.js';
import type { Frame } from './scene-types.js';

const MAX_DELTA = 100;
/** Display frames jitter, and one that comes a little early must not be skipped. */
const SLACK = 2;
/** Milliseconds for which a library may go on asking for frames out of sight, to finish its picture. */
const GRACE = 3000;

/** Runs frame callbacks while playing. With nothing to run it asks for no frames at all. */
export class FrameLoop {
  /** How many calls the page is waiting for. Any of them may be waiting for frames. */
  callsInFlight = 0;

  readonly #beforeFrame: () => void;
  readonly #input: { lag: number };
  readonly #report: (error: unknown) => void;
  readonly #display = new Display((now) => this.#tick(now));
  readonly #callbacks = new Set<(frame: Frame) => void>();
  readonly #requests = new Map<number, FrameRequestCallback>();
  #lastRequest = 0;
  #started = false;
  #playing = false;
  #paused = false;
  /** Whether something has changed that no frame has shown. */
  #isStale = false;
  #graceEndsAt = 0;
  #unseenFrame?: ReturnType<typeof setTimeout>;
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

  /** Whether a frame that was asked for is waiting only because nobody would see it. */
  get isHeldUp(): boolean {
    return this.#requests.size > 0 && !this.#playing && !this.#paused;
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
    this.#requests.set(++this.#lastRequest, callback);
    if (this.#owesUnseenFrame && !this.#unseenFrame)
      this.#unseenFrame = setTimeout(this.#tickUnseen, Math.max(STEP, this.#interval));
    this.#schedule();
    return this.#lastRequest;
  };

  cancelAnimationFrame = (id: number): void => void this.#requests.delete(id);

  /** Returns whether `playing` changed. */
  play(playing: boolean, paused: boolean, maxFps = Infinity): boolean {
    const changed = playing !== this.#playing;
    if (changed) this.#ranAt = undefined;
    this.#playing = playing;
    this.#paused = paused;
    this.#interval = 1000 / maxFps;
    this.#dueAt = Math.min(this.#dueAt, performance.now() + this.#interval);
    this.#schedule();
    this.catchUp();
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
    this.renewGrace();
    if (this.#started) this.#run(performance.now(), 0);
  }

  /** Frames that are asked for from now on are given for a while, even out of sight. */
  renewGrace(): void {
    this.#graceEndsAt = performance.now() + GRACE;
  }

  /** Has a change shown even while frames are stopped. Changes that come together get one frame. */
  invalidate = (): void => {
    this.#isStale = true;
    setTimeout(this.catchUp);
  };

  catchUp = (): void => {
    if (this.#isStale && !this.#playing) this.redraw();
  };

  /** The scene has ended, and is owed no more frames. */
  stop(): void {
    this.#isStale = false;
    this.play(false, true);
  }

  step(): void {
    this.#run(performance.now(), STEP);
  }

  /** A set-up that awaits a frame must finish even while paused. */
  get #owesUnseenFrame(): boolean {
    const isInGrace = this.callsInFlight > 0 || performance.now() < this.#graceEndsAt;
    return !this.#started || (isInGrace && this.isHeldUp);
  }

  /** Runs on a timer, since a hidden tab gets no display frames. */
  #tickUnseen = (): void => {
    this.#unseenFrame = undefined;
    if (!this.#started) this.#runRequests(performance.now());
    else if (this.#owesUnseenFrame) this.#run(performance.now(), 0);
  };

  #schedule(): void {
    if (this.#started && this.#playing && this.hasWork) this.#display.request();
  }

  #tick(now: number): void {
    const began = performance.now();
    // Between frames that leave no gap, Firefox delivers only one message. Input that has waited
    // through a whole frame shows it, and a skipped frame lets the rest in.
    const yieldsToInput = this.#busy > STEP && this.#input.lag > this.#busy;
    const isDue = !yieldsToInput && this.#playing && now >= this.#dueAt - SLACK;
    if (yieldsToInput) this.#busy -= STEP;
    if (isDue) {
      this.#advanceTo(now);
      this.#busy = performance.now() - began;
    }
    this.#input.lag = 0;
    this.#schedule();
    if (isDue) this.#display.keepUpWith(began);
  }

  #advanceTo(now: number): void {
    // Counting from when it was due keeps the average right on any display, short of a backlog.
    this.#dueAt = (now - this.#dueAt < this.#interval ? this.#dueAt : now) + this.#interval;
    this.#run(now, now - (this.#ranAt ?? now - STEP));
    this.#ranAt = this.hasWork ? now : undefined;
  }

  #run(now: number, elapsed: number): void {
    this.#beforeFrame();
    this.#isStale = false;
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
