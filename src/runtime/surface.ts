import { SAFE_AREA, type Layout } from '../features/size/protocol.js';
import type { FrameLoop } from './frame-loop.js';

/** Decides whether the buffer is resized, by calling `resize` or not. */
export type BufferGuard = (resize: () => void) => void;

/** The lazy half of the `contexts` feature, which sees to it that the picture is not silently lost. */
export interface Keeper {
  /** Gives the scene its context, by calling `create`. */
  open(name: string, create: () => object | null): object | null;
  resizeWhenDrawn(width: number, height: number): void;
  /** Looks after the context of another canvas that the scene shows. */
  holdLayer(gl: WebGLRenderingContext): void;
}

interface Surroundings {
  listensForResize(): boolean;
  /** Resolves whether or not the keeper could be had. */
  loadKeeper(): Promise<void>;
}

/** The canvas's buffer: its size and its context. */
export class Surface {
  readonly size = { width: 0, height: 0, pixelRatio: 1 };
  readonly canvas: OffscreenCanvas;
  keeper?: Keeper;
  /** Gives the element's picture, where that is something other than this buffer. */
  captureInstead?: (options?: ImageEncodeOptions) => Promise<Blob>;

  readonly #loop: FrameLoop;
  readonly #around: Surroundings;
  #awaitsKeeper = false;
  #context?: object | null;
  #layout?: Layout;
  #guard: BufferGuard = (resize) => resize();

  constructor(canvas: OffscreenCanvas, loop: FrameLoop, around: Surroundings) {
    this.canvas = canvas;
    this.#loop = loop;
    this.#around = around;

    const getContext = canvas.getContext.bind(canvas);
    let kind: string;
    // Firefox throws when a transferred canvas is asked a second time.
    canvas.getContext = ((name: OffscreenRenderingContextId, settings?: unknown) => {
      if (!this.#context) {
        const create = (): object | null => getContext(name, settings);
        kind = name;
        this.#context = this.keeper ? this.keeper.open(name, create) : create();
        if (name !== '2d') this.sendForKeeper();
      }
      return name === kind ? this.#context : null;
    }) as typeof getContext;
  }

  /** The context that the scene has taken, if it has. */
  get context(): object | null | undefined {
    return this.#context;
  }

  get #willRedraw(): boolean {
    return this.#loop.hasWork || this.#around.listensForResize();
  }

  sendForKeeper(): void {
    if (this.keeper) return;
    this.#awaitsKeeper = true;
    void this.#around.loadKeeper().then(() => {
      this.#awaitsKeeper = false;
      this.settle();
    });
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
    // Until the keeper is here, a resize could cost a picture that nothing would draw again.
    if (!this.#layout || (this.#awaitsKeeper && this.#context && !this.#willRedraw)) return false;
    const { width, height, bufferWidth, bufferHeight, pixelRatio } = this.#layout;
    const { canvas, size } = this;
    this.#layout = undefined;

    if (canvas.width !== bufferWidth || canvas.height !== bufferHeight)
      this.#guard(() => this.#sizeBuffer(bufferWidth, bufferHeight, pixelRatio / size.pixelRatio));
    if (bufferWidth * bufferHeight > SAFE_AREA) this.sendForKeeper();
    Object.assign(size, { width, height, pixelRatio });
    canvas.dispatchEvent(new Event('resize'));
    return true;
  }

  #sizeBuffer(newWidth: number, newHeight: number, zoom: number): void {
    const { canvas } = this;
    const { width, height } = canvas;
    const context = this.#context as OffscreenCanvasRenderingContext2D | undefined;
    let copy: OffscreenCanvas | undefined;
    // A scene that drew once and is not listening would otherwise go blank for good.
    if (context && !this.#willRedraw && width * height > 0) {
      if ('drawImage' in (context as object)) {
        copy = new OffscreenCanvas(width, height);
        copy.getContext('2d')!.drawImage(context.canvas, 0, 0);
      } else if (this.keeper) return this.keeper.resizeWhenDrawn(newWidth, newHeight);
    }
    canvas.width = newWidth;
    canvas.height = newHeight;
    if (copy) context!.drawImage(copy, 0, 0, width * zoom, height * zoom);
  }
}
