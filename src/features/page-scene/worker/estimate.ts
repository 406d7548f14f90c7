// The worker cannot wait for the frame, so a box that is read straight after a change is worked out
// here: from the last measurement where that still holds, and from styles where it does not.
import type { Element } from '../../dom/elements/element.js';
import { host } from '../../dom/host.js';
import { NO_BOX, type Area, type Box } from '../../dom/model.js';
import { TEXT } from '../../dom/tree/node.js';
import { parentOf, type Measurements } from './measurements.js';

const ACROSS = { size: 'width', at: 'x', start: 'left', end: 'right' } as const;
const DOWN = { size: 'height', at: 'y', start: 'top', end: 'bottom' } as const;
type Axis = typeof ACROSS | typeof DOWN;

const NORMAL_LINE_HEIGHT = 1.15;
/** How many new siblings are added up to find where the next one stands. */
const MAX_LOOK_BACK = 50;

let ruler: OffscreenCanvasRenderingContext2D | undefined;

const isPicture = ({ localName }: Element): boolean =>
  localName === 'canvas' || localName === 'img';

const ownText = ({ childNodes }: Element): string =>
  childNodes
    .map((node) => (node.nodeType === TEXT ? node.textContent : ''))
    .join('')
    .replace(/[ \t\n]+/g, ' ')
    .trim();

export class Estimator {
  readonly #known: Measurements;

  constructor(known: Measurements) {
    this.#known = known;
  }

  boxOf(element: Element): Box {
    if (this.#known.isFresh(element)) return this.#known.boxOf(element) ?? NO_BOX;
    if (!this.#isLaidOut(element)) return NO_BOX;
    const was = this.#known.boxOf(element);
    const [width, height] = [this.#size(element, ACROSS), this.#size(element, DOWN)];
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

  /** The nearest element above that is positioned. */
  containerOf(element: Element): Element | null {
    const parent = parentOf(element);
    if (!parent || this.#known.styleOf(parent, 'position') !== 'static') return parent;
    return this.containerOf(parent);
  }

  /** The padding and borders on both sides. */
  edges(element: Element, size: 'width' | 'height'): number {
    const { start, end } = size === 'width' ? ACROSS : DOWN;
    return this.#edge(element, start) + this.#edge(element, end);
  }

  #pixels(element: Element, name: string): number {
    return this.#length(element, this.#known.styleOf(element, name), ACROSS) ?? 0;
  }

  #edge(element: Element, side: string): number {
    return this.#pixels(element, `padding-${side}`) + this.#pixels(element, `border-${side}-width`);
  }

  #margins(element: Element, { start, end }: Axis): number {
    return this.#pixels(element, `margin-${start}`) + this.#pixels(element, `margin-${end}`);
  }

  #insideBorders(element: Element, width: number, height: number): Area {
    const border = (side: string): number => this.#pixels(element, `border-${side}-width`);
    const [x, y] = [border('left'), border('top')];
    return { x, y, width: width - x - border('right'), height: height - y - border('bottom') };
  }

  #isLaidOut(element: Element | null): boolean {
    if (!element) return true;
    return this.#known.styleOf(element, 'display') !== 'none' && this.#isLaidOut(parentOf(element));
  }

  #floats(element: Element): boolean {
    return ['absolute', 'fixed'].includes(this.#known.styleOf(element, 'position'));
  }

