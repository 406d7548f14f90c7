/** What Chromium and WebKit keep alive in one worker. For one more, they take the oldest away. */
export const CONTEXTS_PER_WORKER = 4;

export interface Loss {
  /** Whether other contexts on the thread are alive, which they are not after a reset of the GPU. */
  isEviction: boolean;
  /** Whether the scene listens for its context to be restored, and so can rebuild what it held. */
  canRebuild: boolean;
  isInWorker: boolean;
}

export type ContextsProtocol = {
  toPage: {
    /** The scene has asked for a WebGL context that its worker has no room for. */
    crowded(): void;
    /** The browser has taken the scene's WebGL context. */
    lost(loss: Loss): void;
    /** The scene has its context back, and has been able to rebuild. */
    regained(): void;
  };
  toScene: { restore(): void };
};
