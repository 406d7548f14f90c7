import { Channel, type SceneChannel } from '../../connection/channel.js';
import type { PlayerStatus } from '../audio/protocol.js';
import { HTMLMediaElement, PLAYER, PREPARE } from '../audio/worker/media-element.js';
import { reflect } from '../dom/elements/attribute-views.js';
import { showBitmap } from '../dom/elements/image.js';
import { host, reportUnsupported } from '../dom/host.js';
import type { VideoProtocol } from './protocol.js';

/** Code draws the video when it hears one of these, so the picture must be here by then. */
const NEW_PICTURE_EVENTS = new Set(['loadeddata', 'seeked', 'playing', 'pause', 'ended']);

type FrameCallback = (now: number, metadata: object) => void;

/** Built on a canvas, as an image is, so that 2D contexts and WebGL take it. The page sends its frames. */
export class HTMLVideoElement extends HTMLMediaElement {
  static {
    reflect(this, { url: 'poster', number: 'width height' });
  }

  readonly #channel: SceneChannel<VideoProtocol> = new Channel(
    this[PLAYER].remote.scene.link,
    'video',
  );
  readonly #callbacks = new Map<number, FrameCallback>();
  #lastCallback = 0;
  #frames = 0;
  #isFollowing = false;
  /** The source whose pixels the page may not pass on. */
  #withheld?: string;

  constructor() {
    super('video', new OffscreenCanvas(1, 1));
  }

  get videoWidth(): number {
    return this[PLAYER].status.videoWidth;
  }

  get videoHeight(): number {
    return this[PLAYER].status.videoHeight;
  }

  set srcObject(stream: unknown) {
    if (stream) reportUnsupported('srcObject', 'Give the video a src.');
  }

  requestVideoFrameCallback(callback: FrameCallback): number {
    this.#callbacks.set(++this.#lastCallback, callback);
    return this.#lastCallback;
  }

  cancelVideoFrameCallback(handle: number): void {
    this.#callbacks.delete(handle);
  }

  override async [PREPARE](type: string, { readyState }: PlayerStatus): Promise<void> {
    if (NEW_PICTURE_EVENTS.has(type) && readyState >= 2) await this.#takeFrame('now');
    if (type === 'playing') void this.#follow();
  }

  async #follow(): Promise<void> {
    if (this.#isFollowing) return;
    const player = this[PLAYER];
    this.#isFollowing = true;
    do await this.#takeFrame('next');
    while (!player.status.paused && !player.status.error && this.#mayAsk);
    this.#isFollowing = false;
  }

  get #mayAsk(): boolean {
    return this.#withheld !== this.currentSrc && !this[PLAYER].remote.scene.signal.aborted;
  }

  async #takeFrame(when: 'now' | 'next'): Promise<void> {
    if (!this.#mayAsk) return;
    const source = this.currentSrc;
    const frame = await this.#channel.call('frame', [this[PLAYER].id, when]).catch((error) => {
      if (error.code === 'not-cloneable') this.#withhold(source);
    });
    if (!frame) return;
    const { width, height } = frame;
    showBitmap(this, frame instanceof ImageData ? await createImageBitmap(frame) : frame);
    this.#frames++;
    // The element's own state catches up with the picture first.
    setTimeout(() => this.#callBack({ width, height }));
  }

  #withhold(source: string): void {
    this.#withheld = source;
    // A video that the user can see is most likely there to be watched, which works.
    if (host.placeOf && this.offsetWidth > 0) return;
    reportUnsupported(
      'Drawing a video from another origin without CORS',
      `Set its crossOrigin, and serve ${source} with Access-Control-Allow-Origin.`,
    );
  }

  #callBack(size: { width: number; height: number }): void {
    const now = performance.now();
    const times = { presentationTime: now, expectedDisplayTime: now };
    const metadata = {
      ...size,
      ...times,
      mediaTime: this[PLAYER].currentTime,
      presentedFrames: this.#frames,
    };
    for (const [handle, callback] of [...this.#callbacks]) {
      try {
        if (this.#callbacks.delete(handle)) callback(now, metadata);
      } catch (error) {
        host.report(error);
      }
    }
  }
}
