/** Milliseconds to wait for a frame that is due. A browser that announces frames is given longer. */
const PATIENCE = { announcing: 250, silent: 40 };
/** A frame that cannot be had yet is asked for this many times. */
const ATTEMPTS = 8;

/** In WebKitGTK, the page's canvases go blank once an `ImageBitmap` has crossed threads. */
const needsPixels = navigator.vendor.startsWith('Apple') && navigator.platform.startsWith('Linux');

async function pictureOf(video: HTMLVideoElement): Promise<ImageBitmap | ImageData> {
  const bitmap = await createImageBitmap(video);
  if (!needsPixels) return bitmap;
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext('2d')!;
  context.drawImage(bitmap, 0, 0);
  try {
    return context.getImageData(0, 0, width, height);
  } catch {
    // A picture of another origin cannot be sent either, which is how the scene learns of it.
    return bitmap;
  }
}

/** Takes pictures of a video. The browser's picture can lag behind its `loadeddata` and `seeked`. */
export class Frames {
  readonly #video: HTMLVideoElement;
  readonly #waiting = new Set<() => void>();
  #patience = PATIENCE.silent;
  #isStale = false;
  #request = 0;

  constructor(video: HTMLVideoElement) {
    this.#video = video;
    this.#follow();
  }

  async take(when: 'now' | 'next'): Promise<ImageBitmap | ImageData | undefined> {
    const video = this.#video;
    if (when === 'next' || this.#isStale) await this.#nextFrame();
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      if (video.readyState < video.HAVE_CURRENT_DATA || !video.videoWidth) break;
      const frame = await pictureOf(video).catch(() => undefined);
      if (frame) return frame;
      await this.#nextFrame(PATIENCE.announcing);
    }
    return undefined;
  }

  /** Moving the video's document can cost it its listeners and callbacks, so this is done often. */
  #follow(): void {
    const video = this.#video;
    for (const type of ['loadstart', 'seeking']) video.addEventListener(type, this.#noteStale);
    video.cancelVideoFrameCallback?.(this.#request);
    this.#request = video.requestVideoFrameCallback?.(this.#noteFrame);
  }

  #noteStale = (): void => {
    this.#isStale = true;
  };

  #noteFrame = (): void => {
    this.#patience = PATIENCE.announcing;
    this.#isStale = false;
    this.#follow();
    for (const wake of this.#waiting) wake();
  };

  #nextFrame(patience = this.#isStale ? PATIENCE.announcing : this.#patience): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.#waiting.delete(wake);
        resolve();
      };
      const timer = setTimeout(() => {
        this.#patience = PATIENCE.silent;
        this.#isStale = false;
        this.#follow();
        wake();
      }, patience);
      this.#waiting.add(wake);
    });
  }
}