  #isInline(element: Element): boolean {
    return this.#known.styleOf(element, 'display').startsWith('inline');
  }

  #holderOf(element: Element): Element | null {
    const position = this.#known.styleOf(element, 'position');
    if (position === 'fixed') return null;
    return position === 'absolute' ? this.containerOf(element) : parentOf(element);
  }

  /** What a percentage is taken of. Nothing, where that depends on the element itself. */
  #room(element: Element, axis: Axis): number | undefined {
    const holder = this.#holderOf(element);
    if (!holder) return host.viewport[axis.size];
    const size =
      this.#givenSize(holder, axis) ??
      (axis === ACROSS || this.#floats(element)
        ? this.#known.boxOf(holder)?.offset[axis.size]
        : undefined);
    return size === undefined || this.#floats(element)
      ? size
      : size - this.edges(holder, axis.size);
  }

  #length(element: Element, text: string | undefined, axis: Axis): number | undefined {
    const sum = /^calc\((\S+) ([+-]) (\S+)\)$/.exec(text ?? '');
    if (sum) {
      const [first, second] = [sum[1], sum[3]].map((term) => this.#length(element, term, axis));
      return first === undefined || second === undefined
        ? undefined
        : first + second * (sum[2] === '+' ? 1 : -1);
    }
    const [, digits, unit] = /^(-?[\d.]+(?:e-?\d+)?)([a-z%]*)$/.exec(text ?? '') ?? [];
    if (digits === undefined) return undefined;
    const scale = this.#unit(element, unit!, axis);
    return scale === undefined ? undefined : Number(digits) * scale;
  }

  #unit(element: Element, unit: string, axis: Axis): number | undefined {
    const { width, height } = host.viewport;
    if (unit === '%') {
      const room = this.#room(element, axis);
      return room === undefined ? undefined : room / 100;
    }
    if (unit === 'em') return this.#fontSize(element);
    const [vw, vh] = [width / 100, height / 100];
    const units = { '': 1, px: 1, pt: 4 / 3, rem: 16, vw, vh, dvw: vw, dvh: vh };
    return { ...units, vmin: Math.min(vw, vh), vmax: Math.max(vw, vh) }[unit];
  }

  #fontSize(element: Element): number {
    const size = this.#known.styleOf(element, 'font-size');
    return size.endsWith('px') ? Number.parseFloat(size) : 16;
  }

  /** A size that a property such as `width` or `max-width` gives, with padding and borders. */
  #declaredSize(element: Element, name: string, axis: Axis): number | undefined {
    const length = this.#length(element, this.#known.declared(element, name), axis);
    if (length === undefined) return undefined;
    const isOuter = this.#known.styleOf(element, 'box-sizing') === 'border-box';
    return isOuter ? length : length + this.edges(element, axis.size);
  }

  /** The size of an element, if it does not depend on its content. */
  #givenSize(element: Element, axis: Axis): number | undefined {
    const known = this.#known;
    const was = known.boxOf(element)?.offset[axis.size];
    const declared = known.declared(element, axis.size);
    const size = this.#declaredSize(element, axis.size, axis) ?? this.#stretchedSize(element, axis);
    if (size === undefined) return undefined;
    // Flex and grid may have had their own say, which only a measurement shows.
    const followsRoom = (!declared || declared.includes('%')) && this.#hasNewRoom(element, axis);
    if (was !== undefined && !known.differs(element, axis.size) && !followsRoom) return was;
    return this.#clamp(element, size, axis);
  }

  #hasNewRoom(element: Element, axis: Axis): boolean {
    const holder = this.#holderOf(element);
    if (!holder) return false;
    const size = this.#givenSize(holder, axis);
    return size !== undefined && size !== this.#known.boxOf(holder)?.offset[axis.size];
  }

  /** The size of a block that fills its row, or of an element that is pinned at both ends. */
  #stretchedSize(element: Element, axis: Axis): number | undefined {
    if (isPicture(element)) return undefined;
    let taken: number | undefined = this.#margins(element, axis);
    if (this.#floats(element)) {
      const [start, end] = [axis.start, axis.end].map((side) => this.#inset(element, side, axis));
      taken = start === undefined || end === undefined ? undefined : taken + start + end;
    } else if (axis === DOWN || this.#isInline(element)) return undefined;
    const room = taken === undefined ? undefined : this.#room(element, axis);
    return room === undefined ? undefined : room - taken!;
  }

  #inset(element: Element, side: string, axis: Axis): number | undefined {
    return this.#length(element, this.#known.declared(element, side), axis);
  }

  #clamp(element: Element, size: number, axis: Axis): number {
    const most = this.#declaredSize(element, `max-${axis.size}`, axis) ?? Infinity;
    return Math.max(
      Math.min(size, most),
      this.#declaredSize(element, `min-${axis.size}`, axis) ?? 0,
    );
  }

  #size(element: Element, axis: Axis): number {
    const given = this.#givenSize(element, axis);
    if (given !== undefined) return given;
    const was = this.#known.boxOf(element)?.offset[axis.size];
    if (was !== undefined && !this.#hasOutgrown(element, axis, was)) return was;
    const content = isPicture(element)
      ? this.#pictureSize(element, axis)
      : this.#contentSize(element, axis);
    return this.#clamp(element, content + this.edges(element, axis.size), axis);
  }

  /** Whether a guess from the content would now be better than the size that was measured. */
  #hasOutgrown(element: Element, axis: Axis, was: number): boolean {
    const known = this.#known;
    if (known.differs(element, axis.size)) return true;
    if (isPicture(element))
      return (
        known.hasNewBuffer(element) || known.differs(element, axis === ACROSS ? 'height' : 'width')
      );
    const wasEmpty = was <= this.edges(element, axis.size);
    const isLabel = axis === ACROSS && element.childElementCount === 0;
    return known.hasNewContent(element) && (wasEmpty || isLabel);
  }

  #pictureSize(picture: Element, axis: Axis): number {
    const other = axis === ACROSS ? DOWN : ACROSS;
    const natural = ({ size }: Axis): number => Reflect.get(picture, size);
    const edges = this.edges(picture, other.size);
    const across =
      this.#givenSize(picture, other) ?? this.#clamp(picture, natural(other) + edges, other);
    return natural(other) > 0 ? (natural(axis) * (across - edges)) / natural(other) : natural(axis);
  }

  /** Blocks stand one below another, and all else in one line. */
  #contentSize(element: Element, axis: Axis): number {
    const text = ownText(element);
    let line = text ? this.#textSize(element, text, axis) : 0;
    let blocks = 0;
    for (const child of [...element.children] as Element[]) {
      if (this.#known.styleOf(child, 'display') === 'none' || this.#floats(child)) continue;
      const size = this.#size(child, axis) + this.#margins(child, axis);
      if (this.#isInline(child)) line = axis === ACROSS ? line + size : Math.max(line, size);
      else blocks = axis === ACROSS ? Math.max(blocks, size) : blocks + size;
    }
    return axis === ACROSS ? Math.max(line, blocks) : line + blocks;
  }

  #textSize(element: Element, text: string, axis: Axis): number {
    const style = (name: string): string => this.#known.styleOf(element, name);
    const fontSize = this.#fontSize(element);
    if (axis === DOWN) {
      const height = style('line-height');
      return height.endsWith('px')
        ? Number.parseFloat(height)
        : fontSize * (Number(height) || NORMAL_LINE_HEIGHT);
    }
    ruler ??= new OffscreenCanvas(1, 1).getContext('2d')!;
    ruler.font =
      this.#known.declared(element, 'font') ??
      `${style('font-weight')} ${fontSize}px ${style('font-family') || 'serif'}`;
    return ruler.measureText(text).width;
  }

  /** Where the element's border begins, in the viewport. */
  #position(element: Element | null, axis: Axis): number {
    if (!element) return 0;
    const known = this.#known;
    const was = known.boxOf(element)?.rect[axis.at];
    if (was !== undefined && known.isFresh(element)) return was;
    const holder = this.#holderOf(element);
    const corner = this.#position(holder, axis);
    const placing = ['position', axis.start, axis.end, `margin-${axis.start}`];
    if (was !== undefined && !placing.some((name) => known.differs(element, name)))
      return was + corner - (holder ? (known.boxOf(holder)?.rect[axis.at] ?? corner) : 0);

    const margin = this.#pixels(element, `margin-${axis.start}`);
    const [start, end] = [axis.start, axis.end].map((side) => this.#inset(element, side, axis));
    const spare = (): number => (this.#room(element, axis) ?? 0) - this.#size(element, axis);
    if (this.#floats(element) && (start ?? end) !== undefined) {
      const border = holder ? this.#pixels(holder, `border-${axis.start}-width`) : 0;
      return corner + border + (start === undefined ? spare() - end! : start + margin);
    }
    const isCentred =
      axis === ACROSS &&
      known.declared(element, 'margin-left') === 'auto' &&
      !this.#isInline(element);
    const shift = known.styleOf(element, 'position') === 'relative' ? (start ?? 0) : 0;
    return this.#flowStart(element, axis) + (isCentred ? Math.max(0, spare() / 2) : margin) + shift;
  }

  /** Where the element would begin if it followed those before it. */
  #flowStart(element: Element, axis: Axis): number {
    let passed = 0;
    let before = axis === DOWN ? (element.previousElementSibling as Element | null) : null;
    for (let count = 0; before && count < MAX_LOOK_BACK; count++) {
      if (this.#known.styleOf(before, 'display') !== 'none' && !this.#floats(before)) {
        passed += this.#size(before, axis);
        if (this.#known.boxOf(before)) return this.#position(before, axis) + passed;
      }
      before = before.previousElementSibling as Element | null;
    }
    const parent = parentOf(element);
    return parent ? this.#position(parent, axis) + this.#edge(parent, axis.start) + passed : 0;
  }

  #offset(element: Element, axis: Axis): number {
    const position = this.#position(element, axis);
    const was = this.#known.boxOf(element);
    const container = this.containerOf(element);
    if (container)
      return (
        position -
        this.#position(container, axis) -
        this.#pixels(container, `border-${axis.start}-width`)
      );
    const scrolled = axis === ACROSS ? host.viewport.scrollX : host.viewport.scrollY;
    return was ? was.offset[axis.at] + position - was.rect[axis.at] : position + scrolled;
  }
}
