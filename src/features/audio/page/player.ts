import {
  PLAYER_EVENTS,
  PLAYER_FIELDS,
  type PlayerFields,
  type PlayerSource,
  type PlayerStatus,
} from '../protocol.js';
import type { Permission } from './permission.js';

export interface PlayerOptions {
  permission: Permission;
  /** Gives the URL to play a candidate from, or an empty one if the scene may not have it. */
  admit(candidate: string | Blob): string | Promise<string>;
  /** An empty type only brings the worker up to date. */
  send(type: string, status: PlayerStatus): void;
}

/** Seconds of a sound or a film that nobody misses. */
const NOTICEABLE = 0.1;

const notAllowed = (): DOMException =>
  new DOMException('A sandboxed scene is silent until the user presses on it.', 'NotAllowedError');

/** A real `<audio>` or `<video>`, worked by a scene. */
export class Player {
  readonly element: HTMLMediaElement;

  readonly #options: PlayerOptions;
  readonly #ending = new AbortController();
  #document: Document;
  #lastTime = 0;
  #candidates: PlayerSource['candidates'] = [];
  #candidate = 0;
  #objectUrl = '';
  /** Counts the loads. One that the scene did not ask for must not fail its `play()`. */
  #loads = 0;
  #loading?: Promise<void>;
  #orders = 0;
  #isWanted = false;
  /** Whether it should be playing, but waits for a press or for the element to be unpaused. */
  #isHeld = false;

  constructor(element: HTMLMediaElement, options: PlayerOptions) {
    const { signal } = this.#ending;
    this.element = element;
    this.#document = element.ownerDocument;
    this.#options = options;
    element.setAttribute('playsinline', '');
    this.#listen();
    options.permission.addEventListener('change', this.#follow, { signal });
  }

  load({ candidates, crossOrigin, preload }: PlayerSource): void {
    this.#orders++;
    this.#isWanted = this.#isHeld = false;
    this.#lastTime = 0;
    this.#candidates = [...candidates];
    Object.assign(this.element, { crossOrigin, preload });
    this.#try(0);
  }

  adjust(fields: Partial<PlayerFields>): void {
    const { element } = this;
    this.#orders++;
    for (const name of Object.keys(PLAYER_FIELDS) as (keyof PlayerFields)[])
      if (name in fields && fields[name] !== element[name])
        Reflect.set(element, name, fields[name]);
    if (this.#options.permission.isLocked && !element.muted) element.pause();
    if ('currentTime' in fields) this.#send('');
  }

  async play(retry: boolean): Promise<void> {
    this.#orders++;
    this.#isWanted = true;
    try {
      await this.#start();
    } catch (error) {
      if (retry && (error as Error).name === 'NotAllowedError') this.#isHeld = this.#isWanted;
      this.#send('');
      throw error;
    }
  }

  pause(): void {
    this.#orders++;
    this.#isWanted = this.#isHeld = false;
    this.element.pause();
  }

  /** An element that is put in another document starts over. This takes it back to where it was. */
  followDocument(): void {
    const { element } = this;
    if (element.ownerDocument === this.#document) return;
    this.#document = element.ownerDocument;
    // A document that ends takes its elements' listeners with it.
    this.#listen();
    if (this.#candidates.length === 0) return;
    this.#loads++;
    element.load();
    // WebKitGTK stalls on a seek that comes while it is still loading.
    const [time, loads] = [this.#lastTime, this.#loads];
    const goBack = (): void => {
      if (loads === this.#loads && time > NOTICEABLE) element.currentTime = time;
    };
    element.addEventListener('canplaythrough', goBack, { once: true });
    if (this.#isWanted) this.#start().catch(() => this.#send(''));
  }

  close(): void {
    this.#ending.abort();
    this.#isWanted = false;
    this.#candidates = [];
    this.element.pause();
    // One that is shown keeps its picture, as the scene's canvas does.
    if (!this.element.isConnected) this.#try(0);
  }

  #listen(): void {
    const { signal } = this.#ending;
    for (const type of PLAYER_EVENTS)
      this.element.addEventListener(type, this.#forward, { signal });
  }

  async #start(): Promise<void> {
    const { permission } = this.#options;
    if (permission.isLocked && !this.element.muted) throw notAllowed();
    if (this.#loading) await this.#loading;
    if (!this.#isWanted) throw new DOMException('It was paused before it played.', 'AbortError');
    this.#isHeld = permission.isPaused;
    if (this.#isHeld) return;
    const loads = this.#loads;
    try {
      if (permission.isLocked && !this.element.muted) throw notAllowed();
      await this.element.play();
    } catch (error) {
      // Firefox and WebKit reject this before they fire `error`.
      if (loads === this.#loads && (error as Error).name === 'NotSupportedError')
        this.#tryAnother();
      if (loads === this.#loads || !this.#isWanted) throw error;
      await this.#start();
    }
  }

  #try(index: number): void {
    const { element } = this;
    const loads = ++this.#loads;
    const candidate = this.#candidates[index];
    const use = (url: string): void => {
      if (loads !== this.#loads) return URL.revokeObjectURL(url);
      this.#loading = undefined;
      this.#objectUrl = candidate instanceof Blob ? url : '';
      element.src = url;
    };
    this.#candidate = index;
    this.#loading = undefined;
    URL.revokeObjectURL(this.#objectUrl);
    element.removeAttribute('src');
    element.load();
    if (candidate === undefined) return;
    const url = this.#options.admit(candidate);
    if (typeof url === 'string') use(url);
    else this.#loading = url.then(use);
  }

  #follow = (): void => {
    if (this.#options.permission.isPaused) {
      this.#isHeld ||= !this.element.paused;
      this.element.pause();
    } else if (this.#isHeld) {
      this.#start().catch((error) => (this.#isHeld = error.name === 'NotAllowedError'));
    }
  };

  #forward = ({ type }: Event): void => {
    // A frame loses its window while the element is moved, and what happens meanwhile is undone.
    if (!this.element.ownerDocument.defaultView) return;
    this.followDocument();
    // The user can work the element's controls.
    if (type === 'play' || type === 'pause') this.#isWanted = this.#isHeld || !this.element.paused;
    if (type === 'error' && (!this.element.error || this.#tryAnother())) return;
    this.#send(type);
  };

  /** Goes on to the next source, if there is one and this one never loaded. */
  #tryAnother(): boolean {
    const next = this.#candidate + 1;
    if (next >= this.#candidates.length || this.element.readyState > 0) return false;
    this.#try(next);
    return true;
  }

  #send(type: string): void {
    const element = this.element as HTMLVideoElement;
    const { buffered, error, videoWidth = 0, videoHeight = 0 } = element;
    if (element.readyState > 0) this.#lastTime = element.currentTime;
    this.#options.send(type, {
      volume: element.volume,
      muted: element.muted,
      currentTime: element.currentTime,
      playbackRate: element.playbackRate,
      paused: element.paused,
      ended: element.ended,
      seeking: element.seeking,
      duration: element.duration,
      readyState: element.readyState,
      networkState: element.networkState,
      buffered: Array.from({ length: buffered.length }, (_, at) => [
        buffered.start(at),
        buffered.end(at),
      ]),
      videoWidth,
      videoHeight,
      candidate: this.#candidate,
      error: error && { code: error.code, message: error.message },
      orders: this.#orders,
    });
  }
}
