import { reflect } from './attribute-views.js';
import { ON_ATTRIBUTE } from './element.js';
import { HTMLElement } from './html-element.js';

const NO_MEDIA = 'A worker cannot play audio or video. Play it on the page, from scene.emit().';

/** Can play nothing, and says so in the ways that a page's would for an unknown format. */
export class HTMLMediaElement extends HTMLElement {
  static {
    reflect(this, { url: 'src' });
  }

  readonly paused = true;
  error: { code: number; message: string } | null = null;

  override [ON_ATTRIBUTE](name: string): void {
    if (name !== 'src' || !this.getAttribute('src')) return;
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
