import type { ReactiveController, ReactiveControllerHost } from '@lit/reactive-element';
import { Channel, type Link, type PageChannel, type Protocol } from '../connection/channel.js';
import type { CallOptions } from '../connection/types.js';
import type { EAGER_FEATURES } from '../features/page-registry.js';
import { WorkerCanvasError } from '../shared/errors.js';
import { outsideZone } from '../shared/outside-zone.js';
import { inOwnWindow } from '../shared/own-window.js';
import { checkClosedEarly } from './editors/paragraph.js';
import { announceFailure, asFailure } from './failure.js';
import type { Thread } from './placement/placement.js';
import type { ReadyState } from './ready-state.js';
import { Run } from './run.js';
import { describeScene, hasScene, inlineScene, type SourceHost } from './source.js';
import type { View } from './view.js';

type SceneHost = SourceHost &
  ReactiveControllerHost & {
    readonly loading: 'eager' | 'lazy';
    refresh(): void;
  };

/** The scene's lifetime: when one starts, is replaced and ends, and how that shows on the element. */
export class SceneController implements ReactiveController {
  readonly #host: SceneHost;
  readonly #view: View;
  #run?: Run;
  #error: WorkerCanvasError | null = null;
  #isInPage = false;
  /** Whether a lazy scene has come near the viewport, or been asked for something. */
  #isDue = false;
  /** Aborts once a lazy scene has loaded, or has left the page. */
  #approach?: AbortController;
  /** The inline scene that was last started. */
  #code?: string;

  constructor(host: SceneHost, view: View) {
    this.#host = host;
    this.#view = view;
    host.addController(this);
  }

  /** The current load, or the one to come. */
  get run(): Run {
    this.#run ??= outsideZone(() => this.#createRun());
    return this.#run;
  }

  get ready(): Promise<void> {
    return this.run.ready;
  }

  get error(): WorkerCanvasError | null {
    return this.#error;
  }

  get thread(): Thread | undefined {
    const status = this.#run?.status;
    return status === 'loading' || status === 'running' ? this.#run!.thread : undefined;
  }

  get readyState(): ReadyState {
    const status = this.#run?.status ?? 'waiting';
    if (status === 'waiting') return this.#shouldStart() ? 'loading' : 'idle';
    if (status === 'cancelled') return 'idle';
    return status === 'failed' ? 'error' : status;
  }

