import { host, reportUnsupported } from '../host.js';
import { dispatch } from '../tree/listeners.js';
import { ON_ATTRIBUTE } from './element.js';
import { HTMLElement } from './html-element.js';
import { pngDataUrl } from './png.js';

const DEFAULT_SIZE = { width: 300, height: 150 };
const CONTEXT_NAMES = new Set(['2d', 'bitmaprenderer', 'webgl', 'webgl2']);
/** What the browser itself fires at a canvas. */
const CONTEXT_EVENTS = [
  'contextlost',
  'contextrestored',
  'webglcontextlost',
  'webglcontextrestored',
  'webglcontextcreationerror',
];

type Side = keyof typeof DEFAULT_SIZE;

const native = (): OffscreenCanvas => OffscreenCanvas.prototype;

/** The picture as it is now, whatever the kind of context, and even with none. */
function copyOf(canvas: Record<Side, number>): OffscreenCanvasRenderingContext2D | undefined {
  if (canvas.width === 0 || canvas.height === 0) return undefined;
  const copy = new OffscreenCanvas(canvas.width, canvas.height);
  const context = copy.getContext('2d', { willReadFrequently: true })!;
  context.drawImage(canvas as OffscreenCanvas, 0, 0);
  return context;
}

export const readPixels = (canvas: Record<Side, number>): ImageData | undefined =>
  copyOf(canvas)?.getImageData(0, 0, canvas.width, canvas.height);

/**
 * An `OffscreenCanvas` with an element's prototype. The browser still draws it, while a library that
 * would turn its input off for an `instanceof OffscreenCanvas` does not.
 */
export class HTMLCanvasElement extends HTMLElement {
  #context: object | null = null;
  #contextName?: string;
  #isHandedOver = false;

  constructor(name = 'canvas', canvas: object = host.createCanvas()) {
    super(name, canvas);
    // A canvas that has a listener list of its own already hears these.
    for (const type of Object.hasOwn(this, 'addEventListener') ? [] : CONTEXT_EVENTS)
      EventTarget.prototype.addEventListener.call(this, type, (event) => dispatch(event, [this]));
  }

  get width(): number {
    return this.#side('width');
  }

  set width(value: number) {
    this.setAttribute('width', value | 0);
  }

  get height(): number {
    return this.#side('height');
  }

  set height(value: number) {
    this.setAttribute('height', value | 0);
  }

  /** An element takes any value for a side, where an `OffscreenCanvas` throws. */
  override [ON_ATTRIBUTE](name: string): void {
    if (name === 'width' || name === 'height') Reflect.set(native(), name, this.#given(name), this);
  }

  getContext(asked: string, options?: unknown): object | null {
    const name = `${asked}`.replace(/^experimental-/, '');
    // Firefox throws when a transferred canvas is asked a second time.
    if (this.#context) return name === this.#contextName ? this.#context : null;
    if (!CONTEXT_NAMES.has(name) && !(name === 'webgpu' && 'gpu' in navigator)) return null;
    const settings = typeof options === 'object' ? options : undefined;
    this.#context = native().getContext.call(this, name as OffscreenRenderingContextId, settings);
    this.#contextName = name;
    if (this.#context) host.contextCreated(this, this.#context);
    else host.contextRefused?.(name);
    return this.#context;
  }

  /** It is an `OffscreenCanvas` already, and can be posted to another worker as one. */
  transferControlToOffscreen(): this {
    this.#isHandedOver = true;
    return this;
  }

  convertToBlob(options?: ImageEncodeOptions): Promise<Blob> {
    return native().convertToBlob.call(this, options);
  }

  transferToImageBitmap(): ImageBitmap {
    return native().transferToImageBitmap.call(this);
  }

  toBlob(callback: (blob: Blob | null) => void, type?: string, quality?: number): void {
    const encoded = copyOf(this)?.canvas.convertToBlob({ type, quality });
    void Promise.resolve(encoded ?? null).then(callback, () => callback(null));
  }

  /** Always a PNG, which is what a browser gives for a type that it cannot write. */
  toDataURL(): string {
    const pixels = readPixels(this);
    return pixels ? pngDataUrl(pixels) : 'data:,';
  }

  captureStream(): never {
    reportUnsupported('captureStream()', 'Record the element from the page.');
    throw new DOMException('A worker has no captureStream().', 'NotSupportedError');
  }

  #given(name: Side): number {
    const length = Number.parseInt(this.getAttribute(name) ?? '');
    return length >= 0 ? length : DEFAULT_SIZE[name];
  }

  /** A buffer that has gone to another worker has no size here. */
  #side(name: Side): number {
    return this.#isHandedOver ? this.#given(name) : Reflect.get(native(), name, this);
  }
}
