import { describe } from '../../shared/errors.js';
import { Element } from './element.js';
import { addHandlers } from './input.js';
import { mainStage } from './stage.js';

async function fetchBitmap(url: string, init: RequestInit): Promise<ImageBitmap> {
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(`Its server answered ${response.status}.`);
  const blob = await response.blob();
  return createImageBitmap(blob, { premultiplyAlpha: 'none' }).catch((error) => {
    if (blob.type.includes('svg'))
      console.warn(
        `A worker cannot decode SVG images. Use a PNG or WebP for ${url.slice(0, 200)}.`,
      );
    throw error;
  });
}

/**
 * An image, built on a canvas so that every API that draws an image takes it. An `ImageBitmap` would
 * not do: it cannot be filled in later, and WebGL does not flip it when asked to.
 */
export class HTMLImageElement extends Element {
  crossOrigin: string | null = null;

  #src = '';
  #complete = true;
  #natural = { width: 0, height: 0 };
  #shown: { width?: number; height?: number };
  #loading?: AbortController;
  #loaded = Promise.resolve(false);

  constructor(width?: number, height?: number) {
    // Drawing an empty canvas throws, where drawing an image that has not loaded does nothing.
    super('img', new OffscreenCanvas(1, 1));
    this.#shown = { width, height };
    addHandlers(this, 'load', 'error');
  }

  get src(): string {
    return this.#src;
  }

  set src(value: string) {
    const base = mainStage().runtime.url;
    this.#src = value && URL.canParse(value, base) ? new URL(value, base).href : `${value}`;
    this.#complete = !value;
    this.#loading?.abort();
    this.#loaded = this.#load((this.#loading = new AbortController()).signal);
  }

  get currentSrc(): string {
    return this.#src;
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
    return this.#shown.width ?? this.#natural.width;
  }

  set width(value: number) {
    this.#shown.width = value | 0;
  }

  get height(): number {
    return this.#shown.height ?? this.#natural.height;
  }

  set height(value: number) {
    this.#shown.height = value | 0;
  }

  async decode(): Promise<void> {
    if (!(await this.#loaded))
      throw new DOMException(`The image ${this.#src} could not be decoded.`, 'EncodingError');
  }

  async #load(signal: AbortSignal): Promise<boolean> {
    const url = this.#src;
    let bitmap: ImageBitmap | undefined;
    let event = new Event('load');
    try {
      // Code often sets `crossOrigin` after `src`. An object URL, though, may be revoked at once.
      if (!url.startsWith('blob:')) await undefined;
      if (!url) throw new Error('Its src is empty.');
      const credentials = this.crossOrigin === 'use-credentials' ? 'include' : 'same-origin';
      bitmap = await fetchBitmap(url, { signal, credentials });
    } catch (error) {
      const message = `Could not load the image ${url}. ${describe(error)}`;
      event = new ErrorEvent('error', { error, message });
    }
    if (signal.aborted) return false;
    this.#show(bitmap);
    this.#complete = true;
    this.dispatchEvent(event);
    return !!bitmap;
  }

  #show(bitmap?: ImageBitmap): void {
    const { prototype } = OffscreenCanvas;
    const { width = 0, height = 0 } = bitmap ?? {};
    this.#natural = { width, height };
    Reflect.set(prototype, 'width', width || 1, this);
    Reflect.set(prototype, 'height', height || 1, this);
    // Unlike a 2D context, this one keeps the colour of transparent pixels.
    const context = prototype.getContext.call(this, 'bitmaprenderer');
    (context as ImageBitmapRenderingContext).transferFromImageBitmap(bitmap ?? null);
  }
}