  get #isWaiting(): boolean {
    return !this.#run || this.#run.status === 'waiting';
  }

  report = (reason: unknown): void => {
    this.#error = asFailure(reason);
    announceFailure(this.#host, this.#error);
  };

  /** Ends the scene now. The next starts in a microtask, so quick changes start only the last. */
  restart(): void {
    if (!this.#isWaiting) {
      this.#end('The scene was replaced.');
      this.#run = undefined;
      this.#error = null;
    }
    this.#host.requestUpdate();
  }

  reload(): Promise<void> {
    this.restart();
    const idle = this.demand();
    const reloaded = new Promise<void>((resolve, reject) => {
      idle.onabort = () => reject(idle.reason);
      this.ready.then(resolve, reject);
    });
    // As with `ready`, a failure is already reported as an event.
    reloaded.catch(() => {});
    return reloaded;
  }

  /** Calls the scene, after all that is waiting. A call starts even a lazy scene. */
  call(name: string, args?: readonly unknown[], options?: CallOptions): Promise<unknown> {
    const { run } = this;
    run.flush();
    const demanded = this.#isWaiting && { ...options, signal: this.demand(options?.signal) };
    const answer = run.connection.call(name, args, demanded || options);
    if (!run.resends) return answer;
    return new Promise((resolve, reject) => {
      run.resends!.push(() => resolve(this.call(name, args, options)));
      answer.then(resolve, reject);
    });
  }

  /** A feature's channel to whichever scene is current, for the element's own methods. */
  channel<Of extends Protocol>(name: keyof typeof EAGER_FEATURES): PageChannel<Of> {
    return new Channel(
      {
        call: (...call) => this.call(...call),
        post: (...post) => this.#post(...post),
        expose: (methods) => this.run.connection.expose(methods),
      },
      name,
    );
  }

  /** Starts even a lazy scene. The signal aborts with `given`, or if there turns out to be nothing to start. */
  demand(given?: AbortSignal): AbortSignal {
    const idle = new AbortController();
    this.#isDue = true;
    this.#host.requestUpdate();
    queueMicrotask(() => {
      if (this.readyState !== 'idle') return;
      const message = 'The element has no scene. Give it a src, and add it to the page.';
      idle.abort(new WorkerCanvasError('closed', message));
    });
    if (given?.aborted) return given;
    // The listener goes with the run, since one signal may be given to any number of elements.
    const forward = (): void => idle.abort(given!.reason);
    given?.addEventListener('abort', forward, { signal: this.run.signal });
    return idle.signal;
  }

  hostConnected(): void {
    if (!this.#isInPage) {
      this.restart();
      checkClosedEarly(this.#host);
    }
    this.#isInPage = true;
    this.#host.requestUpdate();
  }

  /** Moving an element disconnects it for a moment, so a later task decides whether to end the scene. */
  hostDisconnected = (): void => {
    outsideZone(() => setTimeout(() => this.#endIfGone()));
  };

  hostUpdate(): void {
    // Morphing keeps an element and rewrites its script.
    if (this.#code && this.#code !== (inlineScene(this.#host) ?? this.#code)) this.restart();
    if (!this.#isWaiting) this.run.update();
    else if (this.#shouldStart()) this.#start();
    this.#watchApproach();
  }

  /** An element stays connected to the document of a window that has closed. */
  get #isInWindow(): boolean {
    return this.#host.isConnected && !!this.#host.ownerDocument.defaultView;
  }

  #endIfGone(): void {
    if (!this.#isInPage || this.#isInWindow) return;
    this.#isInPage = false;
    this.#isDue = false;
    this.#end('The element was removed.');
    this.#host.requestUpdate();
  }

  #post(...post: Parameters<Link['post']>): void {
    const { run } = this;
    run.flush();
    run.connection.post(...post);
    run.resends?.push(() => this.#post(...post));
  }

  /** As `restart`, for a scene that cannot go on where it is. The page loses nothing that it has asked for. */
  #restartUnnoticed = (): AbortSignal => {
    const { run } = this;
    this.#run = undefined;
    this.#error = null;
    for (const resend of run.resends ?? []) {
      try {
        resend(this.run);
      } catch (error) {
        this.report(error);
      }
    }
    this.#end('The scene was restarted.', run);
    this.#host.requestUpdate();
    return this.run.signal;
  };

  #createRun(): Run {
    return new Run(this.#host, {
      report: this.report,
      onSettled: (error) => {
        this.#host.refresh();
        if (error) this.report(error);
        else this.#host.dispatchEvent(new Event('load'));
      },
    });
  }

  #watchApproach(): void {
    const host = this.#host;
    if (!this.#isInPage || (!this.#isWaiting && this.readyState !== 'loading')) {
      this.#approach?.abort();
      this.#approach = undefined;
    } else if (!this.#approach && !this.#isDue && this.#isWaiting && host.loading === 'lazy') {
      this.#approach = new AbortController();
      const { signal } = this.#approach;
      const start = (): void => {
        if (!signal.aborted) this.demand();
      };
      import('./approach.js').then(
        ({ watchApproach }) =>
          watchApproach(host, { signal, start, isWaiting: () => this.#isWaiting }),
        start,
      );
    }
  }

  #shouldStart(): boolean {
    const host = this.#host;
    return this.#isInWindow && (this.#isDue || host.loading !== 'lazy') && hasScene(host);
  }

  #start(): void {
    const host = this.#host;
    const { ownerDocument } = host;
    // The parser may be only part of the way through an inline scene.
    if (!host.src && !host.createWorker && ownerDocument.readyState === 'loading') {
      ownerDocument.addEventListener('DOMContentLoaded', () => host.requestUpdate(), {
        once: true,
      });
      return;
    }
    const { canvas, setCssState } = this.#view;
    this.#code = host.src || host.createWorker ? undefined : inlineScene(host);
    inOwnWindow(host, this.run.signal, (view, signal) =>
      view.addEventListener('pagehide', this.hostDisconnected, { signal }),
    );
    void this.run.start({ canvas, setCssState, restart: this.#restartUnnoticed }, () =>
      describeScene(host),
    );
  }

  #end(why: string, run = this.run): void {
    run.cancel(why);
    if (run.thread) this.#view.renewCanvas();
  }
}
