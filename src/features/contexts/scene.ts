// A worker file of its own, loaded for a scene that shares a thread, draws with the GPU or has a
// very large buffer. In each case a browser may leave the canvas blank without a word.
import { isWebGl } from '../../shared/contexts.js';
import type { SceneContext } from '../scene-half.js';
import { checkBufferSize } from './buffer-size.js';
import type { ContextsProtocol } from './protocol.js';
import { StillPicture } from './still-picture.js';
import { WebGlContexts } from './webgl-contexts.js';

export default function contexts(context: SceneContext<ContextsProtocol>): void {
  const { surface, report } = context;
  const webGl = new WebGlContexts(context);
  const still = new StillPicture(surface, checkSize);
  let wasTooLarge = false;

  function checkSize(): void {
    if (!surface.context || still.isWaiting) return;
    const error = checkBufferSize(surface.context, surface.size);
    if (error && !wasTooLarge) report(error);
    wasTooLarge = !!error;
  }

  function watch(opened?: object | null): void {
    if (isWebGl(opened)) webGl.holdOwn(opened);
    // By then the surface has the context, and the scene may have chosen a size of its own.
    queueMicrotask(checkSize);
  }

  surface.keeper = {
    open(name, create) {
      if (name.startsWith('webgl')) webGl.askForRoom();
      const opened = create();
      watch(opened);
      return opened;
    },
    resizeWhenDrawn: (width, height) => still.resizeWhenDrawn(width, height),
    holdLayer: (gl) => webGl.holdLayer(gl),
  };
  // Not through the canvas's own method: the scene would seem to redraw itself when resized.
  EventTarget.prototype.addEventListener.call(surface.canvas, 'resize', () =>
    queueMicrotask(checkSize),
  );
  watch(surface.context);
}
