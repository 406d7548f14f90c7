import type { Host } from '../page-half.js';
import type { Layout } from './protocol.js';

/** The largest buffer that all of the browsers give, in pixels. */
export const MAX_SIDE = 32_767;
const MAX_AREA = 16_000 ** 2;

/** The canvas's box on the page. */
export interface Box {
  /** In CSS pixels. */
  width: number;
  height: number;
  /** The exact device pixels, in browsers that tell. */
  device?: ResizeObserverSize;
}

type Settings = Pick<Host, 'width' | 'height' | 'maxPixelRatio'>;

function pixelRatioFor(box: Box, settings: Settings, displayRatio: number): number {
  const { width, height, maxPixelRatio = Infinity } = settings;
  if (width) return width / box.width;
  if (height) return height / box.height;
  return Math.min(
    displayRatio,
    maxPixelRatio,
    MAX_SIDE / Math.max(box.width, box.height),
    Math.sqrt(MAX_AREA / box.width / box.height),
  );
}

/** Works out the buffer's size from the box, the attributes and the display. */
export function layoutFor(box: Box, settings: Settings, displayRatio: number): Layout {
  const pixelRatio = pixelRatioFor(box, settings, displayRatio);
  const pixels = (length: number, exact = NaN): number => {
    // The exact count is no use under a cap, in vertical text, or where the ratio is emulated.
    const fits = pixelRatio === displayRatio && Math.abs(exact - length * pixelRatio) < 1;
    return Math.max(1, fits ? exact : Math.round(length * pixelRatio));
  };
  return {
    width: box.width,
    height: box.height,
    bufferWidth: settings.width ?? pixels(box.width, box.device?.inlineSize),
    bufferHeight: settings.height ?? pixels(box.height, box.device?.blockSize),
    pixelRatio,
  };
}
