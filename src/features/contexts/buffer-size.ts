import type { SceneSize } from '../../runtime/scene-types.js';
import { isWebGl } from '../../shared/contexts.js';
import { WorkerCanvasError } from '../../shared/errors.js';
import { SAFE_AREA } from '../size/protocol.js';

type Context2d = OffscreenCanvasRenderingContext2D;
type Sized = { canvas: { width: number; height: number } };
type WebGpu = {
  getConfiguration?(): { device: { limits: { maxTextureDimension2D: number } } } | null;
};

/** What Chromium and Firefox give any 2D canvas. */
const DESKTOP_AREA = 16_384 ** 2;

/** Browsers allocate a 2D buffer when it is first used, so this uses one pixel and puts it back. */
function holdsPixels(context: Context2d): boolean {
  try {
    const before = context.getImageData(0, 0, 1, 1);
    context.putImageData(new ImageData(Uint8ClampedArray.of(0, 0, 0, 255), 1), 0, 0);
    const { data } = context.getImageData(0, 0, 1, 1);
    context.putImageData(before, 0, 0);
    return data[3] === 255;
  } catch (error) {
    // A canvas that shows an image from another origin may not be read.
    return (error as Error).name === 'SecurityError';
  }
}

/** The factor by which the buffer must shrink for the browser to give it: 1 or more if it fits. */
function fitOf(context: object): number {
  const { width, height } = (context as Sized).canvas;
  if (isWebGl(context)) {
    if (context.isContextLost() || width * height === 0) return 1;
    return Math.min(context.drawingBufferWidth / width, context.drawingBufferHeight / height);
  }
  if ('drawImage' in context) {
    // Reading pixels can turn off acceleration, so it is done only where the limit is not known.
    const area = 'isContextLost' in context ? DESKTOP_AREA : SAFE_AREA;
    const fit = Math.sqrt(area / width / height);
    return fit >= 1 || holdsPixels(context as Context2d) ? 1 : fit;
  }
  const side = (context as WebGpu).getConfiguration?.()?.device.limits.maxTextureDimension2D;
  return (side ?? Infinity) / Math.max(width, height);
}

/** The error to report, if the browser has not given the buffer that the canvas asks for. */
export function checkBufferSize(context: object, size: SceneSize): WorkerCanvasError | undefined {
  const fit = fitOf(context);
  if (fit >= 1) return undefined;
  const { width, height } = (context as Sized).canvas;
  const ratio = Math.floor((100 * fit * width) / size.width) / 100;
  return new WorkerCanvasError(
    'limit',
    `This browser cannot give a buffer of ${width}×${height} pixels. Make the element smaller, ` +
      `or set max-pixel-ratio="${ratio}" in place of any width and height.`,
  );
}
