// On the main thread, libraries listen on the real window. They know its events by their target, so
// the scene gets the page's own canvas in place of the stand-in.
import type { SceneMouseEvent } from '../../event-port/worker/event-types.js';
import type { Scene, SceneCanvas } from '../../runtime/scene-types.js';
import { sized } from './buffer.js';

export function usePageCanvas(scene: Scene): void {
  const standIn = scene.canvas;
  const canvas: SceneCanvas = Reflect.get(standIn, 'element');
  const native = Object.getPrototypeOf(canvas);

  // A library that styles the canvas must not stop it following the element.
  for (const bound of ['minWidth', 'maxWidth', 'minHeight', 'maxHeight'])
    canvas.style[bound] = '100%';

  for (const side of ['width', 'height']) {
    Object.defineProperty(canvas, side, {
      configurable: true,
      get: () => Reflect.get(native, side, canvas),
      set(value) {
        sized.add(canvas);
        Reflect.set(native, side, value, canvas);
      },
    });
  }

  function addBufferPoint(event: Event): void {
    const { offsetX, offsetY } = event as SceneMouseEvent;
    if (offsetX === undefined) return;
    Object.assign(event, {
      canvasX: (offsetX * canvas.width) / scene.size.width,
      canvasY: (offsetY * canvas.height) / scene.size.height,
    });
  }

  const passResize = (): boolean => canvas.dispatchEvent(new Event('resize'));
  const askForKeys = (): void => {};

  Object.assign(canvas, {
    // The runtime must know the context, to capture the picture.
    getContext: standIn.getContext,
    addEventListener(type: string, ...rest: unknown[]): void {
      if (type === 'resize') standIn.addEventListener(type, passResize);
      // That is what makes the canvas take focus.
      if (type.startsWith('key')) standIn.addEventListener(type, askForKeys);
      native.addEventListener.call(canvas, type, addBufferPoint, { capture: true, passive: true });
      native.addEventListener.call(canvas, type, ...rest);
    },
  });
  Object.assign(scene, { canvas });
}
