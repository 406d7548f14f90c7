// Elements that load something. Each ends in `load` or `error`, so that no library waits for ever.
import { describe } from '../../shared/errors.js';
import { Element } from './element.js';
import { addHandlers } from './input.js';
import { ON_CONNECT } from './node.js';
import { mainStage } from './stage.js';

/** A module worker cannot run a classic script, so `src` is imported. Inline text is never run. */
export class HTMLScriptElement extends Element {
  src = '';

  #hasStarted: boolean;

  constructor(hasStarted = false) {
    super('script');
    this.#hasStarted = hasStarted;
    addHandlers(this, 'load', 'error');
  }

  override [ON_CONNECT](): void {
    if (this.#hasStarted || !this.src) return;
    this.#hasStarted = true;
    void this.#load();
  }

  async #load(): Promise<void> {
    try {
      const { href } = new URL(this.src, mainStage().runtime.url);
      await import(/* @vite-ignore */ /* webpackIgnore: true */ href);
    } catch (error) {
      const message = `Could not run ${this.src} as a module. ${describe(error)}`;
      return void this.dispatchEvent(new ErrorEvent('error', { error, message }));
    }
    this.dispatchEvent(new Event('load'));
  }
}

const NO_MEDIA = 'A worker cannot play audio or video. Play it on the page, from scene.emit().';

/** Can play nothing, and says so in the ways that a page's would for an unknown format. */
export class HTMLMediaElement extends Element {
  readonly paused = true;
  error: { code: number; message: string } | null = null;

  #src = '';

  constructor(name: string) {
    super(name);
    addHandlers(this, 'error');
  }

  get src(): string {
    return this.#src;
  }

  set src(value: string) {
    this.#src = `${value}`;
    if (!value) return;
    setTimeout(() => {
      this.error = { code: 4, message: NO_MEDIA };
      this.dispatchEvent(new Event('error'));
    });
  }

  canPlayType(): string {
    return '';
  }

  play(): Promise<void> {
    return Promise.reject(new DOMException(NO_MEDIA, 'NotSupportedError'));
  }

  load(): void {}

  pause(): void {}
}
