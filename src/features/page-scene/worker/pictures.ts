import { Channel, type SceneChannel } from '../../../connection/channel.js';
import type { PictureProtocol } from '../../picture/protocol.js';
import type { SceneContext } from '../../scene-half.js';
import type { Id, PageSceneProtocol } from '../protocol.js';

type Pictures = [Id, ImageBitmap][];

/** Answers the element's `toBlob()` with the page's picture, in place of the element's own canvas. */
export function servePictures(
  { link, channel, turns }: SceneContext<PageSceneProtocol>,
  takePictures: () => Pictures | Promise<Pictures>,
): void {
  async function capture(options?: ImageEncodeOptions): Promise<Blob> {
    const pictures = await takePictures();
    const transfer = pictures.map(([, picture]) => picture);
    return channel.call('capture', [pictures, options], { transfer });
  }
  const picture: SceneChannel<PictureProtocol> = new Channel(link, 'picture');
  picture.handle({ capture: (options) => turns.take(() => capture(options)) });
}
