import type { View } from './frame.js';

type Picture = HTMLCanvasElement | HTMLImageElement;

/** The `z-index` of the outermost element above `element` that has one. */
function depthOf(element: Element | null, view: View): number {
  if (!element) return 0;
  return depthOf(element.parentElement, view) || Number(view.getComputedStyle(element).zIndex) || 0;
}

/** An image that its server does not share would make the whole picture unreadable. */
function isReadable(picture: Picture, view: View): boolean {
  if (!('naturalWidth' in picture)) return picture.width > 0 && picture.height > 0;
  const { protocol, origin } = new URL(picture.currentSrc || 'about:blank');
  const isShared = picture.crossOrigin !== null || protocol === 'data:' || origin === view.origin;
  return picture.naturalWidth > 0 && isShared;
}

function canvasOf(pixels: ImageData): HTMLCanvasElement {
  const { width, height } = pixels;
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d', { willReadFrequently: true })!.putImageData(pixels, 0, 0);
  return canvas;
}

/**
 * Paints a page's canvases and images where they stand, over its background colour. No browser lets
 * a script paint the rest of its HTML. `fresher` gives a newer picture of a canvas, if there is one.
 */
export function capture(
  view: View,
  fresher: (canvas: Element) => ImageData | undefined,
  { type, quality }: ImageEncodeOptions = {},
): Promise<Blob> {
  const { document, innerWidth, innerHeight, devicePixelRatio } = view;
  const sheet = Object.assign(document.createElement('canvas'), {
    width: Math.max(1, Math.round(innerWidth * devicePixelRatio)),
    height: Math.max(1, Math.round(innerHeight * devicePixelRatio)),
  });
  const context = sheet.getContext('2d', { willReadFrequently: true })!;
  context.scale(devicePixelRatio, devicePixelRatio);
  for (const backdrop of document.querySelectorAll('html, body')) {
    context.fillStyle = view.getComputedStyle(backdrop).backgroundColor;
    context.fillRect(0, 0, innerWidth, innerHeight);
  }

  const pictures = [...document.querySelectorAll<Picture>('canvas, img')]
    .filter((picture) => isReadable(picture, view))
    .sort((one, other) => depthOf(one, view) - depthOf(other, view));
  for (const picture of pictures) {
    const { visibility, opacity, backgroundColor, imageRendering } = view.getComputedStyle(picture);
    if (visibility !== 'visible' || picture.clientWidth === 0) continue;
    const { x, y, width, height } = picture.getBoundingClientRect();
    const { clientLeft: side, clientTop: top } = picture;
    const area = [x + side, y + top, width - 2 * side, height - 2 * top] as const;
    context.globalAlpha = Number(opacity);
    context.imageSmoothingEnabled = imageRendering === 'auto';
    context.fillStyle = backgroundColor;
    context.fillRect(...area);
    const pixels = fresher(picture);
    context.drawImage(pixels ? canvasOf(pixels) : picture, ...area);
  }
  return new Promise((resolve, reject) => {
    const settle = (blob: Blob | null): void =>
      blob ? resolve(blob) : reject(new Error('The picture could not be encoded.'));
    sheet.toBlob(settle, type, quality);
  });
}
