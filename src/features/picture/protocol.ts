export type PictureProtocol = {
  toPage: {
    contextLost(): void;
    contextRestored(): void;
  };
  toScene: { capture(options?: ImageEncodeOptions): Promise<Blob> };
};
