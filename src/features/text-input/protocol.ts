export type TextInputProtocol = {
  toPage: {
    start(): void;
    stop(): void;
  };
  toScene: Record<never, never>;
};
