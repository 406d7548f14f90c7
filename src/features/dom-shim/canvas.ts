import { Element } from './element.js';
import { watchDrawing } from './present.js';

const native = (): OffscreenCanvas => OffscreenCanvas.prototype;

/** The canvases whose buffers have been given a size. */
export const sized = new WeakSet<object>();

/** An element takes any value for a side, where an `OffscreenCanvas` throws. */
function setSide(canvas: object, side: string, value: number, fallback: number): void {
  sized.add(canvas);
  Reflect.set(native(), side, (value | 0) < 0 ? fallback : value | 0, canvas);
}

/**
 * An `OffscreenCanvas` with an element's prototype. The browser still draws it, while a library that
 * would turn its input off for an `instanceof OffscreenCanvas` does not.
 */
export class HTMLCanvasElement extends Element {
  constructor(canvas: object = new OffscreenCanvas(300, 150)) {
    super('canvas', canvas);
  }

  get width(): number {
    return Reflect.get(native(), 'width', this);
  }

  set width(value: number) {
    setSide(this, 'width', value, 300);
  }

  get height(): number {
    return Reflect.get(native(), 'height', this);
  }

  set height(value: number) {
    setSide(this, 'height', value, 150);
  }

  getContext(name: string, options?: object): unknown {
    const id = name.replace(/^experimental-/, '');
    if (!/^(2d|bitmaprenderer|webgl2?)$/.test(id) && !(id === 'webgpu' && 'gpu' in navigator))
      return null;
    const context = native().getContext.call(this, id as OffscreenRenderingContextId, options);
    if (context && id.startsWith('webgl')) watchDrawing(this, context as WebGLRenderingContext);
    return context;
  }

  convertToBlob(options?: ImageEncodeOptions): Promise<Blob> {
    return native().convertToBlob.call(this, options);
  }

  transferToImageBitmap(): ImageBitmap {
    return native().transferToImageBitmap.call(this);
  }

  toBlob(callback: (blob: Blob | null) => void, type?: string, quality?: number): void {
    this.convertToBlob({ type, quality }).then(callback, () => callback(null));
  }

  toDataURL(): never {
    throw new DOMException('A worker has no toDataURL(). Use toBlob().', 'NotSupportedError');
  }
}
