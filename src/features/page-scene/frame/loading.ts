import { resolveUrl } from '../../../shared/url.js';
import type { Frame } from './frame.js';

const isSheet = ({ localName }: Element): boolean => localName === 'link' || localName === 'style';

/** Knows which of the frame's style sheets and images are still on their way. */
export class Loading {
  readonly #frame: Frame;
  /** Links that have loaded or failed. Nothing else tells a failed one from one that is slow. */
  readonly #ended = new WeakSet<EventTarget>();
  readonly #waiters = new Set<() => void>();

  /** `onSheet` hears of each style sheet that arrives. */
  constructor(frame: Frame, onSheet: () => void, signal: AbortSignal) {
    this.#frame = frame;
    const onEnd = ({ target }: Event): void => {
      this.#ended.add(target!);
      if (isSheet(target as Element)) onSheet();
      for (const check of this.#waiters) check();
    };
    frame.withEachView(({ document }) => {
      for (const type of ['load', 'error'])
        document.addEventListener(type, onEnd, { capture: true, signal });
    });
  }

  sheets(): Promise<void> {
    return this.#until(() => this.#pendingSheets().length === 0);
  }

  async all(): Promise<void> {
    await this.sheets();
    const isLoaded = (image: HTMLImageElement): boolean =>
      image.complete || image.loading === 'lazy';
    await this.#until(() => [...this.#frame.document.querySelectorAll('img')].every(isLoaded));
  }

  #pendingSheets(): Element[] {
    const sheets = this.#frame.document.querySelectorAll<HTMLLinkElement>(
      'link[rel="stylesheet" i][href]:not([href=""], [disabled]), style',
    );
    return [...sheets].filter((sheet) => {
      const isCss = ['', 'text/css'].includes(sheet.type.toLowerCase());
      const loadsSomething =
        sheet.localName === 'link' ? isFetchable(sheet.href) : hasImport(sheet);
      return isCss && loadsSomething && !this.#ended.has(sheet);
    });
  }

  #until(isDone: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => {
        if (!isDone()) return;
        this.#waiters.delete(check);
        resolve();
      };
      this.#waiters.add(check);
      check();
    });
  }
}

const isFetchable = (url: string): boolean => resolveUrl(url) !== undefined;

const hasImport = ({ sheet }: HTMLLinkElement): boolean =>
  [...(sheet?.cssRules ?? [])].some((rule) => 'styleSheet' in rule);
