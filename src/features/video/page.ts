import { transfer } from '../../connection/transfer.js';
import { mediaElementsOf } from '../audio/page/players.js';
import type { PageContext } from '../page-half.js';
import { Frames } from './frames.js';
import type { VideoProtocol } from './protocol.js';

/** An honest scene has two requests under way for each video, at most. */
const MAX_PENDING = 128;

export default function video({ canvas, channel }: PageContext<VideoProtocol>): void {
  const framesOf = new WeakMap<Element, Frames>();
  let pending = 0;

  channel.handle({
    async frame(player, when) {
      const element = mediaElementsOf(canvas).get(player);
      if (element?.localName !== 'video' || pending >= MAX_PENDING) return undefined;
      if (!framesOf.has(element)) framesOf.set(element, new Frames(element as HTMLVideoElement));
      pending++;
      const frame = await framesOf.get(element)!.take(when);
      pending--;
      return frame instanceof ImageBitmap ? transfer(frame) : frame;
    },
  });
}
