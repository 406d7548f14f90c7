export interface Playback {
  playing: boolean;
  /** Whether it is the page that has stopped the frames, and not just being out of sight. */
  paused: boolean;
  maxFps?: number;
  reducedMotion: boolean;
}

export type PlaybackProtocol = {
  toPage: Record<never, never>;
  toScene: {
    set(playback: Playback): void;
    /** Draws one frame, even while paused. */
    step(): Promise<void>;
  };
};
