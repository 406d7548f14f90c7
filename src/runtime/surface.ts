import { WorkerCanvasError } from '../shared/errors.js';
import type { Layout } from '../protocol.js';
import type { FrameLoop } from './frame-loop.js';

export interface SurfaceOptions {
  loop: FrameLoop;
  listensForResize(): boolean;
  onContext(lost: boolean): void;
}

/** The canvas's buffer: its size, its context and its picture. */
export class Surface {
  readonly size = { width: 0, height: 0, pixelRatio: 1 };

  readonly #canvas: OffscreenCanvas;
  readonly #options: SurfaceOptions;
  #context?: object | null;
  #layout?: Layout;

  constructor(canvas: OffscreenCanvas, options: SurfaceOptions) {
    this.#canvas = canvas;
    this.#options = options;

    const getContext = canvas.getContext.bind(canvas);
    let kind: string;
    // Firefox throws when a transferred canvas is asked a second time.
    canvas.getContext = ((name: OffscreenRenderingContextId, settings?: unknown) => {
      this.#context ??= getContext((kind = name), settings);
      return name === kind ? this.#context : null;
    }) as typeof getContext;

    for (const prefix of ['', 'webgl']) {
      canvas.addEventListener(`${prefix}contextlost`, (event) => {
        // A WebGL context comes back only if this is cancelled, and a 2D one only if it is not.
        if (prefix) event.preventDefault();
        options.onContext(true);
      });
      canvas.addEventListener(`${prefix}contextrestored`, () =>
        // After the scene's own listeners, which rebuild what was lost.
        setTimeout(() => {
          options.loop.redraw();
          options.onContext(false);
        }),
      );
    }
  }

  /** Only the last of several layouts is applied, so a slow scene does not fall behind a drag. */
  setLayout(layout: Layout): void {
    if (!this.#layout) setTimeout(this.settle);
    this.#layout = layout;
  }

  /** Resizing clears the buffer, so it is drawn again in the same task, before anyone can see it. */
  settle = (): void => {
    if (this.resize()) this.#options.loop.redraw();
  };

  /** Applies a layout that is waiting, if there is one. */
  resize(): boolean {
    if (!this.#layout) return false;
    const [width, height, bufferWidth, bufferHeight, pixelRatio] = this.#layout;
    const canvas = this.#canvas;
    this.#layout = undefined;

    if (canvas.width !== bufferWidth || canvas.height !== bufferHeight)
      this.sizeBuffer(bufferWidth, bufferHeight, pixelRatio / this.size.pixelRatio);
    Object.assign(this.size, { width, height, pixelRatio });
    canvas.dispatchEvent(new Event('resize'));
    return true;
  }

  async capture(options?: ImageEncodeOptions): Promise<Blob> {
    if (!this.#context) {
      throw new WorkerCanvasError(
        'unsupported',
        'The scene has no context to capture. Call getContext() first.',
      );
    }
    // Only a 2D buffer outlasts the frame that shows it.
    if (!('drawImage' in this.#context)) this.#options.loop.redraw();
    return this.#canvas.convertToBlob(options);
  }

  /** An extension may put its own in place. */
  sizeBuffer(newWidth: number, newHeight: number, zoom: number): void {
    const { loop, listensForResize } = this.#options;
    const canvas = this.#canvas;
    const context = this.#context as OffscreenCanvasRenderingContext2D | undefined;
    const { width, height } = canvas;
    let copy: OffscreenCanvas | undefined;
    // A 2D scene that drew once and is not listening would otherwise go blank for good.
    if (context?.drawImage && !loop.hasWork && !listensForResize() && width * height) {
      copy = new OffscreenCanvas(width, height);
      copy.getContext('2d')!.drawImage(context.canvas, 0, 0);
    }
    canvas.width = newWidth;
    canvas.height = newHeight;
    if (copy) context!.drawImage(copy, 0, 0, width * zoom, height * zoom);
  }
}
