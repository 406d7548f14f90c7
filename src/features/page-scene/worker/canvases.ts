import { isWebGl } from '../../../shared/contexts.js';
import { readPixels, type HTMLCanvasElement } from '../../dom/elements/canvas.js';
import { present, watchDrawing } from '../../dom/present.js';
import type { Id, Surface } from '../protocol.js';
import type { Mirror } from './mirror.js';

type OnFrame = (callback: () => void) => () => void;

const asBuffer = (canvas: object): OffscreenCanvas => canvas as OffscreenCanvas;

/**
 * Gives each canvas a buffer that the frame shows, so that its pictures never pass through the page's
 * thread. Once those run out, a canvas in the document is copied to such a buffer on every frame.
 */
export class Canvases {
  readonly #mirror: Mirror;
  readonly #onFrame: OnFrame;
  readonly #spares: Surface[];
  readonly #bound = new WeakSet<object>();
  /** Canvases with a 2D context. The picture of any other is gone from its buffer once it has been shown. */
  readonly #drawn = new WeakSet<object>();
  readonly #copies = new Map<Id, OffscreenCanvasRenderingContext2D>();
  #stopCopying?: () => void;

  constructor(mirror: Mirror, spares: Surface[], onFrame: OnFrame) {
    this.#mirror = mirror;
    this.#spares = spares;
    this.#onFrame = onFrame;
  }

  bind([id, buffer]: Surface): OffscreenCanvas {
    this.#mirror.reserve(buffer, id);
    this.#bound.add(buffer);
    return buffer;
  }

  create(): OffscreenCanvas {
    const spare = this.#spares.shift();
    return spare ? this.bind(spare) : new OffscreenCanvas(300, 150);
  }

  noteContext(canvas: object, context: object): void {
    if ('drawImage' in context) this.#drawn.add(canvas);
    if (!this.#bound.has(canvas) && isWebGl(context)) watchDrawing(canvas, context);
  }

  /** The frame has made `buffer` for a canvas that came with none of the frame's. */
  copyTo(id: Id, buffer: OffscreenCanvas): void {
    this.#copies.set(id, buffer.getContext('2d')!);
    // As a microtask it comes after the frame's other callbacks, and still before the frame is shown.
    this.#stopCopying ??= this.#onFrame(() => queueMicrotask(this.#copyAll));
    this.#copyAll();
  }

  /** The present picture of each of `canvases` that still has it. The frame has those of the others. */
  pictures(canvases: HTMLCanvasElement[]): [Id, ImageData][] {
    return canvases.flatMap((canvas): [Id, ImageData][] => {
      const pixels = this.#drawn.has(canvas) && readPixels(canvas);
      return pixels ? [[this.#mirror.idOf(canvas)!, pixels]] : [];
    });
  }

  #copyAll = (): void => {
    for (const [id, context] of this.#copies) {
      const canvas = this.#mirror.elementOf(id) as HTMLCanvasElement | undefined;
      if (!canvas) {
        this.#copies.delete(id);
        continue;
      }
      const { width, height } = canvas;
      if (context.canvas.width !== width || context.canvas.height !== height)
        Object.assign(context.canvas, { width, height });
      context.globalCompositeOperation = 'copy';
      if (width * height > 0) context.drawImage(present(asBuffer(canvas)), 0, 0);
    }
    if (this.#copies.size > 0) return;
    this.#stopCopying?.();
    this.#stopCopying = undefined;
  };
}
