import { contextsMustLinger } from '../../shared/contexts.js';
import { WorkerCanvasError } from '../../shared/errors.js';
import { isWorker } from '../../shared/scope.js';
import type { SceneContext } from '../scene-half.js';
import { CONTEXTS_PER_WORKER, type ContextsProtocol } from './protocol.js';
import { refusal } from './refusal.js';

type Gl = WebGLRenderingContext;

const canvasOf = (gl: Gl): EventTarget => Reflect.get(gl, 'canvas');

/** Milliseconds for which an ended scene's context stays, where it must. */
const LINGERING = 1000;

/** The contexts that the scenes on this thread show. */
const onThread = new Set<Gl>();

const countAlive = (): number => [...onThread].filter((gl) => !gl.isContextLost()).length;

/** With a DOM, a library may take a canvas of its own out of the document and forget it. */
const isDiscarded = (gl: Gl): boolean => Reflect.get(canvasOf(gl), 'isConnected') === false;

/** The scene's own listeners are kept apart, so that they can be counted. */
function listen(gl: Gl, type: string, listener: () => void, signal: AbortSignal): void {
  EventTarget.prototype.addEventListener.call(canvasOf(gl), type, listener, { signal });
}

/** One scene's WebGL contexts: finds room for them, tells the page of a loss, and gives them back. */
export class WebGlContexts {
  readonly #context: SceneContext<ContextsProtocol>;
  /** Each context's extension for losing it, which cannot be had once it is lost. */
  readonly #held = new Map<Gl, WEBGL_lose_context | null>();

  constructor(context: SceneContext<ContextsProtocol>) {
    this.#context = context;
    // The scene's own clean-up comes first.
    context.signal.addEventListener('abort', () => queueMicrotask(() => this.#release()));
  }

  /** Throws if one more context would cost another scene its own. The page then moves this scene. */
  askForRoom(): void {
    const { source, channel, signal } = this.#context;
    if (signal.aborted) throw refusal('The scene has ended, and gets no WebGL context.');
    if (!isWorker() || !source.isGrouped || countAlive() < CONTEXTS_PER_WORKER) return;
    channel.post('crowded', []);
    throw refusal('This worker has no room for another WebGL context.');
  }

  /** Watches the context of the scene's own canvas. */
  holdOwn(gl: Gl): void {
    const { channel, events, surface, signal } = this.#context;
    const canRebuild = (): boolean => events.hasListener('canvas', 'webglcontextrestored');
    this.#hold(gl, canRebuild);
    channel.handle({ restore: () => this.#held.get(gl)?.restoreContext() });
    listen(gl, 'webglcontextrestored', () => canRebuild() && channel.post('regained', []), signal);

    // Some browsers give a blank picture of a lost context.
    const capture = surface.canvas.convertToBlob.bind(surface.canvas);
    surface.canvas.convertToBlob = async (options) => {
      if (!gl.isContextLost()) return capture(options);
      const message = 'The WebGL context is lost. Call reload() to draw the picture again.';
      throw new WorkerCanvasError('limit', message);
    };
  }

  /** Watches the context of another canvas that the scene shows. It may be told of one many times. */
  holdLayer(gl: Gl): void {
    if (this.#held.has(gl)) return;
    this.#forgetDiscarded();
    this.#hold(gl, () => false);
    if (gl.isContextLost() && !isDiscarded(gl)) this.#announceLoss(false);
  }

  #hold(gl: Gl, canRebuild: () => boolean): void {
    const extension = gl.getExtension('WEBGL_lose_context');
    let isGivenUp = false;
    onThread.add(gl);
    this.#held.set(gl, extension);

    if (extension) {
      const lose = extension.loseContext.bind(extension);
      extension.loseContext = () => {
        isGivenUp = true;
        if (this.#context.signal.aborted && contextsMustLinger()) setTimeout(lose, LINGERING);
        else lose();
      };
    }
    const onLost = (): void => {
      if (!isGivenUp && !isDiscarded(gl)) this.#announceLoss(canRebuild());
      isGivenUp = false;
    };
    listen(gl, 'webglcontextlost', onLost, this.#context.signal);
  }

  #announceLoss(canRebuild: boolean): void {
    const loss = { isEviction: countAlive() > 0, canRebuild, isInWorker: isWorker() };
    this.#context.channel.post('lost', [loss]);
  }

  #forgetDiscarded(): void {
    for (const gl of [...this.#held.keys()].filter(isDiscarded)) {
      this.#held.delete(gl);
      onThread.delete(gl);
    }
  }

  /** Left alone, a context counts against the limit until it is collected. */
  #release(): void {
    for (const [gl, extension] of this.#held) {
      onThread.delete(gl);
      if (!gl.isContextLost()) extension?.loseContext();
    }
    this.#held.clear();
  }
}
