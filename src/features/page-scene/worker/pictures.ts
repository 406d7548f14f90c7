import type { SceneContext } from '../../scene-half.js';
import type { Id, PageSceneProtocol } from '../protocol.js';

type Pictures = [Id, ImageData][];

/** Answers the element's `toBlob()` with the page's picture, in place of the element's own canvas. */
export function servePictures(
  { channel, surface }: SceneContext<PageSceneProtocol>,
  takePictures: () => Pictures | Promise<Pictures>,
): void {
  surface.captureInstead = async (options) => {
    const pictures = await takePictures();
    const transfer = pictures.map(([, picture]) => picture.data.buffer);
    return channel.call('capture', [pictures, options], { transfer });
  };
}
