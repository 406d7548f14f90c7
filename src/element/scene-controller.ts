import type { ReactiveController } from '@lit/reactive-element';
import type { CallOptions } from '../connection/types.js';
import { unpackError } from '../connection/packed-error.js';
import { WorkerCanvasError } from '../shared/errors.js';
import type { ToElement } from '../protocol.js';
import { emit, SceneProgressEvent } from './events.js';
import { asFailure, Run } from './run.js';
import { inlineScene, placementOf, preload, sourceOf } from './source.js';
import type { View } from './view.js';
import type { WorkerCanvasElement } from './worker-canvas.js';

export type ReadyState = 'idle' | 'loading' | 'running' | 'error';

/** A controller that serves whichever scene is current. */
export interface SceneFeed {
  /** `run` has started. The scene loads once what this returns has settled. */
  attach(run: Run, canvas: HTMLCanvasElement): unknown;
  /** Sends what has changed, ahead of a call or a message. `run` may not have started yet. */
  flush?(run: Run): void;
  /** The scene has been replaced or removed. */
  reset?(): void;
}

/** Lazy scenes start this far from the viewport. */
const LAZY_MARGIN = '300px';

/** The scene's lifetime: when one starts, is replaced and ends, and how that shows on the element. */
export class SceneController implements ReactiveController {
  readonly feeds: SceneFeed[] = [];
  error: WorkerCanvasError | null = null;

  readonly #host: WorkerCanvasElement;
  readonly #view: View;
  #run?: Run;
  #isPlaced = false;
  /** Whether a lazy scene has come near the viewport, or been asked for something. */
  #isDue = false;
  #approach?: IntersectionObserver;

  constructor(host: WorkerCanvasElement, view: View) {
    (this.#host = host).addController(this);
    this.#view = view;
  }

  /** The current load, or the one to come. */
  get run(): Run {
    return (this.#run ??= new Run({
      report: this.report,
      onSettled: (error) => {
        this.#host.refresh();
        if (error) this.report(error);
        else this.#host.dispatchEvent(new Event('load'));
      },
    }));
  }

  get thread(): Run['thread'] {
    return this.#run?.signal.aborted ? undefined : this.#run?.thread;
  }

  get readyState(): ReadyState {
    const run = this.#run;
    if (run?.signal.aborted) return run.failed ? 'error' : 'idle';
    if (run?.loaded) return 'running';
    return run?.started || this.#shouldStart() ? 'loading' : 'idle';
  }

  report = (reason: unknown): void => {
    const error = (this.error = asFailure(reason));
    const event = new ErrorEvent('error', { error, message: error.message, cancelable: true });
    if (this.#host.dispatchEvent(event)) console.error(error);
  };

  /** Ends the scene now. The next starts in a microtask, so quick changes start only the last. */
  restart(): void {
    if (this.#run?.started || this.#run?.signal.aborted) {
      this.#end('The scene was replaced.');
      this.#run = undefined;
      this.error = null;
    }
    this.#host.requestUpdate();
  }

  /** Sends what is waiting, so that what is sent next arrives after it. */
  flush(): Run {
    const { run } = this;
    for (const feed of this.feeds) feed.flush?.(run);
    run.meter.credit();
    return run;
  }

  call(name: string, args?: readonly unknown[], options?: CallOptions): Promise<unknown> {
    const run = this.flush();
    if (!run.started) options = { ...options, signal: this.demand(options?.signal) };
    return run.connection.call(name, args, options);
  }

  /** Starts even a lazy scene. The signal aborts with `given`, or if there turns out to be nothing to start. */
  demand(given?: AbortSignal): AbortSignal {
    const idle = new AbortController();
    this.#isDue = true;
    this.#host.requestUpdate();
    queueMicrotask(() => {
      if (this.readyState !== 'idle') return;
      idle.abort(
        new WorkerCanvasError(
          'closed',
          'The element has no scene. Give it a src, and add it to the page.',
        ),
      );
    });
    return given ? AbortSignal.any([given, idle.signal]) : idle.signal;
  }

  hostConnected(): void {
    if (!this.#isPlaced) this.restart();
    this.#isPlaced = true;
  }

  /** The verdict waits for the update, by when an element that is only being moved is back. */
  hostDisconnected(): void {
    this.#host.requestUpdate();
  }

  hostUpdate(): void {
    const host = this.#host;
    if (this.#isPlaced && !host.isConnected) {
      this.#isPlaced = this.#isDue = false;
      this.#run = this.run;
      this.#end('The element was removed.');
    } else if (!this.#run?.started && this.#shouldStart()) {
      this.#start();
    }

    if (host.isConnected && !this.#run?.started && host.loading === 'lazy') {
      this.#approach ??= new IntersectionObserver(
        (entries) => entries.some((entry) => entry.isIntersecting) && this.demand(),
        { rootMargin: LAZY_MARGIN, scrollMargin: LAZY_MARGIN },
      );
      this.#approach.observe(host);
    } else {
      this.#approach?.disconnect();
    }
  }

  #shouldStart(): boolean {
    const host = this.#host;
    return (
      host.isConnected &&
      (this.#isDue || host.loading !== 'lazy') &&
      !!(host.createWorker || host.src || inlineScene(host))
    );
  }

  #start(): void {
    const host = this.#host;
    // The parser may be only part of the way through an inline scene.
    if (!host.src && !host.createWorker && document.readyState === 'loading') {
      return document.addEventListener('DOMContentLoaded', () => host.requestUpdate(), {
        once: true,
      });
    }
    const { run } = this;
    const { canvas } = this.#view;
    run.started = true;
    run.connection.expose(this.#methods());
    try {
      const source = sourceOf(host);
      void run.start(canvas, placementOf(host), source, () =>
        Promise.all(this.feeds.map((feed) => feed.attach(run, canvas))),
      );
      if (source.url && !source.code && !host.sandbox) preload(source.url);
    } catch (error) {
      queueMicrotask(() => run.close(error));
    }
  }

  #end(why: string): void {
    const run = this.#run!;
    run.cancel(why);
    if (run.thread) this.#view.renew();
    for (const feed of this.feeds) feed.reset?.();
  }

  #methods(): Omit<ToElement, '@state'> {
    const host = this.#host;
    return {
      '@emit': (type, detail) => emit(host, type, detail),
      '@message': (data, ports) => host.dispatchEvent(new MessageEvent('message', { data, ports })),
      '@progress': (value) =>
        host.dispatchEvent(new SceneProgressEvent(Math.min(Math.max(+value || 0, 0), 1))),
      '@context': (lost) => host.dispatchEvent(new Event(lost ? 'contextlost' : 'contextrestored')),
      '@error': (error) => this.report(unpackError(error)),
    };
  }
}
