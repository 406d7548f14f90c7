// Loaded only for an element with `loading="lazy"`.
import { inOwnWindow } from '../shared/own-window.js';
import { keepSpare } from './placement/spare.js';
import type { SourceHost } from './source.js';

/** Lazy scenes start this far from the viewport. */
const MARGIN = '300px';

interface LazyScene {
  /** Aborts once the scene has loaded, or has left the page. */
  signal: AbortSignal;
  isWaiting(): boolean;
  start(): void;
}

/** Starts a scene when its element comes near the viewport, and has a worker ready by then. */
export function watchApproach(host: SourceHost, { signal, isWaiting, start }: LazyScene): void {
  let hasSpare = false;

  function notice(entries: IntersectionObserverEntry[]): void {
    if (entries.some((entry) => entry.isIntersecting)) return start();
    if (!hasSpare) keepSpare({ host, isWaiting }, signal);
    hasSpare = true;
  }

  inOwnWindow(host, signal, (view, stay) => {
    const observer = new view.IntersectionObserver(notice, {
      rootMargin: MARGIN,
      scrollMargin: MARGIN,
    });
    observer.observe(host);
    stay.addEventListener('abort', () => observer.disconnect());
  });
}
