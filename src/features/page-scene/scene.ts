// A worker file of its own, loaded when `src` is a page.
import { isWorker } from '../../shared/scope.js';
import type { SceneContext } from '../scene-half.js';
import { OPEN_FRAME, type FrameOpener, type PageSceneProtocol } from './protocol.js';
import { runPage } from './worker/run-page.js';
import { servePictures } from './worker/pictures.js';

function runInFrame(context: SceneContext<PageSceneProtocol>): Promise<void> {
  const { scene, loop } = context;
  const { requestAnimationFrame, cancelAnimationFrame } = loop;
  const open: FrameOpener = Reflect.get(scene.canvas, 'element')[OPEN_FRAME];
  servePictures(context, () => []);
  return open({ workerCanvas: scene, requestAnimationFrame, cancelAnimationFrame });
}

export default function pageScene(context: SceneContext<PageSceneProtocol>): void {
  context.replaceImporter(async () => {
    await (isWorker() ? runPage(context) : runInFrame(context));
    // The page's own scripts have done all the setting up.
    return { default() {} };
  });
}
