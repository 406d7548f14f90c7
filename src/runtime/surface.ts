import type { Layout } from '../features/size/protocol.js';
import type { FrameLoop } from './frame-loop.js';

/** Decides whether the buffer is resized, by calling `resize` or not. */
export type BufferGuard = (resize: () => void) => void;

/** The canvas's buffer: its size and its context. */
export class Surface {
  readonly size = { width: 0, height: 0, pixelRatio: 1 };
  readonly canvas: OffscreenCanvas;

  readonly #loop: FrameLoop;
  readonly #listensForResize: () => boolean;
  #context?: object | null;
  #layout?: Layout;
  #guard: BufferGuard = (resize) => resize();

  constructor(canvas: OffscreenCanvas, loop: FrameLoop, listensForResize: () => boolean) {
    this.canvas = canvas;
    this.#loop = loop;
    this.#listensForResize = listensForResize;

    const getContext = canvas.getContext.bind(canvas);
    let kind: string;
    // Firefox throws when a transferred canvas is asked a second time.
    canvas.getContext = ((name: OffscreenRenderingContextId, settings?: unknown) => {
      if (!this.#context) {
        kind = name;
        this.#context = getContext(name, settings);
      }
      return name === kind ? this.#context : null;
    }) as typeof getContext;
  }

  /** The context that the scene has taken, if it has. */
  get context(): object | null | undefined {
    return this.#context;
  }

  guardBuffer(guard: BufferGuard): void {
    this.#guard = guard;
  }

  /** Only the last of several layouts is applied, so a slow scene does not fall behind a drag. */
  setLayout(layout: Layout): void {
    if (!this.#layout) setTimeout(this.settle);
    this.#layout = layout;
  }

  /** Resizing clears the buffer, so it is drawn again in the same task, before anyone can see it. */
  settle = (): void => {
    if (this.applyLayout()) this.#loop.redraw();
  };

  /** Applies the layout that is waiting. Returns whether there was one. */
  applyLayout(): boolean {
    if (!this.#layout) return false;
    const { width, height, bufferWidth, bufferHeight, pixelRatio } = this.#layout;
    const { canvas, size } = this;
    this.#layout = undefined;

    if (canvas.width !== bufferWidth || canvas.height !== bufferHeight)
      this.#guard(() => this.#sizeBuffer(bufferWidth, bufferHeight, pixelRatio / size.pixelRatio));
    Object.assign(size, { width, height, pixelRatio });
    canvas.dispatchEvent(new Event('resize'));
    return true;
  }

  #sizeBuffer(newWidth: number, newHeight: number, zoom: number): void {
    const { canvas } = this;
    const { width, height } = canvas;
    const context = this.#context as OffscreenCanvasRenderingContext2D | undefined;
    const willRedraw = this.#loop.hasWork || this.#listensForResize();
    let copy: OffscreenCanvas | undefined;
    // A 2D scene that drew once and is not listening would otherwise go blank for good.
    if (context?.drawImage && !willRedraw && width * height > 0) {
      copy = new OffscreenCanvas(width, height);
      copy.getContext('2d')!.drawImage(context.canvas, 0, 0);
    }
    canvas.width = newWidth;
    canvas.height = newHeight;
    if (copy) context!.drawImage(copy, 0, 0, width * zoom, height * zoom);
  }
}
