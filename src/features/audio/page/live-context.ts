import type { ContextOptions, ContextStatus } from '../protocol.js';
import type { Permission } from './permission.js';

/** Milliseconds between readings of the clock, which the worker carries forward meanwhile. */
const CLOCK_INTERVAL = 250;

/** An `AudioContext` that runs when the scene wants it to, and the browser and the element allow it. */
export class LiveContext {
  readonly context: AudioContext;
  /** What the scene takes for the destination. */
  readonly outlet: AudioNode;

  readonly #permission: Permission;
  readonly #send: (status: ContextStatus) => void;
  readonly #resumed: (() => void)[] = [];
  #isWanted = true;
  #timer?: number;

  constructor(
    { sampleRate, latencyHint }: ContextOptions,
    permission: Permission,
    send: (status: ContextStatus) => void,
  ) {
    const context = new AudioContext({ sampleRate, latencyHint });
    this.context = context;
    this.#permission = permission;
    this.#send = send;
    // A new context may run for a moment before it is suspended, so a locked one is also cut off.
    this.outlet = permission.isLocked ? context.createGain() : context.destination;
    context.onstatechange = this.#onStateChange;
    permission.addEventListener('change', this.#follow);
    if (this.#mayRun) this.#onStateChange();
    else this.#follow();
  }

  get #mayRun(): boolean {
    return this.#isWanted && !this.#permission.isLocked && !this.#permission.isPaused;
  }

  async change(change: string): Promise<void> {
    if (change === 'close') return this.close();
    this.#isWanted = change === 'resume';
    if (this.#isWanted) {
      this.#follow();
      if (this.context.state !== 'running' || !this.#mayRun)
        await new Promise<void>((resolve) => this.#resumed.push(resolve));
    } else {
      this.#release();
      await this.context.suspend();
    }
    this.#sendStatus();
  }

  async close(): Promise<void> {
    this.#permission.removeEventListener('change', this.#follow);
    this.#release();
    clearInterval(this.#timer);
    if (this.context.state !== 'closed') await this.context.close();
    this.#sendStatus();
  }

  #release(): void {
    for (const resolve of this.#resumed.splice(0)) resolve();
  }

  #follow = (): void => {
    const { context, outlet } = this;
    if (outlet !== context.destination && !this.#permission.isLocked)
      outlet.connect(context.destination);
    // Either fails only if the context is closed meanwhile.
    (this.#mayRun ? context.resume().then(this.#onStateChange) : context.suspend()).catch(() => {});
  };

  #onStateChange = (): void => {
    clearInterval(this.#timer);
    this.#sendStatus();
    if (this.context.state !== 'running' || !this.#mayRun) return;
    this.#timer = setInterval(this.#sendStatus, CLOCK_INTERVAL);
    this.#release();
  };

  #sendStatus = (): void => {
    const { currentTime, baseLatency } = this.context;
    const outputLatency = this.context.outputLatency ?? 0;
    const isHeld = this.context.state === 'running' && !this.#mayRun;
    const state = isHeld ? 'suspended' : this.context.state;
    this.#send({ state, currentTime, baseLatency, outputLatency, readAt: performance.now() });
  };
}
