import type { Surface } from '../../runtime/surface.js';

type Size = { width: number; height: number };

/** The members of WebGL, WebGPU and bitmap contexts that begin a new picture. */
const STARTS_DRAWING = [
  'viewport',
  'clear',
  'clearBufferfv',
  'blitFramebuffer',
  'drawArrays',
  'drawArraysInstanced',
  'drawElements',
  'drawElementsInstanced',
  'drawRangeElements',
  'drawingBufferWidth',
  'drawingBufferHeight',
  'getCurrentTexture',
  'transferFromImageBitmap',
];

/**
 * Keeps the picture of a scene that draws with the GPU and will not draw again for a resize. A
 * resize would clear it, so the buffer stays as it is until the scene next draws, and the page
 * stretches it meanwhile. The scene sees only the new size.
 */
export class StillPicture {
  readonly #surface: Surface;
  readonly #onResized: () => void;
  readonly #undoings: (() => void)[] = [];
  #wanted?: Size;

  constructor(surface: Surface, onResized: () => void) {
    this.#surface = surface;
    this.#onResized = onResized;
  }

  get isWaiting(): boolean {
    return !!this.#wanted;
  }

  resizeWhenDrawn(width: number, height: number): void {
    if (!this.#wanted) this.#interpose();
    this.#wanted = { width, height };
  }

  /** Under `dom-shim` or on the main thread, this may differ from what the scene calls its canvas. */
  get #canvas(): object {
    return (this.#surface.context as { canvas: object }).canvas;
  }

  #interpose(): void {
    const context = this.#surface.context!;
    const canvas = this.#canvas;
    for (const name of STARTS_DRAWING.filter((name) => name in context)) {
      this.#override(context, name, {
        get: () => {
          this.#resize();
          return Reflect.get(context, name);
        },
      });
    }
    for (const side of ['width', 'height'] as const) {
      this.#override(canvas, side, { get: () => this.#wanted![side] });
    }
  }

  /** Setting the member, too, brings the resize about. */
  #override(owner: object, name: string, { get }: PropertyDescriptor): void {
    const own = Object.getOwnPropertyDescriptor(owner, name);
    const set = (value: unknown): void => {
      this.#resize();
      Reflect.set(owner, name, value);
    };
    Object.defineProperty(owner, name, { get, set, configurable: true });
    this.#undoings.push(() =>
      own ? Object.defineProperty(owner, name, own) : Reflect.deleteProperty(owner, name),
    );
  }

  #resize(): void {
    const { width, height } = this.#wanted!;
    const canvas = this.#canvas;
    this.#wanted = undefined;
    for (const undo of this.#undoings.splice(0)) undo();
    // Through the browser's own setters, since `dom-shim` takes any other resize for a library's.
    const native =
      'convertToBlob' in canvas ? OffscreenCanvas.prototype : Object.getPrototypeOf(canvas);
    Reflect.set(native, 'width', width, canvas);
    Reflect.set(native, 'height', height, canvas);
    queueMicrotask(this.#onResized);
  }
}
