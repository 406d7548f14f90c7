import type { Element } from './element.js';
import { mainStage, stageOf } from './stage.js';

const watching = new Set<ResizeObserver>();

/** Reports each element's first size, and any new one when a scene is resized. */
export class ResizeObserver {
  static notifyAll(): void {
    for (const observer of [...watching]) observer.#notify();
  }

  readonly #callback: (entries: object[], observer: ResizeObserver) => void;
  /** The size that was last reported for each element. */
  readonly #sizes = new Map<Element, string>();

  constructor(callback: (entries: object[], observer: ResizeObserver) => void) {
    this.#callback = callback;
  }

  observe(target: Element): void {
    this.#sizes.set(target, '');
    watching.add(this);
    queueMicrotask(() => this.#notify());
  }

  unobserve(target: Element): void {
    this.#sizes.delete(target);
    if (this.#sizes.size === 0) watching.delete(this);
  }

  disconnect(): void {
    for (const target of this.#sizes.keys()) this.unobserve(target);
  }

  #notify(): void {
    const entries = [...this.#sizes].flatMap(([target, reported]) => {
      const stage = stageOf(target);
      if (!stage) return [];
      const { width, height } = stage.boxOf(target);
      const { pixelRatio } = stage.runtime.scene.size;
      const size = `${width} ${height} ${pixelRatio}`;
      if (size === reported) return [];
      this.#sizes.set(target, size);
      const box = [{ inlineSize: width, blockSize: height }];
      return {
        target,
        contentRect: new DOMRect(0, 0, width, height),
        contentBoxSize: box,
        borderBoxSize: box,
        devicePixelContentBoxSize: [
          {
            inlineSize: Math.round(width * pixelRatio),
            blockSize: Math.round(height * pixelRatio),
          },
        ],
      };
    });
    try {
      if (entries.length > 0) this.#callback(entries, this);
    } catch (error) {
      mainStage().runtime.report(error);
    }
  }
}

/** Libraries use one to learn that the page has removed their canvas, which here ends the scene instead. */
export class MutationObserver {
  observe(): void {}
  disconnect(): void {}
  takeRecords(): never[] {
    return [];
  }
}
