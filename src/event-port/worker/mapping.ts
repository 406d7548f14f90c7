// From an event's offsets to pixels of the buffer, wherever CSS has put the picture in its box.
import type { CanvasStatus } from '../record.js';

interface Size {
  width: number;
  height: number;
}

export interface Sizes {
  /** The content box, in CSS pixels. */
  box: Size;
  buffer: Size;
}

export type Mapping = Record<'x' | 'y', (offset: number) => number>;

/** CSS pixels per buffer pixel, where `object-fit` keeps the picture's shape. */
function uniformScale(objectFit: string | undefined, { box, buffer }: Sizes): number | undefined {
  const scales = [box.width / buffer.width, box.height / buffer.height];
  if (objectFit === 'contain') return Math.min(...scales);
  if (objectFit === 'cover') return Math.max(...scales);
  if (objectFit === 'scale-down') return Math.min(1, ...scales);
  return objectFit === 'none' ? 1 : undefined;
}

/** Resolves one side of a computed `object-position`, such as `50%` or `calc(100% - 8px)`. */
function inset(position: string, room: number): number {
  const terms = position.replaceAll(' ', '').match(/-?[\d.]+%?/g) ?? [];
  return terms.reduce(
    (sum, term) => sum + parseFloat(term) * (term.endsWith('%') ? room / 100 : 1),
    0,
  );
}

export function mappingFor(sizes: Sizes | undefined, { fit, zoom = 1 }: CanvasStatus): Mapping {
  if (!sizes) return { x: (offset) => offset, y: (offset) => offset };
  const along = (side: keyof Size, padding = '', axis = 0): Mapping['x'] => {
    const [length, pixels] = [sizes.box[side], sizes.buffer[side]];
    const scale = uniformScale(fit?.objectFit, sizes);
    const shown = scale === undefined ? length : pixels * scale;
    return (offset) => {
      const position = fit?.objectPosition.match(/calc\(.*?\)|\S+/g)?.[axis] ?? '';
      const start = (parseFloat(padding) || 0) + inset(position, length - shown);
      return (offset / zoom - start) * (pixels / shown);
    };
  };
  return { x: along('width', fit?.paddingLeft), y: along('height', fit?.paddingTop, 1) };
}
