import type { Element } from '../../dom/elements/element.js';
import { host } from '../../dom/host.js';
import { TEXT } from '../../dom/tree/node.js';
import { parentOf, type Measurements } from './measurements.js';

export const ACROSS = { size: 'width', at: 'x', start: 'left', end: 'right' } as const;
export const DOWN = { size: 'height', at: 'y', start: 'top', end: 'bottom' } as const;
export type Axis = typeof ACROSS | typeof DOWN;

const NORMAL_LINE_HEIGHT = 1.15;

let ruler: OffscreenCanvasRenderingContext2D | undefined;

const isPicture = ({ localName }: Element): boolean =>
  localName === 'canvas' || localName === 'img';

const ownText = ({ childNodes }: Element): string =>
  childNodes
    .map((node) => (node.nodeType === TEXT ? node.textContent : ''))
    .join('')
    .replace(/[ \t\n]+/g, ' ')
    .trim();

/** Works out sizes from styles. It remembers them, so it serves only until the document next changes. */
export class Sizes {
  readonly #known: Measurements;
  /** Each size asks twice for that of the element around it, which would double with every level. */
  readonly #given = {
    width: new Map<Element, number | undefined>(),
    height: new Map<Element, number | undefined>(),
  };

  constructor(known: Measurements) {
    this.#known = known;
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
    return this.edge(element, start) + this.edge(element, end);
  }

  pixels(element: Element, name: string): number {
    return this.#length(element, this.#known.styleOf(element, name), ACROSS) ?? 0;
  }

  edge(element: Element, side: string): number {
    return this.pixels(element, `padding-${side}`) + this.pixels(element, `border-${side}-width`);
  }

  #margins(element: Element, { start, end }: Axis): number {
    return this.pixels(element, `margin-${start}`) + this.pixels(element, `margin-${end}`);
  }

  floats(element: Element): boolean {
    return ['absolute', 'fixed'].includes(this.#known.styleOf(element, 'position'));
  }

  isInline(element: Element): boolean {
    return this.#known.styleOf(element, 'display').startsWith('inline');
  }

  holderOf(element: Element): Element | null {
    const position = this.#known.styleOf(element, 'position');
    if (position === 'fixed') return null;
    return position === 'absolute' ? this.containerOf(element) : parentOf(element);
  }

  /** What a percentage is taken of. Nothing, where that depends on the element itself. */
  room(element: Element, axis: Axis): number | undefined {
    const holder = this.holderOf(element);
    if (!holder) return host.viewport[axis.size];
    const size =
      this.#givenSize(holder, axis) ??
      (axis === ACROSS || this.floats(element)
        ? this.#known.boxOf(holder)?.offset[axis.size]
        : undefined);
    return size === undefined || this.floats(element) ? size : size - this.edges(holder, axis.size);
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
      const room = this.room(element, axis);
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
    const given = this.#given[axis.size];
    if (!given.has(element)) given.set(element, this.#findGivenSize(element, axis));
    return given.get(element);
  }

  #findGivenSize(element: Element, axis: Axis): number | undefined {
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
    const holder = this.holderOf(element);
    if (!holder) return false;
    const size = this.#givenSize(holder, axis);
    return size !== undefined && size !== this.#known.boxOf(holder)?.offset[axis.size];
  }

  /** The size of a block that fills its row, or of an element that is pinned at both ends. */
  #stretchedSize(element: Element, axis: Axis): number | undefined {
    if (isPicture(element)) return undefined;
    let taken: number | undefined = this.#margins(element, axis);
    if (this.floats(element)) {
      const [start, end] = [axis.start, axis.end].map((side) => this.inset(element, side, axis));
      taken = start === undefined || end === undefined ? undefined : taken + start + end;
    } else if (axis === DOWN || this.isInline(element)) return undefined;
    const room = taken === undefined ? undefined : this.room(element, axis);
    return room === undefined ? undefined : room - taken!;
  }

  inset(element: Element, side: string, axis: Axis): number | undefined {
    return this.#length(element, this.#known.declared(element, side), axis);
  }

  #clamp(element: Element, size: number, axis: Axis): number {
    const most = this.#declaredSize(element, `max-${axis.size}`, axis) ?? Infinity;
    return Math.max(
      Math.min(size, most),
      this.#declaredSize(element, `min-${axis.size}`, axis) ?? 0,
    );
  }

  size(element: Element, axis: Axis): number {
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
      if (this.#known.styleOf(child, 'display') === 'none' || this.floats(child)) continue;
      const size = this.size(child, axis) + this.#margins(child, axis);
      if (this.isInline(child)) line = axis === ACROSS ? line + size : Math.max(line, size);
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
}
