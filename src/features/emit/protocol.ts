export type EmitProtocol = {
  toPage: { emit(type: string, detail: unknown): void };
  toScene: Record<never, never>;
};
