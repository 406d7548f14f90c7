import type { Element } from '../elements/element.js';
import { host } from '../host.js';
import { NO_BOX } from '../model.js';

type Callback = (entries: object[], observer: object) => void;

const active = new Set<BoxObserver>();

/** Has every observer look at its elements again. The host calls this when boxes may have changed. */
export function notifyBoxObservers(): void {
  for (const observer of [...active]) BoxObserver.notify(observer);
}

/** Reports each element when it is first observed, and whenever its reading changes. */
abstract class BoxObserver {
  static notify(observer: BoxObserver): void {
    const entries = [];
    for (const [target, last] of observer.#readings) {
      const [reading, entry] = observer.read(target);
      if (reading === (last ?? observer.unreported)) continue;
      observer.#readings.set(target, reading);
      entries.push({ target, ...entry });
    }
    try {
      if (entries.length > 0) observer.#callback(entries, observer);
    } catch (error) {
      host.report(error);
    }
  }

  /** A reading that is no news, even at first. */
  protected readonly unreported?: string;

  readonly #callback: Callback;
  readonly #readings = new Map<Element, string | undefined>();

  constructor(callback: Callback) {
    this.#callback = callback;
  }

  protected abstract read(target: Element): [reading: string, entry: object];

  observe(target: Element): void {
    this.#readings.set(target, undefined);
    active.add(this);
    queueMicrotask(() => BoxObserver.notify(this));
  }

  unobserve(target: Element): void {
    this.#readings.delete(target);
    if (this.#readings.size === 0) active.delete(this);
  }

  disconnect(): void {
    for (const target of this.#readings.keys()) this.unobserve(target);
  }

  takeRecords(): never[] {
    return [];
  }
}

const sizeList = (inlineSize: number, blockSize: number): object[] => [{ inlineSize, blockSize }];

export class ResizeObserver extends BoxObserver {
  protected override readonly unreported = 'no box';

  protected read(target: Element): [string, object] {
    const box = host.boxOf(target);
    const { pixelRatio } = host.viewport;
    const padding = (side: string): number =>
      Number.parseFloat(host.styleOf(target, `padding-${side}`)) || 0;
    const width = Math.max(0, box.client.width - padding('left') - padding('right'));
    const height = Math.max(0, box.client.height - padding('top') - padding('bottom'));
    const entry = {
      contentRect: new DOMRect(padding('left'), padding('top'), width, height),
      contentBoxSize: sizeList(width, height),
      borderBoxSize: sizeList(box.offset.width, box.offset.height),
      devicePixelContentBoxSize: sizeList(
        Math.round(width * pixelRatio),
        Math.round(height * pixelRatio),
      ),
    };
    return [box === NO_BOX ? this.unreported : `${width} ${height} ${pixelRatio}`, entry];
  }
}

interface IntersectionOptions {
  root?: Element | null;
  rootMargin?: string;
  threshold?: number | number[];
}

/** The root is the element's own viewport, unless another is given. Its margin is one length in pixels. */
export class IntersectionObserver extends BoxObserver {
  readonly root: Element | null;
  readonly rootMargin: string;
  readonly thresholds: number[];

  constructor(callback: Callback, { root, rootMargin, threshold }: IntersectionOptions = {}) {
    super(callback);
    this.root = root ?? null;
    this.rootMargin = rootMargin ?? '0px';
    this.thresholds = [threshold ?? 0].flat();
  }

  protected read(target: Element): [string, object] {
    const { width, height } = host.viewport;
    const page = target.ownerDocument as { documentElement?: Element } | null;
    const corner = page?.documentElement?.getBoundingClientRect() ?? new DOMRect();
    const rootBounds =
      this.root?.getBoundingClientRect?.() ??
      new DOMRect(Math.max(corner.x, 0), Math.max(corner.y, 0), width, height);
    const margin = Number.parseFloat(this.rootMargin) || 0;
    const rect = target.getBoundingClientRect();
    const x = Math.max(rect.left, rootBounds.left - margin);
    const y = Math.max(rect.top, rootBounds.top - margin);
    const across = Math.min(rect.right, rootBounds.right + margin) - x;
    const down = Math.min(rect.bottom, rootBounds.bottom + margin) - y;
    const isIntersecting = target.checkVisibility() && across >= 0 && down >= 0;
    const area = rect.width * rect.height;
    const share = area > 0 ? (across * down) / area : 1;
    const intersectionRatio = isIntersecting ? share : 0;
    const passed = this.thresholds.filter((threshold) => intersectionRatio >= threshold).length;
    const entry = {
      time: performance.now(),
      rootBounds,
      boundingClientRect: rect,
      intersectionRect: isIntersecting ? new DOMRect(x, y, across, down) : new DOMRect(),
      isIntersecting,
      intersectionRatio,
    };
    return [`${isIntersecting} ${passed}`, entry];
  }
}
