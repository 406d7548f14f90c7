export interface Playback {
  playing: boolean;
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
