// All the layout that there is: an element fills its parent, unless its own style says otherwise.
import type { HTMLCanvasElement } from '../dom/elements/canvas.js';
import type { Element } from '../dom/elements/element.js';

export const holds = ({ left, top, right, bottom }: DOMRect, x: number, y: number): boolean =>
  x >= left && x < right && y >= top && y < bottom;

/** Whether the element's own style gives it a place and a size. */
export const isPlaced = ({ style }: Element): boolean =>
  !!(style.left && style.top && style.width && style.height);

/** A length in pixels or percent. Anything else gives nothing. */
function length(text: string | undefined, whole: number): number | undefined {
  const [, number, unit] = /^(-?[\d.]+)(px|%|v[wh])$/.exec(text!) ?? [];
  if (!unit) return undefined;
  return unit === 'px' ? +number! : (+number! * whole) / 100;
}

/** The size of an element whose style gives none. */
function naturalSize(element: Element, outer: DOMRect, pixelRatio: number): [number, number] {
  if (!/^(canvas|img)$/.test(element.localName)) return [outer.width, outer.height];
  const { width, height } = element as HTMLCanvasElement;
  // One that has just its parent's device pixels was meant to be stretched by a style sheet.
  const spare = Math.hypot(width - outer.width * pixelRatio, height - outer.height * pixelRatio);
  return spare < 2 ? [outer.width, outer.height] : [width, height];
}

/** The box of `element`, given that of its parent. */
export function boxIn(outer: DOMRect, element: Element, pixelRatio: number): DOMRect {
  const { style } = element;
  if (style.display === 'none') return new DOMRect();
  const across = (text?: string): number | undefined => length(text, outer.width);
  const down = (text?: string): number | undefined => length(text, outer.height);
  const [width, height] = naturalSize(element, outer, pixelRatio);
  return new DOMRect(
    outer.x + (across(style.left) ?? 0) + (across(style.marginLeft) ?? 0),
    outer.y + (down(style.top) ?? 0) + (across(style.marginTop) ?? 0),
    across(style.width) ?? width,
    down(style.height) ?? height,
  );
}
