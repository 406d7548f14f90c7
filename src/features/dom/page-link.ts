import { Channel, type Link, type SceneChannel } from '../../connection/channel.js';
import type { DomProtocol, Theme } from './protocol.js';

/** What one scene's DOM gets from the page: its theme, kept up to date, and decoded SVG. */
export class PageLink {
  /** Those of `FORMAT_PROBES` that the page can play. */
  playable: string[] = [];

  readonly #channel: SceneChannel<DomProtocol>;
  #theme: Theme = { features: {}, style: {} };

  constructor(link: Link) {
    this.#channel = new Channel(link, 'dom');
  }

  /** Resolves once the theme is known. */
  async follow(onChange: () => void): Promise<void> {
    this.#channel.handle({
      theme: (theme) => {
        this.#theme = theme;
        onChange();
      },
    });
    [this.#theme, this.playable] = await Promise.all([
      this.#channel.call('followTheme', []),
      this.#channel.call('playableTypes', []),
    ]);
  }

  feature(name: string): string | undefined {
    return this.#theme.features[name];
  }

  /** The element's value for a custom property, or for one that is inherited. */
  style(name: string): string | undefined {
    if (name.startsWith('--')) this.#channel.postIfChanged('pollTheme', []);
    return this.#theme.style[name];
  }

  async decodeSvg(image: Blob): Promise<ImageBitmap> {
    const pixels = await this.#channel.call('decodeSvg', [image]);
    return createImageBitmap(pixels, { premultiplyAlpha: 'none' });
  }
}
