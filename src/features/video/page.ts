import { transfer } from '../../connection/transfer.js';
import { mediaElementsOf } from '../audio/page/players.js';
import type { PageContext } from '../page-half.js';
import type { VideoProtocol } from './protocol.js';

/** Milliseconds after which a frame is taken anyway. Some browsers announce none of a hidden video. */
const PATIENCE = 50;
const MAX_PENDING = 64;

function nextFrame(video: HTMLVideoElement): Promise<unknown> {
  return new Promise((resolve) => {
    const request = video.requestVideoFrameCallback?.(resolve);
    setTimeout(() => {
      video.cancelVideoFrameCallback?.(request);
      resolve(undefined);
    }, PATIENCE);
  });
}

export default function video({ canvas, channel }: PageContext<VideoProtocol>): void {
  let pending = 0;

  async function take(element: HTMLVideoElement, when: string): Promise<ImageBitmap | undefined> {
    if (when === 'next') await nextFrame(element);
    if (element.readyState < element.HAVE_CURRENT_DATA || !element.videoWidth) return undefined;
    // It fails if the source has changed meanwhile.
    const frame = await createImageBitmap(element).catch(() => undefined);
    return frame && transfer(frame);
  }

  channel.handle({
    async frame(player, when) {
      const element = mediaElementsOf(canvas).get(player);
      if (element?.localName !== 'video' || pending >= MAX_PENDING) return undefined;
      pending++;
      return take(element as HTMLVideoElement, when).finally(() => pending--);
    },
  });
}
