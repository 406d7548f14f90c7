// `location` and `history`. A page scene stays the page that it is: only its query and hash can change.
import { resolveUrl } from '../../../shared/url.js';
import { reportUnsupported } from '../../dom/host.js';
import { EVENT_CLASSES } from '../../dom/window/events.js';

const PARTS = [
  'href',
  'protocol',
  'host',
  'hostname',
  'port',
  'pathname',
  'search',
  'hash',
] as const;

const withoutHash = (url: string): string => url.split('#')[0]!;

export interface NavigationOptions {
  reload(): void;
  /** Scrolls to the element that a hash names. */
  reveal(id: string): void;
}

export class Navigation {
  readonly #options: NavigationOptions;
  readonly #entries: { url: string; state: unknown }[];
  #index = 0;

  constructor(url: string, options: NavigationOptions) {
    this.#entries = [{ url, state: null }];
    this.#options = options;
  }

  get url(): string {
    return this.#entries[this.#index]!.url;
  }

  /** Whether going to `url` would only change the hash. */
  isHere(url: string): boolean {
    return url.includes('#') && withoutHash(url) === withoutHash(this.url);
  }

  go = (given: unknown): void => {
    const oldURL = this.url;
    const url = resolveUrl(`${given}`, oldURL) ?? `${given}`;
    if (this.isHere(url)) {
      if (url !== oldURL) this.#push(null, url);
      this.#options.reveal(decodeURIComponent(new URL(url).hash.slice(1)));
      setTimeout(() => this.#noteHash(oldURL));
    } else if (url === withoutHash(oldURL)) {
      this.#options.reload();
    } else {
      reportUnsupported(
        'Going to another page',
        `Set the element's src to ${url} from the host page.`,
      );
    }
  };

  createLocation(): object {
    const location = {
      assign: this.go,
      replace: this.go,
      reload: this.#options.reload,
      toString: () => this.url,
    };
    for (const part of [...PARTS, 'origin'] as const) {
      Object.defineProperty(location, part, {
        enumerable: true,
        get: () => new URL(this.url)[part],
        set: (value) => {
          if (part === 'href') return this.go(value);
          if (part === 'hash') return this.go(`#${`${value}`.replace(/^#/, '')}`);
          this.go(Object.assign(new URL(this.url), { [part]: value }));
        },
      });
    }
    return location;
  }

  createHistory(): object {
    const resolve = (url?: unknown): string => new URL(`${url ?? this.url}`, this.url).href;
    const history = {
      pushState: (state: unknown, _title: string, url?: unknown) => this.#push(state, resolve(url)),
      replaceState: (state: unknown, _title: string, url?: unknown) => {
        this.#entries[this.#index] = { url: resolve(url), state };
      },
      go: (steps = 0) => (steps === 0 ? this.#options.reload() : this.#move(steps)),
      back: () => this.#move(-1),
      forward: () => this.#move(1),
    };
    return Object.defineProperties(history, {
      length: { get: () => this.#entries.length },
      state: { get: () => this.#entries[this.#index]!.state },
    });
  }

  #push(state: unknown, url: string): void {
    this.#entries.splice(++this.#index, Infinity, { url, state });
  }

  #move(steps: number): void {
    setTimeout(() => {
      const oldURL = this.url;
      const entry = this.#entries[this.#index + steps];
      if (!entry) return;
      this.#index += steps;
      self.dispatchEvent(new EVENT_CLASSES.PopStateEvent!('popstate', { state: entry.state }));
      this.#noteHash(oldURL);
    });
  }

  #noteHash(oldURL: string): void {
    if (new URL(oldURL).hash === new URL(this.url).hash) return;
    self.dispatchEvent(
      new EVENT_CLASSES.HashChangeEvent!('hashchange', { oldURL, newURL: this.url }),
    );
  }
}
