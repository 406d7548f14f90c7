import type { Id } from '../audio/protocol.js';

/** A video plays through one of the `audio` feature's players. This feature brings its picture. */
export type VideoProtocol = {
  toPage: {
    /**
     * The player's picture, now or once it has changed. The scene asks for one at a time, so a busy
     * worker skips frames and never lags. Gives nothing if there is no picture.
     */
    frame(player: Id, when: 'now' | 'next'): Promise<ImageBitmap | ImageData | undefined>;
  };
  toScene: Record<never, never>;
};
