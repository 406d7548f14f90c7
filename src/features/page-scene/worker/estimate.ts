// The worker cannot wait for the frame, so a box that is read straight after a change is worked out
// here: from the last measurement where that still holds, and from styles where it does not.
import type { Element } from '../../dom/elements/element.js';
import { host } from '../../dom/host.js';
import { NO_BOX, type Area, type Box } from '../../dom/model.js';
import { parentOf, type Measurements } from './measurements.js';
import { ACROSS, DOWN, Sizes, type Axis } from './sizes.js';

/** How many new siblings are added up to find where the next one stands. */
const MAX_LOOK_BACK = 50;

/** Serves one question, since what it works out holds only until the document next changes. */
export class Estimator {
  readonly #known: Measurements;
  readonly #sizes: Sizes;

  constructor(known: Measurements) {
    this.#known = known;
    this.#sizes = new Sizes(known);
  }

  boxOf(element: Element): Box {
    if (this.#known.isFresh(element)) return this.#known.boxOf(element) ?? NO_BOX;
    if (!this.#isLaidOut(element)) return NO_BOX;
    const was = this.#known.boxOf(element);
    const [width, height] = [this.#sizes.size(element, ACROSS), this.#sizes.size(element, DOWN)];
    const [wider, taller] = was ? [width - was.offset.width, height - was.offset.height] : [0, 0];
    const grown = (area: Area): Area => ({
      ...area,
      width: area.width + wider,
      height: area.height + taller,
    });
    const client = was ? grown(was.client) : this.#insideBorders(element, width, height);
    const scroll = was ? grown(was.scroll) : { ...client, x: 0, y: 0 };
    // A position takes longer to work out than a size, and is read less often.
    const placed = (size: Pick<Area, 'width' | 'height'>, at: (axis: Axis) => number): Area => ({
      width: size.width,
      height: size.height,
      get x() {
        return at(ACROSS);
      },
      get y() {
        return at(DOWN);
      },
    });
    return {
      client,
      scroll,
      rect: placed(was ? grown(was.rect) : { width, height }, (axis) =>
        this.#position(element, axis),
      ),
      offset: placed({ width, height }, (axis) => this.#offset(element, axis)),
    };
  }

  #insideBorders(element: Element, width: number, height: number): Area {
    const border = (side: string): number => this.#sizes.pixels(element, `border-${side}-width`);
    const [x, y] = [border('left'), border('top')];
    return { x, y, width: width - x - border('right'), height: height - y - border('bottom') };
  }

  #isLaidOut(element: Element | null): boolean {
    if (!element) return true;
    return this.#known.styleOf(element, 'display') !== 'none' && this.#isLaidOut(parentOf(element));
  }

  /** Where the element's border begins, in the viewport. */
  #position(element: Element | null, axis: Axis): number {
    if (!element) return 0;
    const known = this.#known;
    const was = known.boxOf(element)?.rect[axis.at];
    if (was !== undefined && known.isFresh(element)) return was;
    const holder = this.#sizes.holderOf(element);
    const corner = this.#position(holder, axis);
    const placing = ['position', axis.start, axis.end, `margin-${axis.start}`];
    if (was !== undefined && !placing.some((name) => known.differs(element, name)))
      return was + corner - (holder ? (known.boxOf(holder)?.rect[axis.at] ?? corner) : 0);

    const margin = this.#sizes.pixels(element, `margin-${axis.start}`);
    const [start, end] = [axis.start, axis.end].map((side) =>
      this.#sizes.inset(element, side, axis),
    );
    const spare = (): number =>
      (this.#sizes.room(element, axis) ?? 0) - this.#sizes.size(element, axis);
    if (this.#sizes.floats(element) && (start ?? end) !== undefined) {
      const border = holder ? this.#sizes.pixels(holder, `border-${axis.start}-width`) : 0;
      return corner + border + (start === undefined ? spare() - end! : start + margin);
    }
    const isCentred =
      axis === ACROSS &&
      known.declared(element, 'margin-left') === 'auto' &&
      !this.#sizes.isInline(element);
    const shift = known.styleOf(element, 'position') === 'relative' ? (start ?? 0) : 0;
    return this.#flowStart(element, axis) + (isCentred ? Math.max(0, spare() / 2) : margin) + shift;
  }

  /** Where the element would begin if it followed those before it. */
  #flowStart(element: Element, axis: Axis): number {
    let passed = 0;
    let before = axis === DOWN ? (element.previousElementSibling as Element | null) : null;
    for (let count = 0; before && count < MAX_LOOK_BACK; count++) {
      if (this.#known.styleOf(before, 'display') !== 'none' && !this.#sizes.floats(before)) {
        passed += this.#sizes.size(before, axis);
        if (this.#known.boxOf(before)) return this.#position(before, axis) + passed;
      }
      before = before.previousElementSibling as Element | null;
    }
    const parent = parentOf(element);
    return parent
      ? this.#position(parent, axis) + this.#sizes.edge(parent, axis.start) + passed
      : 0;
  }

  #offset(element: Element, axis: Axis): number {
    const position = this.#position(element, axis);
    const was = this.#known.boxOf(element);
    const container = this.#sizes.containerOf(element);
    if (container)
      return (
        position -
        this.#position(container, axis) -
        this.#sizes.pixels(container, `border-${axis.start}-width`)
      );
    const scrolled = axis === ACROSS ? host.viewport.scrollX : host.viewport.scrollY;
    return was ? was.offset[axis.at] + position - was.rect[axis.at] : position + scrolled;
  }
}
