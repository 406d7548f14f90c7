import { WorkerCanvasError } from '../../shared/errors.js';
import type { SceneContext } from '../scene-half.js';
import type { PictureProtocol } from './protocol.js';

/** Captures the picture, and sees it through the loss of its context. */
export default function picture(context: SceneContext<PictureProtocol>): void {
  const { channel, surface, loop, turns } = context;
  const { canvas } = surface;

  function capture(options?: ImageEncodeOptions): Promise<Blob> {
    if (surface.captureInstead) return surface.captureInstead(options);
    if (!surface.context) {
      throw new WorkerCanvasError(
        'unsupported',
        'The scene has no context to capture. Call getContext() first.',
      );
    }
    // Only a 2D buffer outlasts the frame that shows it. A library that was stopped in the middle
    // of an animation goes by the clock, so one frame brings it up to date.
    if (!('drawImage' in surface.context) || loop.isHeldUp) loop.redraw();
    return canvas.convertToBlob(options);
  }

  channel.handle({ capture: (options) => turns.take(() => capture(options)) });

  // The scene's own listeners are kept apart, so that they can be counted.
  const listen = EventTarget.prototype.addEventListener.bind(canvas);
  // A WebGL context comes back only if its loss is cancelled, and a 2D one only if it is not.
  listen('webglcontextlost', (event) => event.preventDefault());
  for (const type of ['contextlost', 'webglcontextlost'])
    listen(type, () => channel.post('contextLost', []));

  function redraw(): void {
    loop.redraw();
    channel.post('contextRestored', []);
  }
  // The redraw waits for the scene's own listeners, which rebuild what was lost.
  for (const type of ['contextrestored', 'webglcontextrestored'])
    listen(type, () => setTimeout(redraw));
}
