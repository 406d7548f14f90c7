import { WorkerCanvasError } from '../shared/errors.js';
import { announceFailure, asFailure } from './failure.js';

/**
 * Whether this DOM only imitates a browser's, as jsdom and happy-dom do. Unit tests often mock
 * `Worker`, the observers and the 2D context, so this asks for a class that they have no use for.
 */
export const isImitationDom = (): boolean => !globalThis.ImageBitmapRenderingContext;

const refuse = (): Promise<never> =>
  Promise.reject(new WorkerCanvasError('unsupported', 'Only a real browser can run a scene.'));

/** Takes the place of `SceneController` where nothing can draw, so that unit tests need no mock. */
export class InertScene {
  readonly readyState = 'idle';
  readonly thread = undefined;
  readonly ready = refuse();
  readonly call = refuse;
  error: WorkerCanvasError | null = null;

  readonly #host: EventTarget;

  constructor(host: EventTarget) {
    this.#host = host;
    this.ready.catch(() => {});
  }

  /** Bad props and attributes are reported as they are in a browser. */
  report = (reason: unknown): void => {
    this.error = asFailure(reason);
    announceFailure(this.#host, this.error);
  };

  restart(): void {}

  reload(): Promise<void> {
    return this.ready;
  }

  channel(): { call: typeof refuse } {
    return { call: refuse };
  }
}
