import type { Element } from '../../dom/elements/element.js';
import { NO_BOX, type Box, type Viewport } from '../../dom/model.js';
import { below, isShown, lineOf, isElement, type Node } from '../../dom/tree/node.js';
import { notifyBoxObservers } from '../../dom/window/box-observers.js';
import { notifyMediaQueries } from '../../dom/window/media-queries.js';
import type { Layout } from '../protocol.js';
import { Cascade } from './cascade.js';
import { Estimator } from './estimate.js';
import { Measurements } from './measurements.js';
import type { Mirror } from './mirror.js';
import { Sizes } from './sizes.js';

const differIn = (one: Viewport, other: Viewport, ...keys: (keyof Viewport)[]): boolean =>
  keys.some((key) => one[key] !== other[key]);

/** Answers what scripts ask about boxes and styles, at once. */
export class Geometry {
  readonly cascade = new Cascade();
  readonly measurements: Measurements;
  viewport: Viewport;

  readonly #mirror: Mirror;

  constructor(mirror: Mirror, viewport: Viewport) {
    this.#mirror = mirror;
    this.viewport = viewport;
    this.measurements = new Measurements(mirror, this.cascade);
  }

  /** Takes the frame's news, and fires what follows from it. */
  receive(layout: Layout, document: Node): void {
    const before = this.viewport;
    this.viewport = layout.viewport;
    this.measurements.receive(layout);
    if (differIn(before, this.viewport, 'width', 'height', 'pixelRatio')) {
      notifyMediaQueries();
      self.dispatchEvent(new Event('resize'));
    }
    if (differIn(before, this.viewport, 'hidden'))
      document.dispatchEvent(new Event('visibilitychange', { bubbles: true }));
    notifyBoxObservers();
  }

  boxOf(element: Element): Box {
    if (!isShown(element)) return NO_BOX;
    this.#mirror.watch(element);
    return new Estimator(this.measurements).boxOf(element);
  }

  offsetParentOf(element: Element): object | null {
    if (this.boxOf(element) === NO_BOX || ['html', 'body'].includes(element.localName)) return null;
    const { measurements } = this;
    if (measurements.isFresh(element))
      return this.#mirror.elementOf(measurements.measureOf(element)?.offsetParent) ?? null;
    if (measurements.styleOf(element, 'position') === 'fixed') return null;
    return new Sizes(measurements).containerOf(element) ?? element.closest('body');
  }

  styleOf(element: Element, name: string): string {
    if (name !== 'width' && name !== 'height') return this.measurements.styleOf(element, name);
    const box = this.boxOf(element);
    if (box === NO_BOX) return this.measurements.declared(element, name) ?? 'auto';
    const isOuter = this.measurements.styleOf(element, 'box-sizing') === 'border-box';
    return `${box.offset[name] - (isOuter ? 0 : new Sizes(this.measurements).edges(element, name))}px`;
  }

  /** The element in front at a point, going by `z-index` and then by the order of the tree. */
  elementAt(x: number, y: number, document: Node): Element | null {
    const style = (element: Node, name: string): string =>
      this.measurements.styleOf(element as Element, name);
    const depthOf = (element: Element): number =>
      lineOf(element)
        .filter(isElement)
        .map((above) => Number(style(above, 'z-index')))
        .findLast(Boolean) ?? 0;
    const estimator = new Estimator(this.measurements);
    const hits = below<Element>(document).filter((element) => {
      const { rect } = estimator.boxOf(element);
      const holds =
        x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
      return (
        holds &&
        style(element, 'pointer-events') !== 'none' &&
        style(element, 'visibility') === 'visible'
      );
    });
    return hits.sort((one, other) => depthOf(one) - depthOf(other)).at(-1) ?? null;
  }
}
