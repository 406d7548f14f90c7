import type { SceneContext } from '../scene-half.js';

/** The canvases whose buffers have been given a size. */
export const sized = new WeakSet<object>();

/**
 * A library that has sized the buffer expects, as on a page, that nobody else will. It would miss
 * a change that was made for it, and go on with a stale layout or viewport.
 */
export function yieldBuffer({ surface, scene }: SceneContext): void {
  surface.guardBuffer((resize) => {
    if (sized.has(scene.canvas)) return;
    resize();
    sized.delete(scene.canvas);
  });
}
