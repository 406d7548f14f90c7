import { describe } from '../../../shared/errors.js';
import { host, reportUnsupported, urlOf } from '../host.js';
import { listenersOf } from '../tree/listeners.js';
import { isShown, type Node } from '../tree/node.js';
import { reflect } from './attribute-views.js';
import { ON_ATTRIBUTE } from './element.js';
import { HTMLElement } from './html-element.js';

/** The loads that are under way, which a page's `load` event waits for. */
export const loadingImages = new Set<Promise<unknown>>();

/** A page shows an image that its server does not share, but it cannot pass one to a worker. */
async function explainRefusal(url: string, signal: AbortSignal): Promise<void> {
  const isServed = await fetch(url, { mode: 'no-cors', signal }).catch(() => false);
  if (isServed)
    reportUnsupported(
      'Drawing an image from another origin without CORS',
      `Serve ${url} with Access-Control-Allow-Origin, or from the page's origin.`,
    );
}

async function fetchBitmap(image: Node, url: string, init: RequestInit): Promise<ImageBitmap> {
  const response = await fetch(url, init).catch(async (error) => {
    const isOnlyShown = isShown(image) && listenersOf(image, 'load').length === 0;
    if (url.startsWith('http') && !url.startsWith(`${origin}/`) && !isOnlyShown)
      await explainRefusal(url, init.signal!);
    throw error;
  });
  if (!response.ok) throw new Error(`Its server answered ${response.status}.`);
  const blob = await response.blob();
  // No browser decodes SVG in a worker.
  if (blob.type.includes('svg')) return host.page.decodeSvg(blob);
  return createImageBitmap(blob, { premultiplyAlpha: 'none' });
}

/** Makes `bitmap` the picture of an element that is built on a canvas. */
export function showBitmap(element: object, bitmap?: ImageBitmap): void {
  const { prototype } = OffscreenCanvas;
  for (const side of ['width', 'height'] as const) {
    const length = bitmap?.[side] || 1;
    if (Reflect.get(prototype, side, element) !== length)
      Reflect.set(prototype, side, length, element);
  }
  // Unlike a 2D context, this one keeps the colour of transparent pixels.
  const context = prototype.getContext.call(element, 'bitmaprenderer');
  (context as ImageBitmapRenderingContext).transferFromImageBitmap(bitmap ?? null);
}

/**
 * An image, built on a canvas so that every API that draws an image takes it. An `ImageBitmap` would
 * not do: it cannot be filled in later, and WebGL does not flip it when asked to.
 */
export class HTMLImageElement extends HTMLElement {
  static {
    reflect(this, { url: 'src', text: 'name alt srcset sizes loading decoding referrerPolicy' });
  }

  #complete = true;
  #natural = { width: 0, height: 0 };
  #loading?: AbortController;
  #loaded = Promise.resolve(false);

  constructor() {
    // Drawing an empty canvas throws, where drawing an image that has not loaded does nothing.
    super('img', new OffscreenCanvas(1, 1));
  }

  get crossOrigin(): string | null {
    return this.getAttribute('crossorigin');
  }

  set crossOrigin(value: string | null) {
    if (value == null) this.removeAttribute('crossorigin');
    else this.setAttribute('crossorigin', value);
  }

  get currentSrc(): string {
    const source = this.getAttribute('src');
    return source ? urlOf(source) : '';
  }

  get complete(): boolean {
    return this.#complete;
  }

  get naturalWidth(): number {
    return this.#natural.width;
  }

  get naturalHeight(): number {
    return this.#natural.height;
  }

  get width(): number {
    return Number.parseInt(this.getAttribute('width') ?? '') || this.#natural.width;
  }

  set width(value: number) {
    this.setAttribute('width', value | 0);
  }

  get height(): number {
    return Number.parseInt(this.getAttribute('height') ?? '') || this.#natural.height;
  }

  set height(value: number) {
    this.setAttribute('height', value | 0);
  }

  async decode(): Promise<void> {
    if (!(await this.#loaded))
      throw new DOMException(`The image ${this.currentSrc} could not be decoded.`, 'EncodingError');
  }

  override [ON_ATTRIBUTE](name: string): void {
    if (name !== 'src') return;
    this.#complete = !this.currentSrc;
    this.#loading?.abort();
    if (!this.hasAttribute('src')) return;
    this.#loading = new AbortController();
    const loaded = this.#load(this.#loading.signal);
    this.#loaded = loaded;
    loadingImages.add(loaded);
    void loaded.then(() => loadingImages.delete(loaded));
  }

  async #load(signal: AbortSignal): Promise<boolean> {
    const url = this.currentSrc;
    let bitmap: ImageBitmap | undefined;
    let event = new Event('load');
    try {
      // Code often sets `crossOrigin` after `src`. An object URL, though, may be revoked at once.
      if (!url.startsWith('blob:')) await undefined;
      if (!url) throw new Error('Its src is empty.');
      const credentials = this.crossOrigin === 'use-credentials' ? 'include' : 'same-origin';
      bitmap = await fetchBitmap(this, url, { signal, credentials });
    } catch (error) {
      const message = `Could not load the image ${url}. ${describe(error)}`;
      event = new ErrorEvent('error', { error, message });
    }
    if (signal.aborted) return false;
    this.#natural = { width: bitmap?.width ?? 0, height: bitmap?.height ?? 0 };
    showBitmap(this, bitmap);
    this.#complete = true;
    this.dispatchEvent(event);
    return !!bitmap;
  }
}

/** `new Image()`. */
export function Image(width?: number, height?: number): HTMLImageElement {
  const image = new HTMLImageElement();
  if (width !== undefined) image.width = width;
  if (height !== undefined) image.height = height;
  return image;
}
Image.prototype = HTMLImageElement.prototype;
