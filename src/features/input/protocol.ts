// Events travel by the event port's own protocol. These are the scene's requests, which the page may refuse.
export type InputProtocol = {
  toPage: {
    style(cursor: string, touchAction: string): void;
    focus(): void;
    blur(): void;
    capturePointer(pointerId: number): void;
    releasePointer(pointerId: number): void;
    lockPointer(options?: object): Promise<void>;
    unlockPointer(): void;
    enterFullscreen(): Promise<void>;
    exitFullscreen(): Promise<void>;
  };
  toScene: Record<never, never>;
};
